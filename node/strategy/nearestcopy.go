package strategy

import "github.com/cachenet/cachenet/node/policy"

// The parameters of a strategy that embeds nearestCopy.
var (
	keepParam = policy.OneOf("keep", []string{"lce", "lcd"}, "which routers store the Data on its way back: all, or the first cache below the serving node")
	tieParam  = policy.OneOf("tie", []string{"origin", "cache"}, "who serves when a copy off the path is exactly as near as the origin; this project's option")
)

// nearestCopy is what nrr and flood share.
type nearestCopy struct {
	Base
	everywhere, cacheWinsTie bool
}

func newNearestCopy(v policy.Values) nearestCopy {
	return nearestCopy{everywhere: v.Text("keep") == "lce", cacheWinsTie: v.Text("tie") == "cache"}
}

func (n nearestCopy) Keep(d *Delivery) bool { return n.everywhere || d.FirstCache }
