package atlas

import "math"

// transport solves the transportation problem: it returns how much each source sends
// to each sink, so that supplies and demands, whose sums are equal, are met at the least
// cost. It uses up both slices.
//
// The method is successive shortest paths. Costs are hop counts, so many paths are
// equally short, and one search serves them all.
func transport(supply, demand []int, cost func(source, sink int) int) [][]int {
	t := &shipping{supply: supply, demand: demand, cost: cost, sent: make([][]int, len(supply))}
	for source := range t.sent {
		t.sent[source] = make([]int, len(demand))
	}
	for t.search() {
		t.seenSource, t.seenSink = make([]bool, len(supply)), make([]bool, len(demand))
		for source := range supply {
			for supply[source] > 0 && !t.seenSource[source] {
				supply[source] -= t.send(source, supply[source])
			}
		}
	}
	return t.sent
}

type shipping struct {
	supply, demand []int // what is left
	cost           func(source, sink int) int
	sent           [][]int

	toSource, toSink     []int // distances from the sources with supply left
	nearest              int   // the least to a sink with demand left
	seenSource, seenSink []bool
}

const far = math.MaxInt / 2

// search finds the distances by Bellman and Ford's method, and reports whether
// anything is left to send. What was sent may be taken back, which refunds its cost.
func (t *shipping) search() bool {
	t.toSource, t.toSink, t.nearest = make([]int, len(t.supply)), make([]int, len(t.demand)), far
	for sink := range t.toSink {
		t.toSink[sink] = far
	}
	for source, left := range t.supply {
		if left == 0 {
			t.toSource[source] = far
		}
	}
	for changed := true; changed; {
		changed = false
		for source, sent := range t.sent {
			for sink := range sent {
				from, to, cost := &t.toSource[source], &t.toSink[sink], t.cost(source, sink)
				if *from < far && *from+cost < *to {
					*to, changed = *from+cost, true
				} else if *to < far && sent[sink] > 0 && *to-cost < *from {
					*from, changed = *to-cost, true
				}
			}
		}
	}
	for sink, left := range t.demand {
		if left > 0 {
			t.nearest = min(t.nearest, t.toSink[sink])
		}
	}
	return t.nearest < far
}

// send moves up to an amount along one shortest path from a source, and returns how
// much. The nodes from which it found no way on stay marked as seen.
func (t *shipping) send(source, amount int) int {
	t.seenSource[source] = true
	for sink := range t.demand {
		if t.seenSink[sink] || !t.tight(source, sink) {
			continue
		}
		if n := t.receive(sink, amount); n > 0 {
			t.sent[source][sink] += n
			t.seenSource[source] = false
			return n
		}
	}
	return 0
}

// receive has a sink take up to an amount, if need be in place of another source's.
func (t *shipping) receive(sink, amount int) int {
	if n := min(amount, t.demand[sink]); n > 0 && t.toSink[sink] == t.nearest {
		t.demand[sink] -= n
		return n
	}
	t.seenSink[sink] = true
	for source, sent := range t.sent {
		if t.seenSource[source] || sent[sink] == 0 || !t.tight(source, sink) {
			continue
		}
		if n := t.send(source, min(amount, sent[sink])); n > 0 {
			sent[sink] -= n
			t.seenSink[sink] = false
			return n
		}
	}
	return 0
}

// tight reports whether the link between a source and a sink is on a shortest path.
func (t *shipping) tight(source, sink int) bool {
	return t.toSource[source]+t.cost(source, sink) == t.toSink[sink]
}
