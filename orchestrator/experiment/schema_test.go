package experiment

import (
	"fmt"
	"testing"

	"github.com/cachenet/cachenet/internal/schematest"
)

var validate = schematest.Compile(WriteSchema)

// expectValid sees every file that this package's tests load or save.
func expectValid(t *testing.T, file []byte) {
	t.Helper()
	if err := validate(file); err != nil {
		t.Errorf("the schema refuses %q: %v", file, err)
	}
}

func TestTheSchemaAcceptsEveryKindInEveryForm(t *testing.T) {
	for _, k := range keys {
		for _, kind := range k.listKinds() {
			files := []string{fmt.Sprintf("%s: %s", k.Name, kind.Names()[len(kind.Aliases)])}
			for _, p := range kind.Params {
				if p.Default != "" {
					files = append(files,
						fmt.Sprintf("%s: %s,%s=%s", k.Name, kind.Name, p.Name, p.Default),
						fmt.Sprintf("%s: {kind: %s, %s: %s}", k.Name, kind.Name, p.Name, p.Default),
						fmt.Sprintf("%s.%s: %s", k.Name, p.Name, p.Default))
				}
			}
			for _, file := range files {
				expectValid(t, []byte(file))
			}
		}
	}
}

func TestTheSchemaAcceptsOtherSpellings(t *testing.T) {
	for _, file := range []string{
		"cache:\nlinks:\nsweep:",
		`{seed: "7", twin: "true", name: 2024, workload: {catalog: 500_000, rate: 1_000.5, timeout: 1m30s}}`,
		"links: {delay: 1.5 ms, jitter: 0, loss: 1 %, bandwidth: 10 Mbit/s}",
		"cache: {strategy: 'prob, p = 0.3', nodes.r1.strategy: {kind: prob, p: 1}, nodes.r2: 1%}",
		"cache: {strategy: prob, strategy.p: 0.3}\ndocker.memory: 1g",
		"topology: 'file,path=\"b/x, y.xml\",unplaced=drop'",
		"topology: {kind: file, path: a/net.xml}",
		"sweep.cache.size: [1, 2]",
		"sweep: {workload: {popularity: {alpha: [1, 2]}}}",
		"sweep: {cache: {nodes: {r1: {size: [1, 2]}}}}",
		"sweep.cache: {strategy: [lce, {kind: prob, p: 0.1}]}",
		"sweep: {consumers: [[r1, r2], leaves]}",
	} {
		t.Run(file, func(t *testing.T) { mustLoad(t, file) })
	}
}

func TestTheSchemaRefusesTypicalMistakes(t *testing.T) {
	for _, file := range []string{
		"[a, b]", "topolgy: tree", "size: 5", "cache: {sise: 5}", "cache.sise: 5", "cache: 5", "seed:", "seed: [1, 2]",
		"backend: simulator", "twin: maybe", "repeat: 0", "repeat: 1.5", "speedup: fast", "workload: {layers: 9}",
		"cache: {size: -1}", "cache: {size: 10Mb}",
		"cache: {strategy: magik}", "cache: {strategy: lru}", "cache: {replacement: lcd}", "cache: {strategy: 'prob,q=1'}",
		"cache: {strategy: 'lce,p=1'}", "cache: {strategy: prob,p=0.3}", "cache: {strategy: [lce, lcd]}",
		"cache: {strategy: {p: 0.3}}", "cache: {strategy: {kind: prob, p: 2}}", "cache: {strategy: {kind: prob, q: 1}}",
		"cache: {strategy: {kind: hash, return: never}}", "workload.popularity.nonesuch: 1", "workload.popularity.alpha: steep",
		"cache: {nodes: {r1: lcd}}", "cache: {nodes: {r1: {sise: 1}}}", "cache.nodes.r1.size: lcd",
		"topology: tre", "topology: tree,dept=3", "topology: {kind: zoo, name: Cogent}", "consumers: leafs", "consumers: []",
		"links: {delay: 5}", "links: {delay: 5mss}", "links: {loss: 0.01}", "links: {bandwidth: 100}", "links: {bandwidth: 10MB}",
		"links: {each: [{delay: 1ms}]}", "links: {each: [{between: [a]}]}", "links: {each: {between: [a, b]}}",
		"events: [{link: [a, b], do: down}]", "events: [{at: 1s, router: a, do: crash}]",
		"workload: {trace: {columns: object}}", "workload: {consumers: {c0: 5}}", "docker: {memory: lots}",
		"sweep: {cache.size: 5}", "sweep: {cache.size: []}", "sweep: {cache.sise: [1]}", "sweep: {repeat: [1, 2]}",
		"sweep: {cache.strategy: [lce, magik]}", "sweep: {cache.strategy: [prob,p=0.3]}", "sweep: {cache: {size: [big]}}",
	} {
		if validate([]byte(file)) == nil {
			t.Errorf("the schema accepts %q", file)
		}
		if _, err := load(t, file); err == nil {
			t.Errorf("%q is no mistake", file)
		}
	}
}
