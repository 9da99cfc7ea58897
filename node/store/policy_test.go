package store

import (
	"math"
	"slices"
	"testing"
	"unicode"

	"github.com/cachenet/cachenet/internal/model"
	"github.com/cachenet/cachenet/internal/seed"
)

// Each letter is a request. A capital is 3 hops from its origin, any other 1.
func TestWorkedExamples(t *testing.T) {
	for _, c := range []struct {
		rule, policy   string
		capacity       int
		requests, want string
	}{
		{"a hit renews", "lru", 2, "abac", "ac"},
		{"a hit does not renew", "fifo", 2, "abac", "bc"},
		{"fills from the top down", "climb", 3, "abcd", "abd"},
		{"a hit climbs one place", "climb", 3, "abccd", "acd"},
		{"probation is half", "slru", 4, "abcd", "cd"},
		{"the odd place is protected", "slru", 3, "aabbcd", "abd"},
		{"overflow tops probation", "slru", 4, "aabbcdde", "abde"},
		{"one place works", "slru", 1, "aab", "b"},
		{"oldest of a tie leaves", "lfu", 2, "abc", "bc"},
		{"misses do not count", "lfu", 1, "aabbbb", "a"},
		{"misses count once", "perfect-lfu", 1, "aaabb", "a"},
		{"first seen of a tie leaves", "perfect-lfu", 1, "aabb", "b"},
		{"even if it is the newcomer", "perfect-lfu", 1, "abba", "b"},
		{"counts outlive eviction", "perfect-lfu", 1, "aabbbaa", "a"},
		{"a full history forgets the stalest", "perfect-lfu,history=2", 1, "aabcdb", "a"},
		{"a request keeps a count alive", "perfect-lfu,history=2", 1, "aaabcbdb", "b"},
		{"1 × 3 beats 2 × 1", "lb", 2, "AAbbbc", "Ac"},
		{"4 × 1 beats 1 × 3", "lb", 2, "bbbbbAAc", "bc"},
		{"no hit, no benefit", "lb", 2, "Abc", "bc"},
		{"a newcomer is admitted", "lb", 1, "AAb", "b"},
		{"1 × 3 beats 2 × 1", "lfu-nc", 2, "AbbC", "AC"},
		{"4 × 1 beats 1 × 3", "lfu-nc", 2, "bbbbAC", "Cb"},
		{"a near newcomer is declined", "lfu-nc", 1, "Ab", "A"},
		{"1 + 3 outlasts 2 + 1", "lru-nc", 2, "Abc", "Ac"},
		{"but not 3 + 1", "lru-nc", 2, "Abcd", "cd"},
		{"1 + 6 outlasts 4 + 2", "lru-nc,weight=2", 2, "Abcde", "Ae"},
		{"a near newcomer is admitted", "lru-nc,weight=9", 1, "Ab", "b"},
		{"the more popular leaves", "bias", 2, "abbc", "ac"},
		{"counts outlive eviction", "bias", 2, "abbbbccbad", "ad"},
		{"hits start again", "bias,count=hits", 2, "abbbbccbad", "bd"},
		{"a hit spares once", "sieve", 3, "abcad", "acd"},
		{"the hand moves on, past the spared", "sieve", 3, "abcadef", "aef"},
		{"the hand wraps around", "sieve", 3, "abcadcde", "cde"},
		{"two hits outlast a scan", "s3fifo", 3, "aaabcdefg", "afg"},
		{"one does not", "s3fifo", 3, "aabcdefg", "efg"},
		{"unless one promotes", "s3fifo,promote=1", 3, "aabcdefg", "afg"},
		{"a ghost returns to the main queue", "s3fifo", 3, "abcdaefgh", "agh"},
		{"a ghost expires", "s3fifo", 3, "abcdefaghi", "ghi"},
		{"a hit in the main queue spares", "s3fifo", 2, "abcabad", "ad"},
		{"a hit outlasts a scan", "arc", 2, "aabcde", "ae"},
		{"a ghost of t1 takes room from t2", "arc", 2, "aabcb", "bc"},
		{"a ghost of t2 takes it back", "arc", 2, "aabcba", "ab"},
		{"a full t1 leaves no ghost", "arc", 2, "abcade", "de"},
		{"a hit spares once", "clock", 3, "abcad", "acd"},
		{"the spared is older than the newcomer", "clock", 3, "abcadef", "def"},
		{"a hit in the queue does not renew", "2q", 4, "abcdae", "bcde"},
		{"a ghost that returns outlasts a scan", "2q", 4, "abcdeafghi", "aghi"},
		{"ghosts are half the cache", "2q", 4, "abcdefgahijk", "hijk"},
		{"a scan passes through one place", "lirs", 3, "abcdef", "abf"},
		{"a return within the stack displaces the oldest", "lirs", 3, "abcdce", "bce"},
		{"a return after pruning does not", "lirs", 3, "abcdabce", "abe"},
		{"a tie keeps the resident", "tinylfu", 3, "abcd", "abd"},
		{"more requests win a place", "tinylfu", 3, "abccd", "bcd"},
		{"counts outlive eviction", "tinylfu", 3, "abcdce", "bce"},
		{"the second request stores", "2-lru", 2, "abac", "a"},
		{"unless the name has left the list", "2-lru", 2, "abca", ""},
		{"hits renew names too", "2-lru", 2, "aabcab", "a"},
	} {
		s := open(t, c.policy, c.capacity)
		for _, letter := range c.requests {
			item := Item{Key: Key(letter), Cost: 1}
			if unicode.IsUpper(letter) {
				item.Cost = 3
			}
			if s.Get(item.Key, nil) == nil {
				s.Put(item)
			}
		}
		var got []byte
		for _, key := range slices.Sorted(slices.Values(keys(s))) {
			got = append(got, byte(key))
		}
		if string(got) != c.want {
			t.Errorf("%s, %s: %s leaves %s, want %s", c.policy, c.rule, c.requests, got, c.want)
		}
	}
}

