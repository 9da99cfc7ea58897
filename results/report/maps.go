package report

import (
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/cachenet/cachenet/results/report/internal/chart"
)

// atlas is what the page needs to draw the runs' networks: the Atlas of page/network.js.
type atlas struct {
	Ramp     []string            `json:"ramp"`
	Columns  map[string][]string `json:"columns"`
	Networks []*network          `json:"networks"`
	Runs     []*runMap           `json:"runs"`

	known  map[string]int // the index of the network with each topology.json
	weight int
}

// runMap is one run's counts on its network. Each node and link has a string with its
// cells of atlas.Columns, parted by commas, which is the shortest form.
type runMap struct {
	Title    string      `json:"title"`
	Scenario int         `json:"scenario"`
	Network  int         `json:"network"`
	Facts    [][2]string `json:"facts"`
	Nodes    []string    `json:"nodes"`
	Links    []string    `json:"links"` // two a link: there and back
	Figure   string      `json:"figure,omitempty"`
}

// mapColumns holds the columns of nodes.csv that a role shows, and those of links.csv.
var mapColumns = map[string][]string{
	"router":            {"lookups", "hits", "writes", "evictions", "aggregated", "cached", "cache_size"},
	"consumer":          {"requests", "failed", "cache_hits", "mean_hops", "latency_mean_ms"},
	"producer":          {"served"},
	"consumer+producer": {"requests", "failed", "cache_hits", "mean_hops", "latency_mean_ms", "served"},
	"link":              {"sent", "data", "lost", "queue_drops"},
}

// atlas maps as many runs as the page has room for: the leaders of the scenarios with
// figures first, then each policy's first seed, then the rest.
func (s *study) atlas() *atlas {
	type candidate struct {
		*run
		sc           *scenario
		urgency, row int // the lowest urgency comes first
	}
	var all []candidate
	for _, sc := range s.scenarios {
		for place, e := range sc.Entries {
			for seed, r := range e.Runs {
				urgency := 2*seed + 1
				if !sc.charted {
					urgency++
				} else if place == 0 && seed == 0 {
					urgency = 0
				}
				all = append(all, candidate{r, sc, urgency, len(all)})
			}
		}
	}
	a := &atlas{Ramp: chart.Ramp(), Columns: mapColumns, known: map[string]int{}}
	a.Runs = make([]*runMap, len(all))
	slices.SortStableFunc(all, func(a, b candidate) int { return a.urgency - b.urgency })
	crowdedOut := 0
	for i, c := range all {
		switch {
		case c.Nodes > maxNodes:
			s.leaveOut("Networks of more than %d nodes are not drawn; their numbers are in nodes.csv and links.csv.", maxNodes)
			continue
		case a.weight > maxMapWeight || i >= maxRows:
			crowdedOut++
			continue
		}
		m, nodes, links, err := a.read(c.run)
		if err != nil {
			s.leaveOut("The network of run %s: %v.", c.ID, err)
			continue
		}
		m.Title, m.Scenario = fmt.Sprintf("%s, seed %d (run %s)", c.Policy.Name, c.Seed, c.ID), c.sc.Number
		if c.urgency == 0 {
			drawing, rows := a.Networks[m.Network].chart(nodes, links)
			caption := "The network under " + m.Title
			if routers := len(filter(a.Networks[m.Network].Nodes, node.routes)); drawing.Labelled() < routers {
				caption += fmt.Sprintf(", with room for the names of %d of its %d routers", drawing.Labelled(), routers)
			}
			m.Figure = s.addFor(c.sc, "network", caption, drawing, rows).Name
		}
		a.Runs[c.row] = m
	}
	if crowdedOut > 0 {
		s.leaveOut("The networks of %d of the %d runs, to keep the page small; each policy's first seed had precedence.", crowdedOut, len(all))
	}
	a.Runs = slices.DeleteFunc(a.Runs, func(m *runMap) bool { return m == nil })
	return a
}

// read returns a run's map and the tables behind it, and adds its network if that is new.
func (a *atlas) read(r *run) (m *runMap, nodes, links *table, err error) {
	if nodes, err = readTable(r.file("nodes.csv"), "node"); err != nil {
		return nil, nil, nil, err
	}
	if links, err = readTable(r.file("links.csv"), "source"); err != nil {
		return nil, nil, nil, err
	}
	m = &runMap{Facts: facts(r), Links: []string{}}
	if m.Network, err = a.find(r.file("topology.json"), nodes); err != nil {
		return nil, nil, nil, err
	}
	n := a.Networks[m.Network]
	if !n.matches(nodes, links) {
		return nil, nil, nil, fmt.Errorf("%s does not match nodes.csv and links.csv", r.file("topology.json"))
	}
	for v, node := range n.Nodes {
		m.Nodes = append(m.Nodes, cells(nodes, v, mapColumns[node.Role]))
	}
	for row := range links.rows {
		m.Links = append(m.Links, cells(links, row, mapColumns["link"]))
	}
	a.weight += len(n.Nodes) + len(n.Links)
	return m, nodes, links, nil
}

func (a *atlas) find(path string, nodes *table) (int, error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return 0, err
	}
	if i, ok := a.known[string(text)]; ok {
		return i, nil
	}
	n, err := newNetwork(text, nodes)
	if err != nil {
		return 0, fmt.Errorf("%s is damaged: %w", path, err)
	}
	a.known[string(text)], a.Networks, a.weight = len(a.Networks), append(a.Networks, n), a.weight+n.weight()
	return len(a.Networks) - 1, nil
}

func cells(t *table, row int, columns []string) string {
	values := make([]string, len(columns))
	for i, column := range columns {
		values[i] = t.text(row, column)
		if strings.Contains(values[i], ".") {
			values[i] = number(t.number(row, column), "%.3f")
		}
	}
	return strings.Join(values, ",")
}

func facts(r *run) [][2]string {
	return [][2]string{
		{"Hit ratio", r.Metric("hit_ratio", "%.4f")},
		{"Origin load", r.Metric("origin_load", "%.4f")},
		{"Hops", r.Metric("mean_hops", "%.3f")},
		{"Latency (ms)", r.Metric("latency_mean_ms", "%.2f")},
		{"Failed", r.Metric("failed", "%.0f")},
		{"Fidelity", r.Fidelity.Verdict},
	}
}
