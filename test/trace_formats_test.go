package test

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

func onOneRouter(settings ...string) []string {
	return append([]string{"backend=sim", "topology=line,routers=1", "links.delay=0s"}, settings...)
}

func wantCounts(t *testing.T, f folder, requests, hits float64) {
	t.Helper()
	if m := f.runs[0].Metrics; m["requests"] != requests || m["cache_hits"] != hits {
		t.Errorf("%v requests and %v hits, want %v and %v", m["requests"], m["cache_hits"], requests, hits)
	}
}

func TestTracesAsPeopleHaveThem(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		trace                 string
		cache, requests, hits float64
		note                  string
	}{
		{"cdn4.tr", 100, 106, 82, `"feature" (ignored)`},
		{"comment-header.csv", 100, 106, 82, `"ttl" (ignored)`},
		{"ratings.dat", 100, 20, 15, "MovieLens"},
		{"named-header.csv", 100, 20, 15, "MovieLens"},
		{"named-header.csv,columns=consumer object skip time", 100, 20, 15, `"rating" (ignored)`},
		{"header-counted.csv,columns=consumer object", 100, 20, 15, ""},
		{"rowid.csv", 100, 20, 15, `"id" (ignored)`},
		{"nbsp.csv", 100, 20, 15, ""},
		{"unsorted.csv", 3, 20, 13, "is sorted by time"},
		{"access.log", 100, 106, 82, "20 requests in 57s"},
		{"squid.log", 100, 106, 82, "Squid"},
		{"requests.csv.zst", 100, 20, 15, ""},
		{"t.oracleGeneral.bin", 100, 106, 82, "oracleGeneral"},
	} {
		t.Run(c.trace, func(t *testing.T) {
			t.Parallel()
			out := filepath.Join(t.TempDir(), "out")
			status, text := finish(t, command(runArgs(out, onOneRouter(fmt.Sprint("cache.size=", c.cache), "workload.trace=testdata/traces/"+c.trace)...)...))
			if status != 0 || !strings.Contains(text, c.note) {
				t.Fatalf("exit status %d:\n%s", status, text)
			}
			wantCounts(t, open(t, out), c.requests, c.hits)
		})
	}
}

func TestTheAdviceForADoubtfulTraceCanBePasted(t *testing.T) {
	t.Parallel()
	path, out := filepath.Join(t.TempDir(), `Jo's "store", $1: {a}.txt`), filepath.Join(t.TempDir(), "out")
	if err := os.WriteFile(path, readFile(t, "testdata/traces/objstore.txt"), 0o600); err != nil {
		t.Fatal(err)
	}
	args := runArgs(out, onOneRouter("cache.size=100")...)
	status, text := finish(t, command(append(args, "--set", "workload.trace="+path)...))
	advice := regexp.MustCompile(`(?m)^ +(--set .*)$`).FindStringSubmatch(text)
	if status != 2 || !strings.Contains(text, "0 GET k69f 5383") || advice == nil {
		t.Fatalf("exit status %d:\n%s", status, text)
	}
	if status, text := finish(t, exec.Command("sh", append([]string{"-c", `"$0" "$@" ` + advice[1]}, command(args...).Args...)...)); status != 0 {
		t.Fatalf("exit status %d:\n%s", status, text)
	}
	wantCounts(t, open(t, out), 106, 82)
}

func TestAFolderOfTheFirstReleaseKeepsItsReadingOfATrace(t *testing.T) {
	t.Parallel()
	path, err := filepath.Abs("testdata/traces/objstore.txt")
	out := t.TempDir()
	saved := strings.Replace(string(readFile(t, "testdata/traces/first-release.yaml")), "TRACE", path, 1)
	if err := errors.Join(err, os.Mkdir(filepath.Join(out, "inputs"), 0o700), os.WriteFile(filepath.Join(out, "experiment.yaml"), []byte(saved), 0o600),
		os.WriteFile(filepath.Join(out, "inputs", "traces.sha256"), fmt.Appendf(nil, "%x  %s\n", sha256.Sum256(readFile(t, path)), path), 0o600)); err != nil {
		t.Fatal(err)
	}
	// Extending saves the experiment anew, and the reading must outlast that.
	for _, step := range [][]string{{"--resume"}, {"--extend", "repeat=2"}, {"--resume", "repeat=2"}} {
		args := runArgs(out, onOneRouter(append(step, "cache.size=100", "workload.trace="+path)...)...)
		if status, text := finish(t, command(args...)); status != 0 || !strings.Contains(text, "rules of the first release") {
			t.Fatalf("%v: exit status %d:\n%s", step, status, text)
		}
		wantCounts(t, open(t, out), 106, 100) // as that release counted, with GET for the object
		if err := os.RemoveAll(filepath.Join(out, "0001")); err != nil {
			t.Fatal(err)
		}
	}
}
