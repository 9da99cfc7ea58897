// Package demand is what a cache manager knows of the demand at the routers near
// it, the reports by which managers share that, and the swaps that it calls for.
//
// A router reports a count only when it has grown by two standard errors, and a report
// changes only its own chunk's worth. So steady demand costs less and less.
package demand

import (
	"cmp"
	"slices"

	"github.com/cachenet/cachenet/node/ndn"
	"github.com/cachenet/cachenet/node/store"
)

// Saving returns the hops that a copy at this router saves a request made at another.
type Saving func(from int, key store.Key, producer int) int

// Book is the decayed counts of requests at one router and at those near it.
type Book struct {
	id, limit int
	saving    Saving

	// unit is what a request adds to a count. It grows, which decays all counts at once.
	unit    float64
	entries []entry           // the residents first
	held    int               // how many of them are residents
	index   map[store.Key]int // into entries
	due     []store.Key       // the chunks to report
	name    ndn.Name

	margin float64
	bar    entry // the resident of least loss at the last search for swaps, or zero for free room
	review bool  // a swap may have become worthwhile since
}

// entry is the demand for a chunk.
type entry struct {
	// worth is the hops that a copy here saves: its gain if it is absent, and its loss if
	// it is held. variance is that of worth, if requests are a Poisson process.
	worth, variance float64
	held, due       bool

	key           store.Key
	chunk         ndn.Chunk
	own, reported float64 // this router's count, now and in its last report
	wants         []want  // in order of router, this one included
}

// want is one router's count, and the hops that a copy here saves each of its requests.
type want struct {
	count       float32
	from, saves int16 // an atlas has few enough routers
}

// NewBook returns the book of a router that counts at most limit chunks besides its residents.
// It swaps when a gain exceeds a loss by more than margin standard errors of their difference.
func NewBook(id, limit int, margin float64, saving Saving) *Book {
	return &Book{id: id, limit: limit, margin: margin, saving: saving, unit: 1, index: map[store.Key]int{}}
}

// Count adds a request of one of the router's own consumers. It reports whether
// there was room for it.
func (b *Book) Count(key store.Key, chunk ndn.Chunk) bool {
	e := b.open(key, chunk)
	if e == nil {
		return false
	}
	e.own += b.unit
	b.set(e, b.id, e.own)
	if grown := e.own - e.reported; grown*grown >= 4*e.reported*b.unit {
		b.schedule(e)
	}
	return true
}

// open returns a chunk's entry, or nil if it has none and the book is full.
func (b *Book) open(key store.Key, chunk ndn.Chunk) *entry {
	if i, ok := b.index[key]; ok {
		return &b.entries[i]
	}
	if b.full() {
		return nil
	}
	return b.add(key, chunk)
}

func (b *Book) full() bool { return len(b.entries)-b.held >= b.limit }

func (b *Book) add(key store.Key, chunk ndn.Chunk) *entry {
	b.index[key], b.entries = len(b.entries), append(b.entries, entry{key: key, chunk: chunk})
	return &b.entries[len(b.entries)-1]
}

// set replaces a router's count.
func (b *Book) set(e *entry, from int, count float64) {
	i, known := slices.BinarySearchFunc(e.wants, from, func(w want, id int) int { return int(w.from) - id })
	if !known {
		e.wants = slices.Insert(e.wants, i, want{from: int16(from), saves: int16(b.saving(from, e.key, e.chunk.Producer))})
	}
	w := &e.wants[i]
	e.weigh(float64(float32(count))-float64(w.count), w.saves)
	w.count = float32(count)
	b.watch(e)
}

func (e *entry) weigh(count float64, saves int16) {
	hops := float64(saves)
	e.worth += count * hops
	e.variance += count * hops * hops
}

// Reweigh works out a chunk's worth again, after a copy has come or gone elsewhere.
func (b *Book) Reweigh(key store.Key) {
	i, ok := b.index[key]
	if !ok {
		return
	}
	e := &b.entries[i]
	e.worth, e.variance = 0, 0
	for n := range e.wants {
		w := &e.wants[n]
		w.saves = int16(b.saving(int(w.from), key, e.chunk.Producer))
		e.weigh(float64(w.count), w.saves)
	}
	b.watch(e)
}

// Hold notes that a chunk has become a resident.
func (b *Book) Hold(key store.Key, chunk ndn.Chunk) {
	if _, ok := b.index[key]; !ok {
		b.add(key, chunk)
	}
	b.move(key, b.held)
	b.entries[b.held].held, b.review = true, true
	b.held++
}

// Release notes that a resident has left.
func (b *Book) Release(key store.Key) {
	b.held--
	b.move(key, b.held)
	b.entries[b.held].held = false
}

// move has a chunk's entry change places with another.
func (b *Book) move(key store.Key, to int) {
	from := b.index[key]
	b.entries[from], b.entries[to] = b.entries[to], b.entries[from]
	b.index[b.entries[from].key], b.index[key] = from, to
}

// Decay multiplies every count by a factor. A full book then forgets the less
// wanted half of the chunks that are not held.
func (b *Book) Decay(factor float64) {
	const largestUnit = 1e12 // counts stay well within single precision
	if b.unit /= max(factor, 1/largestUnit); b.unit > largestUnit {
		b.rescale()
	}
	if b.full() {
		b.prune()
	}
}

// rescale brings the unit back to 1.
func (b *Book) rescale() {
	for i := range b.entries {
		e := &b.entries[i]
		e.own, e.reported = e.own/b.unit, e.reported/b.unit
		for n := range e.wants {
			e.wants[n].count /= float32(b.unit)
		}
		b.Reweigh(e.key)
	}
	b.unit, b.review = 1, true
}

func (b *Book) prune() {
	absent := b.entries[b.held:]
	slices.SortFunc(absent, func(x, y entry) int {
		return cmp.Or(cmp.Compare(y.requests(), x.requests()), cmp.Compare(x.key, y.key))
	})
	for i := range absent {
		if i < len(absent)/2 {
			b.index[absent[i].key] = b.held + i
		} else {
			delete(b.index, absent[i].key)
		}
	}
	b.entries = slices.Delete(b.entries, b.held+len(absent)/2, len(b.entries))
}

func (e *entry) requests() (count float32) {
	for _, w := range e.wants {
		count += w.count
	}
	return count
}

// Table returns the number of counts in the book, and their bytes.
func (b *Book) Table() (entries, bytes int) {
	const chunkSize, countSize = 16, 8
	for i := range b.entries {
		entries += len(b.entries[i].wants)
	}
	return entries, len(b.entries)*chunkSize + entries*countSize
}
