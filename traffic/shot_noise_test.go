package traffic

import (
	"math"
	"testing"
	"time"

	"github.com/cachenet/cachenet/internal/model"
	"github.com/cachenet/cachenet/internal/seed"
)

func TestObjectsFadeFromTheirBirth(t *testing.T) {
	const catalog, lifetime, binsPerLifetime = 5000, time.Second, 5
	for name, below := range map[string]func(age float64) float64{
		"exponential": func(age float64) float64 { return -math.Expm1(-age) },
		"abrupt":      func(age float64) float64 { return min(age, 1) },
	} {
		t.Run(name, func(t *testing.T) {
			d := Demand{Count: 100_000, Span: 10 * lifetime, Catalog: catalog, Popularity: "zipf,alpha=0.5",
				ShotNoise: &ShotNoise{Lifetime: lifetime, Abrupt: name == "abrupt", Start: -5 * lifetime}}
			key := seed.Stream(d.Seed, "births", 0).Uint64()
			ages, ranks := make([]float64, oldest*binsPerLifetime), make([]float64, catalog)
			for _, r := range requestsOf(t, d) {
				rank, turn := (r.Object-1)%catalog+1, float64((r.Object-1)/catalog)
				generation := turn / 2
				if math.Mod(turn, 2) == 1 {
					generation = -(turn + 1) / 2
				}
				age := (d.ShotNoise.Start + r.At).Seconds() - generation - fraction(key, rank)
				if age < 0 || below(age) == 1 {
					t.Fatalf("object %d is asked for at the age %v", r.Object, age)
				}
				ages[int(age*binsPerLifetime)]++
				ranks[rank-1]++
			}
			weights := make([]float64, len(ages))
			for i := range weights {
				weights[i] = below(float64(i+1)/binsPerLifetime) - below(float64(i)/binsPerLifetime)
			}
			checkFit(t, ages, weights)
			checkFit(t, ranks, model.Zipf(catalog, 0.5, 0))
		})
	}
}
