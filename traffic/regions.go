package traffic

import (
	"math"
	"math/bits"

	"github.com/cachenet/cachenet/internal/seed"
)

// Region gives the consumers of one region a ranking of their own. A share of the ranks,
// spread evenly, trade their objects among themselves at random. So every region follows
// the same popularity distribution, over the same catalog.
type Region struct {
	Number int     `json:"number"`
	Share  float64 `json:"share"`
}

// million is the unit of a share, so that ranks are exact. MaxCatalog times it fits a uint64.
const million = 1_000_000

func (r Region) perMillion() uint64 { return uint64(math.Round(r.Share * million)) }

// Ranks returns how many of the ranks up to the given one are the region's own.
func (r Region) Ranks(upTo uint64) uint64 { return upTo * r.perMillion() / million }

// ranking returns the function from a rank to the object that has it in the consumer's region.
func (d Demand) ranking() func(rank uint64) uint64 {
	if d.Region == nil {
		return func(rank uint64) uint64 { return rank }
	}
	r := *d.Region
	key, ranks, share := seed.Stream(d.Seed, "region", r.Number).Uint64(), r.Ranks(d.Catalog), r.perMillion()
	return func(rank uint64) uint64 {
		before := r.Ranks(rank - 1)
		if r.Ranks(rank) == before {
			return rank
		}
		return ((permute(before, ranks, key)+1)*million + share - 1) / share
	}
}

// permute maps 0 to n-1 onto themselves in an order that follows from the key, and needs no
// table. It repeats a Feistel network until that lands below n (Black and Rogaway, 2002).
func permute(x, n, key uint64) uint64 {
	const rounds = 8
	half := (bits.Len64(n) + 1) / 2
	mask := uint64(1)<<half - 1
	for {
		left, right := x>>half, x&mask
		for round := range uint64(rounds) {
			left, right = right, left^seed.Mix(key^(right*rounds+round))&mask
		}
		if x = left<<half | right; x < n {
			return x
		}
	}
}

// mapped changes each request of a stream.
type mapped struct {
	Stream
	change func(Request) Request
}

func (m mapped) Next() (Request, bool) {
	r, ok := m.Stream.Next()
	if ok {
		r = m.change(r)
	}
	return r, ok
}

func (d Demand) regional(s Stream) Stream {
	object := d.ranking()
	return mapped{s, func(r Request) Request {
		r.Object = object(r.Object)
		return r
	}}
}
