package script

import (
	"container/heap"
	"math/rand/v2"
	"time"

	"go.starlark.net/starlark"

	"github.com/cachenet/cachenet/internal/spec"
	"github.com/cachenet/cachenet/node/ndn"
	"github.com/cachenet/cachenet/node/store"
)

// prioritized is a replacement policy that evicts the chunk to which a script gave the
// least priority, and of equals the one that came first.
type prioritized struct {
	*instance
	bySlot []*resident
	order  residents
	offers uint64
}

// resident is a chunk in the store, or one that is offered to it.
type resident struct {
	key    store.Key
	chunk  ndn.Chunk
	cost   int
	hits   int
	stored time.Duration

	priority float64
	offer    uint64 // its number
	slot     store.Slot
	place    int // in the heap
}

var residentClass = &class[*resident]{name: "item", transient: true, fields: withChunk(fields[*resident]{
	"key":      func(_ *instance, r *resident) starlark.Value { return key(r.key).value() },
	"cost":     func(_ *instance, r *resident) starlark.Value { return starlark.MakeInt(r.cost) },
	"hits":     func(_ *instance, r *resident) starlark.Value { return starlark.MakeInt(r.hits) },
	"stored":   func(_ *instance, r *resident) starlark.Value { return seconds(r.stored) },
	"priority": func(_ *instance, r *resident) starlark.Value { return starlark.Float(r.priority) },
}, func(r *resident) ndn.Chunk { return r.chunk })}

func newReplacement(p *program, host *Host, capacity int, rng *rand.Rand, v spec.Values) *prioritized {
	return &prioritized{instance: newInstance(p, host, host.Router, capacity, rng, v)}
}

func (p *prioritized) rank(r *resident) {
	result := p.call(priorityHook, residentClass.new(p.instance, r))
	if result != nil && (*number)(&r.priority).Unpack(result) != nil {
		p.failf(priorityHook, "returned %s, and must return a number", describe(result))
	}
}

func (p *prioritized) Request(k store.Key, slot store.Slot) {
	if p.has(requestHook) {
		p.call(requestHook, key(k).value())
	}
	if slot != store.NoSlot {
		p.bySlot[slot].hits++
		p.Refresh(slot, store.Item{})
	}
}

func (p *prioritized) Refresh(slot store.Slot, _ store.Item) {
	r := p.bySlot[slot]
	p.rank(r)
	heap.Fix(&p.order, r.place)
}

func (p *prioritized) Insert(slot store.Slot, item store.Item, full bool) store.Slot {
	if int(slot) == len(p.bySlot) {
		p.bySlot = append(p.bySlot, new(resident))
	}
	p.offers++
	r := p.bySlot[slot]
	*r = resident{key: item.Key, chunk: chunkOf(&item), cost: item.Cost, stored: p.router.Now(), offer: p.offers, slot: slot}
	p.rank(r)
	if heap.Push(&p.order, r); !full {
		return store.NoSlot
	}
	least := heap.Pop(&p.order).(*resident)
	tell(p.instance, evictedHook, residentClass, least)
	return least.slot
}

func (p *prioritized) Remove(slot store.Slot) { heap.Remove(&p.order, p.bySlot[slot].place) }

// residents is a heap.Interface.
type residents []*resident

func (h residents) Len() int { return len(h) }

func (h residents) Less(i, j int) bool {
	return h[i].priority < h[j].priority || h[i].priority == h[j].priority && h[i].offer < h[j].offer
}

func (h residents) Swap(i, j int) {
	h[i], h[j] = h[j], h[i]
	h[i].place, h[j].place = i, j
}

func (h *residents) Push(r any) {
	r.(*resident).place = len(*h)
	*h = append(*h, r.(*resident))
}

func (h *residents) Pop() any {
	last := (*h)[len(*h)-1]
	*h = (*h)[:len(*h)-1]
	return last
}
