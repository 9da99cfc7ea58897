package plan

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/cachenet/cachenet/internal/words"
)

// regions gives each consumer one of so many regions, from 1. The first consumer is the
// centre of the first region, and each further centre is the consumer with the most hops
// to those before it (Gonzalez, 1985). The others join the nearest centre.
func (n *Network) regions(count int) []int {
	hops, region := slices.Repeat([]int{math.MaxInt}, len(n.Ports)), make([]int, len(n.Ports))
	for number := 1; number <= count; number++ {
		centre := slices.MaxFunc(n.Consumers, func(a, b int) int { return hops[a] - hops[b] })
		hops[centre], region[centre] = 0, number
		for queue := []int{centre}; len(queue) > 0; queue = queue[1:] {
			for _, port := range n.Ports[queue[0]] {
				if through := hops[queue[0]] + 1; through < hops[port.Peer] {
					hops[port.Peer], region[port.Peer], queue = through, number, append(queue, port.Peer)
				}
			}
		}
	}
	ofConsumers := make([]int, len(n.Consumers))
	for k, i := range n.Consumers {
		ofConsumers[k] = region[i]
	}
	return ofConsumers
}

// regionNotes says who is in which region, since the user did not choose that.
func (d *Demand) regionNotes() []string {
	if d.regions == nil {
		return nil
	}
	const shown = 8
	members := make([][]string, slices.Max(d.regions))
	for k, region := range d.regions {
		members[region-1] = append(members[region-1], d.network.Graph.Nodes[d.network.Consumers[k]].ID)
	}
	var parts []string
	for i, ids := range members[:min(len(members), shown)] {
		part := fmt.Sprintf("region %d has %s", i+1, words.Count(len(ids), "consumer"))
		if len(ids) > 0 && len(ids) <= shown {
			part += " (" + strings.Join(ids, " ") + ")"
		}
		parts = append(parts, part)
	}
	if len(members) > shown {
		parts = append(parts, "and so on")
	}
	return []string{strings.Join(parts, ", ")}
}
