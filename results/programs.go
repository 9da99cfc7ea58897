package results

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// Programs identifies the programs that made a run, by their SHA-256. The first
// release recorded none.
type Programs struct {
	Cachenet string `json:"cachenet,omitempty"`
	Node     string `json:"cachenet_node,omitempty"` // of an emulated run
	// NodeMismatch is set if cachenet-node was not built with that cachenet, and says what each is.
	NodeMismatch string `json:"node_mismatch,omitempty"`
}

// BuildWarnings says, in sentences, where runs that are compared or pooled may have
// been made by different code.
func BuildWarnings(runs []*Run) (warnings []string) {
	const risk = "A policy may differ between them under one name."
	if list := builds(runs, (*Run).cachenetBuild); len(list) > 1 {
		warnings = append(warnings, fmt.Sprintf("The runs come from %d builds of cachenet: %s. %s", len(list), strings.Join(list, "; "), risk))
	} else if list := builds(runs, func(r *Run) string { return shortHash(r.Programs.Node) }); len(list) > 1 {
		warnings = append(warnings, fmt.Sprintf("The runs come from %d builds of cachenet-node: %s. %s", len(list), strings.Join(list, "; "), risk))
	}
	for _, mismatch := range builds(runs, func(r *Run) string { return r.Programs.NodeMismatch }) {
		warnings = append(warnings, fmt.Sprintf("The routers ran in a cachenet-node of another build than cachenet: %s. Build and install the two together.", mismatch))
	}
	return warnings
}

func (r *Run) cachenetBuild() string {
	return fmt.Sprintf("version %s, %s", r.Version, cmp.Or(shortHash(r.Programs.Cachenet), "no hash recorded"))
}

func shortHash(hash string) string {
	if hash == "" {
		return ""
	}
	return fmt.Sprintf("SHA-256 %.12s", hash)
}

// builds lists the names that runs have, each with its number of runs.
func builds(runs []*Run, name func(*Run) string) (list []string) {
	counts := map[string]int{}
	for _, r := range runs {
		n := name(r)
		if counts[n]++; n != "" && !slices.Contains(list, n) {
			list = append(list, n)
		}
	}
	for i, n := range list {
		list[i] = fmt.Sprintf("%s (%d of %d runs)", n, counts[n], len(runs))
	}
	return list
}
