package test

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"
)

// The example is built as a user's copy is, where no internal package can be imported.
func TestAnotherModuleAddsPolicies(t *testing.T) {
	t.Parallel()
	needNamespaces(t)
	dir, out := t.TempDir(), filepath.Join(t.TempDir(), "out")
	checkout, err := filepath.Abs("..")
	if err != nil {
		t.Fatal(err)
	}
	if err := os.CopyFS(dir, os.DirFS("../examples/module")); err != nil {
		t.Fatal(err)
	}
	writeFile(t, filepath.Join(dir, "go.sum"), string(readFile(t, "../go.sum"))) // so that it needs no network
	settings := append([]string{"cache.strategy=near,hops=1", "sweep.cache.replacement=[never, lru]", "workload.warmup_on=sim"}, smallTree...)
	var text string
	for _, args := range [][]string{
		{"go", "mod", "edit", "-replace", "github.com/cachenet/cachenet=" + checkout},
		{"go", "build", "-mod=mod", "-trimpath", "-ldflags=-s -w", "-o", "bin/", "./cmd/..."},
		append([]string{"bin/cachenet"}, runArgs(out, replacing(settings, "workload.requests=500")...)...),
		{"bin/cachenet", "schema"},
	} {
		cmd := exec.Command(args[0], args[1:]...)
		cmd.Dir, cmd.Env = dir, append(os.Environ(), "CGO_ENABLED=0")
		var status int
		if status, text = finish(t, cmd); status != 0 {
			t.Fatalf("%v: exit status %d\n%s", args, status, text)
		}
	}
	expectPhrases(t, text, `"near"`, `"never"`)
	runs := open(t, out).runs
	for i, r := range runs {
		if accounted(t, r); r.Backend != "netns" || r.Metrics["custom_too_far"] == 0 || r.Metrics["cache_hits"] == 0 || (r.Metrics["evictions"] == 0) != (i == 0) {
			t.Errorf("%s/%s on %s: %v", r.Strategy, r.Replacement, r.Backend, r.Metrics)
		}
	}

	cmd := exec.Command(filepath.Join(dir, "bin/cachenet"), runArgs(filepath.Join(t.TempDir(), "out"), settings...)...)
	cmd.Env = append(os.Environ(), "CACHENET_NODE="+filepath.Join(*bin, "cachenet-node"))
	status, text := finish(t, cmd)
	if expectPhrases(t, text, "is of another build", `unknown "near"`); status != 1 {
		t.Errorf("with a cachenet-node that lacks the policies: exit status %d", status)
	}
}
