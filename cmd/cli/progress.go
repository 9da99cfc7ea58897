package cli

import (
	"fmt"
	"syscall"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"

	"github.com/cachenet/cachenet/internal/sanitize"
	"github.com/cachenet/cachenet/results"
)

const (
	barSteps    = 10_000
	labelWidth  = 36
	redrawPause = 200 * time.Millisecond
	mostBacklog = 16 << 20 // bytes of notes that may wait for a reader
)

// progress shows how an experiment is going: on a terminal as a bar with the time
// left, and elsewhere as a line for each run. Its writes may fail unheeded.
type progress struct {
	out      *output
	terminal bool
	runs     int
	bar      *progressbar.ProgressBar // nil until there is progress to show
	drawn    time.Time
	skipping bool // notes, until the reader catches up
}

func newProgress(out *output, runs int) *progress {
	return &progress{out: out, terminal: term.IsTerminal(syscall.Stderr), runs: runs}
}

func (p *progress) advance(share float64, doing string) {
	// The bar's own throttle would let the label through, and hold the share back.
	if !p.terminal || time.Since(p.drawn) < redrawPause || p.out.backlog() > 0 {
		return
	}
	p.drawn = time.Now()
	if p.bar == nil {
		p.bar = progressbar.NewOptions(barSteps,
			progressbar.OptionSetWriter(p.out.stderr),
			progressbar.OptionSetWidth(20),
			progressbar.OptionSetPredictTime(true),
		)
	}
	p.bar.Describe(fmt.Sprintf("%-*.*s", labelWidth, labelWidth, sanitize.Text(doing)))
	_ = p.bar.Set(min(int(share*barSteps), barSteps-1))
}

func (p *progress) note(text string) {
	full := p.out.backlog() > mostBacklog
	if full && p.skipping {
		return
	}
	if p.skipping = full; full {
		text = "some lines are left out here, since they were not being read"
	}
	p.close()
	fmt.Fprintln(p.out.stderr, sanitize.Text(text))
}

func (p *progress) finished(r *results.Run, name string) {
	failed := r.Metrics["failed"]
	if p.terminal && !r.Fidelity.Degraded() && failed == 0 {
		return
	}
	p.note(fmt.Sprintf("run %d of %d, %s: %s", r.Number, p.runs, name, r.Fidelity.Verdict))
	for _, reason := range r.Fidelity.Reasons {
		p.note("  " + reason.Text)
	}
	if failed > 0 {
		p.note(fmt.Sprintf("  %.0f of %.0f requests outlasted workload.timeout and its retries; hit ratio, hops and latency leave them out",
			failed, r.Metrics["requests"]))
	}
	if stall := r.Fidelity.StallMs; stall > 0 {
		p.note(fmt.Sprintf("  the host stalled for about %.0f ms, and otherwise kept up", stall))
	}
}

// close clears the bar from the screen, until it next advances.
func (p *progress) close() {
	if p.bar != nil {
		_ = p.bar.Clear()
	}
}
