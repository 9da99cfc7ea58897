package format

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/cachenet/cachenet/internal/spec"
	"github.com/cachenet/cachenet/topo/internal/netlist"
)

// Document is a network to write, with what a drawing of it needs.
type Document struct {
	netlist.Network
	Summary string
	Layout  func() (points []point, onMap bool) // each node's position; may be slow
}

// point is a position in a drawing, in pixels: x to the right, y down.
type point = complex128

var writers = map[string]func(b *bytes.Buffer, g Document) error{}

// Writable lists the formats that Write takes.
func Writable() []string { return slices.Sorted(maps.Keys(writers)) }

// Write writes nothing unless the whole document can be encoded.
func Write(w io.Writer, format string, g Document) error {
	write, ok := writers[format]
	if !ok {
		return fmt.Errorf("format: %w", spec.Unknown(format, Writable()))
	}
	var b bytes.Buffer
	if err := write(&b, g); err != nil {
		return err
	}
	_, err := b.WriteTo(w)
	return err
}

// caption is what a drawing calls a node.
func caption(n netlist.Node) string { return cmp.Or(n.Label, n.ID) }

// colours tell the roles apart in drawings, for colour-blind readers too.
var colours = map[string]string{netlist.Router: "#0072b2", netlist.Consumer: "#009e73", netlist.Producer: "#d55e00", netlist.Both: "#cc79a7"}

// describeLink lists the values that a link has.
func describeLink(l netlist.Link) string {
	var values []string
	for _, a := range linkAttributes {
		if text := a.format(&l); text != "" {
			values = append(values, a.name+" "+text)
		}
	}
	return strings.Join(values, ", ")
}
