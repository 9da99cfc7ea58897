package traffic

import (
	"math"
	"testing"
)

func TestARegionShufflesItsShareOfTheRanks(t *testing.T) {
	for _, share := range []float64{0.01, 0.3, 0.5, 1} {
		const catalog = 10_007
		d := Demand{Catalog: catalog, Region: &Region{1, share}}
		first := d.ranking()
		d.Region = &Region{2, share}
		second := d.ranking()
		seen, differing := map[uint64]bool{}, 0.0
		for rank := uint64(1); rank <= catalog; rank++ {
			object := first(rank)
			if seen[object] || object < 1 || object > catalog {
				t.Fatalf("share %v: rank %d has object %d, which is taken or not in the catalog", share, rank, object)
			}
			if seen[object] = true; object != second(rank) {
				differing++
			}
		}
		// Two random orders agree in one place on average, and in seven once in 10,000 times.
		if want := math.Floor(share * catalog); differing > want || differing < want-6 {
			t.Errorf("share %v: two regions differ in %v ranks, want %v", share, differing, want)
		}
	}
}

func TestARegionsTopObjectIsAnyOfAHugeCatalog(t *testing.T) {
	counts, weights := make([]float64, 20), make([]float64, 20)
	for number := range 4000 {
		object := Demand{Catalog: MaxCatalog, Region: &Region{number, 1}}.ranking()(1)
		counts[(object-1)/(MaxCatalog/20)]++
		weights[number%20]++
	}
	checkFit(t, counts, weights)
}
