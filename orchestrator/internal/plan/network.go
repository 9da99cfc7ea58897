// Package plan works out everything about a run that is known before it starts:
// the network, each node's configuration, and each consumer's demand. Every
// backend gets the same plan.
package plan

import (
	"bytes"
	"cmp"
	"fmt"
	"runtime"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/cachenet/cachenet/internal/link"
	"github.com/cachenet/cachenet/node"
	"github.com/cachenet/cachenet/orchestrator/experiment"
	"github.com/cachenet/cachenet/topo"
)

// Network is the part of a plan that runs can share. It does not change once made.
type Network struct {
	ID        string      // equal for equal networks
	Graph     *topo.Graph // with its hosts, and every value of every link
	Ports     [][]topo.Port
	Links     []Link
	MTU       int
	Shaper    string
	Workers   int // as in the settings
	Docker    experiment.Docker
	Consumers []int
	Producers []int
	Commands  map[int]string // by node: the user's programs that stand in for routers

	routes           [][]node.Route    // by node, then by producer
	nextHops         [][]node.NextHops // likewise, for routers; nil under best-route
	metric           topo.Metric
	forwarding       node.Forwarding
	schedule         schedule
	betweenness      func() []float64
	exactBetweenness func() bool
	knownMedians     sync.Map // by count
	optima           sync.Map // see Setup.Optimum
	// JSON returns the graph as topology.json has it.
	JSON func() ([]byte, error)
}

// Link is a link of the graph: its two nodes, its face at each, and its shape.
type Link struct {
	Nodes, Faces [2]int
	Shape        link.Shape
	// Whether it ever delays or loses frames, and whether it ever limits bandwidth.
	Delays, Limits bool
	LongestQueue   int // that it is planned to have while it limits bandwidth
}

// longestDelay keeps the sum of a path's delays far from overflow.
const longestDelay = 24 * time.Hour

// mtu is Ethernet's, unless a chunk and its headers need a jumbo frame.
func mtu(s *experiment.Settings) int {
	if s.Workload.ChunkSize <= 1200 {
		return 1500
	}
	return 9000
}

// NetworkID returns the ID that the settings' network has.
func NetworkID(s *experiment.Settings) string { return fmt.Sprint(s.NetworkID(), " ", mtu(s)) }

// NewNetwork loads the topology, attaches hosts, shapes the links and finds routes.
func NewNetwork(s *experiment.Settings) (*Network, error) {
	g, err := s.Topology.Load(s.Seed)
	if err != nil {
		return nil, s.Blame("topology", err)
	}
	if g, err = g.WithHosts(s.Consumers, s.Producers, s.Seed); err != nil {
		return nil, blameHosts(s, err)
	}
	n := &Network{ID: NetworkID(s), Graph: g, Ports: g.Ports(), MTU: mtu(s), Shaper: s.Links.Shaper, Workers: s.Workers, Docker: s.Docker}
	n.betweenness, n.exactBetweenness = sync.OnceValue(g.Betweenness), sync.OnceValue(g.BetweennessIsExact)
	n.JSON = sync.OnceValues(func() ([]byte, error) {
		var b bytes.Buffer
		err := g.Write(&b, "json")
		return b.Bytes(), err
	})
	for i, v := range g.Nodes {
		if v.Role.Consumes() {
			n.Consumers = append(n.Consumers, i)
		}
		if v.Role.Produces() {
			n.Producers = append(n.Producers, i)
		}
	}
	if err := n.shapeLinks(s); err != nil {
		return nil, err
	}
	if err := n.placeCommands(s); err != nil {
		return nil, err
	}
	n.forwarding = s.Forwarding
	if err := n.checkRouteBytes(s); err != nil {
		return nil, err
	}
	n.findRoutes(s.Routing)
	return n, n.planEvents(s)
}

// blameHosts finds the key that an error in attaching hosts starts with.
func blameHosts(s *experiment.Settings, err error) error {
	if key, rest, _ := strings.Cut(err.Error(), ": "); key == "consumers" || key == "producers" {
		return s.Blame(key, fmt.Errorf("%s", rest))
	}
	return s.Blame("topology", err)
}

func (n *Network) shapeLinks(s *experiment.Settings) error {
	g := n.Graph
	given := map[*topo.Link]bool{}
	for i := range s.Links.Each {
		o := &s.Links.Each[i]
		index, err := n.FindLink(o.Between)
		if err != nil {
			return o.Blame(err)
		}
		l := &g.Links[index]
		if given[l] {
			return o.Blame(fmt.Errorf("the link between %q and %q is given twice; one entry covers both directions", o.Between[0], o.Between[1]))
		}
		given[l] = true
		l.Delay, l.Jitter, l.Loss = cmp.Or(o.Delay, l.Delay), cmp.Or(o.Jitter, l.Jitter), cmp.Or(o.Loss, l.Loss)
		l.Bandwidth, l.Queue = cmp.Or(o.Bandwidth, l.Bandwidth), cmp.Or(o.Queue, l.Queue)
	}
	faces := make([]int, len(g.Nodes))
	for i := range g.Links {
		l := &g.Links[i]
		shape := complete(g, l, &s.Links.Default)
		if shape.Delay > longestDelay {
			return s.Blame("links.delay", fmt.Errorf("%v between %q and %q is too long; the most is %v",
				shape.Delay, g.Nodes[l.A].ID, g.Nodes[l.B].ID, longestDelay))
		}
		if shape.Jitter > shape.Delay {
			return s.Blame("links.jitter", fmt.Errorf("%v is more than the %v delay between %q and %q",
				shape.Jitter, shape.Delay, g.Nodes[l.A].ID, g.Nodes[l.B].ID))
		}
		shape.Burst = link.Burst(shape.Bandwidth, n.MTU)
		n.Links = append(n.Links, Link{Nodes: [2]int{l.A, l.B}, Faces: [2]int{faces[l.A], faces[l.B]}, Shape: shape})
		n.Links[i].allow(shape)
		faces[l.A]++
		faces[l.B]++
	}
	return nil
}

