package node

import (
	"slices"
	"testing"

	"github.com/cachenet/cachenet/node/ndn"
	"github.com/cachenet/cachenet/node/strategy"
)

// everyStrategy returns each strategy, with each word of each choice that it offers.
func everyStrategy() (all []string) {
	for _, info := range strategy.Kinds() {
		if info.IsReference() {
			continue
		}
		name := info.Name
		if name == "cinc" {
			name += ",q=1" // or some labels would have no cache
		}
		all = append(all, name)
		for _, p := range info.Params {
			for _, word := range p.Domain.Words {
				if word != p.Default {
					all = append(all, name+","+p.Name+"="+word)
				}
			}
		}
	}
	return all
}

// meshWithCaches returns a mesh in which only some routers have a cache.
func meshWithCaches(t *testing.T, name string, ids ...int) *mesh {
	return newMesh(t, name, 100, onlyAt(ids...))
}

// keepsAll reports whether each of many objects is in some cache after one request.
func (m *mesh) keepsAll(ask func(object uint64), ids ...int) bool {
	for object := uint64(1); object <= 40; object++ {
		ask(object)
		if !slices.ContainsFunc(m.holdersOf(ndn.Chunk{Object: object}), func(id int) bool { return slices.Contains(ids, id) }) {
			return false
		}
	}
	return true
}

func (m *mesh) keepsAllFor(router int) bool {
	return m.keepsAll(func(object uint64) { m.get(router, object) }, 1, 2, 3, 4, 5, 6)
}

func TestNoStrategyLosesItsCopyToARouterWithoutACache(t *testing.T) {
	exempt := map[string]bool{
		"modulo": true, "hccp": true, // they go by hop counts, which include every router
		"tlcc": true, // so few caches make no upper group, and a lower one keeps only what is popular
	}
	checked := 0
	for _, name := range everyStrategy() {
		if choice, _ := strategy.Parse(name); exempt[choice.Name()] || !meshWithCaches(t, name, 1, 2, 3, 4, 5, 6).keepsAllFor(5) {
			continue
		}
		checked++
		for _, ids := range [][]int{{1}, {2}, {4}, {5}, {2, 4}, {1, 5}} {
			if !meshWithCaches(t, name, ids...).keepsAllFor(5) {
				t.Errorf("%s keeps a copy of everything, but not with caches at %v alone", name, ids)
			}
		}
	}
	if checked < 20 {
		t.Errorf("only %d strategies were checked", checked)
	}
}

func TestCopiesStepOverRoutersWithoutACache(t *testing.T) {
	for name, want := range map[string][][]int{
		"lcd":         {{2}, {2, 4}},
		"wave":        {{2}, {2, 4}},
		"utility":     {{2}, {2, 4}},
		"mcd":         {{2}, {4}, {4}},
		"lced":        {{4}, {4}},
		"edge":        {{4}, {4}},
		"betweenness": {{4}, {4}},
	} {
		m := meshWithCaches(t, name, 2, 4)
		for n, ids := range want {
			if m.get(5, 1); !m.at(1, ids...) {
				t.Errorf("%s: after request %d the copies are at %v, want %v", name, n+1, m.holdersOf(ndn.Chunk{Object: 1}), ids)
			}
		}
	}
}

func TestRandomChoiceIsUniformAmongCaches(t *testing.T) {
	for _, name := range []string{"random-choice", "utility,fallback=random"} {
		l := newLine(t, 5, name, 1, func(hop int, c *RouterConfig) { c.CacheSize = []int{0, 1, 0, 1, 1}[hop-1] })
		checkRates(t, l, name, []float64{0, 1. / 3, 0, 1. / 3, 1. / 3})
	}
}

// The request at router 5 joins that of router 6, at router 3.
func TestNoStrategyLosesItsCopyToAggregation(t *testing.T) {
	checked := 0
	for _, name := range everyStrategy() {
		if choice, _ := strategy.Parse(name); choice.Cooperates() || !meshWithCaches(t, name, 4, 5).keepsAllFor(5) {
			continue
		}
		checked++
		m := meshWithCaches(t, name, 4, 5)
		kept := m.keepsAll(func(object uint64) {
			m.send(6, ndn.Chunk{Object: object})
			m.send(5, ndn.Chunk{Object: object})
			m.settle()
		}, 4, 5)
		if joined := m.nodes[3].Tally().Router.Aggregated; !kept || joined == 0 {
			t.Errorf("%s: %d requests joined; their branch got its copies: %v", name, joined, kept)
		}
	}
	if checked < 15 {
		t.Errorf("only %d strategies were checked", checked)
	}
}

func TestWaveMarksOnlyItsWindowForRequestsThatJoined(t *testing.T) {
	m := meshWithCaches(t, "wave", 4)
	for segment, want := range [][]int{{4}, nil, nil} {
		c := ndn.Chunk{Object: 1, Segment: segment}
		m.send(6, c)
		m.send(5, c)
		if m.settle(); !slices.Equal(m.holdersOf(c), want) {
			t.Errorf("chunk %d is at %v, want %v", segment+1, m.holdersOf(c), want)
		}
	}
}
