package test

import (
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

func expectPhrases(t *testing.T, text string, phrases ...string) {
	t.Helper()
	for _, phrase := range phrases {
		if !strings.Contains(text, phrase) {
			t.Errorf("%q is not in:\n%.3000s", phrase, text)
		}
	}
}

// editedNode builds cachenet-node with a strategy file changed, in a way that git does not see.
func editedNode(t *testing.T) string {
	t.Helper()
	const original = "../node/strategy/lcd.go"
	dir := t.TempDir()
	edited, program := filepath.Join(dir, "lcd.go"), filepath.Join(dir, "cachenet-node")
	overlay, err := json.Marshal(map[string]any{"Replace": map[string]string{original: edited}})
	if err != nil {
		t.Fatal(err)
	}
	for path, text := range map[string][]byte{edited: append(readFile(t, original), "\n// edited\n"...), edited + ".json": overlay} {
		if err := os.WriteFile(path, text, 0o600); err != nil {
			t.Fatal(err)
		}
	}
	build := exec.Command("go", "build", "-trimpath", "-overlay", edited+".json", "-o", program, "../cmd/cachenet-node")
	build.Env = append(os.Environ(), "CGO_ENABLED=0")
	if status, text := finish(t, build); status != 0 {
		t.Fatal(text)
	}
	return program
}

func TestANodeProgramOfAnotherBuildIsNamed(t *testing.T) {
	t.Parallel()
	for backend, need := range map[string]func(testing.TB){"netns": needNamespaces, "docker": needDocker} {
		t.Run(backend, func(t *testing.T) {
			need(t)
			hash := func(path string) string { return fmt.Sprintf("%x", sha256.Sum256(readFile(t, path))) }
			out, other := filepath.Join(t.TempDir(), "out"), editedNode(t)
			args := runArgs(out, "backend="+backend, "topology=tree,depth=1", "workload.warmup=10", "workload.requests=50")
			if text := succeed(t, args...); strings.Contains(text, "build") {
				t.Errorf("programs that were built together give:\n%s", text)
			}
			cmd := command(append(args, "--extend", "--set", "repeat=2")...)
			cmd.Env = append(os.Environ(), "CACHENET_NODE="+other)
			status, text := finish(t, cmd)
			if status != 0 {
				t.Fatalf("exit status %d\n%s", status, text)
			}
			f, warnings := open(t, out), []string{"2 builds of cachenet-node", "a cachenet-node of another build than cachenet"}
			expectPhrases(t, text, append(warnings, other+" is of another build")...)
			expectPhrases(t, string(f.file(t, "report.html")), warnings...)
			for i, node := range []string{filepath.Join(*bin, "cachenet-node"), other} {
				if p := f.runs[i].Programs; p.Cachenet != hash(filepath.Join(*bin, "cachenet")) || p.Node != hash(node) || (p.NodeMismatch != "") != (node == other) {
					t.Errorf("run %d, made with %s, records %+v", i+1, node, p)
				}
			}
		})
	}
}
