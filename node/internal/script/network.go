package script

import (
	"cmp"
	"errors"
	"fmt"
	"time"

	"go.starlark.net/starlark"

	"github.com/cachenet/cachenet/node/ndn"
	"github.com/cachenet/cachenet/node/store"
	"github.com/cachenet/cachenet/node/strategy"
)

var networkClass = &class[*router]{name: "network", methods: methods[*router]{
	"flood": flood,
	"push":  push,
	"fetch": fetch,
	"every": every,
	"way": func(_ *instance, r *router, args arguments) (starlark.Value, error) {
		to := routerID{routers: r.Scale.Routers}
		if err := args.unpack("to", &to); err != nil {
			return nil, err
		}
		return starlark.MakeInt(r.Network.Way(to.id)), nil
	},
	"upstream": func(_ *instance, r *router, args arguments) (starlark.Value, error) {
		var item *object[*store.Item]
		if err := args.unpack("item", &item); err != nil {
			return nil, err
		}
		return starlark.MakeInt(r.Network.Upstream(item.of)), item.expired()
	},
}}

// routerID is an argument that names one of so many routers.
type routerID struct{ id, routers int }

func (r *routerID) Unpack(v starlark.Value) (err error) {
	if r.id, err = starlark.AsInt32(v); err != nil || r.id < 1 || r.id > r.routers {
		return fmt.Errorf("got %s, want a router's id, 1 to %d", describe(v), r.routers)
	}
	return nil
}

// mostAnswers is how many packets a router may send in a second because it heard a message.
// The policies' clock stands still while a phase drains, so an endless exchange reaches it.
const mostAnswers = 10_000

// maySend refuses a packet outside a phase, and one of an exchange that has no end.
func (in *instance) maySend() error {
	switch now := in.router.Now(); {
	case in.hook == startHook || in.hook == tableHook:
		return fmt.Errorf("no packet can be sent in %s; use tick", in.hook)
	case in.hook != hearHook:
	case now-in.since >= time.Second:
		in.since, in.answers = now, 1
	case in.answers >= mostAnswers:
		return fmt.Errorf("hear has sent %d packets in a second; do the routers answer each other without end?", mostAnswers)
	default:
		in.answers++
	}
	return nil
}

func flood(in *instance, r *router, args arguments) (starlark.Value, error) {
	var hops int32
	var list starlark.Iterable
	if err := cmp.Or(args.unpack("hops", &hops, "body", &list), in.maySend()); err != nil {
		return nil, err
	}
	if hops < 1 {
		return nil, errors.New("flood: hops must be 1 or more")
	}
	body, err := encodeBody(list)
	if err == nil {
		r.Network.Flood(int(hops), body)
	}
	return starlark.None, err
}

func push(in *instance, r *router, args arguments) (starlark.Value, error) {
	to := routerID{routers: r.Scale.Routers}
	var item *object[*store.Item]
	if err := args.unpack("to", &to, "item", &item); err != nil {
		return nil, err
	}
	err := cmp.Or(item.expired(), in.maySend())
	if err == nil {
		r.Network.Push(to.id, item.of)
	}
	return starlark.None, err
}

func fetch(in *instance, r *router, args arguments) (starlark.Value, error) {
	var producer, segment uint32
	var object uint64
	via := routerID{strategy.Origin, r.Scale.Routers}
	err := cmp.Or(args.unpack("producer", &producer, "object", &object, "segment?", &segment, "via?", &via), in.only("fetch works", tickHook))
	if err == nil {
		r.FetchFrom(via.id, ndn.Chunk{Producer: int(producer), Object: object, Segment: int(segment)})
	}
	return starlark.None, err
}

func every(in *instance, r *router, args arguments) (starlark.Value, error) {
	var p period
	err := cmp.Or(args.unpack("seconds", &p), in.only("every works", startHook))
	if err == nil && in.hooks[tickHook] == nil {
		err = errors.New("every: the script has no hook tick(router) to call")
	}
	if err == nil {
		r.Network.Every(time.Duration(p))
	}
	return starlark.None, err
}
