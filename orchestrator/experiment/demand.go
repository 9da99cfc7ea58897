package experiment

import (
	"errors"
	"fmt"
	"slices"
	"time"
)

// findStrategy returns the error that refuse has for the strategy of any router.
func (s *Settings) findStrategy(refuse func(name, text string) error) error {
	for _, o := range s.Cache.Nodes {
		if o.Strategy == nil {
			continue
		}
		if err := refuse(o.Strategy.Name(), o.Strategy.String()); err != nil {
			return o.Blame(err)
		}
	}
	if err := refuse(s.Cache.Strategy.Name(), s.Cache.Strategy.String()); err != nil {
		return s.Blame("cache.strategy", err)
	}
	return nil
}

// refuseStaticTop refuses static without a list of objects, which keeps the lowest numbers.
func (s *Settings) refuseStaticTop(why string) error {
	return s.findStrategy(func(_, text string) error {
		if text != "static" {
			return nil
		}
		return errors.New("static " + why + "; list the objects, as in static,objects=1-20")
	})
}

// checkRegions refuses regions that would not differ.
func (s *Settings) checkRegions() error {
	w := &s.Workload
	if i := slices.IndexFunc(w.Consumers, func(o ConsumerOverride) bool { return o.Region != nil && *o.Region > w.Regions }); i >= 0 {
		o := w.Consumers[i]
		return o.Blame(fmt.Errorf("%q: there is no region %d, since workload.regions is %d", o.Node, *o.Region, w.Regions))
	}
	region := w.Region(1)
	switch {
	case region == nil:
		return nil
	case region.Ranks(uint64(w.Catalog)) < 2:
		return s.Blame("workload.regional_share", fmt.Errorf("that share of %d objects leaves no two to trade ranks; raise it, or give 0%%", w.Catalog))
	}
	return s.refuseStaticTop("cannot tell the most popular objects, which differ by region")
}

// checkFreshness refuses a limit that some routers would not keep to.
func (s *Settings) checkFreshness() error {
	switch w := &s.Workload; {
	case w.Freshness > longest:
		return s.Blame("workload.freshness", errors.New("that is over 20 years; give unlimited"))
	case w.Freshness > 0 && len(s.Commands) > 0:
		return s.Blame("workload.freshness", errors.New("only cachenet's routers keep to it, and commands would serve stale chunks; remove one of the keys"))
	}
	return nil
}

// checkLifetime refuses what rests on a fixed catalog, if objects come and go.
func (s *Settings) checkLifetime() error {
	w := &s.Workload
	if w.Lifetime == 0 {
		return nil
	}
	const mostObjects = 1e18 // a trace keeps the numbers from there on for names
	objects := w.Warmup
	if w.AutoWarmup() {
		objects = w.MostWarmup()
	}
	fixed := errors.New("cannot apply: with workload.lifetime, objects come and go and no number keeps its rank; remove one of the keys")
	switch span := max(w.span(objects), w.span(w.Requests), 24*time.Hour); { // a live network runs for a day
	case w.Lifetime > longest:
		return s.Blame("workload.lifetime", errors.New("that is over 20 years; give unlimited"))
	case w.ShotNoise(0).LastObject(uint64(w.Catalog), span) >= mostObjects:
		return s.Blame("workload.lifetime", errors.New("more objects would be born than can be numbered; lengthen it, or lower workload.catalog"))
	case w.swapShare > 0:
		return s.Blame("workload.swap_share", fixed)
	case w.flashShare > 0:
		return s.Blame("workload.flash_share", fixed)
	case s.watch > 0:
		return s.Blame("watch", fixed)
	case w.AutoWarmup() && (len(s.Commands) > 0 || s.Controlled()):
		return s.Blame("workload.lifetime", errors.New("its automatic warm-up needs a trial run in the simulator, which commands and controllers cannot have; give workload.warmup a count"))
	}
	return s.findStrategy(func(name, _ string) error {
		if name != "static" {
			return nil
		}
		return errors.New("static keeps objects by number, and with workload.lifetime those soon fade; use another strategy")
	})
}
