package optimum

import (
	"cmp"
	"math"
	"slices"

	"github.com/cachenet/cachenet/internal/tally"
)

// placement is what the caches hold. Every chunk of every class is in one of its groups.
type placement struct {
	*solver
	groups []group
	free   []int // by node
}

// group is chunks of one class that the same nodes hold.
type group struct {
	class   *class
	chunks  int
	holders nodeSet
}

type nodeSet []byte

func (s nodeSet) has(node int) bool { return s[node>>3]>>(node&7)&1 != 0 }

func (s nodeSet) flip(node int) { s[node>>3] ^= 1 << (node & 7) }

// placeAt puts each chunk where it gains most at the given prices, for as long as there is room.
func (s *solver) placeAt(classes [][]class, prices []float64) *placement {
	p := &placement{solver: s, free: slices.Clone(s.Sizes)}
	prices, began := slices.Clone(prices), s.work
	all, ended := byPopularity(classes), make([]bool, len(s.trees))
	for i := range all {
		c := &all[i]
		for left := c.chunks; left > 0; {
			var holders []int
			if !ended[c.producer] && s.work-began < pricingWork {
				holders, _ = s.placeOne(s.trees[c.producer], c.mean, prices)
				ended[c.producer] = len(holders) == 0 && c.sorted
			}
			g := group{c, left, make(nodeSet, len(s.Sizes)/8+1)}
			for _, node := range holders {
				g.chunks = min(g.chunks, p.free[node])
			}
			for _, node := range holders {
				g.holders.flip(node)
				if p.free[node] -= g.chunks; p.free[node] == 0 {
					prices[node] = math.Inf(1)
				}
			}
			p.groups, left = append(p.groups, g), left-g.chunks
		}
	}
	return p
}

// gain returns the hops that a copy at a node saves for one chunk of a group, given the other copies.
func (p *placement) gain(g *group, node int) float64 {
	t := p.trees[g.class.producer]
	i := int(t.index[node])
	if i == 0 {
		return 0
	}
	v := &t.vertices[i]
	arriving, visited := t.demand(i, g.class.mean), 1
	for j := i + 1; j < v.end; visited++ {
		if below := &t.vertices[j]; g.holders.has(below.node) {
			j = below.end
		} else {
			arriving, j = arriving+t.demand(j, g.class.mean), j+1
		}
	}
	above := &t.vertices[v.parent]
	for above.hops > 0 && !g.holders.has(above.node) {
		above = &t.vertices[above.parent]
	}
	p.work += float64(visited*len(p.Laws) + v.hops - above.hops)
	return arriving * float64(v.hops-above.hops)
}

// worth returns what one more chunk of space at a node would save.
func (p *placement) worth(node int) (most float64) {
	for i := range p.groups {
		if g := &p.groups[i]; !g.holders.has(node) {
			most = max(most, p.gain(g, node))
		}
	}
	return most
}

// improve refills one cache after another, until that no longer helps.
func (p *placement) improve() {
	const mostSweeps, enough = 10, 1e-5 // hops
	began := p.work
	var offers []offer
	for range mostSweeps {
		var gained float64
		for _, node := range p.routers {
			offers = offers[:0]
			for i := range p.groups {
				offers = append(offers, offer{i, p.gain(&p.groups[i], node), p.groups[i].holders.has(node)})
			}
			gained += p.refill(node, offers)
		}
		if p.merge(); gained < enough || p.work-began > placingWork {
			return
		}
	}
}

// offer is what each chunk of a group saves at some node, or would save.
type offer struct {
	group int
	gain  float64
	held  bool
}

// refill gives a node the chunks that save most there, and returns the improvement.
func (p *placement) refill(node int, offers []offer) (gained float64) {
	// Only the held chunks below the best of the others, and the reverse, need sorting.
	worstHeld, bestOther := math.Inf(1), 0.0
	if p.free[node] > 0 {
		worstHeld = 0
	}
	for _, o := range offers {
		if o.held {
			worstHeld = min(worstHeld, o.gain)
		} else {
			bestOther = max(bestOther, o.gain)
		}
	}
	offers = slices.DeleteFunc(offers, func(o offer) bool { return o.held && o.gain >= bestOther || !o.held && o.gain <= worstHeld })
	for _, o := range offers {
		if g := &p.groups[o.group]; o.held {
			g.holders.flip(node)
			p.free[node], gained = p.free[node]+g.chunks, gained-o.gain*float64(g.chunks)
		}
	}
	slices.SortFunc(offers, func(a, b offer) int { return cmp.Or(cmp.Compare(b.gain, a.gain), a.group-b.group) })
	for _, o := range offers {
		if p.free[node] == 0 {
			break
		}
		if g := p.groups[o.group]; g.chunks > p.free[node] {
			p.groups = append(p.groups, group{g.class, g.chunks - p.free[node], slices.Clone(g.holders)})
			p.groups[o.group].chunks = p.free[node]
		}
		g := &p.groups[o.group]
		g.holders.flip(node)
		p.free[node], gained = p.free[node]-g.chunks, gained+o.gain*float64(g.chunks)
	}
	return gained
}

// merge joins equal groups, and orders all by producer and rank.
func (p *placement) merge() {
	order := func(a, b group) int {
		if a.class != b.class {
			return cmp.Or(a.class.producer-b.class.producer, cmp.Compare(a.class.rank, b.class.rank))
		}
		return slices.Compare(a.holders, b.holders)
	}
	slices.SortFunc(p.groups, order)
	merged := p.groups[:0]
	for _, g := range p.groups {
		if last := len(merged) - 1; last >= 0 && order(merged[last], g) == 0 {
			merged[last].chunks += g.chunks
		} else {
			merged = append(merged, g)
		}
	}
	p.groups = merged
}

// contents returns what each node holds after improve, and the hops that this saves.
func (p *placement) contents() (held [][]tally.Chunks, saved float64) {
	held = make([][]tally.Chunks, len(p.Sizes))
	step, next := uint64(len(p.trees)), 0 // among the producer's chunks
	for i, g := range p.groups {
		if i > 0 && g.class.producer != p.groups[i-1].class.producer {
			next = 0
		}
		chunks := tally.Chunks{Object: (g.class.rank-1)%step + 1, From: next, To: next + g.chunks}
		next = chunks.To
		rates := p.meanRates(chunks.At(chunks.From, len(p.trees), p.Chunks).Object, chunks.At(chunks.To-1, len(p.trees), p.Chunks).Object)
		t, nearest := p.trees[g.class.producer], p.table.nearest
		for j := 1; j < len(t.vertices); j++ {
			v := &t.vertices[j]
			if nearest[j] = nearest[v.parent]; g.holders.has(v.node) {
				nearest[j], held[v.node] = v.hops, extend(held[v.node], chunks)
			}
			saved += float64(g.chunks) * t.demand(j, rates) * float64(nearest[j])
		}
	}
	return held, saved
}

func extend(list []tally.Chunks, more tally.Chunks) []tally.Chunks {
	if last := len(list) - 1; last >= 0 && list[last].Object == more.Object && list[last].To == more.From {
		list[last].To = more.To
		return list
	}
	return append(list, more)
}
