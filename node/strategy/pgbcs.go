package strategy

import (
	"math"
	"time"

	"github.com/cachenet/cachenet/node/policy"
)

func init() {
	Register(policy.Info{
		Name:       "pgbcs",
		Summary:    "The router nearest the consumer that has free space stores the chunk, or else the one that gains most",
		Source:     surveyed("Fan et al., 2017", "4.23"),
		Params:     meterParams(10 * time.Second),
		Categories: categories(implicit | popularity | distribution | chunked),
	}, Kind{Evicts: "least-rate", Notes: true, New: func(r *Router, v policy.Values) Strategy {
		return &pgbcs{newMetered(r, v)}
	}})
}

// pgbcs takes a chunk's value to be its request rate, which is this project's interpretation.
type pgbcs struct{ metered }

// Miss bids the survey's eq. 22, less the path's length, which is the same for all.
// Free room comes before any gain, and the first router that has it keeps the pick.
func (p *pgbcs) Miss(r *Request) {
	size := float64(p.router.Cache.Cap())
	if size == 0 {
		return
	}
	gain := math.Inf(1)
	if p.router.Full() {
		use := (size + 1) / size
		gain = min(1/(p.rates.Mean(r.Now)*use*float64(r.Hop)), math.MaxFloat64)
	}
	if gain > r.Note.Score {
		r.Note.Pick, r.Note.Score = r.Hop, gain
	}
}

func (p *pgbcs) Keep(d *Delivery) bool {
	return d.Picked() && p.rates.Rate(d.Now, d.Key) >= p.penalty(d.Now)
}
