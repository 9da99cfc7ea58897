package store

import "math"

// index finds residents' slots by key, by linear probing. A cell has only half of a key's
// hash, so a match is checked against the item.
type index struct {
	cells []cell // at most half in use
	limit int    // of cells, which a full store has
	len   int
}

type cell struct {
	tag  uint32 // 0 in a free cell
	slot Slot
}

func newIndex(capacity int) index { return index{limit: cellsFor(min(capacity, math.MaxInt32/2))} }

// cellsFor keeps a small index sparse, since a collision costs a mispredicted branch.
func cellsFor(keys int) int { return max(2*keys, min(8*keys, 4096)) }

// tagOf spreads keys by Fibonacci hashing, since tests and strategies may pick any.
func tagOf(key Key) uint32 { return uint32(key*0x9e3779b97f4a7c15>>32) | 1 }

func (x *index) home(tag uint32) int { return int(uint64(tag) * uint64(len(x.cells)) >> 32) }

func (x *index) next(i int) int {
	if i+1 == len(x.cells) {
		return 0
	}
	return i + 1
}

// distance returns the steps from one cell on to another.
func (x *index) distance(from, to int) int {
	if to < from {
		to += len(x.cells)
	}
	return to - from
}

// find returns the resident with a key, or NoSlot and nil.
func (x *index) find(key Key, items *items) (Slot, *Item) {
	if x.len == 0 {
		return NoSlot, nil
	}
	tag := tagOf(key)
	for i := x.home(tag); x.cells[i].tag != 0; i = x.next(i) {
		if c := x.cells[i]; c.tag == tag && items.at(c.slot).Key == key {
			return c.slot, items.at(c.slot)
		}
	}
	return NoSlot, nil
}

// add enters a key that is not there.
func (x *index) add(key Key, slot Slot) {
	if len(x.cells) < x.limit && cellsFor(x.len+1) > len(x.cells) {
		x.grow()
	}
	x.place(cell{tagOf(key), slot})
	x.len++
}

func (x *index) place(c cell) {
	i := x.home(c.tag)
	for x.cells[i].tag != 0 {
		i = x.next(i)
	}
	x.cells[i] = c
}

// remove takes out a key that is there.
func (x *index) remove(key Key, slot Slot) {
	gap := x.home(tagOf(key))
	for x.cells[gap].slot != slot {
		gap = x.next(gap)
	}
	// Later cells move into the gap, unless that would put them before their home.
	for i := x.next(gap); x.cells[i].tag != 0; i = x.next(i) {
		if x.distance(x.home(x.cells[i].tag), i) >= x.distance(gap, i) {
			x.cells[gap], gap = x.cells[i], i
		}
	}
	x.cells[gap] = cell{}
	x.len--
}

// grow takes the next of the sizes that lead to the limit in steps of four. All the
// smaller ones together leave a third of that as garbage.
func (x *index) grow() {
	old, size := x.cells, x.limit
	for size/4 >= cellsFor(x.len+1) {
		size /= 4
	}
	x.cells = make([]cell, size)
	for _, c := range old {
		if c.tag != 0 {
			x.place(c)
		}
	}
}
