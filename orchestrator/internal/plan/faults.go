package plan

import (
	"cmp"
	"fmt"
	"maps"
	"reflect"
	"slices"
	"time"

	"github.com/cachenet/cachenet/internal/link"
	"github.com/cachenet/cachenet/node"
	"github.com/cachenet/cachenet/node/ndn"
	"github.com/cachenet/cachenet/orchestrator/experiment"
	"github.com/cachenet/cachenet/topo"
)

// Faults is the state of a network that is being changed, and works out what each
// change means for the nodes.
type Faults struct {
	Down   []bool       // by link
	Dead   []bool       // by node
	Shapes []link.Shape // by link

	n          *Network
	registered map[int][]ndn.Name // by router
	told       []node.Routing     // by node
}

// Effect is what must be done for one change.
type Effect struct {
	Nodes   map[int]node.Change
	Reshape *Reshape
}

// Reshape gives a link a new shape.
type Reshape struct {
	At    time.Duration
	Link  int
	Shape link.Shape
}

// Faults returns the state of the network as it is built.
func (n *Network) Faults() *Faults {
	f := &Faults{Down: make([]bool, len(n.Links)), Dead: make([]bool, len(n.Ports)), n: n, registered: map[int][]ndn.Name{}}
	for _, l := range n.Links {
		f.Shapes = append(f.Shapes, l.Shape)
	}
	for i, routes := range n.routes {
		f.told = append(f.told, node.Routing{Routes: routes, NextHops: nextHopsOf(n.nextHops, i)})
	}
	return f
}

// Apply takes an event into the state. Routes stay as they are until Reroute.
func (f *Faults) Apply(e *experiment.Event) (Effect, error) {
	if e.Link == nil {
		i, err := f.n.Graph.Find(e.Router)
		if err == nil && (f.n.Graph.Nodes[i].Role != topo.Router || f.n.Commands[i] != "") {
			err = fmt.Errorf("%q is not one of cachenet's routers", e.Router)
		}
		if err != nil {
			return Effect{}, err
		}
		f.Dead[i] = e.Do == "kill"
		return Effect{Nodes: map[int]node.Change{i: {At: e.At, Kill: f.Dead[i], Restart: !f.Dead[i]}}}, nil
	}
	index, err := f.n.FindLink([2]string(e.Link))
	if err != nil {
		return Effect{}, err
	}
	l, effect := &f.n.Links[index], Effect{Nodes: map[int]node.Change{}}
	if f.n.Commands[l.Nodes[0]] != "" && f.n.Commands[l.Nodes[1]] != "" {
		return effect, fmt.Errorf("neither %q nor %q is cachenet's, so their link cannot be changed", e.Link[0], e.Link[1])
	}
	if e.Shape != (experiment.Shape{}) {
		if effect.Reshape, err = f.reshape(index, e); err != nil {
			return effect, err
		}
	}
	if e.Do == "" {
		return effect, nil
	}
	f.Down[index] = e.Do == "down"
	for side, i := range l.Nodes {
		if face := l.Faces[side : side+1]; f.Down[index] {
			effect.Nodes[i] = node.Change{At: e.At, Cut: face}
		} else {
			effect.Nodes[i] = node.Change{At: e.At, Mend: face}
		}
	}
	return effect, nil
}

func (f *Faults) reshape(index int, e *experiment.Event) (*Reshape, error) {
	s := f.Shapes[index]
	s.Delay, s.Jitter, s.Loss = *cmp.Or(e.Delay, &s.Delay), *cmp.Or(e.Jitter, &s.Jitter), *cmp.Or(e.Loss, &s.Loss)
	s.Bandwidth, s.Queue = *cmp.Or(e.Bandwidth, &s.Bandwidth), *cmp.Or(e.Queue, &s.Queue)
	if s.Burst = link.Burst(s.Bandwidth, f.n.MTU); s.Jitter > s.Delay {
		return nil, fmt.Errorf("the link's jitter of %v would be more than its delay of %v", s.Jitter, s.Delay)
	}
	f.Shapes[index] = s
	return &Reshape{e.At, index, s}, nil
}

// Announce sets the prefixes that applications have registered at a router, and
// reports whether that is news.
func (f *Faults) Announce(router int, prefixes []ndn.Name) bool {
	if slices.EqualFunc(f.registered[router], prefixes, slices.Equal) {
		return false
	}
	f.registered[router] = prefixes
	return true
}

