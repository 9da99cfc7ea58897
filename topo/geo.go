package topo

import (
	"math"
	"time"

	"github.com/cachenet/cachenet/topo/internal/netlist"
)

// Coordinates is a place on Earth, in degrees north and east.
type Coordinates struct{ Latitude, Longitude float64 }

const fibreSpeed = 200.0 // km/ms

// GeoDelay returns the time that light in fibre takes along a link's Length, or else
// along the great circle between its ends. It returns false if neither is known.
func (g *Graph) GeoDelay(l Link) (time.Duration, bool) {
	km := l.Length
	if a, b := g.Nodes[l.A].Place, g.Nodes[l.B].Place; km == nil && a != nil && b != nil {
		km = new(a.kilometresTo(*b))
	}
	if km == nil {
		return 0, false
	}
	return time.Duration(math.Round(*km / fibreSpeed * float64(time.Millisecond))), true
}

// kilometresTo uses the haversine formula, which is accurate at short range.
func (c Coordinates) kilometresTo(to Coordinates) float64 {
	north := math.Sin((to.Latitude - c.Latitude) * netlist.Degree / 2)
	east := math.Sin((to.Longitude - c.Longitude) * netlist.Degree / 2)
	h := north*north + math.Cos(c.Latitude*netlist.Degree)*math.Cos(to.Latitude*netlist.Degree)*east*east
	return 2 * netlist.EarthRadius * math.Asin(math.Sqrt(min(h, 1)))
}
