package cli

import (
	"cmp"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/cachenet/cachenet/internal/disk"
	"github.com/cachenet/cachenet/internal/words"
	"github.com/cachenet/cachenet/orchestrator"
	"github.com/cachenet/cachenet/orchestrator/experiment"
	"github.com/cachenet/cachenet/results"
)

// adviseRedo returns the lines that say how to repeat the degraded runs, or "" if there
// are none. A simulated run is left out, since it would come out the same.
func adviseRedo(c *cli.Context, where *cluster, e *experiment.Experiment, outcome *orchestrator.Outcome) string {
	degraded := slices.DeleteFunc(slices.Clone(outcome.Runs), func(r *results.Run) bool {
		return !r.Fidelity.Degraded() || r.Backend == "sim" || r.Number > len(e.Runs)
	})
	if len(degraded) == 0 {
		return ""
	}
	file := filepath.Join(outcome.Folder, results.ExperimentFile)
	if strings.HasPrefix(file, "-") {
		file = "./" + file
	}
	command := []string{os.Args[0], "run", file, "--redo"}
	if _, _, found := disk.SudoUser(); found {
		command = slices.Insert(command, 0, "sudo")
	}
	saved, _ := os.ReadFile(file) // it only shortens the command
	for _, s := range redoPace(e, degraded, c.Bool("redo")) {
		if !strings.Contains(string(saved), "\n"+s.Key+": "+s.Value+"\n") {
			command = append(command, "--set", s.Key+"="+s.Value)
		}
	}
	if c.IsSet("rank-by") {
		command = append(command, "--rank-by", e.RankBy)
	}
	if c.Bool("strict") {
		command = append(command, "--strict")
	}
	lead := "To repeat " + words.Count(len(degraded), "degraded run")
	if missing := len(e.Runs) - len(outcome.Runs); missing > 0 {
		lead += " and make " + words.Count(missing, "missing run")
	}
	if sweeps(e, "speedup") {
		lead += ", with the same speedups since those are swept"
	}
	return fmt.Sprintf("\n%s:\n  %s\n", lead, words.Command(append(command, where.args()...)))
}

// redoPace returns the workers and the speedup with which the host should hold all of the
// degraded runs. A key that is swept names a scenario, so it must stay.
func redoPace(e *experiment.Experiment, degraded []*results.Run, repeated bool) (pace []results.Setting) {
	// Workers help where many processes keep the cores busy with waking up. See docs/performance.md.
	const busy, nodesPerCore, workersGain = 0.4, 30, 5
	mayShare := !sweeps(e, "workers") && !slices.ContainsFunc(e.Runs, func(r *experiment.Run) bool { return r.Backend == "docker" })
	speedup, share := math.Inf(1), false
	for _, r := range degraded {
		safe := cmp.Or(r.Fidelity.SuggestedSpeedup, r.Speedup)
		switch {
		case r.Fidelity.StallMs > 0 && repeated: // so the stall does not pass
			safe = results.RoundSpeedup(r.Speedup / 2)
		case mayShare && r.Workers == 0 && r.Nodes > nodesPerCore*r.Host.Cores && r.Fidelity.CPUShare > busy:
			share, safe = true, min(results.RoundSpeedup(workersGain*safe), r.Speedup)
		}
		speedup, share = min(speedup, safe), share || r.Workers > 0
	}
	switch given := e.Runs[0].Workers; {
	case mayShare && given > 0:
		pace = append(pace, results.Setting{Key: "workers", Value: fmt.Sprint(given)})
	case mayShare && share:
		pace = append(pace, results.Setting{Key: "workers", Value: "cores"})
	}
	if !sweeps(e, "speedup") {
		pace = append(pace, results.Setting{Key: "speedup", Value: fmt.Sprint(speedup)})
	}
	return pace
}

func sweeps(e *experiment.Experiment, key string) bool {
	return slices.ContainsFunc(e.Runs[0].Swept, func(s results.Setting) bool { return s.Key == key })
}
