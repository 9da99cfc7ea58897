package plan

import (
	"fmt"
	"time"

	"github.com/cachenet/cachenet/orchestrator/experiment"
	"github.com/cachenet/cachenet/traffic"
)

// Round plans one round of an automatic warm-up: so many objects, from a time in the run
// on. Each number gives other requests. Popularity stands still in it, so that the swaps
// of later phases do not depend on how many rounds there were.
func (n *Network) Round(s *experiment.Settings, number, objects int, from time.Duration) (*Phase, error) {
	w := &s.Workload
	tastes, err := n.Tastes(s)
	if err != nil {
		return nil, err
	}
	p := n.phase(from, time.Duration(float64(objects)/w.Rate*float64(time.Second)))
	n.share(&p, w, tastes, traffic.Demand{Catalog: uint64(w.Catalog), Seed: s.Seed, Phase: fmt.Sprint("warmup round ", number)}, objects)
	return &p, nil
}
