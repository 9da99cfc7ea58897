package store

import (
	"cmp"
	"maps"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/cachenet/cachenet/internal/seed"
)

// naive is a policy written the slow and obvious way, over keys.
type naive interface {
	get(key Key)
	put(key Key, cost int)
	remove(key Key)
	residents() []Key
}

func without(keys []Key, key Key) []Key {
	return slices.DeleteFunc(keys, func(k Key) bool { return k == key })
}

func onTop(keys []Key, key Key) []Key { return slices.Insert(without(keys, key), 0, key) }

// naiveStack is lru, fifo or climb, with the next victim last.
type naiveStack struct {
	policy string
	size   int
	keys   []Key
}

func (n *naiveStack) get(key Key) {
	switch i := slices.Index(n.keys, key); {
	case i > 0 && n.policy == "lru":
		n.keys = onTop(n.keys, key)
	case i > 0 && n.policy == "climb":
		n.keys[i-1], n.keys[i] = key, n.keys[i-1]
	}
}

func (n *naiveStack) put(key Key, _ int) {
	switch survivors := n.keys[:min(len(n.keys), n.size-1)]; {
	case slices.Contains(n.keys, key):
		n.get(key)
	case n.policy == "climb":
		n.keys = slices.Concat(survivors, []Key{key})
	default:
		n.keys = onTop(survivors, key)
	}
}

func (n *naiveStack) remove(key Key)   { n.keys = without(n.keys, key) }
func (n *naiveStack) residents() []Key { return n.keys }

// naiveSLRU needs a size of 2 or more.
type naiveSLRU struct {
	size                 int
	protected, probation []Key
}

func (n *naiveSLRU) get(key Key) {
	if !slices.Contains(n.residents(), key) {
		return
	}
	n.protected, n.probation = onTop(n.protected, key), without(n.probation, key)
	if most := (n.size + 1) / 2; len(n.protected) > most {
		n.protected, n.probation = n.protected[:most], onTop(n.probation, n.protected[most])
	}
}

func (n *naiveSLRU) put(key Key, _ int) {
	if slices.Contains(n.residents(), key) {
		n.get(key)
		return
	}
	n.probation = onTop(n.probation, key)
	n.probation = n.probation[:min(len(n.probation), n.size/2)]
}

func (n *naiveSLRU) remove(key Key) {
	n.protected, n.probation = without(n.protected, key), without(n.probation, key)
}

func (n *naiveSLRU) residents() []Key { return slices.Concat(n.protected, n.probation) }

// naiveLFU is lfu, or perfect-lfu with no bound on its history.
type naiveLFU struct {
	perfect bool
	size    int
	counts  map[Key]int
	counted []Key // oldest count first
	keys    []Key
}

func (n *naiveLFU) count(key Key, by int) {
	if !slices.Contains(n.counted, key) {
		n.counted = append(n.counted, key)
	}
	n.counts[key] += by
}

func (n *naiveLFU) get(key Key) {
	if n.perfect || slices.Contains(n.keys, key) {
		n.count(key, 1)
	}
}

func (n *naiveLFU) put(key Key, _ int) {
	if slices.Contains(n.keys, key) {
		return
	}
	n.keys = append(n.keys, key)
	if n.perfect {
		n.count(key, 0)
	} else {
		n.count(key, 1)
	}
	if len(n.keys) > n.size {
		n.remove(slices.MinFunc(n.keys, func(a, b Key) int {
			return cmp.Or(n.counts[a]-n.counts[b], slices.Index(n.counted, a)-slices.Index(n.counted, b))
		}))
	}
}

func (n *naiveLFU) remove(key Key) {
	n.keys = without(n.keys, key)
	if !n.perfect {
		n.counts[key], n.counted = 0, without(n.counted, key)
	}
}

func (n *naiveLFU) residents() []Key { return n.keys }

// naiveModels returns an empty model for each policy that has one.
func naiveModels(size int) map[string]naive {
	models := map[string]naive{
		"lru":              &naiveStack{policy: "lru", size: size},
		"fifo":             &naiveStack{policy: "fifo", size: size},
		"climb":            &naiveStack{policy: "climb", size: size},
		"slru":             &naiveSLRU{size: size},
		"lfu":              &naiveLFU{size: size, counts: map[Key]int{}},
		"perfect-lfu":      &naiveLFU{perfect: true, size: size, counts: map[Key]int{}},
		"lb":               &naiveBenefit{size: size, lb: true},
		"lfu-nc":           &naiveBenefit{size: size},
		"lru-nc":           &naiveLRUNC{size: size, weight: 1},
		"lru-nc,weight=7":  &naiveLRUNC{size: size, weight: 7},
		"lru-nc,weight=0":  &naiveStack{policy: "lru", size: size},
		"bias":             newNaiveBias(size, false),
		"bias,count=hits":  newNaiveBias(size, true),
		"sieve":            &naiveSieve{size: size, visited: map[Key]bool{}},
		"s3fifo":           &naiveS3FIFO{size: size, promote: 2, hits: map[Key]int{}},
		"s3fifo,promote=1": &naiveS3FIFO{size: size, promote: 1, hits: map[Key]int{}},
		"arc":              &naiveARC{size: size},
		"clock":            &naiveClock{size: size, used: map[Key]bool{}},
		"2q":               &naive2Q{size: size},
		"lirs":             &naiveLIRS{size: size},
		"tinylfu":          newNaiveTinyLFU(size),
		"2-lru":            &naive2LRU{naiveStack: naiveStack{policy: "lru", size: size}, admitted: map[Key]bool{}},
	}
	if size == 1 { // slru has no choice to make either
		models["slru"] = models["lru"]
	}
	return models
}

func TestPoliciesMatchNaiveModels(t *testing.T) {
	for _, policy := range slices.Sorted(maps.Keys(naiveModels(1))) {
		t.Run(policy, rapid.MakeCheck(func(t *rapid.T) {
			size := rapid.IntRange(1, 32).Draw(t, "size")
			// Runs of rapid's own length would seldom fill the store.
			rng := seed.Stream(rapid.Uint64().Draw(t, "seed"), "calls", 0)
			s, model := open(t, policy, size), naiveModels(size)[policy]
			for step := range 500 {
				switch key, call := Key(rng.IntN(2*size+2)), rng.IntN(10); {
				case call < 5:
					s.Get(key, nil)
					model.get(key)
				case call < 9:
					cost := rng.IntN(5)
					s.Put(Item{Key: key, Cost: cost})
					model.put(key, cost)
				default:
					s.Remove(key)
					model.remove(key)
				}
				got, want := keys(s), slices.Sorted(slices.Values(model.residents()))
				if slices.Sort(got); !slices.Equal(got, want) {
					t.Fatalf("step %d: holds %v, want %v", step, got, want)
				}
			}
		}))
	}
}
