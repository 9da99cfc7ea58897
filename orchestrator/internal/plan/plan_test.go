package plan

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/cachenet/cachenet/orchestrator/experiment"
)

// cities is a chain in which only the first link has a delay, and only the second
// has coordinates at both ends: a degree of the equator apart.
const cities = `<graphml>
<key id="l" for="node" attr.name="label"/><key id="d" for="edge" attr.name="delay"/>
<key id="x" for="node" attr.name="Longitude"/><key id="y" for="node" attr.name="Latitude"/>
<graph>
<node id="a"><data key="l">Quito</data></node>
<node id="b"><data key="x">10</data><data key="y">0</data></node>
<node id="c"><data key="x">11</data><data key="y">0</data></node>
<node id="d"/>
<edge source="a" target="b"><data key="d">7ms</data></edge><edge source="b" target="c"/><edge source="c" target="d"/>
</graph></graphml>`

func planOf(t *testing.T, file string) (*Run, error) {
	t.Helper()
	t.Chdir(t.TempDir())
	for name, text := range map[string]string{"e.yaml": file, "cities.xml": cities} {
		if err := os.WriteFile(name, []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	e, err := experiment.Load("e.yaml", nil)
	if err != nil {
		t.Fatal(err)
	}
	n, err := NewNetwork(&e.Runs[0].Settings)
	if err != nil {
		return nil, err
	}
	return NewRun(n, &e.Runs[0].Settings)
}

func mustPlan(t *testing.T, file string) *Run {
	t.Helper()
	r, err := planOf(t, file)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

// The tree has 7 routers, 4 consumers and a producer. Its routers have degrees 3, 3
// and 2 by level, and lie between 5·5+5+5, 2·2+2·7+2·7 and 10 pairs of nodes.
func TestCacheAllocations(t *testing.T) {
	for cache, want := range map[string][]int{
		"size: 0.1%":                                {10, 10, 10, 10, 10, 10, 10},
		"size: 17, allocation: degree":              {21, 21, 21, 14, 14, 14, 14},
		"size: 139, allocation: betweenness":        {245, 224, 224, 70, 70, 70, 70},
		"size: 17, allocation: edge":                {7, 14, 14, 21, 21, 21, 21},
		"size: 11, allocation: core":                {21, 14, 14, 7, 7, 7, 7},
		"size: 1, allocation: core":                 {2, 1, 1, 1, 1, 1, 0},
		"size: 9, allocation: 'central,share=0.4'":  {21, 21, 21, 0, 0, 0, 0},
		"size: 9, allocation: central":              {32, 31, 0, 0, 0, 0, 0},
		"size: 9, allocation: 'central,share=0.01'": {63, 0, 0, 0, 0, 0, 0},
		"size: 9, allocation: medians":              {63, 0, 0, 0, 0, 0, 0},
		"size: 2, allocation: 'medians,count=2'":    {0, 7, 7, 0, 0, 0, 0},
		"size: 2, allocation: 'random,count=7'":     {2, 2, 2, 2, 2, 2, 2},
		"size: 0, nodes: {r0: 1%, r6: {size: 3}}":   {100, 0, 0, 0, 0, 0, 3},
		"size: 5, nodes: {r1: 0}":                   {5, 0, 5, 5, 5, 5, 5},
	} {
		var got []int
		for _, c := range mustPlan(t, "topology: tree,depth=3\ncache: {"+cache+"}").Configs {
			if c.Router != nil {
				got = append(got, c.Router.CacheSize)
			}
		}
		if !slices.Equal(got, want) {
			t.Errorf("%s: got %v, want %v", cache, got, want)
		}
	}
}

// By hops the medians of this line would be r1 and r4.
func TestMediansGoByDelay(t *testing.T) {
	r := mustPlan(t, "topology: line,routers=6\nlinks: {each: [{between: [r0, r1], delay: 50ms}]}\ncache: {allocation: 'medians,count=2'}")
	if got := withCaches(r.Setup); !slices.Equal(got, []string{"r0", "r3"}) {
		t.Errorf("got %v", got)
	}
}

func withCaches(p *Setup) (ids []string) {
	for i, c := range p.Caches {
		if c.Size > 0 {
			ids = append(ids, p.Graph.Nodes[i].ID)
		}
	}
	return ids
}

func TestTheSeedPlacesRandomCaches(t *testing.T) {
	place := func(seed, count int) *Run {
		return mustPlan(t, fmt.Sprintf("topology: tree,depth=6\nseed: %d\ncache: {allocation: 'random,count=%d'}", seed, count))
	}
	first, other, more := place(1, 5), place(2, 5), withCaches(place(1, 9).Setup)
	few := withCaches(first.Setup)
	if len(few) != 5 || len(more) != 9 || slices.ContainsFunc(few, func(id string) bool { return !slices.Contains(more, id) }) {
		t.Errorf("one seed gives %v and %v", few, more)
	}
	if slices.Equal(few, withCaches(other.Setup)) || first.Serves(other.Settings) || !first.Serves(first.Settings) {
		t.Errorf("two seeds share a setup, or the routers %v", few)
	}
	_, err := planOf(t, "topology: tree,depth=2\ncache: {allocation: 'random,count=4'}")
	if want := "e.yaml:2: cache.allocation: count is 4, but the network has only 3 routers"; err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got %v, want %s", err, want)
	}
}

func TestApportionSpendsTheTotal(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		total := rapid.IntRange(0, 1e12).Draw(t, "total")
		shares := apportion(total, rapid.SliceOfN(rapid.Float64Range(0, 1e6), 1, 50).Draw(t, "weights"))
		for _, share := range shares {
			total -= share
		}
		if total != 0 || slices.Min(shares) < 0 {
			t.Fatalf("%v leaves %d", shares, total)
		}
	})
}

