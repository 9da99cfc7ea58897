package topo

import (
	"cmp"
	"slices"
	"sync"

	"github.com/cachenet/cachenet/internal/seed"
)

// A core of more than exactCore nodes is searched from only so many of them.
const exactCore, sampledSources = 10_000, 2000

// Betweenness returns, for each node, the sum over all unordered pairs of other
// nodes of the share of their shortest paths, by hops, that pass through it.
// Hosts count as any node does. Values that are equal in exact arithmetic are
// equal here, so callers may break ties with ==.
//
// Trees take linear time, whether they are the graph or hang off it. What
// remains, the core, takes time in proportion to its nodes times its links. So the
// values of a very large one are estimates: see BetweennessIsExact.
func (g *Graph) Betweenness() []float64 { return g.betweenness(exactCore, sampledSources) }

// BetweennessIsExact reports whether the core has at most 10,000 nodes. Otherwise
// Betweenness scales up the paths from a fixed sample of 2,000 (Brandes and Pich,
// Int. J. Bifurcation and Chaos 17(7), 2007).
func (g *Graph) BetweennessIsExact() bool {
	_, inCore := foldTrees(g.Ports(), make([]float64, len(g.Nodes)))
	return len(slices.DeleteFunc(inCore, func(in bool) bool { return !in })) <= exactCore
}

func (g *Graph) betweenness(exact, sampled int) []float64 {
	ports := g.Ports()
	scores := make([]float64, len(ports))
	mass, inCore := foldTrees(ports, scores)

	isCore := func(v int) bool { return inCore[v] }
	core, _ := g.subgraph(isCore)
	coreNodes, coreMass := g.where(isCore), make([]float64, len(core.Nodes))
	for i, v := range coreNodes {
		coreMass[i] = mass[v]
	}
	sources := seed.Stream(0, "betweenness", 0).Perm(len(core.Nodes))
	if len(sources) > exact {
		sources = sources[:sampled]
	}
	for i, score := range parallelBrandes(core.Ports(), coreMass, sources) {
		scores[coreNodes[i]] += score
	}

	// Every term is positive, so relative error grows at most in step with the
	// operations behind a value: a few for each link of the core.
	const epsilon = 0x1p-52
	mergeTies(scores, 8*epsilon*float64(len(core.Links)))
	return scores
}

// foldTrees folds each dead end into its neighbour until none is left. A node's
// mass is itself plus all that was folded into it. The pairs with an end among
// those folded nodes must pass through it, and are added to its score.
func foldTrees(ports [][]Port, scores []float64) (mass []float64, inCore []bool) {
	mass = slices.Repeat([]float64{1}, len(ports))
	inCore = slices.Repeat([]bool{true}, len(ports))
	degrees := make([]int, len(ports))
	for v := range ports {
		degrees[v] = len(ports[v])
	}
	for start := range ports {
		for v := start; inCore[v] && degrees[v] == 1; {
			inCore[v] = false
			up := ports[v][slices.IndexFunc(ports[v], func(p Port) bool { return inCore[p.Peer] })].Peer
			scores[up] += (mass[up] - 1) * mass[v]
			mass[up] += mass[v]
			degrees[up]--
			v = up
		}
	}
	component, sizes := components(ports)
	for v := range ports {
		scores[v] += (mass[v] - 1) * (float64(sizes[component[v]]) - mass[v])
	}
	return mass, inCore
}

// parallelBrandes searches from the sources on all cores, and scales the sum up to all
// nodes. The batches are the same on any machine, and so is the rounding.
func parallelBrandes(ports [][]Port, mass []float64, sources []int) []float64 {
	neighbours := make([][]int32, len(ports))
	for v := range ports {
		for _, p := range ports[v] {
			neighbours[v] = append(neighbours[v], int32(p.Peer))
		}
	}
	var batches [16][]float64
	var searches sync.WaitGroup
	for i := range batches {
		searches.Go(func() {
			batches[i] = brandes(neighbours, mass, sources[i*len(sources)/len(batches):(i+1)*len(sources)/len(batches)])
		})
	}
	searches.Wait()
	scores, scale := make([]float64, len(ports)), float64(len(ports))/float64(len(sources))
	for _, batch := range batches {
		for v := range scores {
			scores[v] += batch[v] * scale
		}
	}
	return scores
}

// brandes is Brandes's algorithm (J. Math. Sociology 25(2), 2001), with each
// pair of nodes weighted by the product of their masses.
func brandes(neighbours [][]int32, mass []float64, sources []int) []float64 {
	type visit struct {
		paths      float64 // shortest paths from the source
		dependency float64 // mass beyond this node whose paths use it, for each of those paths
	}
	scores, visits := make([]float64, len(mass)), make([]visit, len(mass))
	depths := make([]int32, len(mass)) // 1 at the source, 0 until reached
	var order []int32
	var steps [][2]int32 // the links on shortest paths, near end first
	for _, source := range sources {
		clear(visits)
		clear(depths)
		visits[source].paths, depths[source] = 1, 1
		order, steps = append(order[:0], int32(source)), steps[:0]
		for i := 0; i < len(order); i++ {
			near := order[i]
			depth, paths := depths[near]+1, visits[near].paths
			for _, far := range neighbours[near] {
				if depths[far] == 0 {
					depths[far], order = depth, append(order, far)
				}
				if depths[far] == depth {
					visits[far].paths += paths
					steps = append(steps, [2]int32{near, far})
				}
			}
		}
		for _, step := range slices.Backward(steps) {
			far := &visits[step[1]]
			visits[step[0]].dependency += mass[step[1]]/far.paths + far.dependency
		}
		visits[source].dependency = 0
		for v, at := range visits {
			scores[v] += mass[source] * at.paths * at.dependency / 2 // each pair is met from both ends
		}
	}
	return scores
}

// mergeTies gives one value to each run of scores that lie within a relative
// tolerance of the next. Rounding would not do: two nearly equal values can
// fall on either side of any fixed boundary.
func mergeTies(scores []float64, tolerance float64) {
	order := make([]int, len(scores))
	for v := range order {
		order[v] = v
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Compare(scores[a], scores[b]) })
	var previous, shared float64
	for _, v := range order {
		if scores[v]-previous > tolerance*scores[v] {
			shared = scores[v]
		}
		previous, scores[v] = scores[v], shared
	}
}
