package lab

import (
	"context"
	"fmt"
	"os"
	"slices"
	"strings"
	"text/tabwriter"
	"time"

	"github.com/cachenet/cachenet/internal/sanitize"
	"github.com/cachenet/cachenet/internal/spec"
	"github.com/cachenet/cachenet/internal/tally"
	"github.com/cachenet/cachenet/node"
	"github.com/cachenet/cachenet/node/ndn"
)

// views are what can be shown of one node.
var views = map[string]func(l *lab, i int) error{
	"cs": routerView((*lab).storeRows), "pit": routerView((*lab).pitRows), "fib": routerView((*lab).fibRows), "counters": (*lab).showCounters,
}

// show prints rows in columns.
func show(rows [][]any) error {
	t := tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', 0)
	for _, row := range rows {
		cells := make([]string, len(row))
		for i, cell := range row {
			cells[i] = sanitize.Text(fmt.Sprint(cell))
		}
		fmt.Fprintln(t, strings.TrimRight(strings.Join(cells, "\t"), "\t"))
	}
	return t.Flush()
}

func (l *lab) id(i int) string { return l.Graph.Nodes[i].ID }

// name shows a node to a person: its ID, and its label if that says more.
func (l *lab) name(i int) string {
	n := l.Graph.Nodes[i]
	if n.Label == "" || n.Label == n.ID {
		return n.ID
	}
	return fmt.Sprintf("%s (%s)", n.ID, n.Label)
}

// faceName names what a face leads to.
func (l *lab) faceName(i, face int) string {
	switch {
	case face < 0:
		return "-"
	case face >= len(l.Ports[i]):
		return "application"
	}
	return l.name(l.Ports[i][face].Peer)
}

func (l *lab) listNodes(context.Context, []string) error {
	l.mu.Lock()
	defer l.mu.Unlock()
	rows := [][]any{{"node", "role", "runs", "label"}}
	for i, n := range l.Graph.Nodes {
		runs := l.Commands[i]
		if c := l.Caches[i]; l.faults.Dead[i] {
			runs = "killed"
		} else if c.Strategy != nil {
			runs = fmt.Sprintf("%s/%s, %d chunks", c.Strategy, c.Eviction, c.Size)
		}
		rows = append(rows, []any{n.ID, n.Role, runs, n.Label})
	}
	return show(rows)
}

func (l *lab) listLinks(context.Context, []string) error {
	l.mu.Lock()
	defer l.mu.Unlock()
	rows := [][]any{{"node", "interface", "address", "node", "interface", "address", "state", "delay", "loss", "bandwidth"}}
	for index, link := range l.Links {
		var row []any
		for side, i := range link.Nodes {
			device, address := l.live.Address(i, link.Faces[side])
			row = append(row, l.name(i), device, address)
		}
		s, state := l.faults.Shapes[index], "up"
		if l.faults.Down[index] {
			state = "down"
		}
		rows = append(rows, append(row, state, s.Delay, spec.FormatPercent(s.Loss), spec.FormatBandwidth(s.Bandwidth)))
	}
	return show(rows)
}

// routerView shows one of a router's tables.
func routerView(rows func(l *lab, i int, r *node.Reply) [][]any) func(*lab, int) error {
	return func(l *lab, i int) error {
		if l.Configs[i].Router == nil {
			return UsageError{fmt.Errorf("%q is not one of cachenet's routers", l.id(i))}
		}
		r, err := l.ask(i, node.Command{Inspect: true})
		if err != nil {
			return err
		}
		return show(rows(l, i, r))
	}
}

func (l *lab) storeRows(i int, r *node.Reply) [][]any {
	rows := [][]any{{fmt.Sprintf("%d of %d chunks", len(r.Tables.Store), l.Caches[i].Size)}}
	for _, name := range slices.Sorted(slices.Values(r.Tables.Store)) {
		rows = append(rows, []any{name})
	}
	return rows
}

