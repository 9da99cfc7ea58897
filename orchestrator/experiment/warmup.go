package experiment

import (
	"fmt"
	"time"
)

// firstRound is the objects with which an automatic warm-up is planned.
const firstRound = 10_000

// AutoWarmup reports whether the warm-up goes on until the caches have settled. Giving
// Warmup another value turns that off.
func (w *Workload) AutoWarmup() bool { return w.autoWarmup && w.Warmup == firstRound }

// WithWarmup returns the settings with a warm-up of exactly so many objects, if they allow one.
func (s Settings) WithWarmup(objects int) (*Settings, error) {
	s.Workload.Warmup, s.Workload.autoWarmup = objects, false
	return &s, s.check()
}

// MostWarmup returns the most objects that an automatic warm-up may ask for.
func (w *Workload) MostWarmup() int {
	return int(max(1, min(float64(w.warmupLimit/w.Chunks), w.Rate*float64(longest/time.Second))))
}

// WarmsInSimulator reports whether the warm-up is asked to run in the simulator.
func (w *Workload) WarmsInSimulator() bool {
	return w.warmupOn == "sim" || w.warmupOn == "auto" && w.AutoWarmup()
}

var warmupCount = whole[int](0, 1e10)

var warmupField = field[Settings]{
	form: orAuto(warmupCount).form,
	read: func(s *Settings, v value) error {
		text, err := v.text()
		w := &s.Workload
		if w.autoWarmup, w.Warmup = text == "auto", firstRound; err != nil || w.autoWarmup {
			return err
		}
		if w.Warmup, err = warmupCount.parse(text); err != nil {
			return fmt.Errorf("%w; give a number of objects, or auto", err)
		}
		return nil
	},
	write: func(s *Settings) any {
		if s.Workload.autoWarmup {
			return "auto"
		}
		return s.Workload.Warmup
	},
}
