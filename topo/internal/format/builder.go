package format

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/cachenet/cachenet/internal/textfile"
	"github.com/cachenet/cachenet/topo/internal/netlist"
)

// builder is a File as far as it has been read.
type builder struct {
	File
	fileName      string
	options       Options
	index         map[string]int // by ID
	implicitNodes bool           // the format does not list its nodes

	nodeKeys keyTable[netlist.Node]
	linkKeys keyTable[netlist.Link]
}

func newBuilder(fileName string, o Options) *builder {
	b := &builder{
		File:     File{Junction: map[string]bool{}, External: map[string]bool{}, Radius: map[string]int{}},
		fileName: fileName, options: o, index: map[string]int{},
		nodeKeys: newKeyTable(nodeAttributes), linkKeys: newKeyTable(linkAttributes),
	}
	b.linkKeys.omitted["bandwidth"] = o.Bandwidth == BandwidthIgnore
	b.linkKeys.omitted[lengthKey] = o.Format == FirstRelease
	return b
}

func (b *builder) addNode(id string, values fields) error {
	n := netlist.Node{ID: id, Role: netlist.Router}
	var err error
	switch {
	case strings.TrimSpace(id) == "" || strings.ContainsFunc(id, unicode.IsControl):
		err = errors.New("needs an id of printable characters")
	case b.has(id):
		err = errors.New("an earlier node has this id; give each its own")
	default:
		err = b.nodeKeys.read(&n, values)
	}
	if err != nil {
		return fmt.Errorf("node %q: %w", id, err)
	}
	dropUnusable(&n)
	// The Topology Zoo's marks.
	if values.get("hyperedge") == "1" {
		b.Junction[id] = true
	}
	if values.get("Internal") == "0" {
		b.External[id] = true
	}
	b.index[id] = len(b.Nodes)
	b.Nodes = append(b.Nodes, n)
	return b.checkSize()
}

func (b *builder) has(id string) bool {
	_, ok := b.index[id]
	return ok
}

// addLink joins two nodes, which were added before unless implicitNodes is set.
func (b *builder) addLink(source, target string, values fields) error {
	for _, id := range []string{source, target} {
		switch {
		case b.has(id):
		case !b.implicitNodes:
			return fmt.Errorf("edge from %q to %q: no node has the id %q; add it or correct the edge", source, target, id)
		default:
			if err := b.addNode(id, nil); err != nil {
				return err
			}
		}
	}
	l := netlist.Link{A: b.index[source], B: b.index[target]}
	if err := b.linkKeys.read(&l, b.withZooSpeed(values)); err != nil {
		return fmt.Errorf("edge from %q to %q: %w", source, target, err)
	}
	b.Links = append(b.Links, l)
	return b.checkSize()
}

// element is a node or link that waits to be added, as files may name a node
// before they declare it.
type element struct {
	line           int
	id             string // of a node
	source, target string // of a link
	values         fields
}

// blame gives an error the element's line, if that is known.
func (e element) blame(err error) error {
	if e.line == 0 {
		return err
	}
	return textfile.AtLine(e.line, err)
}

func newElement(line int, values fields) element {
	return element{line, values.get("id"), values.get("source"), values.get("target"), values}
}

func (b *builder) addAll(nodes, links []element) error {
	b.judgePositions(nodes, links)
	for _, n := range nodes {
		if err := b.addNode(n.id, n.values); err != nil {
			return n.blame(err)
		}
	}
	for _, l := range links {
		if err := b.addLink(l.source, l.target, l.values); err != nil {
			return l.blame(err)
		}
	}
	return nil
}

// withZooSpeed turns the Zoo's link speed into a bandwidth, but only on
// request: many of its maps are of links too slow for any usual workload.
func (b *builder) withZooSpeed(values fields) fields {
	switch speed := values.get("LinkSpeedRaw"); {
	case speed != "" && b.options.Bandwidth == BandwidthKeep:
		return append(slices.Clip(values), field{"capacity_bps", speed})
	case speed != "" && b.options.Bandwidth == BandwidthAuto:
		b.IgnoredSpeeds++
	}
	return values
}

func (b *builder) checkSize() error {
	return netlist.CheckSize(float64(len(b.Nodes)), float64(len(b.Links)), "use a part of it")
}

// mergeReverseLinks is for formats that list a link from both of its ends. It
// removes each link that only mirrors an earlier one.
func (b *builder) mergeReverseLinks() {
	open := map[[2]int]netlist.Link{}
	b.Links = slices.DeleteFunc(b.Links, func(l netlist.Link) bool {
		if there, ok := open[[2]int{l.B, l.A}]; ok && l.A != l.B && l.SameValues(there) {
			delete(open, [2]int{l.B, l.A})
			return true
		}
		open[[2]int{l.A, l.B}] = l
		return false
	})
}
