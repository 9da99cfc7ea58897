package strategy

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/cachenet/cachenet/internal/spec"
	"github.com/cachenet/cachenet/node/policy"
)

func init() {
	Register(policy.Info{
		Name:    "static",
		Summary: "A fixed set of objects is stored when it first passes, and is never replaced",
		Source:  magicPaper + ", fig. 1",
		Params:  []policy.Param{spec.Text("objects", "top", "ranks and ranges such as 1 4 10-20, or top for the most popular that fit")},
		Check: func(v policy.Values) error {
			_, err := parseRanks(v.Text("objects"))
			return err
		},
		Categories: categories(redundant | popularity),
	}, Kind{New: func(r *Router, v policy.Values) Strategy {
		ranks, _ := parseRanks(v.Text("objects")) // Check has passed
		return static{router: r, ranks: ranks}
	}})
}

type static struct {
	Base
	router *Router
	ranks  [][2]uint64 // first and last; nil for the top
}

func (s static) Keep(d *Delivery) bool {
	wanted := slices.ContainsFunc(s.ranks, func(r [2]uint64) bool { return r[0] <= d.Object && d.Object <= r[1] })
	if s.ranks == nil {
		wanted = float64(d.Object-1)*float64(s.router.Chunks)+float64(d.Segment) < float64(s.router.Cache.Cap())
	}
	return wanted && !s.router.Full()
}

func parseRanks(text string) (ranks [][2]uint64, err error) {
	if text == "top" {
		return nil, nil
	}
	ranks = [][2]uint64{}
	for _, field := range strings.Fields(text) {
		from, to, isRange := strings.Cut(field, "-")
		first, err := spec.ParseInt(from, 0, math.MaxInt)
		last := first
		if err == nil && isRange {
			last, err = spec.ParseInt(to, first, math.MaxInt)
		}
		if err != nil {
			return nil, fmt.Errorf("objects: %w", err)
		}
		ranks = append(ranks, [2]uint64{uint64(first), uint64(last)})
	}
	return ranks, nil
}
