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

// Estimator holds the decayed counts of requests at one router and at those near it.
type Estimator struct {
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

// NewEstimator returns the estimator of a router that counts at most limit chunks besides its residents.
// It swaps when a gain exceeds a loss by more than margin standard errors of their difference.
func NewEstimator(id, limit int, margin float64, saving Saving) *Estimator {
	return &Estimator{id: id, limit: limit, margin: margin, saving: saving, unit: 1, index: map[store.Key]int{}}
}

// Count adds a request of one of the router's own consumers. It reports whether
// there was room for it.
func (d *Estimator) Count(key store.Key, chunk ndn.Chunk) bool {
	e := d.open(key, chunk)
	if e == nil {
		return false
	}
	e.own += d.unit
	d.set(e, d.id, e.own)
	if grown := e.own - e.reported; grown*grown >= 4*e.reported*d.unit {
		d.schedule(e)
	}
	return true
}

// open returns a chunk's entry, or nil if it has none and the table is full.
func (d *Estimator) open(key store.Key, chunk ndn.Chunk) *entry {
	if i, ok := d.index[key]; ok {
		return &d.entries[i]
	}
	if d.full() {
		return nil
	}
	return d.add(key, chunk)
}

func (d *Estimator) full() bool { return len(d.entries)-d.held >= d.limit }

func (d *Estimator) add(key store.Key, chunk ndn.Chunk) *entry {
	d.index[key], d.entries = len(d.entries), append(d.entries, entry{key: key, chunk: chunk})
	return &d.entries[len(d.entries)-1]
}

// set replaces a router's count.
func (d *Estimator) set(e *entry, from int, count float64) {
	i, known := slices.BinarySearchFunc(e.wants, from, func(w want, id int) int { return int(w.from) - id })
	if !known {
		e.wants = slices.Insert(e.wants, i, want{from: int16(from), saves: int16(d.saving(from, e.key, e.chunk.Producer))})
	}
	w := &e.wants[i]
	e.weigh(float64(float32(count))-float64(w.count), w.saves)
	w.count = float32(count)
	d.watch(e)
}

func (e *entry) weigh(count float64, saves int16) {
	hops := float64(saves)
	e.worth += count * hops
	e.variance += count * hops * hops
}

// Reweigh works out a chunk's worth again, after a copy has come or gone elsewhere.
func (d *Estimator) Reweigh(key store.Key) {
	i, ok := d.index[key]
	if !ok {
		return
	}
	e := &d.entries[i]
	e.worth, e.variance = 0, 0
	for n := range e.wants {
		w := &e.wants[n]
		w.saves = int16(d.saving(int(w.from), key, e.chunk.Producer))
		e.weigh(float64(w.count), w.saves)
	}
	d.watch(e)
}

// Hold notes that a chunk has become a resident.
func (d *Estimator) Hold(key store.Key, chunk ndn.Chunk) {
	if _, ok := d.index[key]; !ok {
		d.add(key, chunk)
	}
	d.move(key, d.held)
	d.entries[d.held].held, d.review = true, true
	d.held++
}

// Release notes that a resident has left.
func (d *Estimator) Release(key store.Key) {
	d.held--
	d.move(key, d.held)
	d.entries[d.held].held = false
}

// move has a chunk's entry change places with another.
func (d *Estimator) move(key store.Key, to int) {
	from := d.index[key]
	d.entries[from], d.entries[to] = d.entries[to], d.entries[from]
	d.index[d.entries[from].key], d.index[key] = from, to
}

// Decay multiplies every count by a factor. A full table then forgets the less
// wanted half of the chunks that are not held.
func (d *Estimator) Decay(factor float64) {
	const largestUnit = 1e12 // counts stay well within single precision
	if d.unit /= max(factor, 1/largestUnit); d.unit > largestUnit {
		d.rescale()
	}
	if d.full() {
		d.prune()
	}
}

// rescale brings the unit back to 1.
func (d *Estimator) rescale() {
	for i := range d.entries {
		e := &d.entries[i]
		e.own, e.reported = e.own/d.unit, e.reported/d.unit
		for n := range e.wants {
			e.wants[n].count /= float32(d.unit)
		}
		d.Reweigh(e.key)
	}
	d.unit, d.review = 1, true
}

func (d *Estimator) prune() {
	absent := d.entries[d.held:]
	slices.SortFunc(absent, func(x, y entry) int {
		return cmp.Or(cmp.Compare(y.requests(), x.requests()), cmp.Compare(x.key, y.key))
	})
	for i := range absent {
		if i < len(absent)/2 {
			d.index[absent[i].key] = d.held + i
		} else {
			delete(d.index, absent[i].key)
		}
	}
	d.entries = slices.Delete(d.entries, d.held+len(absent)/2, len(d.entries))
}

func (e *entry) requests() (count float32) {
	for _, w := range e.wants {
		count += w.count
	}
	return count
}

// Table returns the number of counts in the table, and their bytes.
func (d *Estimator) Table() (entries, bytes int) {
	const chunkSize, countSize = 16, 8
	for i := range d.entries {
		entries += len(d.entries[i].wants)
	}
	return entries, len(d.entries)*chunkSize + entries*countSize
}
