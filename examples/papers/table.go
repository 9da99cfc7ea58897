package main

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/cachenet/cachenet/internal/stats"
	"github.com/cachenet/cachenet/results"
)

// table has a row for each reading of each claim.
func table(claims []claim) string {
	var b strings.Builder
	b.WriteString("| Claim | Paper | At | Ours | Holds? | Runs |\n|---|---|---|---|---|---|\n")
	for _, c := range claims {
		text, paper := c.text, ""
		if c.paper != unstated {
			paper = fmt.Sprint(c.paper, c.unit)
		}
		for i, r := range c.ours {
			mean, margin := stats.Mean(r.values)
			digits := 2
			if math.Abs(mean) >= 10 {
				digits = 1
			}
			source := ""
			if i == 0 {
				source = fmt.Sprintf("`%s`, %d seeds", r.experiment, len(r.values))
			}
			fmt.Fprintf(&b, "| %s | %s | %s | %.*f ± %.*f%s | %s%s | %s |\n",
				text, paper, r.choice, digits, mean, digits, margin, c.unit, c.verdict(mean-margin, mean+margin), caveats(r.runs), source)
			text, paper = "", ""
		}
	}
	return b.String()
}

// caveats counts the runs that cannot be taken at face value. A cold start is not meant to settle.
func caveats(runs []*results.Run) (text string) {
	note := func(word string, applies func(*results.Run) bool) {
		if sound := len(slices.DeleteFunc(slices.Clone(runs), applies)); sound < len(runs) {
			text += fmt.Sprintf(" (%d of %d runs %s)", len(runs)-sound, len(runs), word)
		}
	}
	note("unsettled", func(r *results.Run) bool { return r.Steady == "no" && (r.Warmup == nil || *r.Warmup > 0) })
	note("degraded", func(r *results.Run) bool { return r.Fidelity.Degraded() })
	return text
}
