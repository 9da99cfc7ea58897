package experiment

import (
	"errors"
	"fmt"
	"math"

	"github.com/cachenet/cachenet/internal/spec"
)

// DrawsSizes reports whether objects get their sizes from workload.object_size.
func (w *Workload) DrawsSizes() bool { return w.ObjectSize != nil && w.ObjectSize.Largest() > 0 }

// MostChunks returns the chunks of the largest object that there may be.
func (w *Workload) MostChunks() int {
	switch {
	case w.Trace != nil:
		return w.ChunksOf(w.Trace.Largest)
	case w.DrawsSizes():
		return (w.ObjectSize.Largest() + w.ChunkSize - 1) / w.ChunkSize
	}
	return w.Chunks
}

var chunksField = func() field[Settings] {
	f := scalar(whole[int](1, maxChunks), func(s *Settings) *int { return &s.Workload.Chunks })
	f.write = func(s *Settings) any {
		if s.Workload.DrawsSizes() {
			return 1 // as it was given: Chunks has become the mean
		}
		return s.Workload.Chunks
	}
	return f
}()

// adoptSizes completes the settings from their distribution of sizes, and checks them.
func (s *Settings) adoptSizes() error {
	w := &s.Workload
	switch {
	case !w.DrawsSizes():
		return nil
	case w.Chunks != 1:
		return s.Blame("workload.chunks", errors.New("cannot apply: workload.object_size decides each object's chunks; remove one of the keys"))
	case w.ChunkSize == 0:
		return s.Blame("workload.chunk_size", errors.New("the objects have sizes, which chunks of 0 bytes cannot make up"))
	case w.MostChunks() > maxChunks:
		return s.Blame("workload.object_size", fmt.Errorf("max: %s is over %d chunks; lower it, or raise workload.chunk_size", spec.FormatBytes(int64(w.ObjectSize.Largest())), maxChunks))
	}
	w.meanChunks = w.ObjectSize.MeanChunks(w.ChunkSize)
	w.Chunks = int(math.Ceil(w.meanChunks))
	switch {
	case w.MostChunks() == 1:
		return nil
	case w.Layers > 1:
		return s.Blame("workload.layers", errors.New("cannot apply: the objects differ in their number of chunks, which routers do not know"))
	}
	return s.refuseStaticTop("cannot tell how many objects of different sizes fit")
}
