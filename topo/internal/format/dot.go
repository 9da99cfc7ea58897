package format

import (
	"bytes"
	"fmt"
	"html"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/graph/formats/dot"
	"gonum.org/v1/gonum/graph/formats/dot/ast"

	"github.com/cachenet/cachenet/internal/textfile"
	"github.com/cachenet/cachenet/topo/internal/netlist"
)

func init() {
	// Early, since "graph [" within it is the sign of GML.
	registerReader(5, "dot", `(?i)^(\s|(//|#).*\n|/\*(?s:.*?)\*/)*(strict\s+)?(di)?graph\b\s*("[^"]*"|[^\s{\[]*)\s*\{`, readDOT)
	writers["dot"] = writeDOT
}

// dotDrawing matches the attributes that only say how Graphviz draws. The style
// says more: an invisible edge only arranges the nodes, and is no link.
var dotDrawing = regexp.MustCompile(`^(.*colou?r|font.*|arrow.*|shape|penwidth|width|height|fixedsize|margin|dir|constraint)$`)

// readDOT reads the language of Graphviz. Its parser keeps no line numbers, so only
// errors of syntax have one.
func readDOT(b *builder, text string) error {
	if nesting(text) > maxNesting {
		return fmt.Errorf("broken DOT: braces are nested over %d deep", maxNesting)
	}
	file, err := dot.ParseString(text + "\n") // a comment must end with its line
	if err != nil {
		return dotError(err)
	}
	if len(file.Graphs) != 1 {
		return notOneGraph(len(file.Graphs))
	}
	g := &dotGraph{index: map[string]int{}}
	if _, err := g.read(file.Graphs[0].Stmts, dotDefaults{top: true}); err != nil {
		return err
	}
	for i, n := range g.nodes {
		n.values = n.values.without("style")
		// The label is the ID unless it says more; \N stands for the ID.
		label := html.UnescapeString(strings.ReplaceAll(n.values.get("label"), `\N`, n.id))
		if g.nodes[i].values = n.values.without("label"); label != n.id {
			g.nodes[i].values = n.values.set("label", label)
		}
	}
	edges := len(g.links)
	g.links = slices.DeleteFunc(g.links, func(l element) bool { return strings.Contains(l.values.get("style"), "invis") })
	b.noteCount("left out %s with style=invis", edges-len(g.links), "edge")
	for i, l := range g.links {
		g.links[i].values = l.values.without("style")
	}
	b.linkKeys.useGraphUnits(g.values)
	b.implicitNodes = true
	if file.Graphs[0].Directed {
		defer b.mergeReverseLinks()
	}
	return b.addAll(g.nodes, g.links)
}

func nesting(text string) (deepest int) {
	depth := 0
	for _, r := range text {
		switch r {
		case '{':
			depth++
			deepest = max(deepest, depth)
		case '}':
			depth = max(depth-1, 0)
		}
	}
	return deepest
}

var dotPlace = regexp.MustCompile(`^(\d+):\d+: error: `)

func dotError(err error) error {
	broken := fmt.Errorf(`broken DOT: %.200s; a value such as "10ms" needs its quotes`, dotPlace.ReplaceAllString(err.Error(), ""))
	if m := dotPlace.FindStringSubmatch(err.Error()); m != nil {
		line, _ := strconv.Atoi(m[1]) // the pattern leaves no error
		return textfile.AtLine(line, broken)
	}
	return broken
}

// dotGraph is a graph with its subgraphs flattened.
type dotGraph struct {
	nodes, links []element
	index        map[string]int // of nodes, by ID
	values       fields
}

// dotDefaults apply to what follows them, until their subgraph ends.
type dotDefaults struct {
	node, link fields
	top        bool
}

// read returns the nodes that the statements name.
func (g *dotGraph) read(statements []ast.Stmt, d dotDefaults) (named []int, err error) {
	for _, statement := range statements {
		var more []int
		switch s := statement.(type) {
		case *ast.NodeStmt:
			more = []int{g.node(s.Node, d)}
			g.nodes[more[0]].values = withDOT(g.nodes[more[0]].values, s.Attrs...)
		case *ast.EdgeStmt:
			more, err = g.path(s, d)
		case *ast.Subgraph:
			more, err = g.vertex(s, d)
		case *ast.Attr:
			g.setDefaults(&d, ast.GraphKind, s)
		case *ast.AttrStmt:
			g.setDefaults(&d, s.Kind, s.Attrs...)
		}
		if err != nil {
			return nil, err
		}
		named = append(named, more...)
	}
	return slices.Compact(slices.Sorted(slices.Values(named))), nil
}

