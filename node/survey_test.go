package node

import (
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/cachenet/cachenet/node/ndn"
)

// scenario shows a strategy's defining behaviour on the mesh. Its steps report
// whether each thing held.
type scenario struct {
	strategy string
	size     int
	change   func(*RouterConfig)
	steps    func(m *mesh) []bool
}

func fromCache(hops int) served { return served{ndn.Cache, hops} }

func fromOrigin(hops int) served { return served{ndn.Origin, hops} }

// do runs an action in a list of steps.
func do(action func()) bool {
	action()
	return true
}

// ownerOf finds which single router stores an object under hash routing.
func ownerOf(t *testing.T, object uint64) int {
	m := newMesh(t, "hash", 1, nil)
	m.get(5, object)
	return m.holdersOf(ndn.Chunk{Object: object})[0]
}

func ownedBy(t *testing.T, router int) uint64 {
	for object := uint64(1); ; object++ {
		if ownerOf(t, object) == router {
			return object
		}
	}
}

var scenarios = map[string]scenario{
	"wave stores chunk 1, then 2-3, then 4-7": {"wave", 20, nil, func(m *mesh) (held []bool) {
		for _, want := range [][2]int{{1, 0}, {3, 1}, {7, 3}} {
			var got [2]int
			for segment := range 8 {
				c := ndn.Chunk{Object: 1, Segment: segment}
				m.getChunk(2, c)
				for _, id := range m.holdersOf(c) {
					got[id-1]++
				}
			}
			held = append(held, got == want)
		}
		return held
	}},

	"the highest bidder alone stores": {"bidcache", 1, func(c *RouterConfig) {
		if c.ID == 3 {
			c.Faces[0].Delay = time.Second
		}
	}, func(m *mesh) []bool {
		m.get(5, 1)
		m.get(5, 2) // router 3 is now full of fresh content, and the farthest empty one wins
		return []bool{m.at(1, 3), m.at(2, 5)}
	}},

	"lclcs keeps what crossed a narrow link until it expires": {"lclcs,max=2", 1, func(c *RouterConfig) {
		if c.ID == 1 {
			c.Faces[0].Bandwidth = 1e8
		}
	}, func(m *mesh) []bool {
		// The link saves 10 − 1 units, and the object is all of the demand: √9 × 10 s.
		m.get(5, 1)
		return []bool{
			m.at(1, 3, 4),
			do(func() { m.wait(29 * time.Second); m.get(5, 2) }), m.at(2),
			do(func() { m.wait(2 * time.Second); m.get(5, 2) }), m.at(2, 3, 4), m.at(1),
		}
	}},

	"app stores less after hits, and least of a low layer": {"app", 1000, func(c *RouterConfig) { c.Layers = 2 }, func(m *mesh) []bool {
		// Five hits leave 0.59 in the base layer and 0.001 in the next. Then each miss
		// adds 0.01 or 0.003, so that 100 misses store about 92 and 15.
		m.repeat(6, 1, 1000)
		m.repeat(6, 1, 1001)
		var stored [2]int
		for object := range uint64(200) {
			if m.get(1, object); m.at(object, 1) {
				stored[object%2]++
			}
		}
		return []bool{stored[0] > 82 && stored[0] < 100, stored[1] > 2 && stored[1] < 29}
	}},

	"pgbcs fills from the consumer's end, and then picks by gain": {"pgbcs", 1, nil, func(m *mesh) []bool {
		// Gains are 1/(9×1) at router 2 and 1/(1×2) at router 1.
		m.repeat(9, 2, 1)
		m.get(2, 2)
		return []bool{
			m.at(1, 2), m.at(2, 1),
			do(func() { m.get(2, 3) }), m.at(3, 1), m.at(2),
			do(func() { m.repeat(2, 2, 3); m.get(2, 4) }), m.at(4), // less popular than the resident
		}
	}},

	"a breadcrumb sends a request downstream": {"breadcrumbs", 1, nil, func(m *mesh) []bool {
		m.get(5, 1)
		m.get(4, 2) // object 1 is now at router 5 alone
		return []bool{m.get(6, 1) == fromCache(4), m.control() == 2}
	}},
	"a dead trail is removed, and an old one ignored": {"breadcrumbs", 1, nil, func(m *mesh) []bool {
		m.get(5, 1)
		m.get(5, 2)
		return []bool{
			m.get(3, 1) == fromOrigin(4), m.control() == 4, // two hops down, and two back
			do(func() { m.get(3, 3) }), m.get(3, 1) == fromOrigin(4), m.control() == 4,
			do(func() { m.wait(time.Second) }), m.get(6, 2) == fromOrigin(5), m.control() == 4,
		}
	}},

	"catt's requests climb to an advertised copy within the radius": {"catt,radius=2", 1, func(c *RouterConfig) {
		if c.ID != 4 {
			c.CacheSize = 0
		}
	}, func(m *mesh) []bool {
		m.get(5, 1)
		return []bool{
			m.at(1, 4), m.get(6, 1) == fromOrigin(5),
			do(func() { m.wait(100 * ms) }), m.get(6, 1) == fromCache(3), m.get(1, 1) == fromOrigin(2),
			do(func() { m.get(5, 2) }), m.get(6, 1) == fromOrigin(5), // a stale slope
		}
	}},
	"catt stores at the best-connected router": {"catt", 1, nil, func(m *mesh) []bool {
		m.get(5, 1)
		return []bool{m.at(1, 3)}
	}},

	"a CLS eviction pushes the chunk up": {"cls", 1, nil, func(m *mesh) []bool {
		m.repeat(2, 2, 1)
		return []bool{m.at(1, 2), do(func() { m.repeat(2, 2, 2) }), m.at(2, 2), m.at(1, 1)}
	}},
	"CLS moves copies past routers without caches": {"cls", 1, func(c *RouterConfig) {
		if c.ID == 1 || c.ID == 4 {
			c.CacheSize = 0
		}
	}, func(m *mesh) []bool {
		m.repeat(3, 5, 1)
		return []bool{m.at(1, 5), m.get(6, 1) == fromCache(4)}
	}},
	"CLS puts a second copy below the fork, and takes back only the last": {"cls,threshold=9", 1, nil, func(m *mesh) []bool {
		m.repeat(4, 4, 1)
		return []bool{
			m.at(1, 4), m.get(6, 1) == fromOrigin(5), m.at(1, 4, 6),
			do(func() { m.repeat(4, 6, 2) }), m.at(1, 4),
			do(func() { m.repeat(4, 4, 3) }), m.at(1, 3),
		}
	}},
	"CLS pushes past routers without caches": {"cls", 1, func(c *RouterConfig) {
		if c.ID == 3 || c.ID == 4 {
			c.CacheSize = 0
		}
	}, func(m *mesh) []bool {
		m.repeat(3, 5, 1)
		m.repeat(3, 5, 2)
		return []bool{m.at(2, 5), m.at(1, 2)}
	}},
	"CLS removes the trail to a copy that was lost": {"cls", 1, nil, func(m *mesh) []bool {
		m.repeat(5, 5, 1)
		m.nodes[5].Apply(m.now, &Change{Restart: true})
		return []bool{m.get(2, 1) == fromOrigin(3), m.at(1, 1), do(func() { m.repeat(2, 3, 1) }), m.at(1, 3)}
	}},
	"CLS follows trails only beyond its threshold": {"cls,threshold=3", 1, nil, func(m *mesh) []bool {
		m.repeat(5, 5, 1)
		return []bool{m.at(1, 5), m.get(6, 1) == fromCache(4), m.at(1, 5), m.get(2, 1) == fromOrigin(3)}
	}},

	"dcm's managers fetch what saves most, and share it": {"dcm", 1, func(c *RouterConfig) {
		if c.ID != 5 && c.ID != 6 {
			c.CacheSize = 0
		}
	}, func(m *mesh) []bool {
		// Router 6 is 3 hops from router 5, and the origin 5. So it is worth holding an
		// object for router 5, and worth more to hold another than the same.
		m.repeat(20, 5, 1)
		m.repeat(10, 5, 2)
		return []bool{
			m.at(1), do(func() { m.wait(4 * time.Second) }), m.at(1, 5), m.at(2, 6), m.get(5, 2) == fromCache(4),
			do(func() { m.repeat(99, 6, 3); m.wait(2 * time.Second) }), m.at(3, 6), m.at(2),
		}
	}},

	"dcm fetches from the nearest copy, even beyond its radius": {"dcm,radius=1", 1, func(c *RouterConfig) {
		if c.ID != 5 && c.ID != 6 {
			c.CacheSize = 0
		}
	}, func(m *mesh) []bool {
		m.repeat(9, 6, 1)
		m.wait(2 * time.Second)
		sent := func() int64 { return m.nodes[0].Tally().Faces[2].Data }
		before := sent()
		m.repeat(9, 5, 1)
		m.wait(2 * time.Second)
		return []bool{m.at(1, 5, 6), before == 10, sent() == before}
	}},
	"dcm's fetch falls back to the origin": {"dcm,radius=1", 1, func(c *RouterConfig) {
		if c.ID != 5 && c.ID != 6 {
			c.CacheSize = 0
		}
	}, func(m *mesh) []bool {
		m.repeat(9, 6, 1)
		m.wait(2 * time.Second)
		m.repeat(9, 5, 1)
		before := m.at(1, 6)
		m.nodes[6].Apply(m.now, &Change{Restart: true})
		m.nodes[5].Tick(m.now + time.Second) // its turn comes before it hears of that
		m.settle()
		return []bool{before, m.at(1, 5)}
	}},

	"mpc stores at the tenth request, and pushes to the neighbours": {"mpc", 1, nil, func(m *mesh) []bool {
		m.repeat(9, 2, 1)
		return []bool{m.at(1), do(func() { m.get(2, 1) }), m.at(1, 1, 2, 3)}
	}},

	"intra-as asks the neighbour whose summary lists the chunk": {"intra-as,redundant=refuse", 1, nil, func(m *mesh) []bool {
		m.get(4, 1)
		m.get(3, 2) // object 1 is now at router 4 alone
		m.wait(100 * ms)
		return []bool{m.get(3, 1) == fromCache(2), m.at(1, 4), m.get(2, 1) == fromOrigin(3)}
	}},

	"intra-as stores as usual, and then removes the redundant copies": {"intra-as", 1, nil, func(m *mesh) []bool {
		m.get(3, 1)
		m.get(6, 1)
		return []bool{
			m.at(1, 1, 2, 3, 6), do(func() { m.wait(300 * ms) }), slices.Contains(m.holdersOf(ndn.Chunk{Object: 1}), 3),
			m.get(6, 1) == fromCache(2), slices.Contains(m.holdersOf(ndn.Chunk{Object: 1}), 6),
			do(func() { m.wait(100 * ms) }), m.at(1, 3) || m.at(1, 1, 3),
		}
	}},

	"tlcc's router without a cache uses the nearest lower group": {"tlcc,upper=0.2,group=1,threshold=1", 1, func(c *RouterConfig) {
		if c.ID == 5 {
			c.CacheSize, c.Atlas.Site(5).CacheSize = 0, 0
		}
	}, func(m *mesh) []bool {
		m.get(5, 1)
		return []bool{m.at(1, 3, 4)}
	}},
	"tlcc's upper group stores at once, and a lower one when popular": {"tlcc,upper=0.2,group=1", 1, nil, func(m *mesh) []bool {
		return []bool{
			m.get(1, 1) == fromOrigin(6), m.at(1, 3), // by way of router 3
			m.get(1, 1) == fromCache(3), m.at(1, 3),
			m.get(1, 1) == fromCache(3), m.at(1, 1, 3),
		}
	}},

	"cphr uses only routers within the stretch": {"cphr,stretch=1.1", 100, nil, func(m *mesh) []bool {
		// The mean direct path is 4.17 hops. Through routers 1, 2 and 3 it is 4.17, 4.5
		// and 5.17, and longer through the rest.
		var held [7]int
		for object := range uint64(100) {
			m.get(5, object)
			for _, id := range m.holdersOf(ndn.Chunk{Object: object}) {
				held[id]++
			}
		}
		return []bool{held[1] > 30, held[2] > 30, held[1]+held[2] == 100, slices.Max(held[3:]) == 0}
	}},

	"cinc spreads an object's chunks over the nearest labels": {"cinc,q=3", 9, nil, func(m *mesh) (held []bool) {
		// Routers 1 and 4 have label 0, 2 and 5 label 1, and 3 and 6 label 2.
		for segment, want := range []int{5, 3, 4} {
			c := ndn.Chunk{Object: 1, Segment: segment}
			m.getChunk(5, c)
			held = append(held, slices.Equal(m.holdersOf(c), []int{want}))
		}
		return append(held, m.getChunk(4, ndn.Chunk{Object: 1}) == fromCache(2))
	}},

	"symmetric hash routing goes through the owner, and looks nowhere else": {"hash", 1, nil, func(m *mesh) []bool {
		object := ownedBy(m.t, 6)
		return []bool{m.get(5, object) == fromOrigin(8), m.at(object, 6), m.get(1, object) == fromCache(4), m.nodes[3].Tally().Router.Lookups == 0}
	}},
	"asymmetric hash routing stores only on the direct path": {"hash,return=asymmetric", 1, nil, func(m *mesh) []bool {
		off, on := ownedBy(m.t, 6), ownedBy(m.t, 3)
		return []bool{m.get(5, off) == fromOrigin(6), m.at(off), m.get(5, on) == fromOrigin(6), m.at(on, 3)}
	}},
	"multicast hash routing sends the owner a copy from the fork": {"hash,return=multicast", 1, nil, func(m *mesh) []bool {
		object := ownedBy(m.t, 6)
		return []bool{m.get(5, object) == fromOrigin(6), m.at(object, 6), m.nodes[2].Tally().Faces[2].Data == 1}
	}},
}

