package report

import (
	"cmp"
	"encoding/json"
	"fmt"
	"math"
	"strings"

	"github.com/cachenet/cachenet/internal/layout"
	"github.com/cachenet/cachenet/internal/sheet"
	"github.com/cachenet/cachenet/results/internal/compare"
	"github.com/cachenet/cachenet/results/report/internal/chart"
)

// network is a topology.json, laid out. Its JSON is the Network of page/network.js.
type network struct {
	Nodes []node   `json:"nodes"`
	Links [][2]int `json:"links"`
	onMap bool
}

type node struct {
	ID    string  `json:"id"`
	Label string  `json:"label,omitempty"`
	Role  string  `json:"role"`
	X     float64 `json:"x"`
	Y     float64 `json:"y"`
}

func (n node) routes() bool   { return n.Role == "router" }
func (n node) produces() bool { return strings.Contains(n.Role, "producer") }

// newNetwork reads a topology.json. The levels of nodes.csv say where a tree has its root.
func newNetwork(text []byte, nodes *table) (*network, error) {
	var file struct {
		Nodes []struct {
			node
			Level               int
			Latitude, Longitude *float64
		}
		Links []struct{ Source, Target string }
	}
	if err := json.Unmarshal(text, &file); err != nil {
		return nil, err
	}
	if len(file.Nodes) != len(nodes.rows) {
		return nil, fmt.Errorf("it has %d nodes, and nodes.csv %d", len(file.Nodes), len(nodes.rows))
	}
	g, index := layout.Graph{}, map[string]int{}
	for v, n := range file.Nodes {
		drawn := layout.Node{Host: !n.routes(), Consumes: strings.Contains(n.Role, "consumer")}
		if n.Latitude != nil && n.Longitude != nil {
			drawn.Place = &layout.Place{Latitude: *n.Latitude, Longitude: *n.Longitude}
		}
		if n.routes() && nodes.number(v, "level") == 1 {
			g.Roots = append(g.Roots, v)
		}
		g.Nodes, g.Layered, index[n.ID] = append(g.Nodes, drawn), g.Layered || n.Level == 1, v
	}
	if !g.Layered {
		g.Roots = g.Roots[:min(1, len(g.Roots))]
	}
	for _, l := range file.Links {
		a, hasA := index[l.Source]
		b, hasB := index[l.Target]
		if !hasA || !hasB {
			return nil, fmt.Errorf("the link from %q to %q lacks a node", l.Source, l.Target)
		}
		g.Links = append(g.Links, [2]int{a, b})
	}
	made := &network{Links: append([][2]int{}, g.Links...), onMap: g.OnMap()}
	for v, at := range g.Points() {
		n := file.Nodes[v].node
		if n.Label == "None" {
			n.Label = "" // the Topology Zoo's word for a junction without a name
		}
		n.X, n.Y = math.Round(10*real(at))/10, math.Round(10*imag(at))/10
		made.Nodes = append(made.Nodes, n)
	}
	return made, nil
}

// matches reports whether a run's tables list the network's nodes in order, and each
// of its links there and back.
func (n *network) matches(nodes, links *table) bool {
	is := func(cell string, v int) bool {
		return cell == strings.ReplaceAll(sheet.Cell(n.Nodes[v].ID), "\r\n", "\n") // as CSV is read
	}
	if len(nodes.rows) != len(n.Nodes) || len(links.rows) != 2*len(n.Links) {
		return false
	}
	for v := range n.Nodes {
		if !is(nodes.text(v, "node"), v) {
			return false
		}
	}
	for row := range links.rows {
		if ends := n.Links[row/2]; !is(links.text(row, "source"), ends[row%2]) || !is(links.text(row, "target"), ends[1-row%2]) {
			return false
		}
	}
	return true
}

// weight is a network's cost to the page and to the layout, in nodes and links of one run.
func (n *network) weight() int {
	const meshes = 1000 // the routers up to which a layout may take quadratic time
	routers := len(filter(n.Nodes, node.routes))
	if routers > meshes {
		routers = 0
	}
	return len(n.Nodes) + len(n.Links) + routers*routers/50
}

// chart draws the routers and producers. The consumers would hide them in print.
func (n *network) chart(nodes, links *table) (*chart.Network, [][]any) {
	drawing := &chart.Network{
		Map: n.onMap, BlankLabel: "No lookups",
		ShadeLabel: "Router's hit ratio", WeightLabel: "Data packets on a link", SquareLabel: "Producer",
	}
	rows := [][]any{{"kind", "node", "peer", "x", "y", "hit_ratio", "data", "label"}}
	index := map[int]int{}
	for v, node := range n.Nodes {
		if node.routes() || node.produces() {
			ratio := compare.Ratio(nodes.number(v, "hits"), nodes.number(v, "lookups"))
			index[v] = len(drawing.Nodes)
			drawn := chart.Node{At: complex(node.X, node.Y), Shade: ratio, Square: !node.routes()}
			if node.routes() {
				drawn.Label = cmp.Or(node.Label, node.ID)
			}
			drawing.Nodes = append(drawing.Nodes, drawn)
			rows = append(rows, []any{node.Role, node.ID, nil, node.X, node.Y, ratio, nil, node.Label})
		}
	}
	for i, l := range n.Links {
		a, hasA := index[l[0]]
		if b, hasB := index[l[1]]; hasA && hasB {
			data := links.number(2*i, "data") + links.number(2*i+1, "data")
			drawing.Edges = append(drawing.Edges, chart.Edge{A: a, B: b, Weight: data})
			rows = append(rows, []any{"link", n.Nodes[l[0]].ID, n.Nodes[l[1]].ID, nil, nil, nil, data, nil})
		}
	}
	return drawing, rows
}
