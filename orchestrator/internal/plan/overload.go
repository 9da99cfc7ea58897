package plan

import (
	"fmt"
	"math"
	"slices"

	"github.com/cachenet/cachenet/internal/link"
	"github.com/cachenet/cachenet/internal/words"
	"github.com/cachenet/cachenet/orchestrator/experiment"
)

// dataHeaders is about what a Data packet adds to its chunk: name, signature and link headers.
const dataHeaders = link.Overhead + 90

// direction is one way over a link, towards its node with that index in Link.Nodes.
type direction struct{ link, to int }

// Overloaded reports whether a link could not carry the demand without caches.
func (p *Setup) Overloaded() bool { return p.overload() != nil }

// overloadNotes warns of the link that is asked for most beyond its bandwidth. What caches
// will save is not known before the run, so it says how much they would have to.
func (p *Setup) overloadNotes() []string {
	if !slices.ContainsFunc(p.Links, func(l Link) bool { return l.Shape.Bandwidth > 0 }) {
		return nil
	}
	w := &p.settings.Workload
	chunks := chunkRate(w)
	var worst direction
	var worstRank, worstBits float64
	overloaded := map[int]bool{}
	for i, shares := range p.demand.linkShares() {
		for to, share := range shares {
			l, bits := &p.Links[i], share*chunks*8*float64(w.ChunkSize+dataHeaders)
			if l.Shape.Bandwidth == 0 || bits <= l.Shape.Bandwidth {
				continue
			}
			// The share that is too much is below 1, and a link that nothing can relieve comes first.
			rank := 1 - l.Shape.Bandwidth/bits
			if p.Graph.Nodes[l.Nodes[to]].Role.Consumes() {
				rank++
			}
			if overloaded[i] = true; rank > worstRank {
				worst, worstRank, worstBits = direction{i, to}, rank, bits
			}
		}
	}
	if len(overloaded) == 0 {
		return nil
	}
	l := &p.Links[worst.link]
	text := fmt.Sprintf("warning: the consumers ask for %s of content; the link from %q to %q has %s, and would have to carry about %s with headers",
		formatRate(chunks*8*float64(w.ChunkSize)), p.Graph.Nodes[l.Nodes[1-worst.to]].ID, p.Graph.Nodes[l.Nodes[worst.to]].ID, formatRate(l.Shape.Bandwidth), formatRate(worstBits))
	if w.Trace != nil {
		text += ", if all consumers ask equally"
	}
	if worstRank > 1 {
		text += ". No cache is behind it, so requests will queue and may fail"
	} else {
		text += fmt.Sprintf(". Unless caches and aggregation save %.0f%% of that, requests will queue and may fail", math.Ceil(100*worstRank))
	}
	if others := len(overloaded) - 1; others > 0 {
		text += fmt.Sprintf(". Without caches, %s would be overloaded too", words.Count(others, "more link"))
	}
	return []string{text + ". Lower the rate of requests, or raise the bandwidth"}
}

// chunkRate returns the chunks that are asked for in a second of measurement, on average.
func chunkRate(w *experiment.Workload) float64 {
	if _, span := w.Spans(); w.Trace != nil && span > 0 {
		return min(w.Rate, float64(w.Requests)/span.Seconds()) * float64(w.Chunks)
	}
	return w.Rate * float64(w.Chunks)
}

// linkShares returns the share of all Data that would cross each link without caches,
// towards each of its ends. It takes the producers to be equally popular, and a router's
// next hops to be equally used.
func (d *Demand) linkShares() [][2]float64 {
	n, total := d.network, 0.0
	for _, weight := range d.weights {
		total += weight * float64(len(n.Producers))
	}
	shares := make([][2]float64, len(n.Links))
	flow, waiting := make([]float64, len(n.Ports)), make([]int, len(n.Ports))
	var faces, ready []int
	for p := range n.Producers {
		clear(flow)
		clear(waiting)
		for k, c := range n.Consumers {
			flow[c] = d.weights[k] / total
		}
		for i := range n.Ports {
			faces = n.usedFaces(faces[:0], i, p)
			for _, face := range faces {
				waiting[n.Ports[i][face].Peer]++
			}
		}
		for i := range n.Ports {
			if waiting[i] == 0 {
				ready = append(ready, i)
			}
		}
		// The routes have no loop. Each node passes its flow on once all below it have.
		for len(ready) > 0 {
			i := ready[len(ready)-1]
			ready, faces = ready[:len(ready)-1], n.usedFaces(faces[:0], i, p)
			for _, face := range faces {
				port, part := n.Ports[i][face], flow[i]/float64(len(faces))
				shares[port.Link][slices.Index(n.Links[port.Link].Nodes[:], i)] += part
				flow[port.Peer] += part
				if waiting[port.Peer]--; waiting[port.Peer] == 0 {
					ready = append(ready, port.Peer)
				}
			}
		}
	}
	return shares
}

// formatRate writes bits a second, rounded.
func formatRate(bits float64) string {
	units := []string{"kbit/s", "Mbit/s", "Gbit/s", "Tbit/s"}
	for bits /= 1000; bits >= 1000 && len(units) > 1; bits /= 1000 {
		units = units[1:]
	}
	if bits >= 10 {
		return fmt.Sprintf("%.0f %s", bits, units[0])
	}
	return fmt.Sprintf("%.3g %s", bits, units[0])
}
