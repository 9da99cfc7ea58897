package store

import "slices"

// In these models every queue has its oldest key first.

func shift(queue *[]Key) Key {
	key := (*queue)[0]
	*queue = (*queue)[1:]
	return key
}

// naiveSieve has no hand, but a queue on either side of where it would be.
type naiveSieve struct {
	size            int
	passed, waiting []Key
	visited         map[Key]bool
}

func (n *naiveSieve) get(key Key) { n.visited[key] = true }

func (n *naiveSieve) put(key Key, _ int) {
	if slices.Contains(n.residents(), key) {
		return
	}
	for len(n.passed)+len(n.waiting) == n.size {
		if next := shift(&n.waiting); n.visited[next] {
			n.passed, n.visited[next] = append(n.passed, next), false
		}
		n.wrap()
	}
	n.waiting, n.visited[key] = append(n.waiting, key), false
}

func (n *naiveSieve) wrap() {
	if len(n.waiting) == 0 {
		n.passed, n.waiting = nil, n.passed
	}
}

func (n *naiveSieve) remove(key Key) {
	n.passed, n.waiting = without(n.passed, key), without(n.waiting, key)
	n.wrap()
}

func (n *naiveSieve) residents() []Key { return slices.Concat(n.passed, n.waiting) }

// naiveS3FIFO chooses a queue by the main one's size, and caps hits late.
type naiveS3FIFO struct {
	size, promote       int
	small, main, ghosts []Key
	hits                map[Key]int
}

func (n *naiveS3FIFO) get(key Key) { n.hits[key]++ }

func (n *naiveS3FIFO) put(key Key, _ int) {
	if slices.Contains(n.residents(), key) {
		return
	}
	returns := slices.Contains(n.ghosts, key)
	n.ghosts, n.hits[key] = without(n.ghosts, key), 0
	for len(n.small)+len(n.main) == n.size {
		if len(n.main) > n.size-n.size/10 || len(n.small) == 0 {
			n.turnMain()
		} else {
			n.drainSmall()
		}
	}
	if returns {
		n.main = append(n.main, key)
	} else {
		n.small = append(n.small, key)
	}
}

func (n *naiveS3FIFO) turnMain() {
	if key := shift(&n.main); n.hits[key] > 0 {
		n.main, n.hits[key] = append(n.main, key), min(n.hits[key], 3)-1
	}
}

func (n *naiveS3FIFO) drainSmall() {
	for len(n.small) > 0 && n.hits[n.small[0]] >= n.promote {
		key := shift(&n.small)
		n.main, n.hits[key] = append(n.main, key), 0
	}
	if len(n.small) > 0 {
		n.ghosts = append(n.ghosts, shift(&n.small))
	}
	if len(n.ghosts) > max(n.size*9/10, 1) {
		shift(&n.ghosts)
	}
}

func (n *naiveS3FIFO) remove(key Key) { n.small, n.main = without(n.small, key), without(n.main, key) }

func (n *naiveS3FIFO) residents() []Key { return slices.Concat(n.small, n.main) }

// naiveARC takes ARC's four cases one by one.
type naiveARC struct {
	size           int
	p              float64
	t1, t2, b1, b2 []Key
}

func (n *naiveARC) get(key Key) {
	if slices.Contains(n.residents(), key) {
		n.remove(key)
		n.t2 = append(n.t2, key)
	}
}

func (n *naiveARC) put(key Key, _ int) {
	switch b1, b2 := float64(len(n.b1)), float64(len(n.b2)); {
	case slices.Contains(n.residents(), key):
	case slices.Contains(n.b1, key):
		n.p = min(n.p+max(b2/b1, 1), float64(n.size))
		n.replace(key)
		n.b1, n.t2 = without(n.b1, key), append(n.t2, key)
	case slices.Contains(n.b2, key):
		n.p = max(n.p-max(b1/b2, 1), 0)
		n.replace(key)
		n.b2, n.t2 = without(n.b2, key), append(n.t2, key)
	default:
		n.makeRoom(key)
		n.t1 = append(n.t1, key)
	}
}

func (n *naiveARC) makeRoom(key Key) {
	switch l1, l2 := len(n.t1)+len(n.b1), len(n.t2)+len(n.b2); {
	case l1 == n.size && len(n.b1) > 0:
		shift(&n.b1)
	case l1 == n.size:
		shift(&n.t1)
	case l1+l2 == 2*n.size:
		shift(&n.b2)
	}
	n.replace(key)
}

func (n *naiveARC) replace(key Key) {
	switch t1 := float64(len(n.t1)); {
	case len(n.t1)+len(n.t2) < n.size:
	case t1 > 0 && (t1 > n.p || t1 == n.p && slices.Contains(n.b2, key)):
		n.b1 = append(n.b1, shift(&n.t1))
	default:
		n.b2 = append(n.b2, shift(&n.t2))
	}
}

func (n *naiveARC) remove(key Key) { n.t1, n.t2 = without(n.t1, key), without(n.t2, key) }

func (n *naiveARC) residents() []Key { return slices.Concat(n.t1, n.t2) }

// naiveClock has a ring and a hand. A newcomer goes just behind the hand.
type naiveClock struct {
	size, hand int
	ring       []Key
	used       map[Key]bool
}

func (n *naiveClock) get(key Key) { n.used[key] = true }

func (n *naiveClock) put(key Key, _ int) {
	if slices.Contains(n.ring, key) {
		return
	}
	for len(n.ring) == n.size {
		if n.hand %= n.size; n.used[n.ring[n.hand]] {
			n.used[n.ring[n.hand]] = false
			n.hand++
		} else {
			n.remove(n.ring[n.hand])
		}
	}
	n.ring, n.used[key] = slices.Insert(n.ring, n.hand, key), false
	n.hand++
}

func (n *naiveClock) remove(key Key) {
	if slices.Contains(n.ring[:n.hand], key) {
		n.hand--
	}
	n.ring = without(n.ring, key)
}

func (n *naiveClock) residents() []Key { return n.ring }
