package orchestrator

import (
	"sync"

	"github.com/cachenet/cachenet/orchestrator/experiment"
	"github.com/cachenet/cachenet/results"
)

// observer adds up the progress of runs that may go on at once, and passes it on.
type observer struct {
	Options

	mu          sync.Mutex
	weights     map[int]float64 // by run: its expected seconds
	done, total float64
}

func (o *observer) note(text string) {
	if o.Note != nil {
		o.Note(text)
	}
}

// noteLocked is note for a run under way, beside which others may be.
func (o *observer) noteLocked(text string) {
	o.mu.Lock()
	defer o.mu.Unlock()
	o.note(text)
}

func (o *observer) finished(record *results.Run, r *experiment.Run) {
	if o.Finished != nil {
		o.Finished(record, r.String())
	}
}

func (o *observer) expect(r *experiment.Run, seconds float64) {
	if o.weights == nil {
		o.weights = map[int]float64{}
	}
	o.weights[r.Number] = seconds
	o.total += seconds
}

// track returns the function that a run reports its share done to.
func (o *observer) track(r *experiment.Run) func(share float64) {
	var reported float64
	doing := r.String()
	return func(share float64) {
		o.mu.Lock()
		defer o.mu.Unlock()
		share = min(max(share, reported), 1)
		o.done += (share - reported) * o.weights[r.Number]
		reported = share
		if o.Progress != nil && o.total > 0 {
			o.Progress(o.done/o.total, doing)
		}
	}
}
