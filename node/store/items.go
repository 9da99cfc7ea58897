package store

import (
	"bytes"
	"slices"
)

const (
	pageItems = 8
	slabPages = 128 // at most; that many fill whole pages of Go's heap
)

// items holds an Item for each slot, and never moves one. A free slot keeps its buffer.
// The zero value is empty.
type items struct {
	pages []*[pageItems]Item
	slab  [][pageItems]Item // pages not yet in use
}

func (t *items) at(slot Slot) *Item { return &t.pages[uint(slot)/pageItems][uint(slot)%pageItems] }

// extend makes room for a slot, which is at most one beyond those so far. Slabs grow with
// the store, so a small one takes little.
func (t *items) extend(slot Slot) {
	if int(slot) < pageItems*len(t.pages) {
		return
	}
	if len(t.slab) == 0 {
		t.slab = make([][pageItems]Item, min(1+len(t.pages)/8, slabPages))
	}
	set(&t.pages, slot/pageItems, &t.slab[0])
	t.slab = t.slab[1:]
}

// copyFrom keeps the name and the packet in one buffer, which the name starts. A packet
// that is only the name, as in the simulator, shares its bytes.
func (item *Item) copyFrom(from *Item) {
	name, size := len(from.Name), len(from.Name)+len(from.Wire)
	if bytes.Equal(from.Name, from.Wire) {
		size = name
	}
	both := item.Name[:0]
	if cap(both) < size {
		both = slices.Grow([]byte(nil), size) // append would double the old one
	}
	if both = append(both, from.Name...); size > name {
		both = append(both, from.Wire...)
	}
	item.Key, item.Cost, item.FreshUntil = from.Key, from.Cost, from.FreshUntil
	item.Name, item.Wire = both[:name], both[size-len(from.Wire):]
}
