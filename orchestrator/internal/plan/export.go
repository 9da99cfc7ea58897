package plan

import (
	"cmp"
	"context"
	"io"

	"github.com/cachenet/cachenet/internal/eventq"
	"github.com/cachenet/cachenet/orchestrator/experiment"
	"github.com/cachenet/cachenet/traffic"
	"github.com/cachenet/cachenet/traffic/trace"
)

// Export writes the synthetic workload of the settings as a trace.
func (d *Demand) Export(ctx context.Context, s *experiment.Settings, to io.Writer) error {
	warmup, measure := d.phases(s)
	w := &s.Workload
	size := w.Chunks * w.ChunkSize
	out, err := trace.NewWriter(to, trace.Phases{Measure: measure.From, End: measure.From + measure.Span}, size > w.ChunkSize || w.DrawsSizes())
	if err != nil {
		return err
	}
	for _, p := range []*Phase{&warmup, &measure} {
		err := p.merge(func(node int, r traffic.Request) error {
			record := trace.Record{At: p.From + r.At, Object: r.Object, Consumer: d.network.Graph.Nodes[node].ID, Size: size}
			if r.Chunks > 0 {
				record.Size = r.Chunks*w.ChunkSize - r.Padding
			}
			return cmp.Or(ctx.Err(), out.Write(record))
		})
		if err != nil {
			return err
		}
	}
	return out.Flush()
}

// merge yields all the consumers' requests in order of time.
func (p *Phase) merge(yield func(node int, r traffic.Request) error) error {
	type consumer struct {
		node   int
		stream traffic.Stream
		next   traffic.Request
	}
	var waiting eventq.Queue[*consumer]
	advance := func(c *consumer) {
		if next, ok := c.stream.Next(); ok {
			c.next = next
			waiting.Push(next.At, c)
		}
	}
	for node, d := range p.demands {
		if d == nil {
			continue
		}
		stream, err := d.Open()
		if err != nil {
			return err
		}
		advance(&consumer{node: node, stream: stream})
	}
	for waiting.Len() > 0 {
		_, c := waiting.Pop()
		if err := yield(c.node, c.next); err != nil {
			return err
		}
		advance(c)
	}
	return nil
}
