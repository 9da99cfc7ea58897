package traffic

import (
	"math/rand/v2"

	"github.com/cachenet/cachenet/internal/spec"
)

func init() {
	distributions.Add(spec.Info{
		Name:    "uniform",
		Summary: "Every object is equally popular",
	}, func(catalog uint64, _ spec.Values) sampler { return uniform{catalog} })
}

type uniform struct{ catalog uint64 }

func (u uniform) draw(rng *rand.Rand) uint64 { return 1 + rng.Uint64N(u.catalog) }

func (uniform) upTo(rank uint64) float64 { return float64(rank) }
