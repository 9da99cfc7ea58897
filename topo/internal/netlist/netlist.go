// Package netlist is a network as plain lists of nodes and links: what generators
// and file formats exchange with package topo, which they cannot import. The
// fields are described there.
package netlist

import (
	"fmt"
	"math"
	"reflect"
	"strconv"
	"strings"
	"time"
)

// The roles of nodes.
const (
	Router   = "router"
	Consumer = "consumer"
	Producer = "producer"
	Both     = "consumer+producer"
)

// For turning Coordinates into distances.
const (
	EarthRadius = 6371.0        // km, the mean
	Degree      = math.Pi / 180 // radians
)

// Network is the data of a topo.Graph.
type Network struct {
	Nodes []Node
	Links []Link
	Notes []string
}

// Node is the data of a topo.Node.
type Node struct {
	ID, Label, Role string
	Place           *Coordinates
	Level, Spread   int
}

// Coordinates converts to topo.Coordinates.
type Coordinates struct{ Latitude, Longitude float64 }

// Link converts to topo.Link.
type Link struct {
	A, B            int
	Delay, Jitter   *time.Duration
	Loss, Bandwidth *float64
	Queue           *int
	Weight, Length  *float64
}

// SameValues reports whether two links differ in their ends at most.
func (l Link) SameValues(other Link) bool {
	l.A, l.B = other.A, other.B
	return reflect.DeepEqual(l, other)
}

// FormatNumber writes a weight or a coordinate in full, without an exponent.
func FormatNumber(f float64) string { return strconv.FormatFloat(f, 'f', -1, 64) }

// FormatDuration writes a delay in ASCII.
func FormatDuration(d time.Duration) string { return strings.Replace(d.String(), "µ", "u", 1) }

// The limits are far above real use. They turn a typo into an error
// before it can exhaust memory.
const (
	MaxNodes = 5_000_000
	maxLinks = 20_000_000
)

// CheckSize takes floats so that a generator's arithmetic cannot overflow.
func CheckSize(nodes, links float64, remedy string) error {
	switch {
	case nodes > MaxNodes:
		return fmt.Errorf("the network would have over %d million nodes; %s", MaxNodes/1_000_000, remedy)
	case links > maxLinks:
		return fmt.Errorf("the network would have over %d million links; %s", maxLinks/1_000_000, remedy)
	}
	return nil
}
