package format

import (
	"cmp"
	"math"
	"slices"
	"strings"
)

var coordinateKeys = slices.Concat([]string{"Latitude", "Longitude"}, aliases["Latitude"], aliases["Longitude"])

// judgePositions decides what the nodes' positions are, and with them the links' "dist".
// TopoHub gives both, with the lengths in km and the positions on Earth or on a plane.
func (b *builder) judgePositions(nodes, links []element) {
	placed, beyond := map[string]complex128{}, 0
	for _, n := range nodes {
		if at, ok := position(n.values); ok {
			if placed[n.id] = at; math.Abs(real(at)) > 360 || math.Abs(imag(at)) > 90 {
				beyond++
			}
		}
	}
	lengths := 0
	for _, l := range links {
		if _, ok := number(l.values.get("dist")); ok {
			lengths++
		}
	}
	measured := 2*len(placed) > len(nodes) && 2*lengths > len(links) && b.options.Format != FirstRelease
	if measured {
		b.takeDistAsKilometres(links, placed, beyond > 0)
	}
	// One node alone is more likely a typo, which reading it reports.
	if beyond > 1 || beyond == 1 && measured {
		b.dropCoordinates(nodes)
	}
}

func (b *builder) takeDistAsKilometres(links []element, placed map[string]complex128, planar bool) {
	unlike := 0
	for i, l := range links {
		dist := l.values.get("dist")
		km, _ := number(dist)
		if line := placed[l.source] - placed[l.target]; math.Abs(math.Hypot(real(line), imag(line))-km) > 0.1*km+1 {
			unlike++
		}
		links[i].values = l.values.without("dist").set("dist_km", dist)
	}
	if planar && 2*unlike > len(links) {
		b.notef(`warning: "dist" does not follow from the positions, which are not degrees, so it may not be in km`)
	}
}

// dropCoordinates is for a latitude and longitude that are really on a plane.
func (b *builder) dropCoordinates(nodes []element) {
	dropped := false
	for i, n := range nodes {
		nodes[i].values = n.values.without(coordinateKeys...)
		dropped = dropped || len(nodes[i].values) < len(n.values)
	}
	if dropped {
		b.notef("ignored the coordinates, which are not degrees")
	}
}

// position returns a node's longitude and latitude, or its "pos", as x and y.
func position(values fields) (complex128, bool) {
	east := cmp.Or(values.get("Longitude"), values.get("lon"), values.get("lng"))
	north := cmp.Or(values.get("Latitude"), values.get("lat"))
	if east == "" && north == "" {
		east, north, _ = strings.Cut(strings.Trim(values.get("pos"), "[]"), ",")
	}
	x, hasX := number(strings.Trim(east, `" `))
	y, hasY := number(strings.Trim(north, `" `))
	return complex(x, y), hasX && hasY
}
