package topo

import (
	"container/heap"
	"math"
	"slices"
)

// Metric is what routes minimise.
type Metric string

// The metrics, as experiment files spell them.
const (
	ByHops   Metric = "hops"
	ByDelay  Metric = "delay"  // Link.Delay; nil counts as 0
	ByWeight Metric = "weight" // Link.Weight; nil counts as 1
)

// Route is a node's next step towards a destination.
type Route struct {
	Face int // index into the node's Ports; -1 at the destination or without a path
	Hops int // links to the destination; -1 without a path
}

// Routing finds shortest paths. It is safe for concurrent use, and its graph
// must not change meanwhile.
type Routing struct {
	graph *Graph
	ports [][]Port
	costs []float64 // by link
	hosts []bool    // by node
	even  bool      // all links cost the same
}

// Routing prepares to route by a metric. An unknown one is a bug, and panics.
func (g *Graph) Routing(m Metric) *Routing {
	costs := make([]float64, len(g.Links))
	for i, l := range g.Links {
		costs[i] = m.cost(l)
	}
	hosts := make([]bool, len(g.Nodes))
	for v := range hosts {
		hosts[v] = g.isHost(v)
	}
	return &Routing{g, g.Ports(), wholeUnits(costs), hosts, !slices.ContainsFunc(costs, func(c float64) bool { return c != costs[0] })}
}

func (m Metric) cost(l Link) float64 {
	switch {
	case m == ByDelay && l.Delay != nil:
		return float64(*l.Delay)
	case m == ByDelay:
		return 0
	case m == ByWeight && l.Weight != nil:
		return *l.Weight
	case m == ByWeight, m == ByHops:
		return 1
	}
	panic("topo: unknown metric " + m)
}

// wholeUnits scales costs of up to six decimals to whole numbers, so that
// 0.1 + 0.7 ties with 0.8. It leaves any others as they are.
func wholeUnits(costs []float64) []float64 {
	for scale := 1.0; scale <= 1e6; scale *= 10 {
		if !slices.ContainsFunc(costs, func(c float64) bool { return math.Round(c*scale)/scale != c }) {
			for i, c := range costs {
				costs[i] = math.Round(c * scale)
			}
			break
		}
	}
	return costs
}

// To returns every node's route to dst. No route passes through a host. Among
// paths of equal cost a node takes the fewest hops, then its lowest face or the
// one that Node.Spread picks. Hops falls by one at each step, so routes cannot
// loop even on links of no cost.
func (r *Routing) To(dst int) []Route {
	routes, _ := r.search(dst)
	return routes
}

// NextHops is a node's faces to the neighbours that are nearer to a destination.
type NextHops struct {
	Faces []int
	Equal int // so many of the first are on paths of the least cost
}

// NextHops returns every node's next hops to dst, which include the face of its Route.
// Nearer means a lower cost or, at the same cost, fewer hops. So no choice among them
// can make a loop.
func (r *Routing) NextHops(dst int) []NextHops {
	_, best := r.search(dst)
	all := make([]NextHops, len(r.ports))
	for v, own := range best {
		next := &all[v]
		for face, port := range r.ports[v] {
			rest := best[port.Peer]
			switch nearer := rest.cost < own.cost || rest.cost == own.cost && rest.hops < own.hops; {
			case !nearer || port.Peer != dst && r.hosts[port.Peer]:
			case rest.cost+r.costs[port.Link] == own.cost:
				next.Faces = slices.Insert(next.Faces, next.Equal, face)
				next.Equal++
			default:
				next.Faces = append(next.Faces, face)
			}
		}
	}
	return all
}

// search returns every node's route to dst, and its best path.
func (r *Routing) search(dst int) ([]Route, []path) {
	routes := slices.Repeat([]Route{{Face: -1, Hops: -1}}, len(r.ports))
	best := slices.Repeat([]path{{cost: math.Inf(1), hops: math.MaxInt}}, len(r.ports))
	best[dst] = path{from: dst, link: -1}
	open := frontier{paths: append(make([]path, 0, len(best)), best[dst]), sorted: r.even}
	for len(open.paths) > 0 {
		v := open.take().from
		if routes[v].Hops >= 0 {
			continue
		}
		p := best[v]
		if routes[v] = (Route{r.face(p, dst, best), p.hops}); v != dst && r.hosts[v] {
			continue
		}
		for _, port := range r.ports[p.from] {
			longer := path{p.cost + r.costs[port.Link], p.hops + 1, port.Link, port.Peer}
			if known := &best[port.Peer]; longer.before(*known) {
				if longer.cost != known.cost || longer.hops != known.hops {
					open.add(longer)
				}
				*known = longer
			}
		}
	}
	return routes, best
}

// face returns the face on which a node's best path starts, or one as good.
// Every shorter path must be in best already.
func (r *Routing) face(p path, dst int, best []path) int {
	spread := r.graph.Nodes[p.from].Spread
	if spread == 0 || p.from == dst {
		return slices.IndexFunc(r.ports[p.from], func(port Port) bool { return port.Link == p.link })
	}
	var tied []int
	for face, port := range r.ports[p.from] {
		rest := best[port.Peer]
		if rest.cost+r.costs[port.Link] == p.cost && rest.hops == p.hops-1 && (port.Peer == dst || r.graph.isRouter(port.Peer)) {
			tied = append(tied, face)
		}
	}
	return tied[dst/spread%len(tied)]
}

// path is a candidate in Dijkstra's search outwards from the destination.
type path struct {
	cost float64
	hops int
	link int // the first; a node's faces are in the order of their links
	from int
}

func (p path) before(q path) bool {
	if p.cost != q.cost {
		return p.cost < q.cost
	}
	return p.hops < q.hops || (p.hops == q.hops && p.link < q.link)
}

// frontier yields paths by cost and hops. Where all links cost the same, they are
// found in that order, and it is a plain queue.
type frontier struct {
	paths  pathHeap
	sorted bool
}

func (f *frontier) add(p path) {
	if f.paths = append(f.paths, p); !f.sorted {
		heap.Fix(&f.paths, len(f.paths)-1)
	}
}

func (f *frontier) take() path {
	first := f.paths[0]
	if f.sorted {
		f.paths = f.paths[1:]
	} else {
		heap.Pop(&f.paths)
	}
	return first
}

// pathHeap is a heap.Interface. Values do not pass through it as any, which would allocate.
type pathHeap []path

func (h pathHeap) Len() int           { return len(h) }
func (h pathHeap) Less(i, j int) bool { return h[i].before(h[j]) }
func (h pathHeap) Swap(i, j int)      { h[i], h[j] = h[j], h[i] }
func (h *pathHeap) Push(p any)        { *h = append(*h, p.(path)) }

func (h *pathHeap) Pop() any {
	*h = (*h)[:len(*h)-1]
	return nil
}
