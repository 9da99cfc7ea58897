// Package keyed is the hash table of the PIT and the producer. Its keys are hashes
// already, and each is added and deleted within moments, which costs a Go map
// three times as much.
package keyed

import "math/bits"

// Table maps keys to values, by linear probing. The zero value is empty.
type Table[K ~uint64, V any] struct {
	cells []cell[K, V] // a power of two of them, at most half in use
	shift uint8
	len   int
}

type cell[K ~uint64, V any] struct {
	key   K
	value V
	used  bool
}

// Len returns the number of keys.
func (t *Table[K, V]) Len() int { return t.len }

// home spreads keys by Fibonacci hashing, since tests and strategies may pick any.
func (t *Table[K, V]) home(key K) int { return int(uint64(key) * 0x9e3779b97f4a7c15 >> (t.shift & 63)) }

// find returns the cell that has a key, or else the free one that it belongs in.
func (t *Table[K, V]) find(key K) int {
	i := t.home(key)
	for t.cells[i].used && t.cells[i].key != key {
		i = (i + 1) & (len(t.cells) - 1)
	}
	return i
}

// Get returns a key's value, or the zero value and false.
func (t *Table[K, V]) Get(key K) (value V, ok bool) {
	if t.len == 0 {
		return value, false
	}
	c := &t.cells[t.find(key)]
	return c.value, c.used
}

// Set gives a key a value.
func (t *Table[K, V]) Set(key K, value V) {
	if t.crowded() {
		t.grow()
	}
	c := &t.cells[t.find(key)]
	if !c.used {
		t.len++
	}
	*c = cell[K, V]{key, value, true}
}

// Delete removes a key, if it is there.
func (t *Table[K, V]) Delete(key K) {
	if t.len == 0 {
		return
	}
	gap, mask := t.find(key), len(t.cells)-1
	if !t.cells[gap].used {
		return
	}
	// Later cells move into the gap, unless that would put them before their home.
	for i := (gap + 1) & mask; t.cells[i].used; i = (i + 1) & mask {
		if (i-t.home(t.cells[i].key))&mask >= (i-gap)&mask {
			t.cells[gap], gap = t.cells[i], i
		}
	}
	t.cells[gap] = cell[K, V]{}
	t.len--
}

// crowded keeps a small table sparse, since a collision costs a mispredicted branch.
func (t *Table[K, V]) crowded() bool {
	return 2*t.len >= len(t.cells) || (8*t.len >= len(t.cells) && len(t.cells) < 1024)
}

func (t *Table[K, V]) grow() {
	old := t.cells
	t.cells = make([]cell[K, V], max(2*len(old), 4))
	t.shift = uint8(bits.LeadingZeros64(uint64(len(t.cells) - 1)))
	for _, c := range old {
		if c.used {
			t.cells[t.find(c.key)] = c
		}
	}
}
