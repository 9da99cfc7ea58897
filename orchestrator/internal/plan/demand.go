package plan

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/cachenet/cachenet/internal/seed"
	"github.com/cachenet/cachenet/internal/words"
	"github.com/cachenet/cachenet/orchestrator/experiment"
	"github.com/cachenet/cachenet/topo"
	"github.com/cachenet/cachenet/traffic"
)

// Demand is each consumer's share of the demand and its popularity law, in the
// order of Network.Consumers.
type Demand struct {
	network    *Network
	weights    []float64
	popularity []string
	regions    []int // nil if popularity does not differ by region
}

// Demand applies workload.consumers. Those without a rate of their own share what
// is left of the network's.
func (n *Network) Demand(s *experiment.Settings) (*Demand, error) {
	w := &s.Workload
	const unset = -1
	d := &Demand{n, slices.Repeat([]float64{unset}, len(n.Consumers)), slices.Repeat([]string{w.Popularity.Full()}, len(n.Consumers)), nil}
	if w.Regions > len(n.Consumers) {
		return nil, s.Blame("workload.regions", fmt.Errorf("the network has only %s, and each region needs one", words.Count(len(n.Consumers), "consumer")))
	}
	if w.Region(1) != nil {
		d.regions = n.regions(w.Regions)
	}
	given, others := 0.0, len(n.Consumers)
	named := map[int]string{}
	for _, o := range w.Consumers {
		number, err := n.FindConsumer(o.Node)
		if other, ok := named[number]; ok && err == nil {
			err = fmt.Errorf("%q and %q are the same consumer; use one name", other, o.Node)
		}
		if err != nil {
			return nil, o.Blame(err)
		}
		named[number], d.popularity[number] = o.Node, cmp.Or(o.Popularity, w.Popularity).Full()
		if o.Region != nil && d.regions != nil {
			d.regions[number] = *o.Region
		}
		if o.Rate != nil {
			d.weights[number], given, others = *o.Rate, given+*o.Rate, others-1
		}
	}
	left := w.Rate - given
	if math.Abs(left) > 1e-9*w.Rate && (left < 0 || others == 0) {
		return nil, s.Blame("workload.consumers", fmt.Errorf("the rates add up to %v, but workload.rate is %v; it is the whole network's", given, w.Rate))
	}
	skewed, sum := skewedWeights(others, w.ConsumerSkew, s.Seed)
	for i, weight := range d.weights {
		switch {
		case others == len(d.weights):
			d.weights[i] = skewed[i] // so that the shares do not depend on the rate
		case weight == unset:
			d.weights[i], skewed = max(left, 0)*skewed[0]/sum, skewed[1:]
		}
	}
	return d, nil
}

// skewedWeights returns the weights of a Zipf law in a random order, and their sum.
func skewedWeights(count int, exponent float64, runSeed uint64) (weights []float64, sum float64) {
	for _, place := range seed.Stream(runSeed, "consumer ranks", 0).Perm(count) {
		weight := math.Pow(float64(place+1), -exponent)
		weights, sum = append(weights, weight), sum+weight
	}
	return weights, sum
}

// FindConsumer returns the number of a consumer, given its name or its router's.
func (n *Network) FindConsumer(name string) (int, error) {
	i, err := n.Graph.Find(name)
	if err != nil {
		return 0, err
	}
	candidates := []int{i}
	if n.Graph.Nodes[i].Role == topo.Router {
		for _, port := range n.Ports[i] {
			candidates = append(candidates, port.Peer)
		}
	}
	candidates = slices.DeleteFunc(candidates, func(c int) bool { return !n.Graph.Nodes[c].Role.Consumes() })
	if len(candidates) != 1 {
		return 0, fmt.Errorf("%q has %d consumers; name a consumer, or a router with one", name, len(candidates))
	}
	number, _ := slices.BinarySearch(n.Consumers, candidates[0])
	return number, nil
}

// phases plans the warm-up and the measurement.
func (d *Demand) phases(s *experiment.Settings) (warmup, measure Phase) {
	n, w := d.network, &s.Workload
	warmupSpan, measureSpan := w.Spans()
	warmup = n.phase(0, warmupSpan)
	measure = n.phase(warmup.Span, measureSpan)
	if s.Timeline > 0 {
		measure.Interval, measure.bins = s.Timeline, 0
	}
	measure.open = w.MostChunks() > w.Window
	if w.Trace != nil {
		warmup.replay = &replay{network: n, settings: s, name: "warmup", objects: w.Warmup}
		measure.replay = &replay{network: n, settings: s, name: "measure", objects: w.Requests, skip: w.Warmup, start: warmupSpan}
		return warmup, measure
	}
	// Births count from the start of the measurement, so that it is the same after any warm-up.
	common := traffic.Demand{Catalog: uint64(w.Catalog), Swaps: w.Swaps(), ShotNoise: w.ShotNoise(-warmup.Span), Seed: s.Seed, Phase: "warmup"}
	d.share(&warmup, w, common, w.Warmup)
	common.Phase, common.Flash, common.ShotNoise = "measure", w.Flash(), w.ShotNoise(0)
	d.share(&measure, w, common, w.Requests)
	measure.uncounted = w.DrawsSizes()
	return warmup, measure
}

// WarmupOf plans a warm-up of so many objects, in place of the settings' own.
func (r *Run) WarmupOf(objects int) Phase {
	s := *r.Settings
	s.Workload.Warmup = objects
	warmup, _ := r.demand.phases(&s)
	return warmup
}

// Round plans one round of an automatic warm-up: so many objects, after the round before
// if there is one. Popularity stands still in it, so that the swaps of later phases do not
// depend on how many rounds there were.
//
// Over the rounds, each consumer asks for the objects that it would in a warm-up of a given
// count. Some caches keep their first chunks for good, and would otherwise differ from that.
func (r *Run) Round(number, objects int, before *Phase) *Phase {
	w := &r.Settings.Workload
	var from time.Duration
	if before != nil {
		from = before.From + before.Span
	}
	p := r.phase(from, time.Duration(float64(objects)/w.Rate*float64(time.Second)))
	r.demand.share(&p, w, traffic.Demand{Catalog: uint64(w.Catalog), ShotNoise: w.ShotNoise(from), Seed: r.Settings.Seed, Phase: fmt.Sprint("warmup round ", number)}, objects)
	for _, i := range r.Consumers {
		p.demands[i].Continues = &traffic.Sequence{Phase: "warmup"}
		if before != nil {
			p.demands[i].Continues.Skip = before.demands[i].Continues.Skip + before.demands[i].Count
		}
	}
	return &p
}

// share shares a phase's objects among the consumers, as one Poisson process split
// at random would.
func (d *Demand) share(p *Phase, w *experiment.Workload, common traffic.Demand, objects int) {
	common.From, common.Span, p.Requests = p.From, p.Span, int64(objects)*int64(w.Chunks)
	if w.DrawsSizes() {
		common.Sizes, common.ChunkSize = w.ObjectSize.Full(), w.ChunkSize
	}
	counts := traffic.Split(objects, d.weights, seed.Stream(common.Seed, "shares of "+common.Phase, 0))
	for number, i := range d.network.Consumers {
		own := common
		own.Count, own.Popularity, own.Consumer = counts[number], d.popularity[number], number
		if d.regions != nil {
			own.Region = w.Region(d.regions[number])
		}
		p.demands[i] = &own
	}
}
