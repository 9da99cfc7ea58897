package optimum

import (
	"errors"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cachenet/cachenet/internal/tally"
	"github.com/cachenet/cachenet/traffic"
)

func law(t *testing.T, text string, catalog uint64) Law {
	t.Helper()
	popularity, err := traffic.ParsePopularity(text)
	if err != nil {
		t.Fatal(err)
	}
	share, head := popularity.Shares(catalog)
	return Law{share, head}
}

// randomProblem has routers 0 to n-1, each with a consumer and with random routes to each producer.
func randomProblem(rng *rand.Rand, routers, producers, mostSize int, laws ...Law) *Problem {
	p := &Problem{Sizes: make([]int, 2*routers+producers), Laws: laws}
	var next [][]int
	for producer := range producers {
		p.Producers = append(p.Producers, 2*routers+producer)
		order, hop := rng.Perm(routers), make([]int, 2*routers)
		hop[order[0]] = p.Producers[producer]
		for i, router := range order {
			if hop[routers+router] = router; i > 0 {
				hop[router] = order[rng.IntN(i)]
			}
		}
		next = append(next, hop)
	}
	p.Next = func(node, producer int) int { return next[producer][node] }
	left := 1.0
	for router := range routers {
		share := left
		if router < routers-1 {
			share *= float64(rng.IntN(4)) / float64(routers)
		}
		p.Sizes[router], left = rng.IntN(mostSize+1), left-share
		p.Consumers = append(p.Consumers, Consumer{routers + router, share, rng.IntN(len(laws))})
	}
	return p
}

// saving follows each consumer's request for a chunk, and returns the hops that caches save.
func saving(p *Problem, c tally.Chunk, holds func(node int) bool) (saved float64) {
	producer := int(c.Object % uint64(len(p.Producers)))
	for _, consumer := range p.Consumers {
		hit := false
		for node := p.Next(consumer.Node, producer); node != p.Producers[producer]; node = p.Next(node, producer) {
			if hit = hit || holds(node); hit {
				saved += consumer.Share * p.Laws[consumer.Law].Share(c.Object) / float64(p.Chunks)
			}
		}
	}
	return saved
}

// solve checks that the placement fits, and saves what the solution says.
func solve(t *testing.T, p *Problem) *Solution {
	t.Helper()
	s, err := Solve(p)
	if err != nil {
		t.Fatal(err)
	}
	holders := map[tally.Chunk][]int{}
	for node, list := range s.Held {
		room := p.Sizes[node]
		for _, chunks := range list {
			for number := chunks.From; number < chunks.To; number++ {
				c := chunks.At(number, len(p.Producers), p.Chunks)
				if room--; room < 0 || c.Object > p.Catalog || slices.Contains(holders[c], node) {
					t.Fatalf("node %d of size %d cannot hold %v", node, p.Sizes[node], list)
				}
				holders[c] = append(holders[c], node)
			}
		}
	}
	var saved float64
	for c, nodes := range holders {
		saved += saving(p, c, func(node int) bool { return slices.Contains(nodes, node) })
	}
	if math.Abs(saved-s.Saved) > 1e-5*saved {
		t.Errorf("the placement saves %v, and not %v", saved, s.Saved)
	}
	return s
}

// exact tries every set of holders for every chunk, given the room that is left.
func exact(p *Problem, routers int) float64 {
	type room [4]int
	best := map[room]float64{room(p.Sizes[:routers]): 0}
	for number := range int(p.Catalog) * p.Chunks {
		next := map[room]float64{}
		for set := range uint(1) << routers {
			saved := saving(p, tally.Chunk{Object: uint64(1 + number/p.Chunks)}, func(node int) bool { return set>>node&1 == 1 })
			for left, before := range best {
				for rest := set; rest != 0; rest &= rest - 1 {
					left[bits.TrailingZeros(rest)]--
				}
				if slices.Min(left[:]) >= 0 {
					next[left] = max(next[left], before+saved)
				}
			}
		}
		best = next
	}
	var most float64
	for _, saved := range best {
		most = max(most, saved)
	}
	return most
}

func TestAgainstASearchOfAllPlacements(t *testing.T) {
	const routers, catalog, cases = 4, 12, 150
	rng := rand.New(rand.NewPCG(1, 2))
	laws := []Law{law(t, "zipf", catalog), law(t, "weights,of=1 0 5 2 9", catalog), law(t, "uniform", catalog), law(t, "mzipf,alpha=2,q=1", catalog)}
	var found, possible float64
	for i := range cases {
		p := randomProblem(rng, routers, 1+i%3, 3, laws[i%4:]...)
		p.Catalog, p.Chunks = catalog, 1+rng.IntN(2)
		s, want := solve(t, p), exact(p, routers)
		if s.Saved > want+1e-9 || s.Bound < want-1e-9 {
			t.Errorf("case %d: the optimum %v is not between %v and %v", i, want, s.Saved, s.Bound)
		}
		// With a copy at every first router, one hop is left.
		uncached := 1.0
		for rank := range p.Catalog {
			uncached += float64(p.Chunks) * saving(p, tally.Chunk{Object: rank + 1}, func(int) bool { return true })
		}
		if math.Abs(s.Uncached-uncached) > 1e-9 {
			t.Errorf("case %d: %v hops without caches, want %v", i, s.Uncached, uncached)
		}
		found, possible = found+s.Saved, possible+want
	}
	if t.Log(found / possible); found < 0.99*possible {
		t.Errorf("the placements save %v of %v", found, possible)
	}
}

func TestACatalogOf500Million(t *testing.T) {
	const catalog = 500_000_000
	p := randomProblem(rand.New(rand.NewPCG(3, 4)), 12, 3, 3000, law(t, "zipf", catalog), law(t, "mzipf,alpha=1.1", catalog))
	p.Catalog, p.Chunks = catalog, 3
	if s := solve(t, p); s.Saved == 0 || s.Saved < 0.99*s.Bound {
		t.Errorf("it saves %v, and the bound is %v", s.Saved, s.Bound)
	}
}

func TestALargeProblemIsRefused(t *testing.T) {
	p := randomProblem(rand.New(rand.NewPCG(5, 6)), 2000, 100, 100, law(t, "zipf", 10_000))
	p.Catalog, p.Chunks = 10_000, 1
	if _, err := Solve(p); !errors.Is(err, ErrTooLarge) {
		t.Errorf("got the error %v", err)
	}
}
