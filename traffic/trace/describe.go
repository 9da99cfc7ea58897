package trace

import (
	"context"
	"encoding/binary"
	"errors"
	"io"
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/cachenet/cachenet/traffic/trace/internal/extsort"
)

// sortMemory is the bytes of records that a sort holds in memory.
const sortMemory = 4 << 20

// Description is what a trace asks for. Its counts are exact.
type Description struct {
	Requests, Objects int
	OneTimers         int // objects that are asked for once

	// The footprint: each object once, at its largest size. Without sizes, an
	// object has no bytes and one chunk.
	Bytes  float64
	Chunks int

	Zipf float64 // the fitted exponent, or NaN if too few objects are popular
}

// Describe reads the trace again, the first time that it is called with a chunk
// size. It sorts the requests by object, on disk if they are many.
func (t *Trace) Describe(ctx context.Context, chunkSize int) (Description, error) {
	if d, ok := t.described.Load(chunkSize); ok {
		return d.(Description), nil
	}
	byObject := extsort.New(sortMemory)
	defer byObject.Close()
	err := t.Replay(func(next func() (Record, error)) error {
		for size := []byte(nil); ctx.Err() == nil; {
			r, err := next()
			if errors.Is(err, io.EOF) {
				return byObject.Finish()
			} else if err != nil {
				return err
			}
			size = binary.AppendUvarint(size[:0], uint64(r.Size))
			if err := byObject.Add(r.Object, size); err != nil {
				return err
			}
		}
		return context.Cause(ctx)
	})
	if err != nil {
		return Description{}, err
	}
	d, err := countObjects(ctx, byObject, max(chunkSize, 1))
	if err == nil {
		t.described.Store(chunkSize, d)
	}
	return d, err
}

func countObjects(ctx context.Context, byObject *extsort.Sorter, chunkSize int) (d Description, _ error) {
	objectsWith := map[int]int{} // so many requests; n requests make at most √(2n) entries
	next := byObject.Read()
	object, value, err := next()
	for err == nil && ctx.Err() == nil {
		requests, largest := 0, 0
		for this := object; err == nil && object == this; object, value, err = next() {
			size, _ := binary.Uvarint(value)
			requests, largest = requests+1, max(largest, int(size))
		}
		objectsWith[requests]++
		d.Requests, d.Objects = d.Requests+requests, d.Objects+1
		d.Bytes, d.Chunks = d.Bytes+float64(largest), d.Chunks+max(1, (largest+chunkSize-1)/chunkSize)
	}
	if !errors.Is(err, io.EOF) {
		return d, errors.Join(err, context.Cause(ctx))
	}
	d.OneTimers, d.Zipf = objectsWith[1], fitZipf(objectsWith)
	return d, nil
}

// fitZipf fits a line to log requests over log rank, with equal weight on each
// decade of ranks. It leaves out the rare objects, whose order is mostly chance.
func fitZipf(objectsWith map[int]int) float64 {
	const leastRequests, leastObjects = 10, 10
	var x, y, weights []float64
	ranked := 0.0
	for _, requests := range slices.Backward(slices.Sorted(maps.Keys(objectsWith))) {
		if requests < leastRequests {
			break
		}
		first, last := ranked+1, ranked+float64(objectsWith[requests])
		x, y = append(x, math.Log(first*last)/2), append(y, math.Log(float64(requests)))
		weights, ranked = append(weights, math.Log((last+0.5)/(first-0.5))), last
	}
	switch {
	case ranked < leastObjects:
		return math.NaN()
	case len(x) == 1:
		return 0
	}
	_, slope := stat.LinearRegression(x, y, weights, false)
	return -slope
}
