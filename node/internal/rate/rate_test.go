package rate

import (
	"math"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/cachenet/cachenet/node/store"
)

func TestTheRateBlendsTwoWindows(t *testing.T) {
	m := NewMeter(time.Second, 10)
	for range 8 {
		m.Count(900*time.Millisecond, 1)
	}
	// One request now, and three quarters of the eight before.
	if got := m.Count(1250*time.Millisecond, 1); got != 7 {
		t.Errorf("the rate is %v, want 7", got)
	}
	if got := [2]float64{m.Rate(2500*time.Millisecond, 1), m.Rate(3*time.Second, 1)}; got != [2]float64{0.5, 0} {
		t.Errorf("later rates are %v", got)
	}
}

func TestTheMeterStaysBounded(t *testing.T) {
	m := NewMeter(time.Second, 100)
	for key := range store.Key(100_000) {
		now := time.Duration(key) * time.Millisecond
		m.Count(now, 1<<60)
		m.Count(now, key)
		if entries, _ := m.Table(); entries > 400 {
			t.Fatalf("%d entries", entries)
		}
	}
	if got := m.Rate(100*time.Second, 1<<60); got != 1000 {
		t.Errorf("the popular chunk's rate is %v, want 1000", got)
	}
}

func TestTheRankingAgreesWithAScan(t *testing.T) {
	for seed := range uint64(30) {
		rng := rand.New(rand.NewPCG(seed, 1))
		r, reference := NewRanking(NewMeter(time.Second, 1000)), NewMeter(time.Second, 1000)
		weights, used := map[store.Key]float64{}, map[store.Key]int{}
		var now time.Duration
		for step := range 5000 {
			now += time.Duration(rng.ExpFloat64() * float64(1+seed*seed) * 1e5)
			switch key, action := store.Key(rng.IntN(1+rng.IntN(40))), rng.IntN(10); {
			case action == 0:
				r.Remove(key)
				delete(weights, key)
			case action < 3 && weights[key] == 0:
				weights[key], used[key] = float64(1+rng.IntN(4)), step
				r.Add(now, key, weights[key])
			case action < 9:
				r.Count(now, key)
				reference.Count(now, key)
				used[key] = step
			case len(weights) > 0:
				got, worth := r.Least(now)
				if math.Abs(worth-reference.Rate(now, got)*weights[got]) > 1e-9 || weights[got] == 0 {
					t.Fatalf("seed %d: chunk %d is said to be worth %v", seed, got, worth)
				}
				mean := r.Mean(now)
				for other, weight := range weights {
					mean -= reference.Rate(now, other) / float64(len(weights))
					if w := reference.Rate(now, other) * weight; w < worth-1e-9 || (w == 0 && used[other] < used[got]) {
						t.Fatalf("seed %d: chunk %d is worth %v, but %d at %v was chosen", seed, other, w, got, worth)
					}
				}
				if math.Abs(mean) > 1e-9 {
					t.Fatalf("seed %d: the mean rate is off by %v", seed, mean)
				}
			}
		}
	}
}
