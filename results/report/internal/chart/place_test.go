package chart

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/plot/vg"
)

// continents makes a map of two groups of routers, with two in each city. Every fifth has
// two producers on top of it.
func continents(routers int) *Network {
	random := rand.New(rand.NewPCG(1, 2))
	n := &Network{Map: true}
	var at complex128
	for v := range routers {
		if v%2 == 0 {
			at = complex(1300*float64(random.IntN(2))+500*random.Float64(), 400*random.Float64())
		}
		n.Nodes = append(n.Nodes, Node{At: at, Label: fmt.Sprint("City ", v)})
		if v > 0 {
			n.Edges = append(n.Edges, Edge{A: v, B: random.IntN(v)})
		}
	}
	for v := 0; v < routers; v += 5 {
		for range 2 {
			n.Edges = append(n.Edges, Edge{A: v, B: len(n.Nodes)})
			n.Nodes = append(n.Nodes, Node{At: n.Nodes[v].At - 9i, Square: true})
		}
	}
	return n
}

func overlap(a, b vg.Rectangle) bool {
	return a.Min.X < b.Max.X && b.Min.X < a.Max.X && a.Min.Y < b.Max.Y && b.Min.Y < a.Max.Y
}

func TestNothingInANetworkCoversAnythingElse(t *testing.T) {
	for routers, named := range map[int]int{1: 1, 10: 10, 200: 50} {
		p := continents(routers).place()
		var boxes []vg.Rectangle
		for v, at := range p.centres {
			boxes = append(boxes, p.box(v, at))
		}
		for _, l := range p.labels {
			boxes = append(boxes, l.box)
		}
		for i, box := range boxes {
			if box.Min.X < 0 || box.Min.Y < 0 || box.Max.X > p.area.X || box.Max.Y > p.area.Y {
				t.Errorf("with %d routers, item %d is off the page", routers, i)
			}
			for j := range i {
				covers := overlap(box, boxes[j])
				if i < routers {
					d := p.centres[i].Sub(p.centres[j])
					covers = math.Hypot(float64(d.X), float64(d.Y)) < 2*float64(p.radius)
				}
				if covers {
					t.Errorf("with %d routers, item %d covers item %d", routers, i, j)
				}
			}
		}
		if len(p.labels) < named {
			t.Errorf("%d of %d routers are named", len(p.labels), routers)
		}
	}
}

func TestALongChainStaysInOrderAcrossThePage(t *testing.T) {
	n := &Network{}
	for v := range 100 {
		n.Nodes = append(n.Nodes, Node{At: complex(28, 80*float64(v))})
	}
	p := n.place()
	for v := 1; v < len(p.centres); v++ {
		if step := p.centres[v].Sub(p.centres[v-1]); step.Y != 0 || step.X < 2*p.radius {
			t.Fatalf("node %d is at %v from the one before, with a radius of %v", v, step, p.radius)
		}
	}
}
