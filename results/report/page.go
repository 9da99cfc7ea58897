package report

import (
	"bytes"
	"embed"
	"fmt"
	"html/template"
	"slices"
	"strings"

	"github.com/cachenet/cachenet/internal/words"
	"github.com/cachenet/cachenet/results/internal/compare"
	"github.com/cachenet/cachenet/results/internal/ranking"
)

//go:embed page
var pageFiles embed.FS

// page is what page/report.html shows.
type page struct {
	Study    *study
	Title    string
	Facts    []string
	Finding  string
	Caveats  []string
	Notes    []string
	Fidelity fidelity

	Scenarios []*scenario
	Panels    []panel
	Atlas     *atlas
	Twins     []*figure

	Runs  []*run
	Hosts []string
}

// fidelity is the verdict on all the runs.
type fidelity struct {
	Runs, Emulated, Degraded int
	Examples                 []*run
	Failed                   float64
}

// page makes every section, and with them the study's figures.
func (s *study) page() *page {
	const examples = 3
	degraded := degradedOf(s.runs)
	unsettled, warmupNotes := ranking.Steadiness(s.runs, (*run).describe)
	p := &page{
		Study:   s,
		Title:   strings.Join(distinct(s.runs, func(r *run) string { return r.source.keys["name"] }), " + "),
		Facts:   s.facts(),
		Finding: s.finding(),
		Caveats: slices.Concat(unsettled, ranking.Bounded(s.runs, (*run).describe), s.caveats),
		Notes:   append(warmupNotes, ranking.OptimumNotes(s.runs, (*run).describe)...),
		Fidelity: fidelity{
			Runs: len(s.runs), Degraded: len(degraded), Examples: degraded[:min(examples, len(degraded))], Failed: total(s.runs, "failed"),
			Emulated: len(filter(s.runs, func(r *run) bool { return r.Backend != "sim" })),
		},
		Runs:  s.runs[:min(len(s.runs), maxRows)],
		Hosts: distinct(s.runs, describeHost),
	}
	if slices.ContainsFunc(s.scenarios, (*scenario).Untested) {
		p.Caveats = append(p.Caveats, "A policy with one seed has no confidence interval, and its rank may be due to random noise. Set repeat to 3 or more.")
	}
	p.Scenarios = s.shownScenarios()
	p.Panels, p.Twins = s.panels(), s.twinFigures()
	if len(s.runs) > maxRows {
		s.leaveOut("The table of runs ends after %d; summary.csv has them all.", maxRows)
	}
	if slices.ContainsFunc(s.Standings, func(p *policy) bool { return p.muted }) {
		s.leaveOut("Legends name the baseline and the best other policies, %d in all. The rest are thin grey lines, and named in each figure's CSV.", maxLines)
	}
	p.Atlas = s.atlas()
	return p
}

// LeftOut lists what the report lacks, once its figures are saved.
func (p *page) LeftOut() []string {
	const most = 20
	notes := p.Study.leftOut
	if len(notes) > most {
		notes = append(notes[:most:most], fmt.Sprintf("And %d more.", len(notes)-most))
	}
	return slices.Concat(missingGlyphs(p.Study.figures), notes)
}

// shownScenarios returns those whose ranking is on the page, with their figures made.
func (s *study) shownScenarios() (shown []*scenario) {
	rows := 0
	for _, sc := range s.scenarios {
		if rows += len(sc.Entries); sc.charted || rows <= maxRows {
			shown = append(shown, sc)
		}
		if sc.charted {
			sc.Figures, sc.Sections = s.rankingFigures(sc), append(s.customSections(sc), s.curveSections(sc)...)
			if sc.ShowsOptimum() {
				sc.Figures = append(sc.Figures, s.optimumFigure(sc))
			}
		}
	}
	if len(shown) < len(s.scenarios) {
		s.leaveOut("The rankings of %d scenarios; comparison.csv has them all.", len(s.scenarios)-len(shown))
	}
	return shown
}

func (s *study) facts() []string {
	facts := []string{words.Count(len(s.runs), "run"), words.Count(len(s.policies), "policy")}
	if len(s.scenarios) > 1 {
		facts = append(facts, words.Count(len(s.scenarios), "scenario"))
	}
	return append(facts,
		words.Count(len(distinct(s.runs, func(r *run) string { return fmt.Sprint(r.Seed) })), "seed"),
		"backend "+words.List(distinct(s.runs, func(r *run) string { return r.Backend })),
		words.List(distinct(s.runs, func(r *run) string { return r.Topology })))
}

func describeHost(r *run) string {
	h := r.Host
	cores := words.Count(h.Cores, "core")
	if h.CPUQuota > 0 {
		cores += fmt.Sprintf(" with a CPU quota of %.4g", h.CPUQuota)
	}
	return fmt.Sprintf("cachenet %s on %s: %s, kernel %s, %s, %s", r.Version, h.Name, h.System, h.Kernel, h.CPU, cores)
}

// cell gives the template an estimate in two parts.
func cell(e compare.Estimate, layout string) [2]string {
	return [2]string{number(e.Mean, layout), margin(e, layout)}
}

// inline returns one of the page's own files, which the template may trust.
func inline[T template.JS | template.CSS](name string) (T, error) {
	text, err := pageFiles.ReadFile("page/" + name)
	return T(text), err
}

func (p *page) render() ([]byte, error) {
	t, err := template.New("").Funcs(template.FuncMap{
		"number": number, "cell": cell, "count": words.Count, "heading": heading, "degraded": degradedOf, "total": total,
		"signed": func(layout string) string { return "%+" + layout[1:] },
		"script": inline[template.JS], "style": inline[template.CSS],
	}).ParseFS(pageFiles, "page/*.html")
	if err != nil {
		return nil, err
	}
	var b bytes.Buffer
	err = t.ExecuteTemplate(&b, "report.html", p)
	return b.Bytes(), err
}
