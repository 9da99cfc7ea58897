package topo

import (
	"encoding/json"
	"encoding/xml"
	"io"
	"math"
	"strings"
	"testing"
	"time"
)

func written(g *Graph, format string) string {
	var b strings.Builder
	if err := g.Write(&b, format); err != nil {
		panic(err)
	}
	return b.String()
}

// awkward has every kind of value, and names that need escaping.
func awkward() *Graph {
	return &Graph{
		Nodes: []Node{
			{ID: `a"\`, Label: "<b>R&D</b>", Role: Router, Place: &Coordinates{0, -33.123456789}, Level: 1},
			{ID: "ü", Role: Both},
		},
		Links: []Link{{
			A: 1, B: 0, Delay: new(1500 * time.Microsecond), Jitter: new(250 * time.Microsecond),
			Loss: new(0.015), Bandwidth: new(1000001.0), Queue: new(7), Weight: new(0.0),
		}},
	}
}

func TestGraphMLAndJSONReadBack(t *testing.T) {
	unlimited := sketch("a-b")
	unlimited.Links[0].Bandwidth, unlimited.Links[0].Delay = new(0.0), new(time.Duration(0))
	for _, g := range []*Graph{awkward(), unlimited, withOwnHosts(load("butterfly")), load("fat-tree"), load("isp")} {
		readsBack(t, g)
	}
}

func TestGridsAreDrawnAlongTheAxes(t *testing.T) {
	g := routersOf(load("grid,rows=4,columns=6"))
	points, _ := g.layout()
	if far := points[23] - points[0]; imag(far) <= 0 || real(far) <= imag(far) {
		t.Errorf("the last router is at %v from the first, not 5 links right and 3 down", far)
	}
	for _, l := range g.Links {
		way := points[l.A] - points[l.B]
		if x, y := math.Abs(real(way)), math.Abs(imag(way)); min(x, y) > max(x, y)/5 {
			t.Errorf("the link from r%d to r%d runs along %v", l.A, l.B, way)
		}
	}
}

func TestJSON(t *testing.T) {
	type object = map[string]any
	var got map[string][]object
	if err := json.Unmarshal([]byte(written(awkward(), "json")), &got); err != nil {
		t.Fatal(err)
	}
	equal(t, "JSON", got, map[string][]object{
		"nodes": {
			{"id": `a"\`, "role": "router", "label": "<b>R&D</b>", "level": 1.0, "latitude": 0.0, "longitude": -33.123456789},
			{"id": "ü", "role": "consumer+producer"},
		},
		"links": {{
			"source": "ü", "target": `a"\`, "delay_ms": 1.5, "jitter_ms": 0.25,
			"loss_fraction": 0.015, "bandwidth_bps": 1000001.0, "queue_packets": 7.0, "weight": 0.0,
		}},
	})
}

func TestDOTEscapesNames(t *testing.T) {
	dot := written(awkward(), "dot")
	for _, want := range []string{`"a\"\\" [label="<b>R&amp;D</b>"`, `"ü" -- "a\"\\"`} {
		if !strings.Contains(dot, want) {
			t.Errorf("no %s in\n%s", want, dot)
		}
	}
}

func TestSVGKeepsLabelsAsText(t *testing.T) {
	var svg struct {
		Captions []string   `xml:"g>text"`
		Links    []struct{} `xml:"g>path"`
	}
	if err := xml.Unmarshal([]byte(written(awkward(), "svg")), &svg); err != nil {
		t.Fatal(err)
	}
	equal(t, "first caption", svg.Captions[0], "<b>R&D</b>")
	equal(t, "links", len(svg.Links), 1)
}

func TestTreesAreDrawnWithEachParentAboveItsChildren(t *testing.T) {
	for _, g := range []*Graph{load("tree"), load("btree15.graphml")} {
		points, _ := g.layout()
		root := must(g.Find("r0"))
		for i := range 7 {
			parent, left, right := points[root+i], points[root+2*i+1], points[root+2*i+2]
			if real(parent) != real(left+right)/2 || real(left) >= real(right) || imag(parent) >= imag(left) {
				t.Errorf("r%d is at %v, its children at %v and %v", i, parent, left, right)
			}
		}
	}
}

func TestMapsAreNotCutBetweenNeighbours(t *testing.T) {
	g := sketch("auckland-hub hub-hawaii")
	g.Nodes[0].Place, g.Nodes[2].Place = &Coordinates{-37, 175}, &Coordinates{21, -158}
	points, _ := g.layout()
	if way := points[2] - points[0]; real(way) <= 0 || imag(way) >= 0 {
		t.Errorf("Hawaii at %v is not north-east of Auckland at %v", points[2], points[0])
	}
	equal(t, "the node without coordinates", points[1], (points[0]+points[2])/2)
}

func TestUnknownFormat(t *testing.T) {
	fails(t, awkward().Write(io.Discard, "jsno"), `did you mean "json"?`)
}
