package format

import (
	"bytes"
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/cachenet/cachenet/internal/textfile"
)

func init() {
	registerReader(10, "graphml", `<(\w+:)?graphml[\s>/]`, readGraphML)
	writers["graphml"] = writeGraphML
}

type graphMLFile struct {
	Keys []struct {
		ID      string `xml:"id,attr"`
		For     string `xml:"for,attr"`
		Name    string `xml:"attr.name,attr"`
		Default string `xml:"default"`
	} `xml:"key"`
	Graphs []struct {
		Data       []graphMLData          `xml:"data"`
		Nodes      []located[graphMLItem] `xml:"node"`
		Edges      []located[graphMLItem] `xml:"edge"`
		Hyperedges []located[struct{}]    `xml:"hyperedge"`
	} `xml:"graph"`
}

// graphMLItem is a node or an edge.
type graphMLItem struct {
	ID     string        `xml:"id,attr"`
	Source string        `xml:"source,attr"`
	Target string        `xml:"target,attr"`
	Data   []graphMLData `xml:"data"`
	Nested *struct{}     `xml:"graph"`
}

type graphMLData struct {
	Key  string `xml:"key,attr"`
	Text string `xml:",chardata"`
}

func readGraphML(b *builder, text string) error {
	var file graphMLFile
	if err := decodeXML(text, &file); err != nil {
		return err
	}
	if len(file.Graphs) != 1 {
		return notOneGraph(len(file.Graphs))
	}
	graph := file.Graphs[0]
	if len(graph.Hyperedges) > 0 {
		return textfile.AtLine(graph.Hyperedges[0].line, errors.New("a hyperedge is not a link; replace it with a node and edges"))
	}
	for _, n := range graph.Nodes {
		if n.item.Nested != nil {
			return textfile.AtLine(n.line, fmt.Errorf("node %q: holds a nested graph; ungroup its nodes", n.item.ID))
		}
	}
	b.linkKeys.useGraphUnits(file.keysFor("graph").values(graph.Data))
	return b.addAll(file.keysFor("node").elements(graph.Nodes), file.keysFor("edge").elements(graph.Edges))
}

// graphMLKeys are the keys of one kind of element. Several may share a name:
// NetworkX writes one for each type of value.
type graphMLKeys struct {
	names    map[string]string // by ID
	defaults fields
}

func (f *graphMLFile) keysFor(kind string) graphMLKeys {
	keys := graphMLKeys{names: map[string]string{}}
	for _, key := range f.Keys {
		if key.For != kind && key.For != "all" && key.For != "" {
			continue
		}
		keys.names[key.ID] = cmp.Or(key.Name, key.ID)
		if key.Default != "" {
			keys.defaults = append(keys.defaults, field{keys.names[key.ID], key.Default})
		}
	}
	return keys
}

func (keys graphMLKeys) elements(items []located[graphMLItem]) (elements []element) {
	for _, at := range items {
		elements = append(elements, element{at.line, at.item.ID, at.item.Source, at.item.Target, keys.values(at.item.Data)})
	}
	return elements
}

// values names the data and adds the defaults. Data whose key is not declared
// goes by that key.
func (keys graphMLKeys) values(data []graphMLData) (values fields) {
	for _, datum := range data {
		values = append(values, field{cmp.Or(keys.names[datum.Key], datum.Key), datum.Text})
	}
	for _, byDefault := range keys.defaults {
		if !slices.ContainsFunc(values, func(f field) bool { return strings.EqualFold(f.key, byDefault.key) }) {
			values = append(values, byDefault)
		}
	}
	return values
}

func writeGraphML(b *bytes.Buffer, g Document) error {
	b.WriteString(xml.Header + `<graphml xmlns="http://graphml.graphdrawing.org/xmlns">` + "\n")
	writeKeys(b, "node", nodeAttributes)
	writeKeys(b, "edge", linkAttributes)
	b.WriteString(`  <graph edgedefault="undirected">` + "\n")
	for _, n := range g.Nodes {
		fmt.Fprintf(b, `    <node id="%s">`, escapeXML(n.ID))
		writeData(b, &n, nodeAttributes)
		b.WriteString("</node>\n")
	}
	for _, l := range g.Links {
		fmt.Fprintf(b, `    <edge source="%s" target="%s">`, escapeXML(g.Nodes[l.A].ID), escapeXML(g.Nodes[l.B].ID))
		writeData(b, &l, linkAttributes)
		b.WriteString("</edge>\n")
	}
	b.WriteString("  </graph>\n</graphml>\n")
	return nil
}

func writeKeys[T any](b *bytes.Buffer, element string, attributes []attribute[T]) {
	for _, a := range attributes {
		fmt.Fprintf(b, `  <key id="%s" for="%s" attr.name="%[1]s" attr.type="%[3]s"/>`+"\n", a.name, element, a.typ)
	}
}

func writeData[T any](b *bytes.Buffer, item *T, attributes []attribute[T]) {
	for _, a := range attributes {
		if text := a.format(item); text != "" {
			fmt.Fprintf(b, `<data key="%s">%s</data>`, a.name, escapeXML(text))
		}
	}
}
