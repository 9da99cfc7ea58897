package test

import (
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/cachenet/cachenet/results"
)

const exampleScripts = "../examples/scripts/"

var smallTree = []string{"topology=tree,depth=3", "cache.size=20", "workload.catalog=500", "workload.chunk_size=16", "workload.warmup=2000", "workload.requests=2000"}

func writeScript(t *testing.T, name, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	writeFile(t, path, text)
	return path
}

// sameResults compares all metrics but the sizes of tables, which a script lays out otherwise.
func sameResults(t *testing.T, builtIn, scripted *results.Run) {
	t.Helper()
	isTable := func(name string, _ float64) bool { return strings.HasPrefix(name, "table_") }
	maps.DeleteFunc(builtIn.Metrics, isTable)
	maps.DeleteFunc(scripted.Metrics, isTable)
	if diff := cmp.Diff(builtIn.Metrics, scripted.Metrics); diff != "" || builtIn.Metrics["evictions"] == 0 {
		t.Errorf("%s/%s against %s/%s:\n%s", builtIn.Strategy, builtIn.Replacement, scripted.Strategy, scripted.Replacement, diff)
	}
}

func TestScriptsGiveTheBuiltInsResults(t *testing.T) {
	t.Parallel()
	for name, settings := range map[string][]string{
		"a tree": nil,
		"a rough mesh": {
			"topology=barabasi-albert,routers=12", "cache.nodes={r1: 0}", "workload.chunks=3", "links.delay=5ms", "links.loss=1%",
			"workload.timeout=200ms", "events=[{at: 300ms, router: r2, do: restart}]",
		},
	} {
		t.Run(name, func(t *testing.T) {
			common := replacing(smallTree, append(settings, "backend=sim")...)
			runs := run(t, append(slices.Clone(common), fmt.Sprintf(`sweep.cache.strategy=[lcd, %slcd.star, "probcache,tw=5", "%[1]sprobcache.star,tw=5", magic, %[1]smagic.star]`, exampleScripts))...).runs
			fifo := writeScript(t, "same.star", "def priority(router, item):\n    return 0\n")
			lfu := writeScript(t, "hits.star", "def priority(router, item):\n    return item.hits\n")
			runs = append(runs, run(t, append(common, "cache.strategy=mcd", fmt.Sprintf("sweep.cache.replacement=[lru, %slru.star, fifo, %s, lfu, %s]", exampleScripts, fifo, lfu))...).runs...)
			for pair := range slices.Chunk(runs, 2) {
				sameResults(t, pair[0], pair[1])
			}
			if got := runs[3].Strategy + "/" + runs[9].Replacement; got != "probcache.star,tw=5/same" {
				t.Errorf("results name them %s", got)
			}
		})
	}
}

func TestACooperativeScriptRunsOnEveryBackend(t *testing.T) {
	t.Parallel()
	for _, backend := range []string{"sim", "netns", "workers", "docker"} {
		t.Run(backend, func(t *testing.T) {
			f := run(t, replacing(append(on(t, backend), smallTree...),
				"topology=tree,depth=2", "workload.requests=500", "workload.rate=1000", "workload.warmup_on=sim", "twin=true",
				"cache.strategy="+exampleScripts+"neighbours.star,period=0.05", "cache.replacement="+exampleScripts+"lru.star",
			)...)
			r := f.runs[0]
			accounted(t, r)
			if m := r.Metrics; m["custom_detours"] <= m["custom_vain_detours"] || m["control_bytes_per_request"] == 0 || r.WarmupOn != "sim" {
				t.Errorf("warmed up on %s: %v", r.WarmupOn, m)
			}
			routers := slices.DeleteFunc(f.table(t, "0001/nodes.csv"), func(n row) bool { return n["role"] != "router" })
			near(t, "the routers' detours", sum(routers, "custom_detours"), f.table(t, "summary.csv")[0].number("custom_detours"), 0)
		})
	}
}

