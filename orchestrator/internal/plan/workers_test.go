package plan

import (
	"slices"
	"testing"
)

func TestWorkersGetEqualLoadsAndFewLinksBetweenThem(t *testing.T) {
	for _, topology := range []string{"tree,depth=8", "isp", "grid"} {
		n := mustPlan(t, "topology: "+topology).Network
		parts, loads := n.Partition(2), n.loads()
		if all := slices.Sorted(slices.Values(slices.Concat(parts...))); len(parts) != 2 || len(slices.Compact(all)) != len(n.Ports) || !slices.IsSorted(parts[1]) {
			t.Fatalf("%s: %v", topology, parts)
		}
		var carried [2]float64
		for k, part := range parts {
			for _, i := range part {
				carried[k] += loads[i]
			}
		}
		cut := 0
		for _, l := range n.Links {
			if slices.Contains(parts[0], l.Nodes[0]) != slices.Contains(parts[0], l.Nodes[1]) {
				cut++
			}
		}
		// At random, half of the links would be cut.
		if share := carried[0] / (carried[0] + carried[1]); share < 0.42 || share > 0.58 || 4*cut > len(n.Links) {
			t.Errorf("%s: one worker has %.2f of the load, and %d of %d links are cut", topology, share, cut, len(n.Links))
		}
	}
}
