package store

import (
	"bytes"
	"flag"
	"fmt"
	"log"
	"maps"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"pgregory.net/rapid"

	"github.com/cachenet/cachenet/internal/seed"
	"github.com/cachenet/cachenet/internal/spec"
)

// TestMain fixes rapid's seed, unless the command line gives another.
func TestMain(m *testing.M) {
	if err := flag.Set("rapid.seed", "1"); err != nil {
		log.Fatal(err)
	}
	m.Run()
}

func open(t rapid.TB, replacement string, capacity int) *Store {
	t.Helper()
	r, err := ParseReplacement(replacement)
	if err != nil {
		t.Fatal(err)
	}
	return New(capacity, r.New(capacity, seed.Stream(1, "replacement", 0)))
}

// realKinds leaves out the references, which need more than a name to run.
func realKinds() []spec.Info { return slices.DeleteFunc(Kinds(), spec.Info.IsReference) }

func forEachPolicy(t *testing.T, test func(t *testing.T, policy string)) {
	for _, kind := range realKinds() {
		t.Run(kind.Name, func(t *testing.T) { test(t, kind.Name) })
	}
}

// request asks for a chunk and offers it after a miss, as a lone cache would.
func request(s *Store, key Key) (hit bool) {
	if hit = s.Get(key, nil) != nil; !hit {
		s.Put(Item{Key: key})
	}
	return hit
}

func keys(s *Store) []Key {
	var keys []Key
	for item := range s.All() {
		keys = append(keys, item.Key)
	}
	return keys
}

// ledger follows a store through its answers alone, whatever its policy.
type ledger struct {
	store *Store
	items map[Key]Item
}

var anyKey = rapid.Map(rapid.IntRange(0, 15), func(k int) Key { return Key(k) })

func nameOf(key Key) []byte { return fmt.Appendf(nil, "/chunk/%d", key) }

func (l ledger) expect(t *rapid.T, key Key, got *Item) {
	want, resident := l.items[key]
	if resident != (got != nil) || resident && !cmp.Equal(*got, want, cmpopts.EquateEmpty()) {
		t.Fatalf("key %d: got %+v, want %+v (resident: %v)", key, got, want, resident)
	}
}

func (l ledger) Get(t *rapid.T) {
	key := anyKey.Draw(t, "key")
	l.expect(t, key, l.store.Get(key, nameOf(key)))
}

func (l ledger) Put(t *rapid.T) {
	key := anyKey.Draw(t, "key")
	wire := rapid.SliceOfN(rapid.Byte(), 0, 4).Draw(t, "wire")
	item := Item{key, nameOf(key), wire, len(wire), time.Duration(len(wire))}
	lent := item
	lent.Name, lent.Wire = bytes.Clone(item.Name), bytes.Clone(item.Wire)
	stored, evicted := l.store.Put(lent)
	clear(lent.Name)
	clear(lent.Wire)

	_, resident := l.items[key]
	if resident && stored || !stored && evicted != nil {
		t.Fatalf("resident %v, but stored %v and evicted %+v", resident, stored, evicted)
	}
	if evicted != nil {
		l.expect(t, evicted.Key, evicted)
		delete(l.items, evicted.Key)
	}
	if stored || resident {
		l.items[key] = item
	}
}

func (l ledger) Remove(t *rapid.T) {
	key := anyKey.Draw(t, "key")
	held := l.store.Peek(key)
	if removed := l.store.Remove(key); removed != (held != nil) {
		t.Fatalf("Remove = %v with %+v resident", removed, held)
	}
	l.expect(t, key, held)
	delete(l.items, key)
}

func (l ledger) Collide(t *rapid.T) {
	key, name := anyKey.Draw(t, "key"), []byte("/other")
	if got := l.store.Get(key, name); got != nil {
		t.Fatalf("%s was served for %s", got.Name, name)
	}
	if _, resident := l.items[key]; resident {
		if stored, evicted := l.store.Put(Item{Key: key, Name: name}); stored || evicted != nil {
			t.Fatalf("a colliding name: stored %v, evicted %+v", stored, evicted)
		}
	}
}

