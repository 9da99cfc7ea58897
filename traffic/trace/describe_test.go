package trace

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestADescriptionCountsEachObjectOnceAtItsLargest(t *testing.T) {
	tr, err := check(t, "object,size\na,1000\nb,0\na,2049\nc,1024\na,5\n", "")
	if err != nil {
		t.Fatal(err)
	}
	for chunkSize, want := range map[int]string{1024: "{5 3 2 3073 5 NaN}", 100: "{5 3 2 3073 33 NaN}"} {
		if d, err := tr.Describe(t.Context(), chunkSize); err != nil || fmt.Sprint(d) != want {
			t.Errorf("got %v, %v; want %s", d, err, want)
		}
	}
}

func TestTheZipfExponentOfASampleIsFound(t *testing.T) {
	for _, alpha := range []float64{0.6, 0.8, 1.2} {
		sums, sum := make([]float64, 20_000), 0.0
		for i := range sums {
			sum += math.Pow(float64(i+1), -alpha)
			sums[i] = sum
		}
		requests, random := make([]int, len(sums)), rand.New(rand.NewPCG(1, 2))
		for range 100_000 {
			i, _ := slices.BinarySearch(sums, sum*random.Float64())
			requests[i]++
		}
		objectsWith := map[int]int{}
		for _, n := range requests {
			objectsWith[n]++
		}
		if got := fitZipf(objectsWith); math.Abs(got-alpha) > 0.03 {
			t.Errorf("got %.3f, want %v", got, alpha)
		}
	}
}
