package store

import (
	"slices"

	"github.com/cachenet/cachenet/internal/seed"
)

// These are the policies that keep out chunks of one use. Every queue has its oldest key first.

func last(queue []Key, key Key) []Key { return append(without(queue, key), key) }

func newest(queue []Key, most int) []Key { return queue[max(len(queue)-most, 0):] }

type naive2Q struct {
	size          int
	in, out, main []Key
}

func (n *naive2Q) get(key Key) {
	if slices.Contains(n.main, key) {
		n.main = last(n.main, key)
	}
}

func (n *naive2Q) put(key Key, _ int) {
	if slices.Contains(n.residents(), key) {
		return
	}
	returns := slices.Contains(n.out, key)
	switch n.out = without(n.out, key); {
	case len(n.residents()) < n.size:
	case 4*len(n.in) > n.size:
		n.out = newest(append(n.out, shift(&n.in)), max(n.size/2, 1))
	default:
		shift(&n.main)
	}
	if returns {
		n.main = append(n.main, key)
	} else {
		n.in = append(n.in, key)
	}
}

func (n *naive2Q) remove(key Key)   { n.in, n.main = without(n.in, key), without(n.main, key) }
func (n *naive2Q) residents() []Key { return slices.Concat(n.in, n.main) }

// naiveLIRS has the paper's stack, and prunes it. It has one place for HIR chunks.
type naiveLIRS struct {
	size          int
	stack, lir, q []Key
}

func (n *naiveLIRS) get(key Key) {
	if slices.Contains(n.residents(), key) {
		n.use(key, slices.Contains(n.stack, key))
	}
}

func (n *naiveLIRS) put(key Key, _ int) {
	if slices.Contains(n.residents(), key) {
		return
	}
	if len(n.residents()) == n.size {
		shift(&n.q)
	}
	n.use(key, slices.Contains(n.stack, key) || len(n.lir) < n.size-1)
}

func (n *naiveLIRS) use(key Key, isLIR bool) {
	ghosts := slices.DeleteFunc(slices.Clone(n.stack), func(k Key) bool { return k == key || slices.Contains(n.residents(), k) })
	if len(ghosts) > n.size {
		n.stack = without(n.stack, ghosts[0])
	}
	if n.stack, n.q = last(n.stack, key), last(n.q, key); isLIR {
		n.lir, n.q = last(n.lir, key), without(n.q, key)
	}
	if len(n.lir) > n.size-1 {
		bottom := shift(&n.stack)
		n.lir, n.q = without(n.lir, bottom), append(n.q, bottom)
	}
	n.prune()
}

func (n *naiveLIRS) prune() {
	for len(n.stack) > 0 && !slices.Contains(n.lir, n.stack[0]) {
		shift(&n.stack)
	}
}

func (n *naiveLIRS) remove(key Key) {
	if slices.Contains(n.residents(), key) {
		n.stack, n.lir, n.q = without(n.stack, key), without(n.lir, key), without(n.q, key)
		n.prune()
	}
}

func (n *naiveLIRS) residents() []Key { return slices.Concat(n.lir, n.q) }

// naiveTinyLFU has a window of one place. It shares the sketch, which has its own test.
type naiveTinyLFU struct {
	size                         int
	window, probation, protected []Key
	counts                       sketch
}

func newNaiveTinyLFU(size int) *naiveTinyLFU {
	n := &naiveTinyLFU{size: size, counts: sketch{capacity: size, salt: seed.Stream(1, "replacement", 0).Uint64()}}
	n.counts.allocate()
	return n
}

func (n *naiveTinyLFU) get(key Key) {
	if n.counts.add(key); slices.Contains(slices.Concat(n.probation, n.protected), key) {
		n.probation, n.protected = without(n.probation, key), last(n.protected, key)
	}
	if 5*len(n.protected) > 4*(n.size-1) {
		n.probation = append(n.probation, shift(&n.protected))
	}
}

func (n *naiveTinyLFU) put(key Key, _ int) {
	if slices.Contains(n.residents(), key) {
		return
	}
	if n.window = append(n.window, key); len(n.window) == 1 {
		return
	}
	switch candidate := shift(&n.window); {
	case len(n.residents()) < n.size:
		n.probation = append(n.probation, candidate)
	case n.size > 1 && n.counts.estimate(candidate) > n.counts.estimate(n.probation[0]):
		n.probation = append(n.probation[1:], candidate)
	}
}

func (n *naiveTinyLFU) remove(key Key) {
	n.window, n.probation, n.protected = without(n.window, key), without(n.probation, key), without(n.protected, key)
}

func (n *naiveTinyLFU) residents() []Key { return slices.Concat(n.window, n.probation, n.protected) }

type naive2LRU struct {
	naiveStack
	names    []Key
	admitted map[Key]bool
}

func (n *naive2LRU) get(key Key) {
	n.admitted[key] = slices.Contains(n.names, key) && !slices.Contains(n.keys, key)
	n.names = newest(last(n.names, key), n.size)
	n.naiveStack.get(key)
}

func (n *naive2LRU) put(key Key, cost int) {
	if n.admitted[key] || slices.Contains(n.keys, key) {
		n.admitted[key] = false
		n.naiveStack.put(key, cost)
	}
}
