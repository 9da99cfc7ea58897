package cli

import (
	"context"
	"fmt"
	"math"
	"os"
	"slices"
	"time"

	"github.com/docker/go-units"
	"github.com/urfave/cli/v2"

	"github.com/cachenet/cachenet/internal/sanitize"
	"github.com/cachenet/cachenet/internal/words"
	"github.com/cachenet/cachenet/orchestrator"
	"github.com/cachenet/cachenet/orchestrator/experiment"
)

func checkCommand() *cli.Command {
	keys := new(overrides)
	return &cli.Command{
		Name:      "check",
		Usage:     "validate an experiment, and print its networks, runs, time and memory",
		ArgsUsage: "[FILE]",
		Flags:     keys.flags(),
		Before:    keys.rootless,
		Action: abandonable(func(c *cli.Context) error {
			began := time.Now()
			e, err := keys.load(c)
			if err != nil {
				return err
			}
			loading := time.Since(began)
			forecast, err := orchestrator.Check(c.Context, e)
			if err != nil {
				return err
			}
			described, err := describeTraces(c.Context, e)
			if err == nil {
				forecast.Seconds += loading.Seconds()
				forecast.Traces = append(forecast.Traces, described...)
				printForecast(e, forecast)
			}
			return err
		}),
	}
}

func printForecast(e *experiment.Experiment, f *orchestrator.Forecast) {
	const shown = 20
	line := func(format string, args ...any) { fmt.Println(sanitize.Text(fmt.Sprintf(format, args...))) }
	for _, n := range f.Networks {
		line("network  %s: %s", n.Topology, n.Summary)
		for _, note := range n.Notes {
			line("         %s", note)
		}
	}
	for _, note := range f.Traces {
		line("trace    %s", note)
	}
	line("runs     %d", len(e.Runs))
	for _, r := range e.Runs[:min(len(e.Runs), shown)] {
		line("%8d %s on %s", r.Number, r, r.Backend)
	}
	if len(e.Runs) > shown {
		line("         and %d more", len(e.Runs)-shown)
	}
	caveat := ""
	if slices.ContainsFunc(e.Runs, func(r *experiment.Run) bool { return r.Speedup == 0 }) {
		caveat = " at speedup 1"
	}
	estimate := func(text string, doubts []string) {
		if len(doubts) > 0 {
			text += ", but it cannot be known:"
		}
		line("%s", text)
		for _, doubt := range doubts {
			line("         %s", doubt)
		}
	}
	estimate(fmt.Sprintf("time     about %v%s", time.Duration(min(max(math.Round(f.Seconds), 1), 1e9))*time.Second, caveat), f.TimeDoubts)
	estimate(fmt.Sprintf("memory   about %.0f MiB", math.Ceil(f.Peak/(1<<20))), f.MemoryDoubts)
	if f.Obstacle != nil {
		fmt.Fprintln(os.Stderr, "warning:", sanitize.Text(f.Obstacle.Error()))
	}
}

// describeTraces says what each trace asks for. That takes another pass over it, which run saves.
func describeTraces(ctx context.Context, e *experiment.Experiment) (lines []string, _ error) {
	for _, r := range e.Runs {
		w := &r.Workload
		if w.Trace == nil || w.Trace.Sample.Share > 0 && r.Seed != e.Runs[0].Seed { // one seed's sample stands for all
			continue
		}
		d, err := w.Trace.Describe(ctx, w.ChunkSize)
		if err != nil {
			return nil, err
		}
		footprint := fmt.Sprintf("%s in %s", units.HumanSize(d.Bytes), words.Count(d.Chunks, "chunk"))
		if !w.Trace.Sized {
			footprint = words.Count(d.Objects*w.Chunks, "chunk")
		}
		zipf := fmt.Sprintf("Zipf exponent %.2f", d.Zipf)
		if math.IsNaN(d.Zipf) {
			zipf = "too few popular objects for a Zipf exponent"
		}
		line := fmt.Sprintf("%s: %s, %s (%.0f%%), footprint %s, %s", w.Trace.Name(), words.Count(d.Objects, "object"),
			words.Count(d.OneTimers, "one-timer"), 100*float64(d.OneTimers)/float64(d.Objects), footprint, zipf)
		if !slices.Contains(lines, line) {
			lines = append(lines, line)
		}
	}
	return lines, nil
}
