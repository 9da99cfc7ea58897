package script

import (
	"fmt"
	"time"

	"go.starlark.net/starlark"

	"github.com/cachenet/cachenet/internal/spec"
	"github.com/cachenet/cachenet/node/store"
	"github.com/cachenet/cachenet/node/strategy"
)

// scripted is a strategy whose hooks are a script's.
type scripted struct{ *instance }

func newStrategy(p *program, host *Host, r *strategy.Router, v spec.Values) scripted {
	return scripted{newInstance(p, host, r, r.Cache.Cap(), r.Rand, v)}
}

// tell runs a hook that returns nothing, and makes its argument only if there is one.
func tell[T any](in *instance, h hook, c *class[T], of T) {
	if in.has(h) {
		in.call(h, c.new(in, of))
	}
}

func (s scripted) Search(r *strategy.Request) bool {
	return !s.has(searchHook) || s.decide(searchHook, requestClass.new(s.instance, r))
}

func (s scripted) Keep(d *strategy.Delivery) bool {
	if !s.keepReads {
		return s.decide(keepHook, dataClass.new(s.instance, d))
	}
	// Most scripts do no more, and the hook that they all have then needs no new object.
	s.data = object[*delivery]{dataClass, s.instance, d, s.calls}
	return s.decide(keepHook, &s.data)
}

func (s scripted) Offered(d *strategy.Delivery) bool {
	return !s.has(offeredHook) || s.decide(offeredHook, dataClass.new(s.instance, d))
}

func (s scripted) Hit(r *strategy.Request)     { tell(s.instance, hitHook, requestClass, r) }
func (s scripted) Miss(r *strategy.Request)    { tell(s.instance, missHook, requestClass, r) }
func (s scripted) Serve(r *strategy.Request)   { tell(s.instance, serveHook, requestClass, r) }
func (s scripted) Bounced(r *strategy.Request) { tell(s.instance, bouncedHook, requestClass, r) }
func (s scripted) Stored(d *strategy.Delivery) { tell(s.instance, storedHook, dataClass, d) }
func (s scripted) Hear(m *strategy.Message)    { tell(s.instance, hearHook, messageClass, m) }
func (s scripted) Tick(time.Duration)          { s.call(tickHook, nil) }

func (s scripted) Evicted(_ time.Duration, item *store.Item) {
	tell(s.instance, evictedHook, itemClass, item)
}

func (s scripted) Victim(time.Duration) (victim store.Key) {
	if result := s.call(victimHook, nil); result != nil {
		var k key
		if k.Unpack(result) == nil && s.router.Cache.Peek(store.Key(k)) != nil {
			return store.Key(k)
		}
		s.failf(victimHook, "returned %s, which is not the key of a chunk in the cache", describe(result))
	}
	// The run has failed, but the router needs room until it hears of that.
	for item := range s.router.Residents {
		return item.Key
	}
	return 0
}

// Table measures the state, unless the script gives its own figures.
func (s scripted) Table() (entries, bytes int) {
	size, err := s.measure()
	if err != nil {
		s.host.fail(fmt.Errorf("%s: %w", s.file, err))
	}
	result := s.call(tableHook, nil)
	if result == nil {
		return size.entries, size.bytes
	}
	pair, _ := result.(starlark.Tuple)
	if starlark.UnpackPositionalArgs("", pair, nil, 2, &entries, &bytes) != nil || entries < 0 || bytes < 0 {
		s.failf(tableHook, "must return two whole numbers: entries, bytes")
	}
	return entries, bytes
}
