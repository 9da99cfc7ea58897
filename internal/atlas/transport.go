package atlas

import (
	"math"
	"slices"
)

// shipment is what a sink gets from one source.
type shipment struct{ source, amount int }

// transport solves the transportation problem: it returns what each sink gets, in order of
// source, so that supplies and demands, whose sums are equal, are met at the least cost.
// The costs are by source and sink. It uses up the other two slices.
//
// The method is successive shortest paths. Costs are hop counts, so many paths are
// equally short, and one search serves them all.
func transport(supply, demand []int, costs [][]int16) [][]shipment {
	t := &shipping{supply: supply, demand: demand, costs: costs, got: make([][]shipment, len(demand))}
	for t.search() {
		t.sources, t.sinks, t.ways = make([]mark, len(supply)), make([]mark, len(demand)), make([][]int32, len(supply))
		for source := range supply {
			for supply[source] > 0 && t.sources[source] == open {
				supply[source] -= t.send(source, supply[source])
			}
		}
	}
	return t.got
}

type shipping struct {
	supply, demand []int // what is left
	costs          [][]int16
	got            [][]shipment // by sink

	toSource, toSink []int // distances from the sources with supply left
	nearest          int   // the least to a sink with demand left
	sources, sinks   []mark
	ways             [][]int32 // by source, once it is met: the sinks on shortest paths, less some dead ends
}

// mark is what the walks after one search know of a source or a sink.
type mark uint8

const (
	open mark = iota
	onPath
	deadEnd
)

const far = math.MaxInt / 2

// search finds the distances by Bellman and Ford's method, and reports whether
// anything is left to send. What was sent may be taken back, which refunds its cost.
func (t *shipping) search() bool {
	t.toSource, t.toSink = slices.Repeat([]int{far}, len(t.supply)), slices.Repeat([]int{far}, len(t.demand))
	var nearer []int // the sources whose distance has fallen
	for source, left := range t.supply {
		if left > 0 {
			t.toSource[source], nearer = 0, append(nearer, source)
		}
	}
	for len(nearer) > 0 {
		for _, source := range nearer {
			for sink, cost := range t.costs[source] {
				t.toSink[sink] = min(t.toSink[sink], t.toSource[source]+int(cost))
			}
		}
		nearer = t.refund()
	}
	t.nearest = far
	for sink, left := range t.demand {
		if left > 0 {
			t.nearest = min(t.nearest, t.toSink[sink])
		}
	}
	return t.nearest < far
}

// refund steps back from each sink to its sources, and returns those that this brings nearer.
func (t *shipping) refund() (nearer []int) {
	for sink, got := range t.got {
		for _, s := range got {
			if back := t.toSink[sink] - int(t.costs[s.source][sink]); back < t.toSource[s.source] {
				t.toSource[s.source], nearer = back, append(nearer, s.source)
			}
		}
	}
	slices.Sort(nearer)
	return slices.Compact(nearer)
}

// send moves up to an amount along one shortest path from a source, and returns how much.
func (t *shipping) send(source, amount int) int {
	if t.ways[source] == nil {
		for sink := range t.demand {
			if t.sinks[sink] != deadEnd && t.tight(source, sink) {
				t.ways[source] = append(t.ways[source], int32(sink))
			}
		}
	}
	t.sources[source] = onPath
	for i, sink := range t.ways[source] {
		if t.sinks[sink] != open {
			continue
		}
		if n := t.receive(int(sink), amount); n > 0 {
			t.ship(source, int(sink), n)
			t.sources[source], t.ways[source] = open, t.dropDeadEnds(t.ways[source], i)
			return n
		}
	}
	t.sources[source] = deadEnd
	return 0
}

// dropDeadEnds removes those among the first n sinks, without moving the later ones.
func (t *shipping) dropDeadEnds(sinks []int32, n int) []int32 {
	for _, sink := range slices.Backward(sinks[:n]) {
		if t.sinks[sink] != deadEnd {
			n--
			sinks[n] = sink
		}
	}
	return sinks[n:]
}

// receive has a sink take up to an amount, if need be in place of another source's.
func (t *shipping) receive(sink, amount int) int {
	if n := min(amount, t.demand[sink]); n > 0 && t.toSink[sink] == t.nearest {
		t.demand[sink] -= n
		return n
	}
	t.sinks[sink] = onPath
	for _, s := range t.got[sink] {
		if t.sources[s.source] != open || !t.tight(s.source, sink) {
			continue
		}
		if n := t.send(s.source, min(amount, s.amount)); n > 0 {
			t.ship(s.source, sink, -n)
			t.sinks[sink] = open
			return n
		}
	}
	t.sinks[sink] = deadEnd
	return 0
}

// ship adds to what a source sends to a sink.
func (t *shipping) ship(source, sink, amount int) {
	got := t.got[sink]
	i, found := slices.BinarySearchFunc(got, source, func(s shipment, source int) int { return s.source - source })
	if !found {
		t.got[sink] = slices.Insert(got, i, shipment{source, amount})
	} else if got[i].amount += amount; got[i].amount == 0 {
		t.got[sink] = slices.Delete(got, i, i+1)
	}
}

// tight reports whether the link between a source and a sink is on a shortest path.
func (t *shipping) tight(source, sink int) bool {
	return t.toSource[source]+int(t.costs[source][sink]) == t.toSink[sink]
}
