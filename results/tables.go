package results

import (
	"github.com/cachenet/cachenet/internal/tally"
)

// tables returns the run's CSV files by name.
func (o *Observation) tables() map[string][]byte {
	requests := o.totals().Requests
	files := map[string][]byte{
		"nodes.csv":    o.nodesTable(),
		"links.csv":    o.linksTable(),
		"timeline.csv": o.timelineTable(),
		"latency.csv":  o.latencyTable(),
		"hops.csv":     o.byHop().table("hop", requests),
		"levels.csv":   o.byLevel().table("level", requests),
	}
	if o.Watching {
		files["watch.csv"] = o.watchTable()
	}
	return files
}

// ofRouter and ofConsumer make columns that are empty for other nodes.
func ofRouter(name string, value func(*Node, *tally.Router) any) column[Node] {
	return column[Node]{name, func(n Node) any {
		if n.Router == nil {
			return nil
		}
		return value(&n, n.Router)
	}}
}

func ofConsumer(name string, value func(*tally.Consumer) any) column[Node] {
	return column[Node]{name, func(n Node) any {
		if n.Consumer == nil {
			return nil
		}
		return value(n.Consumer)
	}}
}

func (o *Observation) nodesTable() []byte {
	requests := o.totals().Requests
	cache := func(n Node) tally.Router {
		if n.Router == nil {
			return tally.Router{}
		}
		return *n.Router
	}
	return table(append([]column[Node]{
		{"node", func(n Node) any { return n.ID }},
		{"role", func(n Node) any { return n.Role }},
		{"lookups", func(n Node) any { return cache(n).Lookups }},
		{"hits", func(n Node) any { return cache(n).Hits }},
		ofRouter("hit_ratio", func(_ *Node, r *tally.Router) any { return ratio(r.Hits, r.Lookups) }),
		ofRouter("hit_share", func(_ *Node, r *tally.Router) any { return ratio(r.Hits, requests) }),
		{"label", func(n Node) any { return n.Label }},
		ofRouter("strategy", func(n *Node, _ *tally.Router) any { return n.Strategy }),
		ofRouter("replacement", func(n *Node, _ *tally.Router) any { return n.Replacement }),
		ofRouter("level", func(n *Node, _ *tally.Router) any { return n.Level }),
		ofRouter("cache_size", func(n *Node, _ *tally.Router) any { return n.CacheSize }),
		ofRouter("cached", func(_ *Node, r *tally.Router) any { return len(r.Cached) }),
		ofRouter("writes", func(_ *Node, r *tally.Router) any { return r.Writes }),
		ofRouter("evictions", func(_ *Node, r *tally.Router) any { return r.Evictions }),
		ofRouter("table_entries", func(_ *Node, r *tally.Router) any { return r.TableEntries }),
		ofRouter("table_bytes", func(_ *Node, r *tally.Router) any { return r.TableBytes }),
		ofRouter("aggregated", func(_ *Node, r *tally.Router) any { return r.Aggregated }),
		ofRouter("expired", func(_ *Node, r *tally.Router) any { return r.Expired }),
		ofRouter("loops", func(_ *Node, r *tally.Router) any { return r.Loops }),
		ofRouter("no_route", func(_ *Node, r *tally.Router) any { return r.NoRoute }),
		ofRouter("unsolicited", func(_ *Node, r *tally.Router) any { return r.Unsolicited }),
		ofConsumer("requests", func(c *tally.Consumer) any { return c.Requests }),
		ofConsumer("satisfied", func(c *tally.Consumer) any { return c.Satisfied() }),
		ofConsumer("failed", func(c *tally.Consumer) any { return c.Failed }),
		ofConsumer("cache_hits", func(c *tally.Consumer) any { return c.CacheHits }),
		ofConsumer("retransmissions", func(c *tally.Consumer) any { return c.Retransmissions }),
		ofConsumer("nacks", func(c *tally.Consumer) any { return c.Nacks }),
		ofConsumer("mean_hops", func(c *tally.Consumer) any { return ratio(c.Hops, c.Satisfied()) }),
		ofConsumer("latency_mean_ms", func(c *tally.Consumer) any { return meanMillis(c.Latencies) }),
		{"served", func(n Node) any { return n.Served }},
		{"malformed", func(n Node) any { return n.Malformed }},
	}, o.customColumns()...), o.Nodes)
}

func (o *Observation) linksTable() []byte {
	// The simulator has no kernel to ask.
	kernel := func(count int64) any {
		if o.Host == nil {
			return nil
		}
		return count
	}
	return table([]column[direction]{
		{"source", func(d direction) any { return d.from.ID }},
		{"target", func(d direction) any { return d.to.ID }},
		{"sent", func(d direction) any { return d.sender.Sent() }},
		{"kernel_sent", func(d direction) any { return kernel(d.sender.Transmitted) }},
		{"received", func(d direction) any { return d.receiver.Received }},
		{"kernel_received", func(d direction) any { return kernel(d.receiver.Arrived) }},
		{"lost", func(d direction) any { return d.sender.Lost }},
		{"down", func(d direction) any { return d.sender.Cut + d.receiver.Discarded }},
		{"queue_drops", func(d direction) any { return d.sender.Overflowed }},
		{"send_errors", func(d direction) any { return d.sender.SendErrors }},
		{"device_drops", func(d direction) any { return d.sender.DeviceDrops }},
		{"socket_drops", func(d direction) any { return d.receiver.ReceiveDrops }},
		{"unaccounted", func(d direction) any { return d.unaccounted() }},
		{"interests", func(d direction) any { return d.sender.Interests }},
		{"data", func(d direction) any { return d.sender.Data }},
		{"nacks", func(d direction) any { return d.sender.Nacks }},
		{"control", func(d direction) any { return d.sender.Control }},
		{"fragments", func(d direction) any { return d.sender.Fragments }},
		{"bytes", func(d direction) any { return d.sender.Bytes }},
		{"delay_ms", func(d direction) any { return float64(d.shape.Delay) / millisecond }},
		{"jitter_ms", func(d direction) any { return float64(d.shape.Jitter) / millisecond }},
		{"loss", func(d direction) any { return d.shape.Loss }},
		{"bandwidth_bps", func(d direction) any {
			if d.shape.Bandwidth == 0 {
				return nil
			}
			return d.shape.Bandwidth
		}},
	}, o.directions())
}

func (o *Observation) latencyTable() []byte {
	return table([]column[tally.Bucket]{
		{"latency_ms", func(b tally.Bucket) any { return float64(b.Mean()) / millisecond }},
		{"requests", func(b tally.Bucket) any { return b.Count }},
	}, o.totals().Latencies.Buckets())
}