func TestPoliciesByNode(t *testing.T) {
	r := mustPlan(t, "topology: cities.xml\ncache: {strategy: lcd, nodes: {Quito: {strategy: prob}, b: {replacement: fifo}}}")
	for i, want := range []string{"prob,p=0.5/lru", "lcd/fifo", "lcd/lru"} {
		if c := r.Configs[i].Router; c.Strategy+"/"+c.Replacement != want || c.CacheSize != 100 {
			t.Errorf("router %d has %+v, want %s", i, c, want)
		}
	}
}

func TestLinkTakesTheFirstDelayThatThereIs(t *testing.T) {
	// A degree is 111.2 km, or 556 µs.
	for links, want := range map[string]string{
		"{}":           "[7ms 556µs 1ms]",
		"{delay: 3ms}": "[7ms 3ms 3ms]",
		"{delay: 0}":   "[7ms 0s 0s]",
		"{delay: 3ms, each: [{between: [b, Quito], delay: 0}, {between: [c, d], loss: 1%}]}": "[0s 3ms 3ms]",
	} {
		var delays []time.Duration
		for _, l := range mustPlan(t, "topology: cities.xml\nlinks: "+links).Links[:3] {
			delays = append(delays, l.Shape.Delay.Round(time.Microsecond))
		}
		if got := fmt.Sprint(delays); got != want {
			t.Errorf("%s: got %s, want %s", links, got, want)
		}
	}
}

func TestOneLinkCanUndoTheDefaults(t *testing.T) {
	r := mustPlan(t, "topology: line\nlinks: {loss: 5%, bandwidth: 1Mbit, each: [{between: [r0, r1], loss: 0, bandwidth: unlimited, queue: 3}]}")
	for i, want := range []string{"0 0 3", "0.05 1e+06 100"} {
		if s := r.Links[i].Shape; fmt.Sprint(s.Loss, s.Bandwidth, s.Queue) != want {
			t.Errorf("link %d has %+v, want %s", i, s, want)
		}
	}
}

