package traffic

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"time"

	"github.com/cachenet/cachenet/internal/seed"
)

// Request is one object that a consumer wants.
type Request struct {
	At     time.Duration // from the start of the phase
	Object uint64        // its rank, from 1, or its number in a trace
	Chunks int           `json:",omitempty"` // 0 for the number that the consumer is set to
	// Padding is the bytes of its last chunk that are not the object's.
	Padding int `json:",omitempty"`
}

// Stream yields a consumer's requests in order of time.
type Stream interface {
	// Next returns false once there are no more.
	Next() (Request, bool)
}

// Demand describes one consumer's requests in one phase of a run, such as
// warm-up or measurement. Equal demands give equal requests.
type Demand struct {
	Count      int           `json:"count"`
	Span       time.Duration `json:"span"`
	Catalog    uint64        `json:"catalog"`
	Popularity string        `json:"popularity"` // as ParsePopularity reads it
	Swaps      *Swaps        `json:"swaps,omitempty"`
	From       time.Duration `json:"from"` // the phase's start in the run, for Swaps
	Flash      *Flash        `json:"flash,omitempty"`
	Region     *Region       `json:"region,omitempty"`
	ShotNoise  *ShotNoise    `json:"shot_noise,omitempty"`
	Sizes      string        `json:"sizes,omitempty"`      // as ParseSizes reads it, unless objects have one size
	ChunkSize  int           `json:"chunk_size,omitempty"` // for Sizes
	Continues  *Sequence     `json:"continues,omitempty"`  // gives the objects, in place of Phase

	// Demands that differ in any of these are independent.
	Seed     uint64 `json:"seed"`
	Phase    string `json:"phase"`
	Consumer int    `json:"consumer"`
}

// Sequence is a consumer's objects in a phase, without the first so many.
type Sequence struct {
	Phase string `json:"phase"`
	Skip  int    `json:"skip"`
}

// Open returns Count requests in [0, Span): a Poisson process, given its count.
// The times do not depend on Popularity or Catalog, nor the objects of a fixed catalog on Span.
func (d Demand) Open() (Stream, error) {
	if d.Count < 0 {
		return nil, fmt.Errorf("count: %d is negative; give 0 or more requests", d.Count)
	}
	if d.Count > 0 && d.Span <= 0 {
		return nil, fmt.Errorf("span: %d requests cannot arrive in %v; give a positive time", d.Count, d.Span)
	}
	if err := checkCatalog(d.Catalog); err != nil {
		return nil, err
	}
	popularity, err := ParsePopularity(d.Popularity)
	if err == nil {
		err = popularity.Check(d.Catalog)
	}
	if err != nil {
		return nil, fmt.Errorf("popularity: %w", err)
	}
	if d.ShotNoise != nil && d.ShotNoise.Lifetime <= 0 {
		return nil, fmt.Errorf("lifetime: %v is no time to live; give a positive one", d.ShotNoise.Lifetime)
	}
	ranks := popularity.sampler(d.Catalog)
	sequence := cmp.Or(d.Continues, &Sequence{Phase: d.Phase})
	objects := seed.Stream(d.Seed, "objects/"+sequence.Phase, d.Consumer)
	for range sequence.Skip {
		ranks.draw(objects)
	}
	var s Stream = &poisson{
		times:   NewArrivals(d.Count, d.Span, seed.Stream(d.Seed, "arrivals/"+d.Phase, d.Consumer)),
		sampler: ranks,
		objects: objects,
	}
	if d.Swaps != nil {
		s = d.swap(s)
	}
	if d.ShotNoise != nil {
		s = d.shots(s, ranks)
	} else if d.Region != nil {
		s = d.regional(s)
	}
	if d.Flash != nil {
		s = &flashed{s, *d.Flash, seed.Stream(d.Seed, "flash/"+d.Phase, d.Consumer)}
	}
	if d.Sizes != "" {
		return d.sized(s)
	}
	return s, nil
}

// poisson draws an object for each arrival.
type poisson struct {
	times   *Arrivals
	sampler sampler
	objects *rand.Rand

	// Draws in a row overlap in the processor, so some are made ahead.
	ahead       [16]arrival
	next, drawn int
}

type arrival struct {
	at     time.Duration
	object uint64
}

func (p *poisson) Next() (Request, bool) {
	if p.next == p.drawn && !p.draw() {
		return Request{}, false
	}
	a := p.ahead[p.next]
	p.next++
	return Request{At: a.at, Object: a.object}, true
}

// draw refills ahead, and reports whether any arrival was left.
func (p *poisson) draw() bool {
	p.next, p.drawn = 0, min(len(p.ahead), p.times.left)
	for i := range p.drawn {
		p.ahead[i].at, _ = p.times.Next()
	}
	for i := range p.drawn {
		p.ahead[i].object = p.sampler.draw(p.objects)
	}
	return p.drawn > 0
}
