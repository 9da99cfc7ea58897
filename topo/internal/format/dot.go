package format

import (
	"bytes"
	"fmt"
	"strings"

	"github.com/cachenet/cachenet/topo/internal/netlist"
)

func init() { writers["dot"] = writeDOT }

func writeDOT(b *bytes.Buffer, g Document) error {
	b.WriteString("graph network {\n")
	for _, n := range g.Nodes {
		shape := "box"
		if n.Role == netlist.Router {
			shape = "ellipse"
		}
		// Graphviz expands HTML entities in a label.
		label := strings.ReplaceAll(caption(n), "&", "&amp;")
		fmt.Fprintf(b, "  %s [label=%s, role=%q, shape=%s, color=%q];\n", quoteDOT(n.ID), quoteDOT(label), n.Role, shape, colours[n.Role])
	}
	for _, l := range g.Links {
		fmt.Fprintf(b, "  %s -- %s", quoteDOT(g.Nodes[l.A].ID), quoteDOT(g.Nodes[l.B].ID))
		if values := describeLink(l); values != "" {
			fmt.Fprintf(b, " [tooltip=%s]", quoteDOT(values))
		}
		b.WriteString(";\n")
	}
	b.WriteString("}\n")
	return nil
}

var dotEscapes = strings.NewReplacer(`\`, `\\`, `"`, `\"`, "\n", `\n`, "\r", "")

func quoteDOT(text string) string { return `"` + dotEscapes.Replace(text) + `"` }
