package traffic

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"sort"
	"strings"

	"github.com/cachenet/cachenet/internal/spec"
)

func init() {
	distributions.Add(spec.Info{
		Name:    "weights",
		Summary: "The first objects are requested in the given proportions, and no others",
		Params:  []spec.Param{spec.Text("of", "1", "a weight for each rank of the catalog, such as 100 60")},
		Check: func(v spec.Values) error {
			_, err := parseWeights(v.Text("of"))
			return err
		},
	}, func(_ uint64, v spec.Values) sampler {
		w, _ := parseWeights(v.Text("of")) // Check has passed
		return w
	})
}

// weights holds the running sums of the ranks' weights.
type weights []float64

func parseWeights(text string) (sums weights, err error) {
	var sum float64
	for _, field := range strings.Fields(text) {
		w, err := spec.ParseFloat(field, 0, 1e100)
		if err != nil {
			return nil, fmt.Errorf("of: %w", err)
		}
		sum += w
		sums = append(sums, sum)
	}
	if sum == 0 {
		return nil, errors.New("of: give at least one weight above zero")
	}
	return sums, nil
}

func (w weights) draw(rng *rand.Rand) uint64 {
	x := min(rng.Float64()*w[len(w)-1], math.Nextafter(w[len(w)-1], 0))
	return 1 + uint64(sort.Search(len(w)-1, func(i int) bool { return w[i] > x }))
}

func (w weights) upTo(rank uint64) float64 { return w[min(rank, uint64(len(w)))-1] }