func TestPhasesShareOutTheDemand(t *testing.T) {
	r := mustPlan(t, "workload: {rate: 100, warmup: 300, requests: 700, chunks: 4}")
	objects := 0
	for _, i := range r.Consumers {
		objects += r.Measure.For(i).Demand.Count
	}
	m := r.Measure
	if got, want := fmt.Sprint(objects, m.Requests, m.From, m.Span, m.Interval), "700 2800 3s 7s 50ms"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestWhatDoesNotFitTheNetworkIsBlamedOnItsLine(t *testing.T) {
	for line, want := range map[string]string{
		"consumers: [Quitto]":                                `consumers: `,
		"producers: core,count=9":                            "producers: count is 9",
		"cache.nodes: {c0: 1}":                               `cache.nodes: "c0" is a host`,
		"cache.nodes: {a: 1, Quito: 2}":                      `cache.nodes: "a" and "Quito" are the same router`,
		"links.jitter: 2ms":                                  "links.jitter: 2ms is more than",
		"links.delay: 300000h":                               "links.delay: 300000h0m0s between",
		"links.each: [{between: [a, c]}]":                    `links.each: no link joins "a" and "c"`,
		"links.each: [{between: [a, b]}, {between: [b, a]}]": `links.each: the link between "b" and "a" is given twice`,
		"cache: {strategy: betweenness, nodes: {a: {strategy: random-choice}}}": "cache.nodes: random-choice and betweenness both",
	} {
		if _, err := planOf(t, "topology: cities.xml\n"+line); err == nil || !strings.HasPrefix(err.Error(), "e.yaml:2: "+want) {
			t.Errorf("%s: got %v, want %s", line, err, want)
		}
	}
}

// A chunk is 1,156 bytes on the wire, so the default 2,000 a second are 18.5 Mbit/s.
func TestOverloadedLinksAreNamed(t *testing.T) {
	const slow = "links: {each: [{between: [%s], bandwidth: %s}]}\n"
	for file, want := range map[string]string{
		"topology: tree":                       "",
		"links: {bandwidth: 19Mbit}":           "",
		fmt.Sprintf(slow, "r0, r1", "9.3Mbit"): "",
		fmt.Sprintf(slow, "r0, r1", "4Mbit"):   `from "r0" to "r1" has 4 Mbit/s, and would have to carry about 9.25 Mbit/s with headers. Unless caches and aggregation save 57% of that`,
		fmt.Sprintf(slow, "r7, c0", "2Mbit"):   `from "r7" to "c0" has 2 Mbit/s, and would have to carry about 2.31 Mbit/s with headers. No cache is behind it`,
		fmt.Sprintf(slow, "r7, c0", "2Mbit") + "workload: {consumers: {c0: {rate: 200}}}": "",
		fmt.Sprintf(slow, "r7, c0", "3Mbit") + "workload: {chunks: 2}":                    "about 4.62 Mbit/s",
		// The best route takes one side of the ring, and ecmp both.
		fmt.Sprintf(slow, "r0, r1", "1Mbit") + "topology: ring,routers=4\nconsumers: [r2]\nproducers: [r0]\nforwarding: ecmp": "about 9.25 Mbit/s",
		// Each end of the line serves half of the objects.
		fmt.Sprintf(slow, "r0, r1", "1Mbit") + "topology: line\nconsumers: [r2]\nproducers: [r0, r4]": "about 9.25 Mbit/s",
		"links: {bandwidth: 5Mbit}": `from "p0" to "r0" has 5 Mbit/s, and would have to carry about 18 Mbit/s with headers. ` +
			"Unless caches and aggregation save 73% of that, requests will queue and may fail. Without caches, 2 more links would",
	} {
		if got := strings.Join(mustPlan(t, file).Notes(), ""); !strings.Contains(got, want) || (got == "") != (want == "") {
			t.Errorf("%s: got %q, want %q", file, got, want)
		}
	}
}
