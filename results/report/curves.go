package report

import (
	"fmt"
	"slices"

	"github.com/cachenet/cachenet/internal/disk"
	"github.com/cachenet/cachenet/results/report/internal/chart"
)

// curve is a kind of figure that is drawn from one of each run's tables, with a line
// for each policy and its seeds pooled.
type curve struct {
	name, caption string
	file          string
	x, y          string // columns of the figure's CSV; x is one of the table's too
	xAxis, yAxis  chart.Axis
	join          chart.Join
	points        pooling
}

var (
	hopAxis   = chart.Axis{Label: "Distance from the consumer (hops)", Whole: true}
	levelAxis = chart.Axis{Label: "Level of the router (1 is the top)", Whole: true}
	timeAxis  = chart.Axis{Label: "Time (s)", Zero: true}
	hitsAxis  = chart.Axis{Label: "Hits per request", Zero: true}
	evictAxis = chart.Axis{Label: "Evictions per request", Zero: true}
)

var curveSections = []struct {
	title, note string
	curves      []curve
}{
	{"Where caches work", "A hop is counted along each request's own path, so one router may work at several.", []curve{
		{"hits-by-hop", "Hits by distance from the consumer", "hops.csv", "hop", "hits_per_request", hopAxis, hitsAxis, chart.Straight, perRequest("hits")},
		{"evictions-by-hop", "Evictions by distance from the consumer", "hops.csv", "hop", "evictions_per_request", hopAxis, evictAxis, chart.Straight, perRequest("evictions")},
		{"hits-by-level", "Hits by level", "levels.csv", "level", "hits_per_request", levelAxis, hitsAxis, chart.Straight, perRequest("hits")},
	}},
	{"Latency and time", "Time 0 is the start of counting. Under steady demand, a line that still climbs or falls needed a longer warm-up.", []curve{
		{deliveries, "Deliveries over time", "timeline.csv", "time_s", "delivered_per_s",
			timeAxis, chart.Axis{Label: "Delivered (chunks/s)", Zero: true}, chart.Straight, perSecond("delivered")},
		{"latency", "Distribution of latency", "latency.csv", "latency_ms", "share_at_most",
			chart.Axis{Label: "Latency (ms)"}, chart.Axis{Label: "Share of satisfied requests", Zero: true}, chart.Steps, distribution},
		{"hit_ratio-by-time", "Hit ratio over time", "timeline.csv", "time_s", hitRatio.name,
			timeAxis, chart.Axis{Label: hitRatio.label, Zero: true}, chart.Straight, overTime(hitRatio.name, "satisfied")},
		{"latency-by-time", "Mean latency over time", "timeline.csv", "time_s", meanLatency.name,
			timeAxis, chart.Axis{Label: meanLatency.label}, chart.Straight, overTime(meanLatency.name, "satisfied")},
		{"watch-caches", "Caches that hold the watched object", watchFile, "time_s", "caches",
			timeAxis, chart.Axis{Label: "Caches with a copy", Zero: true}, chart.Straight, overTime("caches", "")},
		{watchHits, "Hits on the watched object", watchFile, "time_s", "hits",
			timeAxis, chart.Axis{Label: "Hits per interval", Zero: true}, chart.Straight, overTime("hits", "")},
	}},
}

const (
	watchFile  = "watch.csv"         // the one table that a run may lack
	watchHits  = "watch-hits"        // the one figure that counts per interval
	deliveries = "delivered-by-time" // the figure that shows outages; without events it repeats the request rate
)

func (s *study) curveSections(sc *scenario) (sections []section) {
	for _, kind := range curveSections {
		made := section{Title: kind.title, Note: kind.note}
		for _, c := range kind.curves {
			if r := sc.Entries[0].Runs[0]; c.file == watchFile && !disk.Exists(r.file(watchFile)) || c.name == deliveries && len(r.Events) == 0 {
				continue
			}
			f, err := s.curveFigure(sc, c)
			if err != nil {
				s.leaveOut("A scenario's figures from %s: %v.", c.file, err)
			} else if f != nil {
				made.Figures = append(made.Figures, f)
			}
		}
		if made.Figures != nil {
			sections = append(sections, made)
		}
	}
	return sections
}

// curveFigure returns nil if there is nothing to show but zeros.
func (s *study) curveFigure(sc *scenario, c curve) (*figure, error) {
	inLegend := func(a, b *entry) int { return legendOrder(a.Runs[0].Policy, b.Runs[0].Policy) }
	entries, tables := slices.SortedStableFunc(slices.Values(sc.Entries), inLegend), map[*entry][]*table{}
	intervals := map[float64]bool{}
	for _, e := range entries {
		for _, r := range e.Runs {
			t, err := readTable(r.file(c.file), c.x)
			if err != nil {
				return nil, err
			}
			tables[e], intervals[intervalOf(t, c.x)] = append(tables[e], t), true
		}
	}
	if c.name == watchHits && len(intervals) > 1 {
		c.y, c.yAxis.Label, c.points = "hits_per_s", "Hits per second", perSecond("hits")
	}
	drawing := &chart.Lines{X: c.xAxis, Y: c.yAxis, Join: c.join}
	rows, informs := [][]any{{c.x, "policy", c.y}}, false
	for _, e := range entries {
		points := c.points(c.x, e.Runs, tables[e])
		drawing.Series = append(drawing.Series, chart.Series{Name: e.Name, Style: e.Runs[0].Policy.lineStyle(), Points: points})
		for _, p := range points {
			rows, informs = append(rows, []any{p.X, e.Name, p.Y}), informs || p.Y > 0
		}
	}
	if !informs {
		return nil, nil
	}
	if r := sc.Entries[0].Runs[0]; c.xAxis == timeAxis && len(r.Events) > 0 {
		c.caption += fmt.Sprintf(", with the events of run %s", r.ID)
		for _, e := range r.Events {
			drawing.Marks = append(drawing.Marks, chart.Mark{X: e.Time, Label: e.Text})
		}
	}
	return s.addFor(sc, c.name, c.caption, drawing, rows), nil
}
