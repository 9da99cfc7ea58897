// Package topo describes networks as plain graphs: it generates or reads them,
// attaches hosts, finds routes and centrality, and writes them out.
//
// A Source loads a Graph, and Graph.WithHosts completes it. Every result
// follows from the order of the nodes and links and from the seed.
package topo

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/cachenet/cachenet/internal/spec"
	"github.com/cachenet/cachenet/internal/words"
	"github.com/cachenet/cachenet/topo/internal/netlist"
)

// Role says what a node does. Every node but a router is a host: it has no
// cache and forwards nothing.
type Role string

// The roles, as files spell them.
const (
	Router   Role = netlist.Router
	Consumer Role = netlist.Consumer
	Producer Role = netlist.Producer
	Both     Role = netlist.Both
)

// Consumes reports whether a node of this role sends requests.
func (r Role) Consumes() bool { return r == Consumer || r == Both }

// Produces reports whether a node of this role is an origin of content.
func (r Role) Produces() bool { return r == Producer || r == Both }

// Node is a router or a host. ID and Label may come from a user's file, so
// they are not fit for paths, commands or interface names.
type Node struct {
	ID    string // unique in its graph
	Label string // may be empty or repeated
	Role  Role
	Place *Coordinates // nil when unknown

	// Level is a router's tier in a layered topology, from 1 at the root. It
	// is 0 for hosts and in other topologies.
	Level int

	// Spread, if not 0, has a router share out destinations among equally good
	// faces. Of n such faces it takes number dst/Spread mod n for the node with
	// index dst, and not the lowest.
	Spread int
}

// Link joins the nodes with indices A and B, in both directions. A nil field
// means that the topology gives no value. Links may share the values pointed
// to: replace the pointer, do not write through it.
type Link struct {
	A, B          int
	Delay, Jitter *time.Duration
	Loss          *float64 // fraction of packets
	Bandwidth     *float64 // bit/s; 0 is unlimited
	Queue         *int     // packets
	Weight        *float64 // routing cost
	Length        *float64 // km
}

// Graph is a network. One that a Source loaded is connected, and has neither
// parallel links nor self loops.
type Graph struct {
	Nodes []Node
	Links []Link
	Notes []string // what loading changed or ignored, in lines for the user
}

// Port is a node's end of a link: indices into Graph.Links and Graph.Nodes.
type Port struct{ Link, Peer int }

// Ports lists each node's ports in the order of the links. The index of a port
// in its node's list is the face number.
func (g *Graph) Ports() [][]Port {
	ports := make([][]Port, len(g.Nodes))
	for i, l := range g.Links {
		ports[l.A] = append(ports[l.A], Port{i, l.B})
		ports[l.B] = append(ports[l.B], Port{i, l.A})
	}
	return ports
}

// Find returns the index of the node with the given ID or, failing that, of
// the only node with that label.
func (g *Graph) Find(name string) (int, error) {
	for v, n := range g.Nodes {
		if n.ID == name {
			return v, nil
		}
	}
	labelled := g.where(func(v int) bool { return name != "" && g.Nodes[v].Label == name })
	switch len(labelled) {
	case 0:
		return 0, fmt.Errorf("node: %w", spec.Unknown(name, g.names()))
	case 1:
		return labelled[0], nil
	}
	return 0, fmt.Errorf("%d nodes have the label %q; name one by its ID, such as %q or %q",
		len(labelled), name, g.Nodes[labelled[0]].ID, g.Nodes[labelled[1]].ID)
}

// names lists everything that a node is called: IDs and labels.
func (g *Graph) names() []string {
	var names []string
	for _, n := range g.Nodes {
		names = append(names, n.ID)
		if n.Label != "" && n.Label != n.ID {
			names = append(names, n.Label)
		}
	}
	return names
}

// Summary counts the nodes and links in one line. A host of both roles counts
// as a consumer and as a producer.
func (g *Graph) Summary() string {
	return strings.Join([]string{
		words.Count(len(g.where(g.isRouter)), "router"),
		words.Count(len(g.where(g.consumes)), "consumer"),
		words.Count(len(g.where(g.produces)), "producer"),
		words.Count(len(g.Links), "link"),
	}, ", ")
}

func (g *Graph) isRouter(v int) bool { return g.Nodes[v].Role == Router }
func (g *Graph) isHost(v int) bool   { return g.Nodes[v].Role != Router }
func (g *Graph) consumes(v int) bool { return g.Nodes[v].Role.Consumes() }
func (g *Graph) produces(v int) bool { return g.Nodes[v].Role.Produces() }

// where lists, in order, the nodes that pass a test.
func (g *Graph) where(test func(v int) bool) []int {
	var nodes []int
	for v := range g.Nodes {
		if test(v) {
			nodes = append(nodes, v)
		}
	}
	return nodes
}

func fromNetlist(list netlist.Network) *Graph {
	g := &Graph{Nodes: make([]Node, len(list.Nodes)), Notes: list.Notes}
	for v, n := range list.Nodes {
		g.Nodes[v] = Node{n.ID, n.Label, Role(n.Role), (*Coordinates)(n.Place), n.Level, n.Spread}
	}
	g.Links = slices.Grow(g.Links, len(list.Links))
	for _, l := range list.Links {
		g.Links = append(g.Links, Link(l))
	}
	return g
}

func (g *Graph) toNetlist() netlist.Network {
	list := netlist.Network{Nodes: make([]netlist.Node, len(g.Nodes)), Links: make([]netlist.Link, len(g.Links)), Notes: g.Notes}
	for v, n := range g.Nodes {
		list.Nodes[v] = netlist.Node{ID: n.ID, Label: n.Label, Role: string(n.Role), Place: (*netlist.Coordinates)(n.Place), Level: n.Level, Spread: n.Spread}
	}
	for i, l := range g.Links {
		list.Links[i] = netlist.Link(l)
	}
	return list
}
