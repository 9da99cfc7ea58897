package plan

import (
	"cmp"
	"slices"
	"sort"

	"github.com/cachenet/cachenet/topo"
)

// replicas implements atlas.Replicas. It finds a router's routes when they are first needed.
type replicas struct {
	network *Network
	routing *topo.Routing
	ids     []int // by node
	sites   []replicaSite
}

// replicaSite is a router, by its ID.
type replicaSite struct {
	node   int
	caches bool
	has    func(key uint64) bool

	next    []int32 // by ID: that router's neighbour on the way here
	nearest []int32 // the other caches, in order of distance
	// By producer: how many of those are nearer than it, and how many are no farther.
	nearer, asNear []int
}

func (n *Network) replicas(ids []int, caches []Cache) *replicas {
	r := &replicas{n, n.Graph.Routing(n.metric), ids, make([]replicaSite, 1+slices.Max(ids))}
	for i, id := range ids {
		if id != 0 {
			r.sites[id] = replicaSite{node: i, caches: caches[i].Size > 0}
		}
	}
	return r
}

func (r *replicas) Join(id int, has func(key uint64) bool) { r.sites[id].has = has }

func (r *replicas) Next(from, to int) int { return int(r.site(to).next[from]) }

func (r *replicas) Nearest(from, producer int, key uint64, orAsNear bool) int {
	s := r.site(from)
	count := s.nearer[producer]
	if orAsNear {
		count = s.asNear[producer]
	}
	for _, id := range s.nearest[:count] {
		if r.sites[id].has(key) {
			return int(id)
		}
	}
	return 0
}

func (r *replicas) site(id int) *replicaSite {
	s := &r.sites[id]
	if s.next != nil {
		return s
	}
	routes := r.routing.To(s.node)
	costs := r.routing.Costs(routes)
	// As among routes, hops decide between equal costs.
	compare := func(a, b int) int { return cmp.Or(cmp.Compare(costs[a], costs[b]), routes[a].Hops-routes[b].Hops) }
	s.next = make([]int32, len(r.sites))
	for i, other := range r.ids {
		if other == 0 || routes[i].Face < 0 {
			continue
		}
		if s.next[other] = int32(r.ids[r.network.Ports[i][routes[i].Face].Peer]); r.sites[other].caches {
			s.nearest = append(s.nearest, int32(other))
		}
	}
	slices.SortStableFunc(s.nearest, func(a, b int32) int { return compare(r.sites[a].node, r.sites[b].node) })
	for _, producer := range r.network.Producers {
		beyond := func(least int) int {
			return sort.Search(len(s.nearest), func(i int) bool { return compare(r.sites[s.nearest[i]].node, producer) >= least })
		}
		s.nearer, s.asNear = append(s.nearer, beyond(0)), append(s.asNear, beyond(1))
	}
	return s
}