func TestCountersCountTheMeasuredPhase(t *testing.T) {
	t.Parallel()
	path := writeScript(t, "counting.star", `
params = {"each": 1.0}

def keep(router, data):
    return True

def hit(router, request):
    router.count("hits", router.params.each)

def bounced(router, request):
    router.count("never")
`)
	f := run(t, append([]string{"backend=sim", "cache.strategy=" + path, "sweep.cache.strategy.each=[1, 0.5]", "baseline=counting"}, smallTree...)...)
	for i, each := range []float64{1, 0.5} {
		summary := f.table(t, "summary.csv")[i]
		near(t, "custom_hits", summary.number("custom_hits"), each*summary.number("cache_hits"), 0)
		near(t, "custom_never", summary.number("custom_never"), 0, 0)
	}
	expectPhrases(t, string(f.file(t, "figures/index.csv")), "custom_hits,", "custom_hits-by-cache_strategy_each")
	expectPhrases(t, string(f.file(t, "comparison.csv")), "custom_hits")
}

func TestAScriptHasTheCooperativeCallsAndTheAtlas(t *testing.T) {
	t.Parallel()
	path := writeScript(t, "calls.star", `
def start(router):
    router.network.every(0.25)
    router.state["recent"] = router.table(2)
    site = router.atlas.site(router.id)
    if sorted(site.neighbours) != sorted([f.peer for f in router.faces if f.peer]) or site.cache_size != router.cache.cap:
        fail("the atlas differs from the router's own facts")

def miss(router, request):
    request.note.list = request.note.list + (router.id,)

def keep(router, data):
    if data.note.list[data.hop - 1] != router.id:
        fail("the note lists", data.note.list)
    return data.hop == 1

def stored(router, data):
    if router.cache.peek(data.key) != data.item or data.item not in router.cache.items():
        fail("the cache lacks", data.item.name)

def evicted(router, item):
    up = router.faces[router.network.upstream(item)].peer
    if up:
        router.network.push(up, item)
        router.count("pushed")

def offered(router, data):
    router.count("fetched" if data.object == 499 else "offered")
    return data.object != 499

def tick(router):
    router.network.flood(2, [router.id, "hello", 0.5])
    router.network.fetch(0, 499)

def hear(router, message):
    if message.body != (message.from_, "hello", 0.5) or message.hops != router.atlas.hops(message.from_, router.id):
        fail("heard", message.body)
    recent = router.state["recent"]
    recent[message.from_] = True
    if len(recent) > 2 or float(message.from_) not in recent:
        fail("the table holds", recent.items())
    router.count("far" if message.hops == 2 else "near")
`)
	m := run(t, append([]string{"backend=sim", "cache.strategy=" + path}, smallTree...)...).runs[0].Metrics
	// In one second each of 7 routers ticks 4 times. The tree has 6 links, and 7 pairs of routers two hops apart.
	near(t, "messages to neighbours", m["custom_near"], 4*2*6, 0)
	near(t, "messages over two hops", m["custom_far"], 4*2*7, 0)
	if near(t, "chunks offered", m["custom_offered"]+m["custom_fetched"], m["custom_pushed"]+4*7, 0); m["custom_pushed"] == 0 {
		t.Error("nothing was pushed")
	}
}