func (l *lab) pitRows(i int, r *node.Reply) [][]any {
	rows := [][]any{{"name", "asked of", "for"}}
	for _, p := range r.Tables.Pending {
		var waiting []string
		for _, face := range p.Waiting {
			waiting = append(waiting, l.faceName(i, face))
		}
		rows = append(rows, []any{p.Name, l.faceName(i, p.Upstream), strings.Join(waiting, " ")})
	}
	return rows
}

func (l *lab) fibRows(i int, r *node.Reply) [][]any {
	rows := [][]any{{"prefix", "next", "hops"}}
	for _, route := range r.Tables.Routes {
		rows = append(rows, []any{route.Prefix, l.faceName(i, route.Face), max(route.Hops, 0)})
	}
	return rows
}

func outcomeRows(o *tally.Outcomes) [][]any {
	satisfied := float64(max(o.Satisfied(), 1))
	return [][]any{
		{"satisfied", o.Satisfied()}, {"failed", o.Failed}, {"cache hits", o.CacheHits}, {"origin hits", o.OriginHits}, {"aggregated", o.Aggregated},
		{"hit ratio", fmt.Sprintf("%.4f", float64(o.CacheHits)/satisfied)},
		{"mean hops", fmt.Sprintf("%.3f", float64(o.Hops)/satisfied)},
		{"mean latency", time.Duration(o.Latency / satisfied).Round(10 * time.Microsecond)},
	}
}

func (l *lab) showCounters(i int) error {
	r, err := l.ask(i, node.Command{Collect: true})
	if err != nil {
		return err
	}
	var rows [][]any
	if c := r.Tally.Router; c != nil {
		rows = [][]any{{"lookups", c.Lookups}, {"hits", c.Hits}, {"writes", c.Writes}, {"evictions", c.Evictions}, {"aggregated", c.Aggregated}, {"cached", len(c.Cached)}}
	}
	if c := r.Tally.Consumer; c != nil {
		rows = outcomeRows(&c.Outcomes)
	}
	if l.Graph.Nodes[i].Role.Produces() {
		rows = append(rows, []any{"served", r.Tally.Served})
	}
	for face, f := range r.Tally.Faces {
		rows = append(rows, []any{"link to " + l.faceName(i, face), fmt.Sprintf("%d sent, %d received", f.Sent(), f.Received)})
	}
	return show(rows)
}

func (l *lab) showTotals(context.Context, []string) error {
	var sum tally.Outcomes
	for _, i := range l.Consumers {
		r, err := l.ask(i, node.Command{Collect: true})
		if err != nil {
			return err
		}
		sum.Add(&r.Tally.Consumer.Outcomes)
	}
	return show(outcomeRows(&sum))
}

func (l *lab) showFetch(consumer, producer int, r *node.Reply) error {
	f := r.Fetched
	if f.Failed {
		return fmt.Errorf("%s got no answer in %d tries", f.Name, f.Tries)
	}
	path, ids := []string{l.name(consumer)}, l.RouterIDs()
	for _, id := range f.Routers {
		if i := slices.Index(ids, id); i >= 0 {
			path = append(path, l.name(i))
		}
	}
	last := path[len(path)-1]
	from := map[ndn.Source]string{
		ndn.Cache: "the cache of " + last, ndn.Aggregated: "a request pending at " + last,
		ndn.Origin: "the origin " + l.name(producer), ndn.Unknown: "a stock forwarder beyond " + last,
	}[f.Source]
	if f.Source == ndn.Origin {
		path = append(path, l.name(producer))
	}
	text := fmt.Sprintf("%s from %s in %v, by %s", f.Name, from, f.Latency.Round(10*time.Microsecond), strings.Join(path, " > "))
	if f.Tries > 1 {
		text += fmt.Sprintf(", at try %d", f.Tries)
	}
	return show([][]any{{text}})
}
