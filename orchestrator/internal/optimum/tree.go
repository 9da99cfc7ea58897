package optimum

import (
	"cmp"
	"slices"
)

// tree is the routes from the consumers to one producer. Its vertices are in depth-first
// order, from the producer.
type tree struct {
	vertices []vertex
	index    []int32     // of each node's vertex; 0 for a node that is no router on the way
	entering [][]float64 // by law and vertex: the share of requests whose first router it is
	distance []float64   // by law: the consumers' hops, weighted by their shares
	cells    int         // in its table
	room     int         // in its caches
}

type vertex struct {
	node, parent int
	hops         int // to the producer, which is what a hit here saves
	end          int // the vertex after its subtree
	row          int // its first cell
}

// cost is the work of placing one chunk.
func (t *tree) cost() float64 {
	const perVertex = 6
	return float64(t.cells + (perVertex+len(t.entering))*len(t.vertices))
}

// growTrees reports false as soon as the trees are too large.
func (s *solver) growTrees() bool {
	const leastClasses = 30
	var cost float64
	farthest := make([]int, len(s.Sizes))
	for producer := range s.Producers {
		t := s.newTree(producer)
		if cost += t.cost(); cost*leastClasses > mostPass {
			return false
		}
		s.trees = append(s.trees, t)
		s.table.fit(t)
		for _, v := range t.vertices {
			farthest[v.node] = max(farthest[v.node], v.hops)
		}
	}
	for node, hops := range farthest {
		if hops > 0 && s.Sizes[node] > 0 {
			s.routers = append(s.routers, node)
		}
	}
	slices.SortStableFunc(s.routers, func(a, b int) int { return cmp.Compare(farthest[b], farthest[a]) })
	return true
}

func (s *solver) newTree(producer int) *tree {
	root := s.Producers[producer]
	children, seen := make([][]int, len(s.Sizes)), make([]bool, len(s.Sizes))
	for _, c := range s.Consumers {
		for node := s.Next(c.Node, producer); c.Share > 0 && node != root && !seen[node]; {
			next := s.Next(node, producer)
			children[next], seen[node] = append(children[next], node), true
			node = next
		}
	}
	t := &tree{index: make([]int32, len(s.Sizes)), distance: make([]float64, len(s.Laws))}
	var add func(node, parent, hops int)
	add = func(node, parent, hops int) {
		i := len(t.vertices)
		t.vertices = append(t.vertices, vertex{node: node, parent: parent, hops: hops, row: t.cells})
		t.index[node], t.cells, t.room = int32(i), t.cells+hops+1, t.room+s.Sizes[node]
		for _, child := range children[node] {
			add(child, i, hops+1)
		}
		t.vertices[i].end = len(t.vertices)
	}
	add(root, 0, 0)
	for range s.Laws {
		t.entering = append(t.entering, make([]float64, len(t.vertices)))
	}
	for _, c := range s.Consumers {
		first := t.index[s.Next(c.Node, producer)]
		t.entering[c.Law][first] += c.Share
		t.distance[c.Law] += c.Share * float64(1+t.vertices[first].hops)
	}
	return t
}

// demand returns the requests for a chunk that enter at a vertex, given its rate under each law.
func (t *tree) demand(i int, rates []float64) (sum float64) {
	for law, rate := range rates {
		sum += rate * t.entering[law][i]
	}
	return sum
}

// table is the memory in which one chunk is placed.
type table struct {
	// Cell h of a vertex's row is the most that its children's subtrees can gain if the
	// nearest copy above them is h hops from the producer.
	cells []float64
	// A vertex should hold a copy if the nearest one above it has fewer hops than its limit.
	limit   []int
	nearest []int // the hops of the copy that serves each vertex
	holders []int
}

func (b *table) fit(t *tree) {
	if t.cells > len(b.cells) {
		b.cells = make([]float64, t.cells)
	}
	if n := len(t.vertices); n > len(b.limit) {
		b.limit, b.nearest = make([]int, n), make([]int, n)
	}
}

// placeOne returns the nodes at which a chunk gains most, and that gain: the hops saved
// less the nodes' prices. The list is valid until the next call.
func (s *solver) placeOne(t *tree, rates, prices []float64) (holders []int, gain float64) {
	b := &s.table
	s.work += t.cost()
	clear(b.cells[:t.cells])
	for i := len(t.vertices) - 1; i > 0; i-- {
		v, demand := &t.vertices[i], t.demand(i, rates)
		row, above := b.cells[v.row:][:v.hops], b.cells[t.vertices[v.parent].row:][:v.hops]
		with := b.cells[v.row+v.hops] + demand*float64(v.hops) - prices[v.node]
		limit := 0
		for h, below := range row {
			without := below + demand*float64(h)
			if without < with {
				without, limit = with, h+1
			}
			above[h] += without
		}
		b.limit[i] = limit
	}
	b.holders = b.holders[:0]
	for i := 1; i < len(t.vertices); i++ {
		v := &t.vertices[i]
		if b.nearest[i] = b.nearest[v.parent]; b.nearest[i] < b.limit[i] {
			b.nearest[i], b.holders = v.hops, append(b.holders, v.node)
		}
	}
	return b.holders, b.cells[0]
}
