package store

import (
	"github.com/cachenet/cachenet/internal/spec"
	"github.com/cachenet/cachenet/node/policy"
)

// historyParam bounds the history of a policy that counts absent chunks.
var historyParam = spec.Bound("history", "how many chunks outside the cache keep their counts; "+
	"beyond that, the one not seen for longest starts again from 0")

// historyLimit returns the size of that history for a store of some capacity.
func historyLimit(v policy.Values, capacity int) int {
	return v.Bound(historyParam.Name, max(1_000_000, 100*capacity))
}

// counter is a policy that may have a history.
type counter interface{ counts() (string, *history) }

// Forgot returns the name of the store's policy and the size of its history, if it has
// had to forget a chunk's count. Otherwise the size is 0.
func (s *Store) Forgot() (policy string, size int) {
	if p, counts := s.policy.(counter); counts && s.capacity > 0 {
		if name, h := p.counts(); h.overflowed {
			return name, h.limit
		}
	}
	return "", 0
}

// history remembers the ranks of a bounded number of chunks. When it is full it
// forgets the one that has not been seen for longest. Its slots are its own,
// unrelated to those of a store.
type history struct {
	limit   int
	index   map[Key]Slot
	records []record // by slot
	slots   slotPool
	order   list
	made    uint64

	overflowed bool
}

type record struct {
	key  Key
	rank rank
}

// newHistory returns an empty history. Only one with a positive limit can see.
func newHistory(limit int) history { return history{limit: limit, index: map[Key]Slot{}} }

// see returns a chunk's rank, to be read or changed before the next call. An
// unknown chunk starts with a score of 0, later than all before it.
func (h *history) see(key Key) *rank {
	if slot, ok := h.index[key]; ok {
		h.order.moveToFront(slot)
		return &h.records[slot].rank
	}
	if h.len() == h.limit {
		h.forgetStalest()
		h.overflowed = true
	}
	slot := h.slots.take()
	h.made++
	set(&h.records, slot, record{key, rank{since: h.made}})
	h.index[key] = slot
	h.order.pushFront(slot)
	return &h.records[slot].rank
}

// forget drops a chunk and reports whether it was remembered.
func (h *history) forget(key Key) bool {
	slot, ok := h.index[key]
	if ok {
		delete(h.index, key)
		h.order.remove(slot)
		h.slots.release(slot)
	}
	return ok
}

// take is forget that also returns the chunk's rank.
func (h *history) take(key Key) (r rank, known bool) {
	if slot, ok := h.index[key]; ok {
		r = h.records[slot].rank
	}
	return r, h.forget(key)
}

// forgetStalest drops the chunk not seen for longest. There must be one.
func (h *history) forgetStalest() { h.forget(h.records[h.order.back()].key) }

func (h *history) len() int { return len(h.index) }
