package atlas

// producerNumber is the argument of Gateway.
type producerNumber int

// Gateway returns the router that is nearest to a producer.
func (a *Atlas) Gateway(producer int) int {
	return a.remember(producerNumber(producer), func() [][]int {
		best := 1
		for i, s := range a.Sites {
			if hops, least := s.Origins[producer], a.Site(best).Origins[producer]; hops > 0 && (least <= 0 || hops < least) {
				best = i + 1
			}
		}
		return [][]int{{best}}
	})[0][0]
}

// Fork returns the last router that the shortest paths from root to two others share, or 0
// if one of them has no path.
func (a *Atlas) Fork(root, x, y int) int {
	tree := a.tree(root)
	if tree[x].hops < 0 || tree[y].hops < 0 {
		return 0
	}
	for x != y {
		if tree[x].hops < tree[y].hops {
			x, y = y, x
		}
		x = int(tree[x].parent)
	}
	return x
}
