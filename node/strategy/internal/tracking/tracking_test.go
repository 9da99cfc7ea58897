package tracking

import (
	"math"
	"testing"
	"time"

	"github.com/cachenet/cachenet/node/store"
)

func papersSizer() *Sizer {
	return &Sizer{Decay: Decay{Rho: 0.95, Useless: 0.1}, Window: time.Minute, Limit: 1e6}
}

func TestUtilityIsUpdatedAsInEquation1(t *testing.T) {
	for name, s := range map[string]Store{"lru": NewQueue(papersSizer(), 0), "fixed": NewQueue(papersSizer(), 5), "tbf": NewBloom(papersSizer(), 0, 0.01)} {
		s.Set(time.Second, 7, 10)
		// Ten seconds on, 10 has decayed to 5.98737. Two hits: 0.6×2 + 0.4×5.98737.
		old := s.Utility(11*time.Second, 7)
		if got := Update(old, 2, 0.6); math.Abs(old-5.98737) > 1e-5 || math.Abs(got-3.59495) > 1e-5 || Update(old, 6, 0.6) != 6 {
			t.Errorf("%s: decayed to %v, updated to %v", name, old, got)
		}
		if got := s.Utility(11*time.Second, 8); got != 0 {
			t.Errorf("%s: an unknown chunk has utility %v", name, got)
		}
	}
}

// Two entries a second, of utility 10: 2 × (ln 0.1 − ln 10) / ln 0.95 = 179.6.
func TestTheQueueIsSizedAsInEquation2(t *testing.T) {
	q := NewQueue(papersSizer(), 0)
	var now time.Duration
	for key := range store.Key(400) {
		now += time.Second / 2
		q.Set(now, key, 10)
	}
	// The estimate includes the entries at both ends of its time.
	entries, bytes := q.Table()
	if entries < 180 || entries > 181 || bytes != 23*entries || q.Utility(now, 400-180) == 0 || q.Utility(now, 400-182) != 0 {
		t.Errorf("%d entries in %d bytes", entries, bytes)
	}
	q.Set(now+time.Hour, 1000, 1)
	if entries, _ := q.Table(); entries != 1 {
		t.Errorf("after an idle hour the size is %d", entries)
	}
}

func TestTheFilterHasTheFalsePositiveRateItIsSizedFor(t *testing.T) {
	const entries, trials = 20_000, 200_000
	for _, p := range []float64{0.1, 0.01, 0.001} {
		b := NewBloom(papersSizer(), entries, p)
		for key := range store.Key(entries) {
			b.Set(0, key, 1)
		}
		positives := 0.0
		for key := range store.Key(trials) {
			if b.Utility(time.Second, entries+key) > 0 {
				positives++
			}
		}
		// Four standard errors, and 5% for the chance fill of this one filter.
		if got := positives / trials; math.Abs(got-p) > 4*math.Sqrt(p/trials)+0.05*p {
			t.Errorf("the rate is %v, want %v", got, p)
		}
		// The paper reckons −33.3 ln p bits an entry.
		if _, bytes := b.Table(); math.Abs(float64(8*bytes)/entries/(-33.3*math.Log(p))-1) > 0.001 {
			t.Errorf("p = %v takes %d bytes", p, bytes)
		}
		// 1 falls to 0.1 in 44.9 s.
		if b.Utility(44*time.Second, 1) == 0 || b.Utility(45*time.Second, 1) != 0 {
			t.Error("a useless chunk is not cleared on time")
		}
	}
}

// 1 falls to 0.1 in 44.9 s.
func TestEveryStoreForgetsAUselessChunk(t *testing.T) {
	for name, s := range map[string]Store{"lru": NewQueue(papersSizer(), 0), "fixed": NewQueue(papersSizer(), 5), "tbf": NewBloom(papersSizer(), 0, 0.01)} {
		s.Set(0, 7, 1)
		if before, after := s.Utility(44*time.Second, 7), s.Utility(45*time.Second, 7); math.Abs(before-0.10467) > 1e-5 || after != 0 {
			t.Errorf("%s: the utility is %v after 44 s and %v after 45 s", name, before, after)
		}
	}
}
