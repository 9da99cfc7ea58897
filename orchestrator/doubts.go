package orchestrator

import (
	"fmt"
	"slices"

	"github.com/cachenet/cachenet/internal/spec"
	"github.com/cachenet/cachenet/node"
	"github.com/cachenet/cachenet/node/strategy"
	"github.com/cachenet/cachenet/orchestrator/experiment"
	"github.com/cachenet/cachenet/orchestrator/internal/plan"
)

// doubts says what may make a forecast wrong by more than a factor of two.
type doubts struct{ ofTime, ofMemory []string }

// steeringOnly are the cooperative strategies whose work is in proportion to the requests.
// The others' depends on how far their messages or searches spread.
var steeringOnly = []string{"breadcrumbs", "cinc", "cls", "cphr", "hash", "mpc", "partition", "tlcc"}

func (c *cost) doubtsOf(p *plan.Setup, s *experiment.Settings) (d doubts) {
	const manyHops, largeCaches = 8, 64 << 20
	w, realtime := &s.Workload, backends[s.Backend].Realtime()
	_, span := w.Spans()
	doubt := func(list *[]string, holds bool, text string) {
		if holds {
			*list = append(*list, text)
		}
	}
	doubt(&d.ofTime, w.AutoWarmup(), fmt.Sprintf("an automatic warm-up lasts until the caches have settled; it is counted as %d objects, and may take %d", expectedWarmup(s), w.MostWarmup()))
	doubt(&d.ofMemory, w.AutoWarmup() && c.caches > largeCaches, "the caches are counted as they may be after the longest automatic warm-up")
	doubt(&d.ofTime, realtime && p.Overloaded(), "queues and retransmissions on overloaded links are not counted")
	doubt(&d.ofTime, realtime && p.DownloadSeconds(w, w.MostChunks()) > span.Seconds()+2*c.download, "the download of an object far above the mean size is not counted")
	doubt(&d.ofTime, !realtime && w.Trace != nil && c.hops > manyHops, "the trace's requests are counted as going half the way to the origin")
	doubt(&d.ofTime, simulates(s) && s.Forwarding == node.Multicast, "the copies of requests that multicast sends are not counted")

	var last plan.Cache
	for _, cache := range p.Caches {
		if cache.Strategy == nil || cache.Strategy == last.Strategy && cache.Replacement == last.Replacement {
			continue
		}
		if last = cache; cache.Replacement != nil {
			d.addScript(cache.Replacement.Info(), s)
		}
		d.addScript(cache.Strategy.Info(), s)
		d.addStrategy(cache.Strategy, s)
	}
	return d
}

func (d *doubts) addScript(policy spec.Info, s *experiment.Settings) {
	if policy.Script == nil {
		return
	}
	if d.ofMemory = addNew(d.ofMemory, "what scripts keep is not counted"); simulates(s) {
		d.ofTime = addNew(d.ofTime, "the work of scripts is not counted")
	}
}

func (d *doubts) addStrategy(choice *strategy.Choice, s *experiment.Settings) {
	spreads := choice.Cooperates() && !slices.Contains(steeringOnly, choice.Name())
	if s.Controlled() {
		d.ofTime = addNew(d.ofTime, "the controller's program is not counted")
	} else if spreads && simulates(s) {
		d.ofTime = addNew(d.ofTime, fmt.Sprintf("the cooperation of %s's routers is not counted, and may take many times as long", choice.Name()))
	}
	if spreads || keepsTables(choice.Info()) {
		d.ofMemory = addNew(d.ofMemory, fmt.Sprintf("the tables of %s are not counted", choice.Name()))
	}
}
