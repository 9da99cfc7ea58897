package node

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/cachenet/cachenet/internal/atlas"
	"github.com/cachenet/cachenet/node/internal/router"
	"github.com/cachenet/cachenet/node/ndn"
	"github.com/cachenet/cachenet/node/strategy"
)

// appNetwork is routers with one application each. Frames arrive in a random order, and take no time.
type appNetwork struct {
	rng        *rand.Rand
	neighbours [][]int // by router and face; the application is on the next face
	routers    []*Node
	routing    []Routing
	now        time.Duration
	queue      []crossing
}

// newAppNetwork joins routers in a line, and then adds up to so many links at random.
func newAppNetwork(t *testing.T, seed uint64, name string, routers, shortcuts int) *appNetwork {
	n := &appNetwork{rng: rand.New(rand.NewPCG(seed, 0)), neighbours: make([][]int, routers), routing: make([]Routing, routers)}
	for link := range routers - 1 + shortcuts {
		a, b := link, link+1
		if b >= routers {
			a, b = n.rng.IntN(routers), n.rng.IntN(routers)
		}
		if a != b && !slices.Contains(n.neighbours[a], b) {
			n.neighbours[a], n.neighbours[b] = append(n.neighbours[a], b), append(n.neighbours[b], a)
		}
	}
	sites := &atlas.Atlas{Sites: make([]atlas.Site, routers)}
	faces := make([][]strategy.Face, routers)
	for at, neighbours := range n.neighbours {
		for _, peer := range neighbours {
			sites.Sites[at].Neighbours, sites.Sites[at].CacheSize = append(sites.Sites[at].Neighbours, peer+1), 10
			faces[at] = append(faces[at], strategy.Face{Peer: peer + 1})
		}
	}
	for at := range routers {
		c := Config{Index: at, Layout: Layout{Faces: len(faces[at]), Apps: 1}}
		c.Router = &RouterConfig{CacheSize: 10, Strategy: name, Replacement: "lru", Facts: strategy.Facts{ID: at + 1, Faces: faces[at], Chunks: 1, Layers: 1, Atlas: sites}}
		node, err := New(&c, func(face int, wire []byte) { n.queue = append(n.queue, crossing{at, face, slices.Clone(wire)}) })
		if err != nil {
			t.Fatal(err)
		}
		n.routers = append(n.routers, node)
	}
	return n
}

// register routes a prefix to a router's application. Ties between shortest paths fall at random.
func (n *appNetwork) register(at int, uri string) {
	prefix, hops := ndn.Name(components(uri)), map[int]int{at: 1}
	n.routers[at].router.Register(prefix, len(n.neighbours[at]))
	for queue := []int{at}; len(queue) > 0; queue = queue[1:] {
		for _, face := range n.rng.Perm(len(n.neighbours[queue[0]])) {
			if peer := n.neighbours[queue[0]][face]; hops[peer] == 0 {
				hops[peer], queue = hops[queue[0]]+1, append(queue, peer)
				r := &n.routing[peer]
				r.Prefixes = append(r.Prefixes, Prefix{Name: prefix, Route: Route{Face: slices.Index(n.neighbours[peer], queue[0]), Hops: hops[peer]}})
				slices.SortStableFunc(r.Prefixes, func(a, b Prefix) int { return a.Hops - b.Hops })
				n.routers[peer].Apply(n.now, &Change{Routing: r})
			}
		}
	}
}

// send has an application send a packet, and returns what each application then gets.
func (n *appNetwork) send(at int, wire string) packets {
	got := packets{}
	n.routers[at].Receive(n.now, 0, len(n.neighbours[at]), []byte(wire))
	for len(n.queue) > 0 {
		drawn := n.queue[n.rng.IntN(len(n.queue))]
		first := slices.IndexFunc(n.queue, func(c crossing) bool { return c.from == drawn.from && c.face == drawn.face })
		c := n.queue[first]
		if n.queue = slices.Delete(n.queue, first, first+1); c.face == len(n.neighbours[c.from]) {
			got[c.from] += string(c.wire)
		} else {
			peer := n.neighbours[c.from][c.face]
			n.routers[peer].Receive(n.now, 0, slices.Index(n.neighbours[peer], c.from), c.wire)
		}
	}
	return got
}

