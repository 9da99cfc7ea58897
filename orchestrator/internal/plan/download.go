package plan

import (
	"math"

	"github.com/cachenet/cachenet/orchestrator/experiment"
)

// DownloadSeconds estimates how long an object of so many chunks takes to come from its
// producer, with the links to itself. It is the mean over a sample of the routes.
func (n *Network) DownloadSeconds(w *experiment.Workload, chunks int) float64 {
	const most = 64
	var sum float64
	samples := min(len(n.Consumers)*len(n.Producers), most)
	for k := range samples {
		i, producer := n.Consumers[k*len(n.Consumers)/samples], k%len(n.Producers)
		var roundTrip, slowest float64
		for n.routes[i][producer].Face >= 0 {
			port := n.Ports[i][n.routes[i][producer].Face]
			shape, sending := &n.Links[port.Link].Shape, 0.0
			if shape.Bandwidth > 0 {
				sending = 8 * float64(w.ChunkSize+dataHeaders) / shape.Bandwidth
			}
			roundTrip, slowest = roundTrip+2*(shape.Delay.Seconds()+shape.Loss*w.Timeout.Seconds()), max(slowest, sending)
			if i = port.Peer; i == n.Producers[producer] {
				break
			}
		}
		sum += max(math.Ceil(float64(chunks)/float64(w.Window))*roundTrip, float64(chunks)*slowest)
	}
	return sum / float64(samples)
}
