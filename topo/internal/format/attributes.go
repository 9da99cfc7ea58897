package format

import (
	"cmp"
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/cachenet/cachenet/internal/spec"
	"github.com/cachenet/cachenet/topo/internal/netlist"
)

// attribute is a named value of a node or link, as text in a file. Readers and
// writers share the tables below, so what is written reads back.
type attribute[T any] struct {
	name   string
	typ    string // as GraphML names it
	parse  func(item *T, text string) error
	format func(item *T) string // "" when the item has no value
}

var linkAttributes = []attribute[netlist.Link]{
	optional("delay", "string", func(l *netlist.Link) **time.Duration { return &l.Delay }, spec.ParseDuration, netlist.FormatDuration),
	optional("jitter", "string", func(l *netlist.Link) **time.Duration { return &l.Jitter }, spec.ParseDuration, netlist.FormatDuration),
	optional("loss", "string", func(l *netlist.Link) **float64 { return &l.Loss }, spec.ParsePercent, spec.FormatPercent),
	optional("bandwidth", "string", func(l *netlist.Link) **float64 { return &l.Bandwidth }, spec.ParseBandwidth, formatBandwidth),
	optional("queue", "int", func(l *netlist.Link) **int { return &l.Queue }, parseQueue, strconv.Itoa),
	optional("weight", "double", func(l *netlist.Link) **float64 { return &l.Weight }, parseWeight, netlist.FormatNumber),
	optional(lengthKey, "double", func(l *netlist.Link) **float64 { return &l.Length }, parseLength, netlist.FormatNumber),
}

const lengthKey = "length_km"

var nodeAttributes = []attribute[netlist.Node]{
	nonZero("label", "string", func(n *netlist.Node) *string { return &n.Label }, parseLabel),
	nonZero("role", "string", func(n *netlist.Node) *string { return &n.Role }, parseRole),
	coordinate("Latitude", 90, func(c *netlist.Coordinates) *float64 { return &c.Latitude }),
	coordinate("Longitude", 360, func(c *netlist.Coordinates) *float64 { return &c.Longitude }),
	// The prefix keeps another program's "level" from moving the hosts.
	nonZero("cachenet_level", "int", func(n *netlist.Node) *int { return &n.Level }, parsePositive),
	nonZero("cachenet_spread", "int", func(n *netlist.Node) *int { return &n.Spread }, parsePositive),
}

// optional is a value of a link, which is nil if the link has none.
func optional[V any](name, typ string, field func(*netlist.Link) **V, parse func(string) (V, error), format func(V) string) attribute[netlist.Link] {
	return attribute[netlist.Link]{name, typ, func(l *netlist.Link, text string) error {
		value, err := parse(text)
		*field(l) = &value
		return err
	}, func(l *netlist.Link) string {
		if value := *field(l); value != nil {
			return format(*value)
		}
		return ""
	}}
}

// nonZero is a value of a node, which is zero if the node has none.
func nonZero[V comparable](name, typ string, field func(*netlist.Node) *V, parse func(string) (V, error)) attribute[netlist.Node] {
	return attribute[netlist.Node]{name, typ, func(n *netlist.Node, text string) (err error) {
		*field(n), err = parse(text)
		return err
	}, func(n *netlist.Node) string {
		var none V
		if value := *field(n); value != none {
			return fmt.Sprint(value)
		}
		return ""
	}}
}

// coordinate leaves the other half of a place NaN until that is read too.
func coordinate(name string, limit float64, field func(*netlist.Coordinates) *float64) attribute[netlist.Node] {
	return attribute[netlist.Node]{name, "double", func(n *netlist.Node, text string) (err error) {
		n.Place = cmp.Or(n.Place, &netlist.Coordinates{Latitude: math.NaN(), Longitude: math.NaN()})
		*field(n.Place), err = spec.ParseFloat(text, -limit, limit)
		return err
	}, func(n *netlist.Node) string {
		if n.Place != nil {
			return netlist.FormatNumber(*field(n.Place))
		}
		return ""
	}}
}

// dropUnusable drops a latitude or longitude that lacks the other, and from a
// host what only routers have.
func dropUnusable(n *netlist.Node) {
	if n.Place != nil && math.IsNaN(n.Place.Latitude+n.Place.Longitude) {
		n.Place = nil
	}
	if n.Role != netlist.Router {
		n.Level, n.Spread = 0, 0
	}
}

var roles = []string{netlist.Router, netlist.Consumer, netlist.Producer, netlist.Both}

func parseRole(text string) (string, error)    { return spec.ParseWord(strings.ToLower(text), roles) }
func parseLabel(text string) (string, error)   { return text, nil }
func parsePositive(text string) (int, error)   { return spec.ParseInt(text, 1, netlist.MaxNodes) }
func parseQueue(text string) (int, error)      { return spec.ParseInt(text, 1, math.MaxInt32) }
func parseLength(text string) (float64, error) { return spec.ParseFloat(text, 0, 1e9) }
func parseWeight(text string) (float64, error) { return spec.ParseFloat(text, 0, math.Inf(1)) }

// formatBandwidth falls back on plain bits where a larger unit would round.
func formatBandwidth(bits float64) string {
	text := spec.FormatBandwidth(bits)
	if back, err := spec.ParseBandwidth(text); err != nil || back != bits {
		return netlist.FormatNumber(bits) + "bit"
	}
	return text
}
