package topo

import (
	"math"
	"time"

	"github.com/cachenet/cachenet/topo/internal/netlist"
)

// Coordinates is a place on Earth, in degrees north and east.
type Coordinates struct{ Latitude, Longitude float64 }

const fibreSpeed = 200.0 // km/ms

// GeoDelay returns the time that light in fibre takes along the great circle
// between a link's ends, or false if either has no coordinates.
func (g *Graph) GeoDelay(l Link) (time.Duration, bool) {
	a, b := g.Nodes[l.A].Place, g.Nodes[l.B].Place
	if a == nil || b == nil {
		return 0, false
	}
	return time.Duration(math.Round(a.kilometresTo(*b) / fibreSpeed * float64(time.Millisecond))), true
}

// kilometresTo uses the haversine formula, which is accurate at short range.
func (c Coordinates) kilometresTo(to Coordinates) float64 {
	north := math.Sin((to.Latitude - c.Latitude) * netlist.Degree / 2)
	east := math.Sin((to.Longitude - c.Longitude) * netlist.Degree / 2)
	h := north*north + math.Cos(c.Latitude*netlist.Degree)*math.Cos(to.Latitude*netlist.Degree)*east*east
	return 2 * netlist.EarthRadius * math.Asin(math.Sqrt(min(h, 1)))
}
