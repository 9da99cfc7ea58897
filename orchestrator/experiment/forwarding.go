package experiment

import (
	"errors"
	"fmt"

	"github.com/cachenet/cachenet/node"
	"github.com/cachenet/cachenet/node/strategy"
)

// checkForwarding refuses what needs a request to take fewer paths than it may.
func (s *Settings) checkForwarding() error {
	if s.Forwarding == node.Multicast && len(s.Commands) > 0 {
		return s.Blame("forwarding", errors.New("multicast returns duplicate requests with Nacks, which the programs in commands do not get; use best-route, ecmp or random"))
	}
	if err := checkPaths(s.Cache.Strategy, s.Forwarding); err != nil {
		return s.Blame("forwarding", err)
	}
	for _, o := range s.Cache.Nodes {
		if o.Strategy == nil {
			continue
		}
		if err := checkPaths(o.Strategy, s.Forwarding); err != nil {
			return o.Blame(err)
		}
	}
	return nil
}

func checkPaths(c *strategy.Choice, forwarding node.Forwarding) error {
	const refusal = "%s cannot work with %s forwarding, which %s: the strategy %s; leave it out, or set forwarding to %s"
	does := "sends copies of a request along several paths"
	if forwarding == node.Random {
		does = "picks a new path for each request"
	}
	switch {
	case c.FixedPath() != "" && (forwarding == node.Random || forwarding == node.Multicast):
		return fmt.Errorf(refusal, c.Name(), forwarding, does, c.FixedPath(), "best-route or ecmp")
	case c.OnePath() != "" && forwarding == node.Multicast:
		return fmt.Errorf(refusal, c.Name(), forwarding, does, c.OnePath(), "best-route, ecmp or random")
	}
	return nil
}
