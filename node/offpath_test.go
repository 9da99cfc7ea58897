package node

import (
	"maps"
	"slices"
	"testing"

	"github.com/cachenet/cachenet/node/ndn"
)

func onlyAt(ids ...int) func(*RouterConfig) {
	return func(c *RouterConfig) {
		for id := 1; id < len(parents); id++ {
			if !slices.Contains(ids, id) {
				c.Atlas.Site(id).CacheSize = 0
			}
		}
		c.CacheSize = c.Atlas.Site(c.ID).CacheSize
	}
}

// withOwners returns an object that a form of hash routing, with caches of 4, stores at exactly
// these routers. Two clusters are the routers 1 and 2, and the rest.
func withOwners(t *testing.T, form string, ids ...int) uint64 {
	m := newMesh(t, form, 4, nil)
	for object := uint64(1); object < 200; object++ {
		m.get(1, object)
		if m.get(5, object); m.at(object, ids...) {
			return object
		}
	}
	t.Fatalf("no object is owned by %v", ids)
	return 0
}

const twoClusters = "hash,clusters=2"

func init() { maps.Copy(scenarios, offPathScenarios) }

var offPathScenarios = map[string]scenario{
	"partition uses the nearest cache and no other": {"partition", 2, onlyAt(1, 5, 6), func(m *mesh) []bool {
		return []bool{m.get(4, 1) == fromOrigin(7), m.at(1, 5), m.get(4, 1) == fromCache(2), m.get(1, 2) == fromOrigin(2), m.get(3, 2) == fromOrigin(6), m.at(2, 1, 6)}
	}},
	"partition stores for a request that joined another cache's": {"partition", 2, onlyAt(3, 5), func(m *mesh) []bool {
		m.send(5, ndn.Chunk{Object: 1})
		for range 2 { // it passes router 3
			c := m.queue[0]
			m.queue = m.queue[1:]
			m.nodes[parents[c.from]].Receive(0, 0, 2, c.wire)
		}
		m.send(3, ndn.Chunk{Object: 1})
		m.settle()
		return []bool{m.nodes[3].Tally().Router.Aggregated == 1, m.at(1, 3, 5), m.get(5, 2) == fromOrigin(6), m.at(2, 5)}
	}},
	"flood fetches from the nearest holder within its radius": {"flood", 2, onlyAt(4, 5, 6), func(m *mesh) []bool {
		return []bool{
			m.get(6, 1) == fromOrigin(5), m.get(5, 1) == fromOrigin(6), // three hops apart
			m.get(6, 2) == fromOrigin(5), m.get(4, 2) == fromCache(3),
			m.get(5, 3) == fromOrigin(6), m.get(3, 3) == fromCache(2), m.control() > 0,
		}
	}},
	"hybrid-am copies only within the stretch": {"hash,return=hybrid-am,stretch=0.25", 1, func(c *RouterConfig) { c.Atlas.Diameter = 6 }, func(m *mesh) []bool {
		near, far, onPath := ownedBy(m.t, 4), ownedBy(m.t, 5), ownedBy(m.t, 2)
		return []bool{m.get(6, near) == fromOrigin(5), m.at(near, 4), m.get(6, far) == fromOrigin(5), m.at(far), m.get(6, onPath) == fromOrigin(5), m.at(onPath, 2)}
	}},
	"hybrid-sm always stores at the owner, by the fewest links": {"hash,return=hybrid-sm", 1, nil, func(m *mesh) []bool {
		off, on := ownedBy(m.t, 6), ownedBy(m.t, 2)
		return []bool{
			m.get(5, on) == fromOrigin(6), m.at(on, 2), m.control() == 3, // the owner sent nothing back
			m.get(5, off) == fromOrigin(6), m.at(off, 6),
		}
	}},
	"local=edge keeps a copy at the first router, apart from what that owns": {"hash,local=edge", 4, nil, func(m *mesh) []bool {
		own, a, b := withOwners(m.t, "hash", 5), withOwners(m.t, "hash", 6), withOwners(m.t, "hash", 2)
		m.get(5, own)
		return []bool{m.get(5, a) == fromOrigin(8), m.at(a, 5, 6), m.get(5, a) == fromCache(1), m.get(5, b) == fromOrigin(6), m.at(a, 6), m.at(b, 2, 5), m.at(own, 5)}
	}},
	"local=path searches and fills every router on the way": {"hash,local=path", 4, nil, func(m *mesh) []bool {
		object := withOwners(m.t, "hash", 6)
		return []bool{m.get(4, object) == fromOrigin(7), m.at(object, 1, 2, 3, 4, 6), m.get(5, object) == fromCache(2)}
	}},
	"a cluster asks its own owner, then the origin": {twoClusters, 4, nil, func(m *mesh) []bool {
		object := withOwners(m.t, twoClusters, 2, 6)
		return []bool{m.get(1, object) == fromOrigin(4), m.at(object, 2), m.get(5, object) == fromOrigin(8), m.at(object, 2, 6)}
	}},
	"ask=path asks each cluster's owner on the way": {twoClusters + ",ask=path", 4, nil, func(m *mesh) []bool {
		a, b := withOwners(m.t, twoClusters, 2, 6), withOwners(m.t, twoClusters, 1, 3)
		return []bool{m.get(1, a) == fromOrigin(4), m.at(a, 2), m.get(5, a) == fromCache(6), m.at(a, 2, 6), m.get(5, b) == fromOrigin(6), m.at(b, 1, 3)}
	}},
	"multicast copies to the owner in the consumer's cluster": {twoClusters + ",return=multicast", 4, nil, func(m *mesh) []bool {
		object := withOwners(m.t, twoClusters, 2, 6)
		return []bool{m.get(5, object) == fromOrigin(6), m.at(object, 2, 6)}
	}},
}

func TestFloodOutwaitsASilentRouter(t *testing.T) {
	m := newMesh(t, "flood", 2, onlyAt(4, 5, 6))
	m.get(6, 1)
	m.nodes[5].Apply(0, &Change{Kill: true})
	m.answers = nil
	m.send(4, ndn.Chunk{Object: 1})
	m.send(4, ndn.Chunk{Object: 2})
	m.settle()
	if m.wait(49 * ms); len(m.answers) != 0 {
		t.Fatalf("router 4 did not wait for router 5: %+v", m.answers)
	}
	m.wait(2 * ms)
	var got []served
	for _, f := range m.answers {
		got = append(got, served{f.Trip.Source, f.Trip.Hops})
	}
	count := m.nodes[4].Tally().Router
	if !slices.Equal(got, []served{fromCache(3), fromOrigin(5)}) || count.Expired != 0 || count.TableEntries != 0 {
		t.Errorf("the answers are %v; %d entries expired, and %d searches are left", got, count.Expired, count.TableEntries)
	}
}
