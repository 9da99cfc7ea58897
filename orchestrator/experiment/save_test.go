package experiment

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"github.com/google/go-cmp/cmp"
)

// nonDefault has a value other than the default for every key.
var nonDefault = map[string]string{
	"name": `"null"`, "backend": "sim", "topology": `"b/x, y.xml"`, "consumers": `[r1, "007", "a, b", "~"]`,
	"producers": `"random,count=3"`, "routing": "delay", "forwarding": "ecmp", "workers": "cores",
	"links.delay": "0", "links.jitter": "1.5us", "links.loss": "0.07%", "links.bandwidth": "1234.567kbit", "links.queue": "7",
	"links.each": `[{between: [1, "true"], bandwidth: unlimited, loss: 0}]`, "links.shaper": "node",
	"cache.size": "0.5%", "cache.allocation": "core", "cache.strategy": "{kind: fix, p: 0.25}", "cache.replacement": "perfect-lfu",
	"cache.nodes":      `{r1: 0, r2: 1.5GiB, St. Louis: {size: 1%, strategy: lcd, replacement: fifo}}`,
	"workload.trace":   "{path: b/net.xml, columns: object}",
	"workload.sample":  "99.9%",
	"workload.catalog": "5e8", "workload.popularity": "mzipf", "workload.rate": "0.125", "workload.warmup": "0",
	"workload.warmup_limit": "5e4", "workload.warmup_on": "backend",
	"workload.requests": "1_000", "workload.chunk_size": "0", "workload.chunks": "3", "workload.window": "2",
	"workload.layers": "4", "workload.timeout": "90s", "workload.retries": "0",
	"workload.consumers": `{c0: {rate: 0.1, popularity: "weights,of=2 1"}}`, "workload.swap_share": "1%", "workload.swap_every": "2s",
	"workload.consumer_skew": "0.7", "workload.regions": "2", "workload.regional_share": "12.5%", "workload.object_size": "{kind: pareto, min: 2048B}",
	"workload.lifetime": "1h", "workload.fade": "abrupt", "workload.freshness": "90s",
	"workload.flash_share": "5%", "workload.flash_object": "77", "workload.flash_at": "1s", "workload.flash_for": "2s", "watch": "3",
	"docker.image": "debian:12", "docker.cpus": "0.25", "docker.memory": "10.3m",
	"events": `[{at: 2s, link: [a, "1"], do: down, loss: 1%}, {at: 0, router: b, do: kill}]`, "reroute": "0", "commands": `{r1: 'a "b"; c'}`,
	"timeline": "2s", "speedup": "auto", "twin": "true", "log": "requests", "seed": "4611686018427387903", "repeat": "2", "baseline": "lru",
	"rank_by": "origin_load",
}

// meaning describes each run with its input file's content in place of its path.
func meaning(t *testing.T, e *Experiment) (runs []string) {
	t.Helper()
	for _, r := range e.Runs {
		s := r.Settings
		s.Cache.Replacement, _ = s.Cache.Evictor()
		if path := s.Topology.Path(); path != "" {
			content, err := os.ReadFile(path)
			if err != nil {
				t.Fatal(err)
			}
			s.Topology = s.Topology.WithPath(string(content))
		}
		runs = append(runs, fmt.Sprint(r.Swept, s.fingerprint(ofExperiment), s.fingerprint(ofNetwork), s.fingerprint(ofRun)))
	}
	return runs
}

func checkSurvives(t *testing.T, e *Experiment) {
	t.Helper()
	file, inputs, err := e.Save()
	if err != nil {
		t.Fatal(err)
	}
	expectValid(t, file)
	dir := t.TempDir()
	write(t, filepath.Join(dir, "saved.yaml"), file)
	for name, data := range inputs {
		write(t, filepath.Join(dir, "inputs", name), data)
	}
	again, err := Load(filepath.Join(dir, "saved.yaml"), nil)
	if err != nil {
		t.Fatalf("%v, in\n%s", err, file)
	}
	if diff := cmp.Diff(meaning(t, e), meaning(t, again)); diff != "" {
		t.Error(diff)
	}
	if second, _, err := again.Save(); err != nil || string(second) != string(file) {
		t.Error(err, cmp.Diff(string(file), string(second)))
	}
}

func TestEveryKeyTakesEffectAndSurvivesSaving(t *testing.T) {
	for _, k := range keys {
		t.Run(k.Name, func(t *testing.T) {
			// Swaps are refused unless one falls within the run, and a sample without a trace.
			needs := map[string]string{"workload.swap_share": "\nworkload.swap_every: 2s", "workload.sample": "\nworkload.trace: " + nonDefault["workload.trace"]}[k.Name]
			defaults := meaning(t, mustLoad(t, needs))
			e := mustLoad(t, k.Name+": "+nonDefault[k.Name]+needs)
			if cmp.Equal(defaults, meaning(t, e)) {
				t.Error("the value has no effect")
			}
			checkSurvives(t, e)
			if k.scope != ofExperiment {
				checkSurvives(t, mustLoad(t, fmt.Sprintf("sweep: {%s: [%s, %s]}", k.Name, k.Default, nonDefault[k.Name])+needs))
			}
		})
	}
}

func TestSweptPartsSurviveSaving(t *testing.T) {
	for _, file := range []string{
		"sweep: {workload.popularity.alpha: [0.6, 1.2], workload.popularity: [zipf, mzipf]}\nworkload.rate: 5",
		"sweep: {workload.popularity: [zipf, mzipf]}\nworkload.popularity.alpha: 1",
		"sweep: {topology.depth: [1, 2]}\ntopology.fanout: 1000",
		"sweep: {consumers.count: [1, 2], seed: [1, 5]}\nconsumers: random\nrepeat: 2",
		"sweep: {cache.nodes.r1: [{size: 1}, {strategy: lcd}]}\ncache.nodes: {r2: 3}",
		"cache.nodes.r2: &big {size: &n 500}\nsweep: {cache.nodes.r1: [*big, {size: *n, strategy: lcd}, 0]}",
		"sweep: {cache.nodes: [{}, {r2: 1}], cache.nodes.r1.size: [0, 1%]}",
	} {
		t.Run(file, func(t *testing.T) { checkSurvives(t, mustLoad(t, file)) })
	}
}
