package traffic

import (
	"errors"
	"fmt"
	"math"

	"github.com/cachenet/cachenet/internal/seed"
	"github.com/cachenet/cachenet/internal/spec"
)

// sizeLaw is a distribution of bytes, before it is cut off at its largest size.
type sizeLaw struct {
	below    func(bytes float64) float64 // the share of objects that are no larger
	quantile func(share float64) float64 // its inverse
}

// sizeLaws holds nil for objects of one size.
var sizeLaws spec.Registry[func(spec.Values) sizeLaw]

func init() {
	largest := func(value string) spec.Param { return spec.Bytes("max", value, "the largest size") }
	smallest := func(value string) spec.Param { return spec.Bytes("min", value, "the smallest size") }
	belowMax := func(name string) func(spec.Values) error {
		return func(v spec.Values) error {
			if v.Bytes(name) >= v.Bytes("max") {
				return fmt.Errorf("%s must be below max, which is %s", name, v.Text("max"))
			}
			return nil
		}
	}
	sizeLaws.Add(spec.Info{Name: "fixed", Summary: "Every object has workload.chunks full chunks"}, nil)
	sizeLaws.Add(spec.Info{
		Name:    "uniform",
		Summary: "Every size from min to max is equally likely",
		Params:  []spec.Param{smallest("1kB"), largest("20kB")},
		Check:   belowMax("min"),
	}, func(v spec.Values) sizeLaw {
		low, width := float64(v.Bytes("min")-1), float64(v.Bytes("max")-v.Bytes("min")+1)
		return sizeLaw{
			func(bytes float64) float64 { return max(bytes-low, 0) / width },
			func(share float64) float64 { return low + share*width },
		}
	})
	sizeLaws.Add(spec.Info{
		Name:    "lognormal",
		Summary: "The logarithm of the size is normally distributed",
		Params: []spec.Param{
			spec.Bytes("median", "10kB", "the median size, before the cut at max"),
			spec.Float("sigma", 1, 0.001, 10, "the standard deviation of the size's natural logarithm"),
			largest("10MB"),
		},
		Check: belowMax("median"),
	}, func(v spec.Values) sizeLaw {
		median, scale := float64(v.Bytes("median")), v.Float("sigma")*math.Sqrt2
		return sizeLaw{
			func(bytes float64) float64 { return (1 + math.Erf(math.Log(bytes/median)/scale)) / 2 },
			func(share float64) float64 { return median * math.Exp(scale*math.Erfinv(2*share-1)) },
		}
	})
	sizeLaws.Add(spec.Info{
		Name:    "pareto",
		Summary: "The share of objects that are larger than x is (min/x)^shape, before the cut at max",
		Params:  []spec.Param{smallest("4kB"), spec.Float("shape", 1.2, 0.01, 100, "a lower value gives more large objects"), largest("10MB")},
		Check:   belowMax("min"),
	}, func(v spec.Values) sizeLaw {
		low, shape := float64(v.Bytes("min")), v.Float("shape")
		return sizeLaw{
			func(bytes float64) float64 { return 1 - math.Pow(low/max(bytes, low), shape) },
			func(share float64) float64 { return low * math.Pow(1-share, -1/shape) },
		}
	})
}

// SizeKinds describes every distribution of object sizes.
func SizeKinds() []spec.Info { return sizeLaws.List() }

// Sizes is a distribution of object sizes with checked parameters.
type Sizes struct {
	choice spec.Choice[func(spec.Values) sizeLaw]
}

// ParseSizes reads a choice such as "lognormal,median=50kB".
func ParseSizes(text string) (Sizes, error) {
	choice, err := sizeLaws.Resolve(text)
	return Sizes{choice}, err
}

// String returns the name and the parameters that differ from their defaults.
func (s Sizes) String() string { return s.choice.String() }

// Full returns the name and every parameter.
func (s Sizes) Full() string { return s.choice.Full() }

// Largest returns the most bytes that an object may have, or 0 if sizes are not drawn.
func (s Sizes) Largest() int {
	if s.choice.Impl == nil {
		return 0
	}
	return int(s.choice.Values.Bytes("max"))
}

// MeanChunks returns how many chunks of a size an object is expected to have. It takes
// one step for each chunk of the largest object.
func (s Sizes) MeanChunks(chunkSize int) (mean float64) {
	law := s.choice.Impl(s.choice.Values)
	all := law.below(float64(s.Largest()))
	for bytes := 0; bytes < s.Largest(); bytes += chunkSize {
		mean += 1 - law.below(float64(bytes))/all
	}
	return mean
}

// Fill estimates the share of all chunks' bytes that are the objects' own.
func (s Sizes) Fill(chunkSize int) float64 {
	const points = 1000
	size, bytes, chunks := s.quantiles(), 0, 0
	for i := range points {
		one := size((float64(i) + 0.5) / points)
		bytes, chunks = bytes+one, chunks+(one+chunkSize-1)/chunkSize
	}
	return float64(bytes) / float64(chunks*chunkSize)
}

// quantiles returns the function from a share of the objects to the size that they do not exceed.
func (s Sizes) quantiles() func(share float64) int {
	law, largest := s.choice.Impl(s.choice.Values), float64(s.Largest())
	all := law.below(largest)
	return func(share float64) int { return int(min(max(math.Ceil(law.quantile(share*all)), 1), largest)) }
}

// sized gives each request the size of its object. That follows from the seed and the
// object's number, so all consumers agree on it without a table.
func (d Demand) sized(s Stream) (Stream, error) {
	sizes, err := ParseSizes(d.Sizes)
	if err != nil {
		return nil, fmt.Errorf("sizes: %w", err)
	}
	if sizes.Largest() == 0 || d.ChunkSize < 1 {
		return nil, errors.New("sizes: give a distribution that draws them, and a positive chunk size")
	}
	size, key := sizes.quantiles(), seed.Stream(d.Seed, "sizes", 0).Uint64()
	return mapped{s, func(r Request) Request {
		bytes := size(fraction(key, r.Object))
		r.Chunks = (bytes + d.ChunkSize - 1) / d.ChunkSize
		r.Padding = r.Chunks*d.ChunkSize - bytes
		return r
	}}, nil
}

// fraction returns a uniform number between 0 and 1 that follows from a key and an object.
func fraction(key, object uint64) float64 {
	return (float64(seed.Mix(key^seed.Mix(object))>>12) + 0.5) / (1 << 52)
}
