package ranking

import (
	"fmt"
	"slices"
)

// Bound is a limit of this project's that changed what a policy did in a run.
type Bound struct {
	Policy    string `json:"policy"`
	Parameter string `json:"parameter"`
	Limit     int    `json:"limit"`           // the highest among the routers
	Routers   int    `json:"routers"`         // that reached it
	Fixed     bool   `json:"fixed,omitempty"` // Parameter only names it, and cannot be set
}

// Bounded returns a warning for each bound that some of the runs reached.
func Bounded[R any](runs []R, describe func(R) Run) (warnings []string) {
	type group struct {
		Bound
		runs []Run
	}
	var groups []group
	for _, record := range runs {
		r := describe(record)
		for _, b := range r.Bounds {
			i := slices.IndexFunc(groups, func(g group) bool { return g.Policy == b.Policy && g.Parameter == b.Parameter })
			if i < 0 {
				i, groups = len(groups), append(groups, group{Bound: b})
			}
			groups[i].Limit, groups[i].runs = max(groups[i].Limit, b.Limit), append(groups[i].runs, r)
		}
	}
	for _, g := range groups {
		remedy := fmt.Sprintf("Raise %s's parameter %s above %d.", g.Policy, g.Parameter, g.Limit)
		if g.Fixed {
			remedy = fmt.Sprintf("No parameter raises its limit of %d.", g.Limit)
		}
		warnings = append(warnings, fmt.Sprintf("The bound on %s's %s was reached in %s, so the results may not be the policy's own. %s",
			g.Policy, g.Parameter, which(g.runs, len(runs)), remedy))
	}
	return warnings
}
