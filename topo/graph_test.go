package topo

import (
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/cachenet/cachenet/internal/seed"
)

// must unwraps a call that the test expects to succeed.
func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func load(text string) *Graph { return must(must(ParseSource(text, "testdata")).Load(1)) }

func withOwnHosts(g *Graph) *Graph { return must(g.WithHosts(Placement{}, Placement{}, 1)) }

func routersOf(g *Graph) *Graph {
	backbone, _ := g.subgraph(g.isRouter)
	return backbone
}

// sketch builds a graph from links such as "a-b b-c1". Nodes named c1, p1 and
// h1, with any digit, are consumers, producers and hosts of both roles.
func sketch(links string) *Graph {
	g := &Graph{}
	node := func(id string) int {
		if v, err := g.Find(id); err == nil {
			return v
		}
		role, ok := map[byte]Role{'c': Consumer, 'p': Producer, 'h': Both}[id[0]]
		if !ok || len(id) == 1 {
			role = Router
		}
		g.Nodes = append(g.Nodes, Node{ID: id, Role: role})
		return len(g.Nodes) - 1
	}
	for link := range strings.FieldsSeq(links) {
		a, b, _ := strings.Cut(link, "-")
		g.Links = append(g.Links, Link{A: node(a), B: node(b)})
	}
	return g
}

// randomGraph is sparse, so it has cycles, hanging trees and several parts.
func randomGraph(index int) *Graph {
	rng := seed.Stream(1, "test graph", index)
	g, density := &Graph{}, 1+3*rng.Float64()
	for n := 2 + rng.IntN(30); len(g.Nodes) < n; {
		v := len(g.Nodes)
		g.Nodes = append(g.Nodes, Node{ID: "r" + strconv.Itoa(v), Role: Router})
		if rng.IntN(6) == 0 {
			g.Nodes[v].Role = Consumer
		}
		for u := range v {
			if rng.Float64()*float64(n) < density {
				delay, weight := time.Duration(rng.IntN(3)), float64(rng.IntN(4))
				g.Links = append(g.Links, Link{A: u, B: v, Delay: &delay, Weight: &weight})
			}
		}
	}
	return g
}

func saveFile(t *testing.T, dir, name, content string) string {
	t.Helper()
	path := filepath.Join(dir, name)
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func equal[T any](t *testing.T, what string, got, want T) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("%s (-want +got):\n%s", what, diff)
	}
}

func fails(t *testing.T, err error, want string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got error %v, want one with %q", err, want)
	}
}

func TestFindPrefersIDsAndRefusesRepeatedLabels(t *testing.T) {
	g := &Graph{Nodes: []Node{{ID: "0", Label: "1"}, {ID: "1", Label: "Paris"}, {ID: "2", Label: "Paris"}, {ID: "3", Label: "Lisbon"}}}
	equal(t, "ID", must(g.Find("1")), 1)
	equal(t, "label", must(g.Find("Lisbon")), 3)
	_, err := g.Find("Paris")
	fails(t, err, `2 nodes have the label "Paris"; name one by its ID, such as "1" or "2"`)
	_, err = g.Find("Lisboa")
	fails(t, err, `did you mean "Lisbon"?`)
}

func TestFacesFollowTheOrderOfLinks(t *testing.T) {
	equal(t, "ports", sketch("a-b c-a b-c").Ports(), [][]Port{{{0, 1}, {1, 2}}, {{0, 0}, {2, 2}}, {{1, 0}, {2, 1}}})
}

func TestGeoDelayFollowsTheGreatCircle(t *testing.T) {
	const halfCircle = 100075434 * time.Nanosecond // π × 6,371 km at 200 km/ms
	for _, c := range []struct {
		a, b Coordinates
		want time.Duration
	}{
		{Coordinates{0, 0}, Coordinates{0, 180}, halfCircle},
		{Coordinates{0, 0}, Coordinates{45, 90}, halfCircle / 2},
		{Coordinates{60, 10}, Coordinates{60, -170}, halfCircle / 3},
		{Coordinates{0, 179}, Coordinates{0, -179}, halfCircle / 90},
		{Coordinates{12, 34}, Coordinates{12, 34}, 0},
	} {
		g := &Graph{Nodes: []Node{{Place: &c.a}, {Place: &c.b}, {}}}
		if got, ok := g.GeoDelay(Link{A: 0, B: 1}); !ok || (got-c.want).Abs() > 1 {
			t.Errorf("%v to %v: got %v, %v; want %v", c.a, c.b, got, ok, c.want)
		}
		if _, ok := g.GeoDelay(Link{A: 0, B: 2}); ok {
			t.Error("a node without coordinates has a distance")
		}
	}
}