func (g *dotGraph) setDefaults(d *dotDefaults, kind ast.Kind, attributes ...*ast.Attr) {
	switch {
	case kind == ast.NodeKind:
		d.node = withDOT(d.node, attributes...)
	case kind == ast.EdgeKind:
		d.link = withDOT(d.link, attributes...)
	case d.top:
		g.values = withDOT(g.values, attributes...)
	}
}

func (g *dotGraph) node(n *ast.Node, d dotDefaults) int {
	id := unquoteDOT(n.ID)
	if _, ok := g.index[id]; !ok {
		g.index[id], g.nodes = len(g.nodes), append(g.nodes, element{id: id, values: d.node})
	}
	return g.index[id]
}

// vertex returns the nodes at one end of an edge: one, or all of a subgraph's.
func (g *dotGraph) vertex(v ast.Vertex, d dotDefaults) ([]int, error) {
	if n, ok := v.(*ast.Node); ok {
		return []int{g.node(n, d)}, nil
	}
	return g.read(v.(*ast.Subgraph).Stmts, dotDefaults{node: d.node, link: d.link})
}

// path adds the links of a statement such as a -- b -- {c d}.
func (g *dotGraph) path(s *ast.EdgeStmt, d dotDefaults) (named []int, err error) {
	values := dotLinkValues(withDOT(d.link, s.Attrs...))
	from, err := g.vertex(s.From, d)
	named = slices.Clone(from)
	for step := s.To; step != nil && err == nil; step = step.To {
		var to []int
		if to, err = g.vertex(step.Vertex, d); err == nil {
			err = netlist.CheckSize(0, float64(len(g.links))+float64(len(from))*float64(len(to)), "use a part of it")
		}
		for i := 0; err == nil && i < len(from)*len(to); i++ {
			g.links = append(g.links, element{source: g.nodes[from[i/len(to)]].id, target: g.nodes[to[i%len(to)]].id, values: values})
		}
		from, named = to, append(named, to...)
	}
	return named, err
}

// withDOT returns the values with some attributes set.
func withDOT(values fields, attributes ...*ast.Attr) fields {
	for _, a := range attributes {
		if key := unquoteDOT(a.Key); !dotDrawing.MatchString(key) {
			values = values.set(key, unquoteDOT(a.Val))
		}
	}
	return values
}

// dotLinkValues finds values where a drawing shows them: in the tooltip that writeDOT
// gives a link, or in a label such as "10ms 1Gbit". Attributes of their own come first.
func dotLinkValues(values fields) fields {
	tooltip, err := keyValues(strings.Split(strings.NewReplacer(", ", ",", " ", "=").Replace(values.get("tooltip")), ","))
	if err != nil || slices.ContainsFunc(tooltip, func(f field) bool { return !isLinkAttribute(f.key) }) {
		tooltip = nil
	}
	label, _ := inferAttributes(strings.Fields(strings.ReplaceAll(values.get("label"), ", ", " "))) // any other label is only text
	// "100m" and "50%" are more likely a length and a load than a delay and a loss.
	if slices.ContainsFunc(label, func(f field) bool { return f.key == "loss" || f.key == "delay" && !strings.HasSuffix(f.text, "s") }) {
		label = nil
	}
	for key, shown := range map[string]fields{"tooltip": tooltip, "label": label} {
		if len(shown) > 0 {
			values = values.without(key)
		}
	}
	keys := newKeyTable(linkAttributes)
	for _, f := range slices.Concat(tooltip, label) {
		if !slices.ContainsFunc(values, func(own field) bool { return keys.match(own.key).attribute == keys.match(f.key).attribute }) {
			values = append(values, f)
		}
	}
	return values
}

var dotUnescapes = strings.NewReplacer(`\\`, `\`, `\"`, `"`, `\n`, "\n")

// unquoteDOT takes the quotes off a string, or the outer brackets off HTML.
func unquoteDOT(id string) string {
	switch {
	case len(id) >= 2 && id[0] == '"':
		return dotUnescapes.Replace(id[1 : len(id)-1])
	case len(id) >= 2 && id[0] == '<':
		return id[1 : len(id)-1]
	}
	return id
}

func writeDOT(b *bytes.Buffer, g Document) error {
	b.WriteString("graph network {\n")
	for _, n := range g.Nodes {
		shape := "box"
		if n.Role == netlist.Router {
			shape = "ellipse"
		}
		// Graphviz expands HTML entities in a label.
		label := strings.ReplaceAll(caption(n), "&", "&amp;")
		fmt.Fprintf(b, "  %s [label=%s, role=%q, shape=%s, color=%q", quoteDOT(n.ID), quoteDOT(label), n.Role, shape, colours[n.Role])
		for _, a := range nodeAttributes {
			if text := a.format(&n); text != "" && a.name != "label" && a.name != "role" {
				fmt.Fprintf(b, ", %s=%s", a.name, quoteDOT(text))
			}
		}
		b.WriteString("];\n")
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
