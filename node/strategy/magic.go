package strategy

import (
	"cmp"
	"slices"
	"time"

	"github.com/cachenet/cachenet/node/ndn"
	"github.com/cachenet/cachenet/node/policy"
)

func init() {
	Register(policy.Info{
		Name:       "magic",
		Summary:    "The router that gains most stores the chunk: request rate × hops saved, minus that of the evicted chunk",
		Source:     magicPaper + ", III",
		Params:     meterParams(time.Second, policy.OneOf("hops", []string{"origin", "serving"}, "the node that saved hops are counted to")),
		Categories: categories(implicit | popularity | distribution),
	}, Kind{Evicts: "least-gain", Notes: true, New: func(r *Router, v policy.Values) Strategy {
		if v.Text("hops") == "serving" {
			return &magicServing{metered: newMetered(r, v)}
		}
		return &magic{newMetered(r, v)}
	}})
}

type magic struct{ metered }

// Miss raises MaxGain, which starts at 0. So nobody stores without a gain, and a
// tie goes to the router nearest the consumer.
func (m *magic) Miss(r *Request) {
	if gain := m.rate*float64(r.Origin) - m.penalty(r.Now); gain > r.Note.Score {
		r.Note.Pick, r.Note.Score = r.Hop, gain
	}
}

func (*magic) Keep(d *Delivery) bool { return d.Picked() }

func (m *magic) Stored(d *Delivery) { m.rates.Add(d.Now, d.Key, float64(d.Origin)) }

// magicServing counts hops to the serving node, which is not known while the
// Interest travels. So the Note lists each router's hop, rate and penalty, and the
// gains are worked out on the way back. This protocol is the project's own.
type magicServing struct {
	metered
	numbers []float64
}

const magicFields = 3

func magicGain(bid []float64, source int) float64 { return bid[1]*(float64(source)-bid[0]) - bid[2] }

// Miss lists a router that could gain if the origin serves. When the list is full,
// the one that would gain least gives way, which is a loss if it could have won.
func (m *magicServing) Miss(r *Request) {
	origin, bid := r.Hop+r.Origin, []float64{float64(r.Hop), m.rate, m.penalty(r.Now)}
	if magicGain(bid, origin) <= 0 {
		return
	}
	m.numbers = append(r.Note.List.Append(m.numbers[:0]), bid...)
	if len(m.numbers) > ndn.MaxList {
		bids := slices.Collect(slices.Chunk(m.numbers, magicFields))
		weakest := slices.MinFunc(bids, func(a, b []float64) int { return cmp.Compare(magicGain(a, origin), magicGain(b, origin)) })
		if couldWin(weakest, bids, r.Hop+1, origin) {
			m.router.bound(nil, "bids", ndn.MaxList/magicFields).reached()
		}
		m.numbers = slices.Concat(slices.DeleteFunc(bids, func(b []float64) bool { return b[0] == weakest[0] })...)
	}
	r.Note.List = ndn.NewList(m.numbers...)
}

// couldWin reports whether a bid has the highest gain for any serving node in a range of hops.
func couldWin(bid []float64, bids [][]float64, nearest, farthest int) bool {
	for source := nearest; source <= farthest; source++ {
		best := slices.MaxFunc(bids, func(a, b []float64) int { return cmp.Compare(magicGain(a, source), magicGain(b, source)) })
		if best[0] == bid[0] && magicGain(bid, source) > 0 {
			return true
		}
	}
	return false
}

func (m *magicServing) Keep(d *Delivery) bool {
	m.numbers = d.Note.List.Append(m.numbers[:0])
	pick, most := 0, 0.0
	for bid := m.numbers; len(bid) >= magicFields; bid = bid[magicFields:] {
		if gain := magicGain(bid, d.Path+1); gain > most {
			pick, most = int(bid[0]), gain
		}
	}
	return pick == d.Hop
}

func (m *magicServing) Stored(d *Delivery) { m.rates.Add(d.Now, d.Key, float64(d.Below)) }
