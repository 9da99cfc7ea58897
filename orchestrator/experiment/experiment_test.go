package experiment

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
)

// load reads a file in a new working folder, with flags written as key=value.
func load(t *testing.T, file string, flags ...string) (*Experiment, error) {
	t.Helper()
	t.Chdir(t.TempDir())
	for name, text := range map[string]string{"e.yaml": file, "a/net.xml": "a", "b/net.xml": "b", "b/x, y.xml": "c"} {
		write(t, name, []byte(text))
	}
	var overrides []Override
	for _, flag := range flags {
		key, value, _ := strings.Cut(flag, "=")
		overrides = append(overrides, Override{key, []string{value}, "--set"})
	}
	return Load("e.yaml", overrides)
}

func write(t *testing.T, path string, data []byte) {
	t.Helper()
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, data, 0o666); err != nil {
		t.Fatal(err)
	}
}

func mustLoad(t *testing.T, file string, flags ...string) *Experiment {
	t.Helper()
	e, err := load(t, file, flags...)
	if err != nil {
		t.Fatal(err)
	}
	expectValid(t, []byte(file))
	return e
}

func expectRuns(t *testing.T, e *Experiment, describe func(*Run) string, want ...string) {
	t.Helper()
	var got []string
	for _, r := range e.Runs {
		got = append(got, describe(r))
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

func popularity(r *Run) string { return r.Workload.Popularity.Full() }

func TestDefaults(t *testing.T) {
	expectRuns(t, mustLoad(t, ""), func(r *Run) string {
		w := &r.Workload
		return fmt.Sprintln(r.Name, r.Backend, r.Speedup, r.Topology.Full(), r.Cache.Size.Chunks(w), r,
			w.Catalog, popularity(r), w.Rate, w.Warmup, w.Requests, w.Chunks, w.ChunkSize)
	}, "e netns 1 tree,fanout=2,depth=4 100 lce/lru seed=1 10000 zipf,alpha=0.8 2000 10000 20000 1 1024\n")
}

func TestFirstSweptKeyChangesSlowestAndTheSeedFastest(t *testing.T) {
	e := mustLoad(t, "sweep: {cache: {size: [1e1, 1%]}, cache.strategy: [always, lcd]}\ncache: {size: 5}\nseed: 7\nrepeat: 2")
	expectRuns(t, e, (*Run).String,
		"lce/lru cache.size=10 seed=7", "lce/lru cache.size=10 seed=8", "lcd/lru cache.size=10 seed=7", "lcd/lru cache.size=10 seed=8",
		"lce/lru cache.size=1% seed=7", "lce/lru cache.size=1% seed=8", "lcd/lru cache.size=1% seed=7", "lcd/lru cache.size=1% seed=8")
}

func TestSweepReachesIntoAKind(t *testing.T) {
	e := mustLoad(t, "cache: {strategy: {kind: prob, p: 0.9}}\nsweep: {cache.strategy.p: [0.1, 0.5]}")
	expectRuns(t, e, (*Run).String, "prob,p=0.1/lru cache.strategy.p=0.1 seed=1", "prob/lru cache.strategy.p=0.5 seed=1")

	e = mustLoad(t, `sweep: {workload.popularity.alpha: [0.6, 1.2], workload.popularity: [zipf, "mzipf,q=5"]}`)
	expectRuns(t, e, popularity, "zipf,alpha=0.6", "mzipf,alpha=0.6,q=5", "zipf,alpha=1.2", "mzipf,alpha=1.2,q=5")
	expectRuns(t, e, func(r *Run) string { return r.Swept[1].Value }, "zipf", "mzipf,q=5", "zipf", "mzipf,q=5")
}

func TestFlagsBeatTheFile(t *testing.T) {
	const file = "sweep: {workload.popularity.alpha: [0.6, 1.2]}"
	expectRuns(t, mustLoad(t, file, "workload.popularity.alpha=2"), popularity, "zipf,alpha=2")
	expectRuns(t, mustLoad(t, file, "workload.popularity=zipf,alpha=2"), popularity, "zipf,alpha=2")
	expectRuns(t, mustLoad(t, file, "workload.popularity=mzipf,q=1"), popularity, "mzipf,alpha=0.6,q=1", "mzipf,alpha=1.2,q=1")
}

func TestAnchorsAndMergeKeys(t *testing.T) {
	e := mustLoad(t, `
links:
  each:
    - &slow {between: [r0, r1], delay: &d 9ms, queue: 5}
    - {queue: 6, <<: [{delay: 2ms}, *slow], between: [r0, r2]}
workload: {timeout: *d}`)
	got := e.Runs[0].Links.Each[1]
	if got.Between[1] != "r2" || *got.Delay != 2*time.Millisecond || *got.Queue != 6 || e.Runs[0].Workload.Timeout != 9*time.Millisecond {
		t.Errorf("got %v with delay %v and queue %d, and the timeout %v", got.Between, got.Delay, *got.Queue, e.Runs[0].Workload.Timeout)
	}
}

func TestBaseline(t *testing.T) {
	for file, want := range map[string]string{
		"sweep: {cache.strategy: [lcd, lce]}":                                                  "lce/lru",
		"sweep: {cache.strategy: [lcd, mcd]}":                                                  "lcd/lru",
		"baseline: cbc\nsweep: {cache.strategy: [lce, betweenness]}":                           "betweenness/lru",
		"baseline: fifo\nsweep: {cache.replacement: [lru, fifo]}":                              "lce/fifo",
		"baseline: lcd/fifo\nsweep: {cache: {strategy: [lce, lcd], replacement: [lru, fifo]}}": "lcd/fifo",
	} {
		if got := mustLoad(t, file).Baseline.String(); got != want {
			t.Errorf("%q: got %s, want %s", file, got, want)
		}
	}
}

func TestRunsShareANetworkUnlessItDiffers(t *testing.T) {
	for file, want := range map[string]bool{
		"repeat: 2":                        true,
		"sweep: {cache.size: [1, 2]}":      true,
		"repeat: 2\nproducers: random":     false,
		"sweep: {links.delay: [1ms, 2ms]}": false,
		"sweep: {topology.depth: [2, 3]}":  false,
	} {
		if runs := mustLoad(t, file).Runs; (runs[0].NetworkID() == runs[1].NetworkID()) != want {
			t.Errorf("%q: sharing is not %v", file, want)
		}
	}
}

func TestOddFilesAreRefused(t *testing.T) {
	bomb := "a0: &a0 [x]\n"
	for i := range 30 {
		bomb += fmt.Sprintf("a%d: &a%[1]d [*a%d, *a%[2]d]\n", i+1, i)
	}
	for _, c := range [][2]string{
		{"seed: 1\nseed: 2", "e.yaml:2: seed: is given twice"},
		{"cache.size: 1\ncache: {size: 2}", "e.yaml:2: cache.size: is given twice"},
		{"seed:", "e.yaml:1: seed: has no value"},
		{"seed: [1, 2]", "put the list under sweep"},
		{"seed: 1e30", "too large"},
		{"size: 5", `did you mean "cache.size"`},
		{"? [a]\n: 1", "a key has no name"},
		{"seed: 1\n---\n---\nseed: 2", "a second document"},
		{"PK\x03\x04", "e.yaml: is a workbook or a zip archive"},
		{"cache:\n\tsize: 1", "indent with spaces"},
		{"name:\u00a0a\nseed: 1", "no-break space"},
		{"<graphml/>", "goes after --topo"},
		{"sweep: &a {x: *a}", "e.yaml:1: the alias *a is inside its own anchor"},
		{"cache: {<<: 5}", "<<: takes a mapping"},
		{bomb, "aliases spelt out"},
		{"cache: {strategy: prob,p=0.3}", `write "prob,p=0.3" in quotes`},
		{"sweep: {cache.strategy: [prob,p=0.3]}", `write "prob,p=0.3" in quotes`},
		{"sweep: {cache.size: []}", "takes a list of values"},
		{"sweep: {cache.size: {}}", "takes a list of values"},
		{"sweep: {repeat: [1, 2]}", "cannot be swept"},
		{"sweep: {links: [{delay: 1ms}]}", "sweep its keys"},
		{"sweep: {cache.strategy: [lce, always]}", "has this run twice"},
		{"sweep: {seed: [1, 2]}\nrepeat: 2", "has this run twice"},
		{"sweep: {seed: [1, 2]}\nrepeat: 100000", "over 100000 runs"},
		{"sweep: {cache.strategy.p: [0.1]}", "lce: takes no parameters"},
		{"sweep: {topology: [a/net.xml, b/net.xml]}", `would both be "net.xml"`},
		{"topology: a/net.xml\nsweep: {topology.path: [b/net.xml]}", "give the path as topology"},
		{"baseline: lcd", "no run uses lcd"},
		{"links: {each: [{delay: 1ms}]}", "needs its link's two nodes"},
		{"cache:\n  nodes:\n    r1:\n      sise: 1", `e.yaml:4: cache.nodes.r1: unknown "sise"; did you mean "size"?`},
		{"workload: {catalog: 1e10}\ncache: {nodes: {r1: 100%}}", "e.yaml:2: cache.nodes: that share"},
		{"cache.size: 1Gb", `did you mean "GB"`},
		{"cache.size: 1G", "for bytes, write a unit"},
		{"cache.size: 1kB", "less than one chunk of 1024 bytes"},
		{"cache.size: 2TB", "2TB is over 1000000000 chunks"},
		{"cache.size: 1MB\nworkload.chunk_size: 0", "cannot fill a size in bytes"},
		{"workload.sample: 1%", "only a trace can be sampled"},
		{"workload.sample: 0%", "leaves no object"},
		{"workload: {rate: 1e-6}", "raise the rate"},
		{"workload: {rate: 1e-3}\nspeedup: 1e-4", "raise the speedup"},
		{"workload: {timeout: 300000h}", "years to fail"},
		{"timeline: 1ns", "lengthen it"},
	} {
		if _, err := load(t, c[0]); err == nil || !strings.Contains(err.Error(), c[1]) {
			t.Errorf("%.60q: got %v, want %s", c[0], err, c[1])
		}
	}
}

func TestYAMLsOtherSpellings(t *testing.T) {
	for text, want := range map[string]bool{"FALSE": false, "False": false, "no": false, "OFF": false, "TRUE": true, "Yes": true, "on": true} {
		if got := mustLoad(t, "twin: "+text).Runs[0].Twin; got != want {
			t.Errorf("twin: %s is %v", text, got)
		}
	}
	for _, text := range []string{"0x2A", "0o52", "+42", "4.2e1"} {
		if got := mustLoad(t, "seed: "+text).Runs[0].Seed; got != 42 {
			t.Errorf("seed: %s is %d", text, got)
		}
	}
}

func TestAFileWithoutKeysGetsANote(t *testing.T) {
	for file, want := range map[string]int{"": 1, "# to do\n": 1, "---\n": 1, "{}": 1, "cache:\n": 1, "seed: 1": 0, "name: e": 0} {
		if e, err := load(t, file, "seed=2"); err != nil || len(e.Notes) != want {
			t.Errorf("%q: got %v and %v, want %d notes", file, e, err, want)
		}
	}
}
