package topo

import (
	"io"

	"github.com/cachenet/cachenet/internal/layout"
	"github.com/cachenet/cachenet/topo/internal/format"
)

// Formats lists the formats that Write takes.
func Formats() []string { return format.Writable() }

// Write writes the graph in one of the Formats.
func (g *Graph) Write(w io.Writer, formatName string) error {
	return format.Write(w, formatName, format.Document{Network: g.toNetlist(), Summary: g.Summary(), Layout: g.layout})
}

// layout positions every node, and reports whether that is by their coordinates.
func (g *Graph) layout() (points []complex128, onMap bool) {
	drawn := layout.Graph{Roots: g.roots(), Layered: g.layered()}
	for _, n := range g.Nodes {
		drawn.Nodes = append(drawn.Nodes, layout.Node{Host: n.Role != Router, Consumes: n.Role.Consumes(), Place: (*layout.Place)(n.Place)})
	}
	for _, l := range g.Links {
		drawn.Links = append(drawn.Links, [2]int{l.A, l.B})
	}
	return drawn.Points(), drawn.OnMap()
}