func TestAMistakeInAHookFailsTheRunAndSaysWhere(t *testing.T) {
	t.Parallel()
	const keeps = "\ndef keep(router, data):\n    return True\n"
	for name, c := range map[string]struct{ text, want string }{
		"a division":    {"def keep(router, data):\n    return 1 // (data.hop - 2) > 0\n", `x.star:2: in keep: floored division by zero`},
		"no answer":     {"def keep(router, data):\n    pass\n", `x.star:1: keep returned None, and must return True or False`},
		"a global":      {"seen = {}\ndef hit(router, request):\n    seen[1] = 1\n" + keeps, `x.star:3: in hit: .*must be in router.state`},
		"a loop":        {"def keep(router, data):\n    while True:\n        pass\n", `x.star:\d: in keep: stopped after \d+ steps`},
		"a leak":        {"max_state_mib = 1\ndef miss(router, request):\n    router.state[len(router.state)] = 'x' * 9000\n" + keeps, `x.star.*grown beyond 1 MiB`},
		"an explosion":  {"max_state_mib = 1\ndef keep(router, data):\n    s = 'x'\n    while True:\n        s += s[:2000000]\n", `x.star:\d: in keep: .*grown beyond 1 MiB`},
		"a kept packet": {"def hit(router, request):\n    router.state.setdefault('first', request).hop\n" + keeps, `x.star:2: in hit: this request is of an earlier call`},
		"kept data":     {"def keep(router, data):\n    return router.state.setdefault('first', data).hop > 0\n", `x.star:2: in keep: this data is of an earlier call`},
		"captured data": {"def keep(router, data):\n    return router.state.setdefault('first', lambda: data.hop)() > 0\n", `x.star:2: in lambda: this data is of an earlier call`},
		"a first cause": {"def miss(router, request):\n    request.note.pick += 1 // (request.hop - 1) * 0 + 1\ndef keep(router, data):\n    return 1 // (data.note.pick - 2) > 0\n", `x.star:2: in miss`},
		"a bad victim":  {"def victim(router):\n    return 7\n" + keeps, `x.star:1: victim returned 7, which is not the key`},
		"a bad target":  {"def miss(router, request):\n    request.target = 99\n" + keeps, `x.star:2: in miss: request.target: got 99`},
		"a late note":   {"def hit(router, request):\n    request.note.pick = 1\n" + keeps, `x.star:2: in hit: note.pick: it can be set only in`},
		"a storm": {"def hear(router, message):\n    router.network.flood(1, [])\ndef stored(router, data):\n    router.network.flood(1, [])\n" + keeps,
			`x.star:2: in hear: .*answer each other without end`},
	} {
		backends := []string{"sim"}
		if name == "a division" {
			backends = append(backends, "netns", "workers")
		}
		for _, backend := range backends {
			t.Run(name+" on "+backend, func(t *testing.T) {
				out := filepath.Join(t.TempDir(), "out")
				status, text := finish(t, command(runArgs(out, slices.Concat(on(t, backend), smallTree, []string{"cache.strategy=" + writeScript(t, "x.star", c.text)})...)...))
				if status != 1 || !regexp.MustCompile(`run 1 .*router "r\d": `+c.want).MatchString(text) || len(open(t, out).runs) > 0 {
					t.Errorf("exit status %d\n%s", status, text)
				}
			})
		}
	}
}

func TestPrintReachesTheTerminalOnceAndIsLimited(t *testing.T) {
	t.Parallel()
	path := writeScript(t, "loud.star", "def start(router):\n    print('up\\x1b[2J')\n\ndef keep(router, data):\n    print('chunk', data.object)\n    return True\n")
	for _, backend := range []string{"sim", "netns"} {
		text := succeed(t, runArgs(filepath.Join(t.TempDir(), "out"), append(on(t, backend), "topology=line,routers=1", "cache.strategy="+path,
			"workload.warmup=1000", "workload.warmup_on=sim", "workload.requests=300", "twin=true")...)...)
		lines := strings.Count(text, "r0 at ")
		if expectPhrases(t, text, "run 1, r0 at 0.000s: up", "s: chunk ", "more lines of output left out"); lines < 100 || lines > 700 || strings.Count(text, ": up") != 1 || strings.Contains(text, "\x1b") {
			t.Errorf("%d lines on %s:\n%.1000s", lines, backend, text)
		}
	}
}