func TestEachStrategysDefiningBehaviour(t *testing.T) {
	for name, s := range scenarios {
		t.Run(name, func(t *testing.T) {
			if held := s.steps(newMesh(t, s.strategy, s.size, s.change)); slices.Contains(held, false) {
				t.Errorf("the steps gave %v", held)
			}
			for _, other := range []string{"lce", "lcd"} {
				if !slices.Contains(s.steps(newMesh(t, other, s.size, s.change)), false) {
					t.Errorf("%s behaves so too", other)
				}
			}
		})
	}
}

// Both requests pass router 3 on the way to the owner, and again on the way to the origin.
func TestSteeredRequestsThatMeetDoNotWaitForThemselves(t *testing.T) {
	object := ownedBy(t, 6)
	for _, name := range []string{"hash", "hash,return=asymmetric"} {
		m := newMesh(t, name, 1, nil)
		for _, router := range []int{5, 1, 3} {
			m.send(router, ndn.Chunk{Object: object})
		}
		if m.settle(); len(m.answers) != 3 || slices.ContainsFunc(m.nodes[:], (*Node).Busy) {
			t.Errorf("%s: the answers are %+v", name, m.answers)
		}
	}
}

// Router 3 restarts while router 4 holds the only copy. That copy is off router 3's way
// to the origin, so only what router 4 tells it leads there.
func TestARestartedRouterRelearnsWhatItsNeighboursHold(t *testing.T) {
	for _, name := range []string{"catt", "dcm", "intra-as", "intra-as,redundant=refuse"} {
		m := newMesh(t, name, 1, func(c *RouterConfig) {
			if c.ID != 4 {
				c.CacheSize = 0
			}
		})
		m.repeat(9, 4, 1)
		m.wait(3 * time.Second)
		before := m.get(3, 1)
		m.nodes[3].Apply(m.now, &Change{Restart: true})
		m.wait(3 * time.Second)
		if after := m.get(3, 1); before != fromCache(2) || after != before {
			t.Errorf("%s: %+v before the restart, and %+v after it", name, before, after)
		}
		m.nodes[4].Apply(m.now, &Change{Restart: true})
		m.wait(time.Second)
		if control := m.control(); m.get(3, 1) != fromOrigin(4) || m.control() != control {
			t.Errorf("%s: a request looked for the copy that a restart had lost", name)
		}
	}
}

func TestCLSNeverHasTwoCopiesOnAPath(t *testing.T) {
	for _, name := range []string{"cls,threshold=1", "cls", "cls,threshold=9"} {
		for without := range parents {
			m, rng := newMesh(t, name, 2, func(c *RouterConfig) {
				if c.ID == without {
					c.CacheSize = 0
				}
			}), rand.New(rand.NewPCG(1, uint64(without)))
			for step := range 400 {
				object := rng.Uint64N(8)
				for range 1 + rng.IntN(3) { // at once, so that they aggregate
					m.send(1+rng.IntN(6), ndn.Chunk{Object: object})
				}
				m.settle()
				for object := range uint64(8) {
					holders := m.holdersOf(ndn.Chunk{Object: object})
					for _, id := range holders {
						for above := parents[id]; above != 0; above = parents[above] {
							if slices.Contains(holders, above) {
								t.Fatalf("%s, no cache at %d, step %d: object %d is at %v", name, without, step, object, holders)
							}
						}
					}
				}
			}
		}
	}
}
