// Package traffic says who asks for what, and when.
//
// It shares an experiment's requests among consumers and generates each one's
// sequence from a seed, in memory that grows with neither the catalog nor the
// number of requests.
package traffic

import (
	"fmt"
	"math/rand/v2"

	"github.com/cachenet/cachenet/internal/spec"
)

// MaxCatalog is the most objects that a catalog may have. Far beyond it, a
// float64 cannot tell neighbouring ranks apart.
const MaxCatalog = 1_000_000_000_000

// sampler draws objects by rank, from 1 to the size of the catalog. It holds no
// state between draws, so it may be shared.
type sampler interface {
	draw(rng *rand.Rand) uint64
	// upTo returns the summed weight of the ranks up to the given one.
	upTo(rank uint64) float64
}

type newSampler func(catalog uint64, v spec.Values) sampler

var distributions spec.Registry[newSampler]

// Kinds describes every popularity distribution.
func Kinds() []spec.Info { return distributions.List() }

// Popularity is a popularity distribution with checked parameters.
type Popularity struct{ choice spec.Choice[newSampler] }

// ParsePopularity reads a choice such as "mzipf,alpha=1.2,q=10".
func ParsePopularity(text string) (Popularity, error) {
	choice, err := distributions.Resolve(text)
	return Popularity{choice}, err
}

// String returns the name and the parameters that differ from their defaults.
func (p Popularity) String() string { return p.choice.String() }

// Full returns the name and every parameter.
func (p Popularity) Full() string { return p.choice.Full() }

// Check refuses a distribution that does not fit a catalog of 1 to MaxCatalog objects.
func (p Popularity) Check(catalog uint64) error {
	if w, ok := p.sampler(catalog).(weights); ok && uint64(len(w)) > catalog {
		return fmt.Errorf("has %d weights for a catalog of %d objects", len(w), catalog)
	}
	return nil
}

// sampler applies the distribution to a catalog. It panics unless that has from 1 to
// MaxCatalog objects.
func (p Popularity) sampler(catalog uint64) sampler {
	if err := checkCatalog(catalog); err != nil {
		panic("traffic: " + err.Error())
	}
	return p.choice.Impl(catalog, p.choice.Values)
}

func checkCatalog(catalog uint64) error {
	if catalog < 1 || catalog > MaxCatalog {
		return fmt.Errorf("catalog: %d is out of range; give 1 to %d objects", catalog, uint64(MaxCatalog))
	}
	return nil
}