// complete gives a link the values that it lacks, and returns them all.
func complete(g *topo.Graph, l *topo.Link, defaults *experiment.Shape) link.Shape {
	if l.Delay = cmp.Or(l.Delay, defaults.Delay); l.Delay == nil {
		delay, known := g.GeoDelay(*l)
		if !known {
			delay = time.Millisecond
		}
		l.Delay = &delay
	}
	l.Jitter, l.Loss = cmp.Or(l.Jitter, defaults.Jitter), cmp.Or(l.Loss, defaults.Loss)
	l.Bandwidth, l.Queue = cmp.Or(l.Bandwidth, defaults.Bandwidth), cmp.Or(l.Queue, defaults.Queue)
	return link.Shape{Delay: *l.Delay, Jitter: *l.Jitter, Loss: *l.Loss, Bandwidth: *l.Bandwidth, Queue: *l.Queue}
}

// FindLink returns the index of the link between two nodes, by their names.
func (n *Network) FindLink(ends [2]string) (int, error) {
	a, err := n.Graph.Find(ends[0])
	if err != nil {
		return 0, err
	}
	b, err := n.Graph.Find(ends[1])
	if err != nil {
		return 0, err
	}
	face := slices.IndexFunc(n.Ports[a], func(p topo.Port) bool { return p.Peer == b })
	if face < 0 {
		return 0, fmt.Errorf("no link joins %q and %q", ends[0], ends[1])
	}
	return n.Ports[a][face].Link, nil
}

func (n *Network) placeCommands(s *experiment.Settings) error {
	n.Commands = map[int]string{}
	for _, c := range s.Commands {
		i, err := n.Graph.Find(c.Node)
		if err == nil && (n.Graph.Nodes[i].Role != topo.Router || n.Commands[i] != "") {
			err = fmt.Errorf("%q is not a router, or has a command already", c.Node)
		}
		if err != nil {
			return c.Blame(err)
		}
		n.Commands[i] = c.Line
	}
	return nil
}

func (n *Network) findRoutes(metric topo.Metric) {
	n.routes = slices.Collect(slices.Chunk(make([]node.Route, len(n.Ports)*len(n.Producers)), len(n.Producers)))
	n.metric = metric
	routing := n.Graph.Routing(metric)
	// Each core takes a run of producers, so that no two write to the same memory.
	var searches sync.WaitGroup
	share := len(n.Producers)/runtime.GOMAXPROCS(0) + 1
	for first := 0; first < len(n.Producers); first += share {
		searches.Go(func() {
			for p := first; p < min(first+share, len(n.Producers)); p++ {
				for i, route := range routing.To(n.Producers[p]) {
					n.routes[i][p] = node.Route{Face: route.Face, Hops: route.Hops}
				}
				// A host has no way to itself but through its router.
				n.routes[n.Producers[p]][p] = node.Route{Face: 0, Hops: 2}
			}
		})
	}
	n.nextHops = n.findNextHops(routing, nil)
	searches.Wait()
}

// depth returns a node's hops from the nearest producer, or 0 if it reaches none.
func (n *Network) depth(i int) (hops int) {
	for _, route := range n.routes[i] {
		if route.Face >= 0 && (hops == 0 || route.Hops < hops) {
			hops = route.Hops
		}
	}
	return hops
}

// Level returns a router's tier in a layered topology, and elsewhere its hops from
// the nearest producer.
func (n *Network) Level(i int) int { return cmp.Or(n.Graph.Nodes[i].Level, n.depth(i)) }

// MeanHops returns the mean distance from a consumer to a producer.
func (n *Network) MeanHops() float64 {
	sum := 0
	for _, c := range n.Consumers {
		for _, route := range n.routes[c] {
			sum += route.Hops
		}
	}
	return float64(sum) / float64(len(n.Consumers)*len(n.Producers))
}

// Transit returns the longest time that a frame can spend on any link.
func (n *Network) Transit() (longest time.Duration) {
	for i := range n.Links {
		longest = max(longest, n.Links[i].Shape.Transit(n.MTU))
	}
	for _, r := range n.schedule.reshapes {
		longest = max(longest, r.Shape.Transit(n.MTU))
	}
	return longest
}
