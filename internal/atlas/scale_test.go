package atlas

import (
	"math/rand/v2"
	"slices"
	"testing"
)

// randomAtlas returns a tree with half as many links again, and a producer at each of the first routers.
func randomAtlas(routers, producers int) *Atlas {
	a, rng := &Atlas{Sites: make([]Site, routers)}, rand.New(rand.NewPCG(1, 2))
	for id := 2; id <= routers; id++ {
		for range 1 + id%2 {
			other := 1 + rng.IntN(id-1)
			a.Site(id).Neighbours, a.Site(other).Neighbours = append(a.Site(id).Neighbours, other), append(a.Site(other).Neighbours, id)
		}
	}
	for i := range a.Sites {
		a.Sites[i].CacheSize, a.Sites[i].Consumers = 10, i%3
		for p := range producers {
			a.Sites[i].Origins = append(a.Sites[i].Origins, 1+a.Hops(1+p, 1+i))
		}
	}
	return &Atlas{Sites: a.Sites}
}

func TestSurveyKeepsNoTrees(t *testing.T) {
	a := randomAtlas(60, 0)
	if a.Survey(slices.Repeat([]bool{true}, 60)); a.trees != nil {
		t.Error("trees are kept")
	}
	diameter := 0
	for i, site := range a.Sites {
		hops := 0
		for j, other := range a.Sites {
			hops, diameter = hops+other.Consumers*(1+a.Hops(i+1, j+1)), max(diameter, 2+a.Hops(i+1, j+1))
		}
		if want := float64(hops) / 60; site.ConsumerHops != want {
			t.Errorf("router %d is %v hops from the consumers, want %v", i+1, site.ConsumerHops, want)
		}
	}
	if a.Diameter != diameter {
		t.Errorf("diameter %d, want %d", a.Diameter, diameter)
	}
}

func TestPartitionAmongManyProducers(t *testing.T) {
	const routers, producers, parts = 1000, 250, 256
	owned := make([]int, routers)
	for _, owners := range randomAtlas(routers, producers).Partition(parts, 0) {
		for _, id := range owners {
			owned[id-1]++
		}
	}
	if want := producers * parts / routers; slices.Min(owned) != want || slices.Max(owned) != want {
		t.Errorf("equal caches own from %d to %d parts, want %d", slices.Min(owned), slices.Max(owned), want)
	}
}

func TestNoExchangeImprovesTheLayers(t *testing.T) {
	a := randomAtlas(150, 0)
	for _, size := range []int{3, 40} {
		groups := a.Layers(0, size)[1:]
		for n, g := range groups {
			for _, h := range groups[:n] {
				for _, x := range g {
					if slices.ContainsFunc(h, func(y int) bool {
						return a.spread(y, g)+a.spread(x, h)-2*a.Distance(x, y) < a.spread(x, g)+a.spread(y, h)
					}) {
						t.Fatalf("router %d of %v belongs in %v", x, g, h)
					}
				}
			}
		}
	}
}