func TestAScriptIsPartOfItsExperiment(t *testing.T) {
	t.Parallel()
	dir := filepath.Join(t.TempDir(), "a, b")
	mine, file, out := filepath.Join(dir, "sub", "mine.star"), filepath.Join(dir, "study.yaml"), filepath.Join(t.TempDir(), "out")
	text := "params = {'p': 0.5}\n\ndef keep(router, data):\n    return router.random() < router.params.p\n"
	writeFile(t, mine, text)
	writeFile(t, filepath.Join(dir, "order.star"), "def priority(router, item):\n    return router.now\n")
	writeFile(t, file, `
backend: sim
workload: {warmup: 100, requests: 300}
cache:
  strategy: {kind: sub/mine.star, p: 0.3}
  nodes: {r1: {replacement: order.star}}
sweep:
  cache.strategy.p: [0.1, 0.9]
  cache.nodes.r2.strategy: [lcd, "sub/mine.star,p=1"]
`)
	checkExperiment(t, file)
	succeed(t, "run", file, "--out", out)
	f := open(t, out)
	if got := string(f.file(t, "inputs/mine.star")); got != text || f.runs[3].Strategy != "mine,p=0.9" {
		t.Errorf("the copy is %q, and run 4 of %s", got, f.runs[3].Strategy)
	}
	expectPhrases(t, string(f.file(t, "0004/nodes.csv")), `"mine,p=1",lru`, `"mine,p=0.9",order`)
	expectPhrases(t, succeed(t, "run", file, "--out", out, "--extend", "--set", "repeat=2"), "from 4 to 8 runs")

	writeFile(t, mine, text+"# edited\n")
	if status, said := finish(t, command("run", file, "--out", out, "--resume", "--set", "repeat=2")); status != 2 || !strings.Contains(said, "mine.star differs from its copy") {
		t.Errorf("an edited script gives exit status %d\n%s", status, said)
	}
	other := writeScript(t, "mine.star", text)
	if status, said := finish(t, command("check", "--strategy", other, "--strategy", mine+",p=1")); status != 2 || !strings.Contains(said, "rename a file") {
		t.Errorf("two scripts of one name give exit status %d\n%s", status, said)
	}
	if err := os.RemoveAll(dir); err != nil {
		t.Fatal(err)
	}
	expectPhrases(t, succeed(t, "run", filepath.Join(out, "experiment.yaml"), "--resume"), "8 of 8 runs are done")
}

func TestAStarterIsRankedAgainstAllOthers(t *testing.T) {
	t.Parallel()
	for kind, others := range map[string]int{"strategy": len(allStrategies()), "replacement": len(allReplacements())} {
		cmd := command("new", kind, "mine")
		cmd.Dir = t.TempDir()
		_, text := finish(t, cmd)
		_, advice, _ := strings.Cut(text, "\n  cachenet ")
		again := command(slices.Concat(strings.Fields(advice), runArgs("out", smallTree...)[1:])...)
		again.Dir = cmd.Dir
		if status, said := finish(t, again); status != 0 {
			t.Fatalf("%s\nexit status %d\n%s", text, status, said)
		}
		if runs := open(t, filepath.Join(cmd.Dir, "out")).runs; len(runs) != 1+others || len(results.CustomMetrics(runs)) != 1 || runs[0].Metrics["cache_hits"] == 0 {
			t.Errorf("%d runs, of which the first has %v", len(runs), runs[0].Metrics)
		}
		if status, said := finish(t, command("new", kind, filepath.Join(cmd.Dir, "mine"))); status != 2 || !strings.Contains(said, "exists") {
			t.Errorf("writing over a script gives exit status %d\n%s", status, said)
		}
	}
}

func TestEveryScriptInTheManualRuns(t *testing.T) {
	t.Parallel()
	ran := 0
	for _, page := range pages(t) {
		for _, block := range regexp.MustCompile("(?ms)^```python\n(.*?)^```").FindAllStringSubmatch(string(readFile(t, page)), -1) {
			for key, hook := range map[string]string{"cache.strategy=": "def keep(", "cache.replacement=": "def priority("} {
				if strings.Contains(block[1], hook) {
					ran++
					accounted(t, run(t, append([]string{"backend=sim", key + writeScript(t, "page.star", block[1])}, smallTree...)...).runs[0])
				}
			}
		}
	}
	if ran == 0 {
		t.Error("found no script")
	}
}
