package atlas

import (
	"math/rand/v2"
	"slices"
	"testing"
)

// leastCost tries every way to meet the demands, one unit at a time.
func leastCost(supply, demand []int, costs [][]int16) int {
	sink := slices.IndexFunc(demand, func(n int) bool { return n > 0 })
	if sink < 0 {
		return 0
	}
	least := far
	demand[sink]--
	for source := range supply {
		if supply[source]--; supply[source] >= 0 {
			least = min(least, int(costs[source][sink])+leastCost(supply, demand, costs))
		}
		supply[source]++
	}
	demand[sink]++
	return least
}

func TestTransportMatchesExhaustiveSearch(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 300 {
		supply, demand, costs := make([]int, 4), make([]int, 5), make([][]int16, 4)
		for range 9 {
			supply[rng.IntN(len(supply))]++
			demand[rng.IntN(len(demand))]++
		}
		for source := range costs {
			for range demand {
				costs[source] = append(costs[source], int16(1+rng.IntN(6)))
			}
		}
		want, got := leastCost(supply, demand, costs), 0
		for sink, shipments := range transport(slices.Clone(supply), slices.Clone(demand), costs) {
			for _, s := range shipments {
				source, n := s.source, s.amount
				got, supply[source], demand[sink] = got+max(n, 0)*int(costs[source][sink]), supply[source]-n, demand[sink]-n
			}
		}
		if got != want || slices.ContainsFunc(slices.Concat(supply, demand), func(n int) bool { return n != 0 }) {
			t.Fatalf("costs %v: %d, want %d; %v and %v are left", costs, got, want, supply, demand)
		}
	}
}

// line returns routers in a row with these caches, and a producer at each end.
func line(sizes ...int) *Atlas {
	a := new(Atlas)
	for i, size := range sizes {
		neighbours := slices.DeleteFunc([]int{i, i + 2}, func(id int) bool { return id < 1 || id > len(sizes) })
		a.Sites = append(a.Sites, Site{Neighbours: neighbours, CacheSize: size, Origins: []int{1 + i, len(sizes) - i}})
	}
	return a
}

func TestPartitionsFollowSizesAndLieNearTheirProducer(t *testing.T) {
	var got [2][5]int
	for p, owners := range line(10, 0, 30, 20, 20).Partition(402, 0) {
		for _, id := range owners {
			got[p][id-1]++
		}
	}
	if want := [2][5]int{{101, 0, 301, 0, 0}, {0, 0, 0, 201, 201}}; got != want {
		t.Errorf("the parts by producer and router are %v, want %v", got, want)
	}
}

func TestEveryCacheOwnsAPartHoweverFewAreAskedFor(t *testing.T) {
	owners := slices.Concat(line(1, 1e6, 1, 1).Partition(1, 0)...)
	if slices.Sort(owners); !slices.Equal(slices.Compact(owners), []int{1, 2, 3, 4}) {
		t.Errorf("the owners are %v", owners)
	}
}

func TestGroupsAreNeighboursWhateverTheirIDs(t *testing.T) {
	// The row is 3, 2, 1, 4, 5, 6, so that runs of IDs would not do for pairs.
	a := new(Atlas)
	for _, neighbours := range [][]int{{2, 4}, {1, 3}, {2}, {1, 5}, {4, 6}, {5}} {
		a.Sites = append(a.Sites, Site{Neighbours: neighbours, CacheSize: 1})
	}
	groups := a.Layers(0, 2)
	if len(groups) != 4 || slices.ContainsFunc(groups[1:], func(g []int) bool { return a.Hops(g[0], g[1]) != 1 }) {
		t.Errorf("the groups are %v", groups)
	}
}