// Reroute finds shortest paths around what is down, and returns the changes for the
// nodes whose routing differs.
func (f *Faults) Reroute() Effect {
	g, faces, routing := f.remaining()
	paths := g.Routing(f.n.metric)
	to := func(destination int) func(i int) node.Route {
		routes := paths.To(destination)
		return func(i int) node.Route {
			if routes[i].Face < 0 {
				return node.Route{Face: -1, Hops: -1}
			}
			return node.Route{Face: faces[i][routes[i].Face], Hops: routes[i].Hops}
		}
	}
	for p, producer := range f.n.Producers {
		from := to(producer)
		for i := range routing {
			route := from(i)
			if i == producer && len(faces[i]) > 0 {
				route = node.Route{Face: faces[i][0], Hops: 2} // through its router and back
			} else if route.Face < 0 && g.Nodes[i].Role != topo.Router {
				route = f.told[i].Routes[p] // a host that is cut off keeps trying
			}
			routing[i].Routes = append(routing[i].Routes, route)
		}
	}
	for _, router := range slices.Sorted(maps.Keys(f.registered)) {
		from := to(router)
		for i := range routing {
			for _, name := range f.registered[router] {
				if route := from(i); route.Face >= 0 {
					routing[i].Prefixes = append(routing[i].Prefixes, node.Prefix{Name: name, Route: node.Route{Face: route.Face, Hops: route.Hops + 1}})
				}
			}
		}
	}
	f.addPaths(routing)
	effect, nextHops := Effect{Nodes: map[int]node.Change{}}, f.n.findNextHops(paths, faces)
	for i := range routing {
		routing[i].NextHops = nextHopsOf(nextHops, i)
		// Of two routers with one prefix, a router takes the first, so the nearest.
		slices.SortStableFunc(routing[i].Prefixes, func(a, b node.Prefix) int { return a.Hops - b.Hops })
		if !reflect.DeepEqual(routing[i], f.told[i]) {
			f.told[i], effect.Nodes[i] = routing[i], node.Change{Routing: &routing[i]}
		}
	}
	return effect
}

// remaining returns the graph without what is down, each node's faces in it, and
// each node's routing with only its dead faces filled in.
func (f *Faults) remaining() (g *topo.Graph, faces [][]int, routing []node.Routing) {
	g, faces, routing = &topo.Graph{Nodes: f.n.Graph.Nodes}, make([][]int, len(f.Dead)), make([]node.Routing, len(f.Dead))
	for index, l := range f.n.Links {
		alive := !f.Down[index] && !f.Dead[l.Nodes[0]] && !f.Dead[l.Nodes[1]]
		if alive {
			edge := f.n.Graph.Links[index]
			edge.Delay = &f.Shapes[index].Delay
			g.Links = append(g.Links, edge)
		}
		for side, i := range l.Nodes {
			if alive {
				faces[i] = append(faces[i], l.Faces[side])
			} else {
				routing[i].Dead = append(routing[i].Dead, l.Faces[side])
			}
		}
	}
	return g, faces, routing
}

// schedule is what a network's events do, in order of time.
type schedule struct {
	changes  map[int][]node.Change // by node
	reshapes []Reshape
}

// planEvents plays the events, with routes following each after a delay.
func (n *Network) planEvents(s *experiment.Settings) error {
	if len(s.Events) == 0 {
		return nil
	}
	f := n.Faults()
	n.schedule.changes = map[int][]node.Change{}
	add := func(at time.Duration, effect Effect) {
		for i, c := range effect.Nodes {
			c.At = at
			n.schedule.changes[i] = append(n.schedule.changes[i], c)
		}
	}
	for i := range s.Events {
		e := &s.Events[i]
		effect, err := f.Apply(e)
		if err != nil {
			return e.Blame(err)
		}
		add(e.At, effect)
		add(e.At+s.Reroute, f.Reroute())
		if r := effect.Reshape; r != nil {
			n.schedule.reshapes = append(n.schedule.reshapes, *r)
			n.Links[r.Link].allow(r.Shape)
		}
	}
	for _, changes := range n.schedule.changes {
		slices.SortStableFunc(changes, func(a, b node.Change) int { return cmp.Compare(a.At, b.At) })
	}
	return nil
}

// allow notes that the link may come to have a shape.
func (l *Link) allow(s link.Shape) {
	l.Delays = l.Delays || s.Delay > 0 || s.Loss > 0
	l.Limits = l.Limits || s.Bandwidth > 0
	if s.Bandwidth > 0 {
		l.LongestQueue = max(l.LongestQueue, s.Queue)
	}
}