func TestPerfectLFUHistoryIsBounded(t *testing.T) {
	s := open(t, "perfect-lfu,history=100", 10)
	for key := range Key(10_000) {
		request(s, key)
	}
	if h := s.policy.(*perfectLFU).absent; len(h.index) != 100 || len(h.records) != 100 {
		t.Errorf("remembers %d chunks in %d records, want 100", len(h.index), len(h.records))
	}
}

func TestTablesOfAbsentChunksAreBounded(t *testing.T) {
	b, s3, a := open(t, "bias,history=100", 10), open(t, "s3fifo", 10), open(t, "arc", 10)
	q, l, two := open(t, "2q", 10), open(t, "lirs", 10), open(t, "2-lru", 10)
	rng := seed.Stream(1, "demand", 0)
	for i := range Key(2 * leastAwaited) {
		key := Key(rng.IntN(1 + rng.IntN(200)))
		for _, s := range []*Store{b, s3, a, q, l} {
			request(s, key)
		}
		two.Get(i, nil)
		two.Get(i, nil)
	}
	for _, c := range []struct {
		policy    string
		got, want int
	}{
		{"bias", len(b.policy.(*bias).absent.records), 100},
		{"s3fifo", len(s3.policy.(*s3fifo).ghosts.records), 9},
		{"arc", a.policy.(*arc).b1.len() + a.policy.(*arc).b2.len(), 10},
		{"2q", len(q.policy.(*twoQ).out.records), 5},
		{"lirs", len(l.policy.(*lirs).ghosts.records), 10},
		{"2-lru", len(two.policy.(*twoLRU).names.records) + len(two.policy.(*twoLRU).admitted.records), 10 + leastAwaited},
	} {
		if c.got != c.want {
			t.Errorf("%s remembers %d chunks, want %d", c.policy, c.got, c.want)
		}
	}
}

// Of the 6 pairs among 4 residents, one is the more popular in as many as there
// are residents below it.
func TestBiasDrawsPairsUniformly(t *testing.T) {
	const capacity, trials = 4, 12_000
	s := open(t, "bias,count=hits", capacity)
	var victims [capacity]float64
	for range trials {
		for key := range Key(capacity) {
			s.Put(Item{Key: key})
			for range key {
				s.Get(key, nil)
			}
		}
		_, evicted := s.Put(Item{Key: capacity})
		victims[evicted.Key]++
		for item := range s.All() {
			s.Remove(item.Key)
		}
	}
	for below, got := range victims {
		if want := trials * float64(below) / 6; math.Abs(got-want) > 4*math.Sqrt(want) {
			t.Errorf("the resident with %d hits left %v times, want about %.0f", below, got, want)
		}
	}
}

// With every resident equally likely to go, a victim's age is geometric.
func TestRandomEvictsUniformly(t *testing.T) {
	const capacity, puts = 4, 40_000
	s, ages := open(t, "random", capacity), map[Key]float64{}
	for key := range Key(puts) {
		if _, evicted := s.Put(Item{Key: key}); evicted != nil {
			ages[key-evicted.Key]++
		}
	}
	for age := Key(1); age <= 10; age++ {
		want := puts * math.Pow(1-1.0/capacity, float64(age-1)) / capacity
		if math.Abs(ages[age]-want) > 4*math.Sqrt(want) {
			t.Errorf("%v victims of age %d, want about %.0f", ages[age], age, want)
		}
	}
}

const (
	measured = 100_000
	// samplingError is four standard deviations of a ratio of that many trials, at most.
	samplingError = 4 * 0.5 / 316
)

// hitRatio measures a warm store under independent requests with probabilities p.
func hitRatio(s *Store, p []float64) float64 {
	cumulative := slices.Clone(p)
	for i := 1; i < len(p); i++ {
		cumulative[i] += cumulative[i-1]
	}
	rng, hits := seed.Stream(1, "demand", 0), 0.0
	for i := -measured; i < measured; i++ {
		object, _ := slices.BinarySearch(cumulative, rng.Float64())
		if request(s, Key(object)) && i >= 0 {
			hits++
		}
	}
	return hits / measured
}

func TestLRUIsNearChe(t *testing.T) {
	for _, alpha := range []float64{0, 0.8, 1.2} {
		for _, size := range []int{20, 200} {
			p := model.Zipf(1000, alpha, 0)
			got, want := hitRatio(open(t, "lru", size), p), model.Che(p, size)
			if math.Abs(got-want) > samplingError {
				t.Errorf("alpha %v, size %d: hit ratio %.4f, Che gives %.4f", alpha, size, got, want)
			}
		}
	}
}

func TestNoPolicyBeatsTheBestStaticCache(t *testing.T) {
	p := model.Zipf(1000, 0.8, 0)
	best, blind := model.BestStatic(p, 50), 50.0/1000
	forEachPolicy(t, func(t *testing.T, policy string) {
		if got := hitRatio(open(t, policy, 50), p); got > best+samplingError || got < blind {
			t.Errorf("hit ratio %.4f, want %.4f to %.4f", got, blind, best)
		}
	})
}

func TestPerfectLFUApproachesTheBestStaticCache(t *testing.T) {
	p := model.Zipf(1000, 0.8, 0)
	if got, best := hitRatio(open(t, "perfect-lfu", 50), p), model.BestStatic(p, 50); got < best-samplingError {
		t.Errorf("hit ratio %.4f, best %.4f", got, best)
	}
}
