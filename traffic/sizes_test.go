package traffic

import (
	"math"
	"testing"
	"time"

	"gonum.org/v1/gonum/stat/distuv"
)

func TestSizesFollowTheirDistribution(t *testing.T) {
	const chunkSize, bins = 1000, 40
	for text, below := range map[string]func(float64) float64{
		"uniform,min=5kB,max=40kB":                distuv.Uniform{Min: 4999, Max: 40_000}.CDF,
		"lognormal,median=8kB,sigma=1.5,max=40kB": distuv.LogNormal{Mu: math.Log(8000), Sigma: 1.5}.CDF,
		"pareto,min=2500B,shape=0.9,max=40kB":     distuv.Pareto{Xm: 2500, Alpha: 0.9}.CDF,
	} {
		t.Run(text, func(t *testing.T) {
			counts, weights, mean := make([]float64, bins), make([]float64, bins), 0.0
			for _, r := range requestsOf(t, Demand{Count: 50_000, Span: time.Second, Catalog: 5e8, Popularity: "uniform", Sizes: text, ChunkSize: chunkSize}) {
				if counts[r.Chunks-1]++; r.Padding < 0 || r.Padding >= chunkSize {
					t.Fatalf("%+v", r)
				}
			}
			for i := range weights {
				weights[i] = (below(float64(i+1)*chunkSize) - below(float64(i)*chunkSize)) / below(bins*chunkSize)
				mean += float64(i+1) * weights[i]
			}
			checkFit(t, counts, weights)
			if sizes, _ := ParseSizes(text); math.Abs(sizes.MeanChunks(chunkSize)-mean) > 1e-9 {
				t.Errorf("the mean is %v chunks, want %v", sizes.MeanChunks(chunkSize), mean)
			}
		})
	}
}

func TestAnObjectHasOneSizeForEveryConsumerAndPhase(t *testing.T) {
	d := baseDemand
	d.Sizes, d.ChunkSize = "lognormal", 1024
	requests := requestsOf(t, d)
	d.Consumer, d.Phase = 1, "warmup"
	sizes, distinct := map[uint64]int{}, map[int]bool{}
	for _, r := range append(requests, requestsOf(t, d)...) {
		size := r.Chunks*d.ChunkSize - r.Padding
		if before, seen := sizes[r.Object]; seen && before != size {
			t.Fatalf("object %d has %d bytes, and then %d", r.Object, before, size)
		}
		sizes[r.Object], distinct[size] = size, true
	}
	if len(distinct) < len(sizes)-2 {
		t.Errorf("%d objects have %d sizes", len(sizes), len(distinct))
	}
}
