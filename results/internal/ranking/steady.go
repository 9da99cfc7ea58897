package ranking

import (
	"fmt"
	"slices"

	"github.com/cachenet/cachenet/internal/words"
)

func (r Run) coldStart() bool { return r.Warmup != nil && *r.Warmup == 0 && !r.WarmupLimited }

// unsettled reports whether the caches were still changing, and not on purpose.
func (r Run) unsettled() bool { return r.Steady == "no" && !r.coldStart() }

// Steady sums up whether the caches had settled in the policy's runs. It is empty if
// no run says.
func (e *Entry[R]) Steady() string {
	said := map[string]int{}
	for _, r := range e.Runs {
		said[e.table.describe(r).Steady]++
	}
	switch no, yes, all := said["no"], said["yes"], len(e.Runs); {
	case no == all:
		return "no"
	case no > 0:
		return fmt.Sprintf("no (%d of %d)", no, all)
	case yes == all:
		return "yes"
	case yes > 0:
		return fmt.Sprintf("yes (%d unchecked)", all-yes)
	}
	return ""
}

// Unsettled reports whether a run of the policy was warmed up too briefly.
func (e *Entry[R]) Unsettled() bool {
	return slices.ContainsFunc(e.Runs, func(r R) bool { return e.table.describe(r).unsettled() })
}

// Steadiness returns warnings that name the runs which had not settled and say what to
// do, and notes on those of which it was not asked.
func Steadiness[R any](runs []R, describe func(R) Run) (warnings, notes []string) {
	var short, limited, cold, unchecked []Run
	for _, record := range runs {
		switch r := describe(record); {
		case r.coldStart():
			cold = append(cold, r)
		case r.unsettled() && r.WarmupLimited:
			limited = append(limited, r)
		case r.unsettled():
			short = append(short, r)
		case r.Warmup == nil && r.Steady == "":
			unchecked = append(unchecked, r)
		}
	}
	if short != nil {
		warnings = append(warnings, fmt.Sprintf("The caches had not settled in %s, so the ranking may be wrong. Use workload.warmup: auto, or a larger count.", which(short, len(runs))))
	}
	if limited != nil {
		warnings = append(warnings, fmt.Sprintf("The warm-up reached its limit before the caches had settled in %s, so the ranking may be wrong. Raise workload.warmup_limit.", which(limited, len(runs))))
	}
	if cold != nil {
		notes = append(notes, fmt.Sprintf("Cold start: %s had no warm-up.", some(cold, len(runs))))
	}
	if unchecked != nil {
		notes = append(notes, fmt.Sprintf("An earlier version made %s, and did not check that the caches had settled.", some(unchecked, len(runs))))
	}
	return warnings, notes
}

func some(runs []Run, of int) string {
	return fmt.Sprintf("%d of %s", len(runs), words.Count(of, "run"))
}

func which(runs []Run, of int) string {
	var policies, ids []string
	for _, r := range runs {
		if ids = append(ids, r.ID); !slices.Contains(policies, r.Policy) {
			policies = append(policies, r.Policy)
		}
	}
	return fmt.Sprintf("%s (%s: %s %s)", some(runs, of), words.List(policies), words.Noun(len(ids), "run"), words.List(ids))
}