func (n *appNetwork) expect(t *testing.T, at int, wire string, to ...int) {
	t.Helper()
	want := packets{}
	for _, app := range to {
		want[app] = wire
	}
	if got := n.send(at, wire); !maps.Equal(got, want) {
		t.Fatalf("in %v, %q from %d reached %#v, want %v", n.neighbours, wire, at, got, to)
	}
}

func TestTwoApplicationsWithOnePrefixMeetOnAnyNetwork(t *testing.T) {
	for seed := range uint64(300) {
		n := newAppNetwork(t, seed, []string{"lce", "hash", "hash,return=multicast"}[seed%3], 12, int(seed%10))
		apps := n.rng.Perm(12)
		a, b := apps[0], apps[1]
		n.register(a, "/sync")
		n.register(b, "/sync")
		n.expect(t, a, rawInterest("/sync/state", 1), b)
		if seed%10 > 0 {
			n.now += 10 * ms // where the two paths differ, the first Interest suppresses the second for so long
		}
		n.expect(t, b, rawInterest("/sync/state", 2), a)
		n.expect(t, b, rawData("/sync/state", "news"), a)
	}
}

func TestMulticastReachesEachMemberOnce(t *testing.T) {
	for seed := range uint64(100) {
		n := newAppNetwork(t, seed, "lce", 12, int(seed%10))
		members := n.rng.Perm(12)[:4]
		for _, r := range n.routers {
			r.router.Choose(ndn.Name(components("/sync")), router.Multicast)
		}
		for _, at := range members {
			n.register(at, "/sync")
		}
		for i, at := range members {
			n.expect(t, at, rawInterest(fmt.Sprint("/sync/", at), 1), slices.Concat(members[:i], members[i+1:])...)
		}
	}
}

func TestAnApplicationsDataIsSteeredAndCached(t *testing.T) {
	for seed := range uint64(50) {
		n := newAppNetwork(t, seed, "hash", 6, int(seed%3))
		uri := fmt.Sprint("/a/", seed)
		data := rawData(uri, "")
		full := func(nonce int) string { return tlv(5, rawName(uri, tlv(1, digestOf(data))), rawNonce(nonce)) }
		n.register(2, "/a")
		if got := n.send(2, full(1)); !maps.Equal(got, packets{2: rawNack(noRoute, full(1))}) {
			t.Fatalf("the producer's own Interest led to %#v", got)
		}
		n.expect(t, 0, full(2), 2)
		n.expect(t, 2, data, 0)
		if got := n.send(5, full(3)); !maps.Equal(got, packets{5: data}) {
			t.Fatalf("the second Interest led to %#v", got)
		}
	}
}

func TestApplicationsRetransmitAfter10To250Milliseconds(t *testing.T) {
	for _, name := range []string{rawName("/a/x"), rawName("/p0/7", tlv(50, "\x00"))} {
		n := newAppNetwork(t, 1, "lce", 3, 0)
		for at, r := range n.routers { // the last application stands in for the catalog's producer
			n.routing[at].Routes = []Route{{Face: min(at, 1), Hops: 3 - at}}
			r.Apply(0, &Change{Routing: &n.routing[at]})
		}
		n.register(2, "/a")
		var arrivals []int
		for now := range 900 {
			if n.now = time.Duration(now) * ms; len(n.send(0, tlv(5, name, rawNonce(now)))) > 0 {
				arrivals = append(arrivals, now)
			}
		}
		if want := []int{0, 10, 30, 70, 150, 310, 560, 810}; !slices.Equal(arrivals, want) {
			t.Errorf("%q arrived after %v ms, want %v", name, arrivals, want)
		}
	}
}