func (l ledger) Check(t *rapid.T) {
	s := l.store
	got, want := keys(s), slices.Sorted(maps.Keys(l.items))
	slices.Sort(got)
	if !slices.Equal(got, want) || s.Len() != len(want) || s.Len() > s.Cap() {
		t.Fatalf("holds %v (%d of %d), want %v", got, s.Len(), s.Cap(), want)
	}
	for _, key := range want {
		l.expect(t, key, s.Peek(key))
	}
	if int(s.slots.made) > s.Cap()+1 {
		t.Fatalf("%d slots for a capacity of %d", s.slots.made, s.Cap())
	}
}

func TestStoreHoldsWhatItReports(t *testing.T) {
	forEachPolicy(t, func(t *testing.T, policy string) {
		rapid.Check(t, func(t *rapid.T) {
			s := open(t, policy, rapid.IntRange(0, 7).Draw(t, "capacity"))
			t.Repeat(rapid.StateMachineActions(ledger{s, map[Key]Item{}}))
		})
	})
}

func TestEqualCallsGiveEqualOrder(t *testing.T) {
	forEachPolicy(t, func(t *testing.T, policy string) {
		a, b, rng := open(t, policy, 50), open(t, policy, 50), seed.Stream(1, "demand", 0)
		for range 2000 {
			key := Key(rng.IntN(200))
			request(a, key)
			request(b, key)
			b.Peek(Key(rng.IntN(200)))
		}
		if a.Len() != 50 || !slices.Equal(keys(a), keys(b)) {
			t.Errorf("one store holds %v, the other %v", keys(a), keys(b))
		}
	})
}

func TestRemovingWhileRanging(t *testing.T) {
	s := open(t, "lru", 5)
	for key := range Key(8) {
		request(s, key)
	}
	for item := range s.All() {
		s.Remove(item.Key)
	}
	if s.Len() != 0 {
		t.Errorf("%v remain", keys(s))
	}
}

func TestEvictedItemMayBePutBack(t *testing.T) {
	s := open(t, "lru", 1)
	s.Put(Item{Key: 1, Wire: []byte("one")})
	_, first := s.Put(Item{Key: 2, Wire: []byte("two")})
	_, second := s.Put(*first)
	if kept := s.Peek(1); string(kept.Wire) != "one" || string(second.Wire) != "two" {
		t.Errorf("kept %q and evicted %q", kept.Wire, second.Wire)
	}
}

func TestMemoryIsTakenLazily(t *testing.T) {
	forEachPolicy(t, func(t *testing.T, policy string) {
		// Any table of this size, made in advance, would crash the test.
		s := open(t, policy, 1<<60)
		if first, _, third := request(s, 1), request(s, 1), request(s, 1); first || !third {
			t.Error("want a miss, and a hit by the third request")
		}
	})
}

func TestSteadyPathDoesNotAllocate(t *testing.T) {
	forEachPolicy(t, func(t *testing.T, policy string) {
		s, rng := open(t, policy, 300), seed.Stream(1, "demand", 0)
		name, wire := nameOf(0), make([]byte, 1024)
		churn := func() {
			for range 20_000 {
				if key := Key(rng.IntN(1000)); s.Get(key, name) == nil {
					s.Put(Item{Key: key, Name: name, Wire: wire})
				} else if key%50 == 0 {
					s.Remove(key)
				}
			}
		}
		// The mean is rounded down, which forgives a map that grows once, late.
		if n := testing.AllocsPerRun(10, churn); n != 0 {
			t.Errorf("%v allocations in 20,000 requests", n)
		}
	})
}

func TestParseReplacement(t *testing.T) {
	r, err := ParseReplacement("perfect-lfu")
	if err != nil || r.String() != "perfect-lfu" || r.Full() != "perfect-lfu,history=auto" {
		t.Errorf("got %q, in full %q, %v", r, r.Full(), err)
	}
	for text, want := range map[string]string{"slur": `"slru"`, "lru,k=2": `"k"`, "perfect-lfu,history=0": "history"} {
		if _, err := ParseReplacement(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want an error with %s", text, err, want)
		}
	}
}

func BenchmarkRequest(b *testing.B) {
	for _, kind := range realKinds() {
		for _, capacity := range []int{100, 100_000} {
			b.Run(fmt.Sprintf("%s/%d", kind.Name, capacity), func(b *testing.B) {
				s, rng := open(b, kind.Name, capacity), seed.Stream(1, "demand", 0)
				for range 5 * capacity {
					request(s, Key(rng.IntN(2*capacity)))
				}
				for b.Loop() {
					request(s, Key(rng.IntN(2*capacity)))
				}
			})
		}
	}
}
