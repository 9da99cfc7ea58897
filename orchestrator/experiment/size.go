package experiment

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/cachenet/cachenet/internal/spec"
	"github.com/cachenet/cachenet/orchestrator/experiment/internal/form"
	"github.com/cachenet/cachenet/traffic/trace"
)

// Size is a cache's size: a number of chunks or of bytes, or a share of the catalog or
// of a trace's distinct chunks.
type Size struct {
	chunks int
	bytes  int64
	share  float64
}

var cacheSize = codec[Size]{
	func(text string) (s Size, err error) {
		switch {
		case strings.HasSuffix(text, "%"):
			s.share, err = spec.ParsePercent(text)
		case strings.HasSuffix(strings.ToUpper(text), "B"):
			s.bytes, err = spec.ParseBytes(text)
		case strings.TrimRight(text, "kKMGT") != text:
			err = fmt.Errorf("%q is not a whole number of chunks; for bytes, write a unit such as kB, MB or GiB", text)
		default:
			s.chunks, err = spec.ParseInt(text, 0, maxCache)
		}
		return s, err
	},
	func(s Size) any {
		switch {
		case s.share > 0:
			return spec.FormatPercent(s.share)
		case s.bytes > 0:
			return spec.FormatBytes(s.bytes)
		}
		return s.chunks
	},
	form.Either(form.Whole(0, maxCache), form.Share(), form.Bytes()),
}

var sampleShare = codec[float64]{
	func(text string) (float64, error) {
		share, err := spec.ParsePercent(text)
		if err == nil && share == 0 {
			err = errors.New("that leaves no object; to replay them all write 100%")
		}
		return share, err
	},
	percent.format, percent.form,
}

// Chunks returns the size under a workload, scaled to its sample.
func (s Size) Chunks(w *Workload) int { return int(math.Round(s.exact(w))) }

func (s Size) exact(w *Workload) float64 {
	switch {
	case s.share > 0 && w.footprint.Chunks > 0:
		return s.share * float64(w.footprint.Chunks) // which are the sample's already
	case s.share > 0:
		return s.share * float64(w.Catalog) * cmp.Or(w.meanChunks, float64(w.Chunks))
	case s.bytes > 0:
		return float64(s.bytes/int64(max(w.ChunkSize, 1))) * cmp.Or(w.sample, 1)
	}
	return float64(s.chunks) * cmp.Or(w.sample, 1)
}

func (s *Size) check(w *Workload) error {
	switch {
	case s == nil || *s == Size{}:
	case s.share > 0 && w.traceFile.Path != "" && w.Trace == nil: // the trace is yet to be read
	case s.bytes > 0 && w.ChunkSize == 0:
		return errors.New("chunks of 0 bytes cannot fill a size in bytes; give a number of chunks, or set workload.chunk_size")
	case s.bytes > 0 && s.bytes < int64(w.ChunkSize):
		return fmt.Errorf("%s is less than one chunk of %d bytes; for no cache write 0", spec.FormatBytes(s.bytes), w.ChunkSize)
	case s.exact(w) > maxCache && s.bytes > 0:
		return fmt.Errorf("%s is over %d chunks; raise workload.chunk_size, or take a workload.sample of a trace", spec.FormatBytes(s.bytes), maxCache)
	case s.exact(w) > maxCache:
		return fmt.Errorf("that share of the catalog is over %d chunks", maxCache)
	case s.Chunks(w) == 0 && s.share > 0 && w.Trace != nil:
		return fmt.Errorf("that share of the trace's %d distinct chunks is no chunk; for no cache write 0", w.footprint.Chunks)
	case s.Chunks(w) == 0 && s.share == 0:
		return fmt.Errorf("scaled to a sample of %s, that is no chunk; raise workload.sample", spec.FormatPercent(w.sample))
	}
	return nil
}

// hasSize reports whether any cache is given such a size.
func (c *Cache) hasSize(such func(*Size) bool) bool {
	return such(c.Size) || slices.ContainsFunc(c.Nodes, func(o NodeOverride) bool { return o.Size != nil && such(o.Size) })
}

func inBytes(s *Size) bool { return s.bytes > 0 }

// measureFootprint counts the trace's distinct chunks, if a cache's size needs them.
func (s *Settings) measureFootprint(ctx context.Context) error {
	w := &s.Workload
	if s.Cache.hasSize(func(size *Size) bool { return size.share > 0 || inBytes(size) && w.Trace.Sized }) {
		d, err := w.Trace.Describe(ctx, w.ChunkSize)
		if w.footprint.Chunks, w.footprint.Bytes = d.Chunks, d.Bytes; !w.Trace.Sized {
			w.footprint.Chunks *= w.Chunks
		}
		return err
	}
	return nil
}

// SizeNotes says where the caches of a run are not what their sizes suggest.
func (s *Settings) SizeNotes() (notes []string) {
	const leastFill, fewChunks = 0.9, 100
	w := &s.Workload
	if w.sample < 1 {
		notes = append(notes, fmt.Sprintf("each seed replays its own sample of %s of the objects, and the caches are scaled to match", spec.FormatPercent(w.sample)))
		if s.Cache.hasSize(func(size *Size) bool { return *size != Size{} && size.Chunks(w) < fewChunks*w.Chunks }) {
			notes = append(notes, fmt.Sprintf("warning: a scaled cache holds under %d objects, so it may not behave like the full one; raise workload.sample", fewChunks))
		}
	}
	fill := 1.0
	if w.DrawsSizes() {
		fill = w.ObjectSize.Fill(w.ChunkSize)
	} else if w.Trace != nil && w.Trace.Sized {
		fill = w.footprint.Bytes / (float64(w.footprint.Chunks) * float64(w.ChunkSize))
	}
	if s.Cache.hasSize(inBytes) && fill < leastFill {
		notes = append(notes, fmt.Sprintf("warning: the objects fill only %.0f%% of their chunks of %d bytes, so a cache holds that share of its size in bytes; "+
			"lower workload.chunk_size", math.Floor(100*fill), w.ChunkSize))
	}
	return notes
}

// samples holds the samples of traces that have been taken, since runs share them.
type samples map[sampleOf]*trace.Trace

type sampleOf struct {
	whole *trace.Trace
	trace.Sample
}

// take returns the part of a trace that a run replays. Each seed has its own, so that
// confidence intervals include the error of sampling.
func (taken samples) take(ctx context.Context, whole *trace.Trace, s *Settings, cuts []trace.Cut) (_ *trace.Trace, err error) {
	if s.Workload.sample == 1 {
		return whole, nil
	}
	key := sampleOf{whole, trace.Sample{Share: s.Workload.sample, Seed: s.Seed}}
	if taken[key] == nil {
		taken[key], err = whole.Sampled(ctx, key.Sample, cuts)
	}
	return taken[key], err
}
