package experiment

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/cachenet/cachenet/traffic"
	"github.com/cachenet/cachenet/traffic/trace"
)

// gives reports whether a key, or a part of it, was written.
func (d draft) gives(key string) bool {
	return slices.ContainsFunc(d, func(a assignment) bool { return a.key.Name == key })
}

// cut leaves to a trace the numbers of requests that were not written: their
// defaults are a synthetic workload's.
func (d draft) cut(w *Workload) trace.Cut {
	c := trace.Cut{Warmup: trace.Auto, Requests: trace.Auto}
	if !w.autoWarmup {
		c.Warmup = w.Warmup
	}
	if d.gives("workload.requests") {
		c.Requests = w.Requests
	}
	return c
}

// overruled returns why a key has no say in a workload that replays a trace, or "".
func (w *Workload) overruled(key string) string {
	switch name, _ := strings.CutPrefix(key, "workload."); {
	case w.Trace == nil || name == key:
	case slices.Contains([]string{"catalog", "popularity", "regions", "regional_share", "lifetime", "fade"}, name) || strings.HasPrefix(name, "swap_") || strings.HasPrefix(name, "flash_"):
		return "the trace says which objects are asked for; remove the key"
	case name == "object_size":
		return "the trace, or else workload.chunks, says how large objects are; remove the key"
	case name == "warmup_limit":
		return "a trace's warm-up is a count; remove the key"
	case name == "consumers" || name == "consumer_skew":
		return "the trace, or else the seed, says who asks; remove the key"
	case name == "rate" && w.Trace.Timed:
		return "the trace has times of its own; remove the key, and use speedup to emulate it faster or slower"
	case name == "chunks" && w.Trace.Sized:
		return "the trace has sizes of its own; remove the key"
	}
	return ""
}

// leftToTrace reports whether a trace decides a key's value in any run.
func (e *Experiment) leftToTrace(key string) bool {
	counts := key == "workload.warmup" || key == "workload.requests"
	return !e.draft.gives(key) && slices.ContainsFunc(e.Runs, func(r *Run) bool {
		return r.Workload.overruled(key) != "" || counts && r.Workload.Trace != nil
	})
}

// adopt completes the settings from their trace, and checks them.
func (s *Settings) adopt(ctx context.Context, t *trace.Trace, d draft) error {
	w := &s.Workload
	w.Trace, w.traceFile.sha256 = t, t.SHA256
	for _, a := range d {
		if why := w.overruled(a.key.Name); why != "" {
			return a.values[0].blame(a.name, errors.New("cannot apply: "+why))
		}
	}
	cut, name := t.Resolve(d.cut(w)), t.Path
	if w.sample < 1 {
		name = "the sample of " + name
	}
	w.autoWarmup = false
	w.Warmup, w.Requests, w.Catalog = cut.Warmup, cut.Requests, traffic.MaxCatalog
	switch {
	case w.Warmup >= t.Requests:
		return s.Blame("workload.warmup", fmt.Errorf("%s has %d requests, and a warm-up of %d leaves none to measure", name, t.Requests, w.Warmup))
	case w.Warmup+w.Requests > t.Requests:
		return s.Blame("workload.requests", fmt.Errorf("%s has only %d requests after a warm-up of %d; remove the key to replay them all", name, t.Requests-w.Warmup, w.Warmup))
	case t.Sized && w.ChunkSize == 0:
		return s.Blame("workload.chunk_size", errors.New("the trace has sizes, which chunks of 0 bytes cannot make up"))
	case t.Sized && w.ChunksOf(t.Largest) > maxChunks:
		return fmt.Errorf("%s:%d: size: %d bytes are over %d chunks; raise workload.chunk_size, or scale the sizes down", t.Path, t.LargestLine, t.Largest, maxChunks)
	}
	if t.Timed {
		w.Rate = float64(t.Busiest)
	}
	w.Chunks = w.ChunksOf(int(math.Ceil(t.Bytes / float64(t.Requests))))
	if err := s.measureFootprint(ctx); err != nil {
		return err
	}
	if err := s.checkRanks(); err != nil {
		return err
	}
	return s.check()
}

// checkRanks refuses what rests on a catalog of ranked objects of one size, as far
// as the trace has none.
func (s *Settings) checkRanks() error {
	w, t := &s.Workload, s.Workload.Trace
	uneven := w.ChunksOf(t.Smallest) != w.ChunksOf(t.Largest)
	if s.watch > 0 && t.Hashed == t.Requests {
		return s.Blame("watch", errors.New("cannot apply: the trace's objects are names, not numbers"))
	}
	if s.watch > 0 && !t.Sample.Keeps(uint64(s.watch)) {
		return s.Blame("watch", fmt.Errorf("object %d is not in the sample of seed %d; remove the key, or workload.sample", s.watch, s.Seed))
	}
	if w.Layers > 1 && uneven {
		return s.Blame("workload.layers", errors.New("cannot apply: the trace's objects differ in their number of chunks, which routers do not know"))
	}
	return s.findStrategy(func(name, text string) error {
		switch {
		case name == "static" && t.Hashed == t.Requests:
			return errors.New("static keeps objects by number, and the trace's are names")
		case text == "static" && t.Zeros > 0:
			return errors.New("static counts ranks from 1, and the trace has an object 0; list them, as in static,objects=0-19")
		case text == "static" && (uneven || w.sample < 1):
			return errors.New("static cannot tell how many of the trace's objects fit; list them, as in static,objects=1-20")
		}
		return nil
	})
}

// ChunksOf returns the chunks of an object that a trace gives a size.
func (w *Workload) ChunksOf(size int) int {
	if !w.Trace.Sized {
		return w.Chunks
	}
	return max(1, (size+w.ChunkSize-1)/w.ChunkSize)
}
