package plan

import (
	"github.com/cachenet/cachenet/node"
	"github.com/cachenet/cachenet/orchestrator/experiment"
)

// Run is the plan of one run.
type Run struct {
	*Network
	Caches          []Cache       // by node
	Configs         []node.Config // by node
	ChunkSize       int
	Warmup, Measure Phase
}

// NewRun plans a run on the network of its settings.
func NewRun(n *Network, s *experiment.Settings) (*Run, error) {
	caches, err := n.Caches(s)
	if err != nil {
		return nil, err
	}
	r := &Run{Network: n, Caches: caches, Configs: make([]node.Config, len(caches)), ChunkSize: s.Workload.ChunkSize}
	for i, router := range n.routerConfigs(caches, s) {
		r.Configs[i] = node.Config{Index: i, Seed: s.Seed, Layout: n.layout(i), Routes: n.routes[i], Router: router}
	}
	w := &s.Workload
	for _, i := range n.Consumers {
		r.Configs[i].Consumer = &node.Fetching{ChunkSize: w.ChunkSize, Chunks: w.Chunks, Window: w.Window, Timeout: w.Timeout, Retries: w.Retries, Watch: s.Watched()}
	}
	for number, i := range n.Producers {
		r.Configs[i].Producer = &node.ProducerConfig{Number: number, ChunkSize: w.ChunkSize}
	}
	if r.Warmup, r.Measure, err = n.phases(s); err != nil {
		return nil, err
	}
	r.Measure.changes, r.Measure.Reshapes = n.schedule.changes, n.schedule.reshapes
	return r, nil
}

func (n *Network) layout(i int) node.Layout {
	l := node.Layout{Faces: len(n.Ports[i]), MTU: n.MTU}
	for face, port := range n.Ports[i] {
		if n.Commands[port.Peer] != "" {
			l.Stock = append(l.Stock, face)
		}
	}
	return l
}

// CacheBytes estimates the most memory that the run's caches can come to hold.
func CacheBytes(caches []Cache, s *experiment.Settings, meanHops float64) float64 {
	const (
		perChunk  = 400 // the packet's framing and the store's tables
		perStub   = 220 // all of a simulated chunk: 150 under lru, and about this under lfu
		perAbsent = 100 // in a replacement policy's history
	)
	w := &s.Workload
	warmup := w.Warmup
	if w.AutoWarmup() {
		warmup = w.MostWarmup()
	}
	asked := float64(warmup+w.Requests) * float64(w.Chunks)
	distinct := min(float64(w.Catalog)*float64(w.Chunks), asked)
	var chunks, absent float64
	for _, c := range caches {
		if chunks += min(float64(c.Size), distinct); c.Replacement != nil {
			absent += min(float64(c.Replacement.HistoryAt(c.Size)), distinct)
		}
	}
	each := w.ChunkSize + perChunk
	if s.Backend == "sim" {
		each = perStub
	}
	return min(chunks, asked*meanHops)*float64(each) + min(absent, asked*meanHops)*perAbsent
}
