package topo

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/cachenet/cachenet/internal/words"
	"github.com/cachenet/cachenet/topo/internal/format"
	"github.com/cachenet/cachenet/topo/internal/netlist"
)

// prune returns the largest component of a file's network, without self loops,
// parallel links or the routers that the options drop. One note tells it all.
func prune(file *format.File, o fileOptions) (*Graph, error) {
	g := fromNetlist(file.Network)
	isExternal := func(n Node) bool { return file.External[n.ID] }
	radius, err := strconv.Atoi(o.radius)
	bounded := err == nil
	within := func(hops int) func(Node) bool {
		return func(n Node) bool { r, marked := file.Radius[n.ID]; return marked && r <= hops }
	}
	if o.Format == format.FirstRelease {
		g.Notes = append(g.Notes, "warning: read the file as the first release did, which may be wrong; a run in a new folder, without format=first-release, reads it anew")
	}
	switch {
	case len(g.Nodes) == 0:
		return nil, errors.New("the network has no nodes")
	case bounded && !g.dropRouters(func(n Node) bool { return !within(radius)(n) }, "beyond r"+o.radius):
		return nil, fmt.Errorf("no router is marked r%d or nearer, as in a Rocketfuel map, so radius=%[1]d would leave none; use radius=any", radius)
	case o.external == drop && !g.dropRouters(isExternal, "marked external"):
		return nil, errors.New("every router is external, so external=drop would leave none; use external=keep")
	case o.unplaced == drop && !g.dropRouters(isUnplaced, "without coordinates"):
		return nil, errors.New("no router has coordinates, so unplaced=drop would leave none; use unplaced=keep")
	}
	g.simplifyLinks()
	if g, err = g.largestComponent(); err != nil {
		return nil, err
	}

	// What stays, although a user might not expect it.
	g.noteCount("kept %s", g.countRouters(func(n Node) bool { return file.Junction[n.ID] }), "junction router")
	if own := g.countRouters(within(0)); len(file.Radius) > 0 {
		g.noteCount(fmt.Sprintf("kept %%s outside the ISP, which has the %d marked r0 (radius=0 keeps only those)", own), len(g.routers())-own, "router")
	}
	g.noteCount("kept %s marked external", g.countRouters(isExternal), "router")
	if n := g.countRouters(isUnplaced); n < len(g.routers()) {
		g.noteCount("kept %s without coordinates", n, "router")
	}
	g.noteCount("kept %s (name such nodes by ID)", g.repeatedLabels(), "repeated label")
	g.noteCount("ignored %s (bandwidth=keep applies them)", file.IgnoredSpeeds, "link speed")
	slow := slices.DeleteFunc(g.bandwidthLimits(), func(bits float64) bool { return bits >= 1e6 })
	g.noteCount("kept %s below 1Mbit (bandwidth=ignore lifts the limits)", len(slow), "link")
	if len(g.Notes) > 0 {
		g.Notes = []string{strings.Join(g.Notes, "; ")}
	}
	return g, nil
}

// noteCount adds a note with "n nouns" in place of its %s, unless n is 0.
func (g *Graph) noteCount(note string, n int, noun string) {
	if n > 0 {
		g.Notes = append(g.Notes, fmt.Sprintf(note, words.Count(n, noun)))
	}
}

func isUnplaced(n Node) bool { return n.Place == nil }

func (g *Graph) countRouters(test func(Node) bool) int {
	return len(g.where(func(v int) bool { return g.isRouter(v) && test(g.Nodes[v]) }))
}

// dropRouters removes the routers that pass a test. It reports false if all do.
func (g *Graph) dropRouters(test func(Node) bool, which string) bool {
	rest, _ := g.subgraph(func(v int) bool { return g.isHost(v) || !test(g.Nodes[v]) })
	dropped := len(g.Nodes) - len(rest.Nodes)
	*g = *rest
	g.noteCount("dropped %s "+which, dropped, "router")
	return dropped == 0 || len(g.routers()) > 0
}

// simplifyLinks keeps the first link between each two nodes, and notes what
// became of the others.
func (g *Graph) simplifyLinks() {
	var kept []Link
	var loops, parallel int
	var caveat string
	first := map[[2]int]int{}
	for _, l := range g.Links {
		ends := [2]int{min(l.A, l.B), max(l.A, l.B)}
		switch i, seen := first[ends]; {
		case l.A == l.B:
			loops++
		case seen:
			parallel++
			if !netlist.Link(l).SameValues(netlist.Link(kept[i])) {
				caveat = " (values differ: the first link's apply)"
			}
		default:
			first[ends] = len(kept)
			kept = append(kept, l)
		}
	}
	g.Links = kept
	g.noteCount("merged %s"+caveat, parallel, "parallel link")
	g.noteCount("dropped %s", loops, "self loop")
}

func (g *Graph) largestComponent() (*Graph, error) {
	component, sizes := components(g.Ports())
	largest := slices.Index(sizes, slices.Max(sizes))
	for _, v := range g.where(g.isHost) {
		// To drop a host would change the experiment that the file asks for.
		if component[v] != largest {
			return nil, fmt.Errorf("%s %q is cut off from the rest of the network; link it or remove it", g.Nodes[v].Role, g.Nodes[v].ID)
		}
	}
	kept, _ := g.subgraph(func(v int) bool { return component[v] == largest })
	if len(sizes) > 1 {
		kept.Notes = append(kept.Notes, fmt.Sprintf("kept the largest of %d components (%d of %d nodes)", len(sizes), sizes[largest], len(g.Nodes)))
	}
	return kept, nil
}

// repeatedLabels counts the nodes that have an earlier one's label.
func (g *Graph) repeatedLabels() (repeats int) {
	seen := map[string]bool{}
	for _, n := range g.Nodes {
		if seen[n.Label] && n.Label != "" {
			repeats++
		}
		seen[n.Label] = true
	}
	return repeats
}
