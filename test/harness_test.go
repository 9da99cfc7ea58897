// Package test drives the built programs as a user does, on real namespaces.
//
// Tests that want the host to themselves run first, one at a time. The others hold
// however slow the host is, and run in parallel.
package test

import (
	"bytes"
	"cmp"
	"encoding/csv"
	"flag"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"

	"github.com/cachenet/cachenet/results"
)

var (
	full = flag.Bool("full", false, "run the long checks in full")
	bin  = flag.String("bin", "", "a folder with both programs, instead of building them")
)

func TestMain(m *testing.M) {
	flag.Parse()
	// No test may download from the Zoo: without a corpus, this names no folder.
	if err := os.Setenv("CACHENET_ZOO", filepath.Join(cmp.Or(os.Getenv("CACHENET_CORPUS"), "absent"), "zoo", "graphml")); err != nil {
		panic(err)
	}
	if *bin != "" {
		os.Exit(m.Run())
	}
	dir, err := buildPrograms()
	status := 1
	if *bin = dir; err == nil {
		status = m.Run()
	} else {
		fmt.Println(err)
	}
	_ = os.RemoveAll(dir)
	os.Exit(status)
}

func buildPrograms() (string, error) {
	dir, err := os.MkdirTemp("", "cachenet-bin")
	if err != nil {
		return "", err
	}
	build := exec.Command("go", "build", "-trimpath", "-o", dir+"/", "../cmd/...")
	build.Env = append(os.Environ(), "CGO_ENABLED=0")
	if out, err := build.CombinedOutput(); err != nil {
		return dir, fmt.Errorf("%w\n%s", err, out)
	}
	return dir, os.Chmod(dir, 0o755) // other users run them too
}

// lacking skips a test on a user's machine, and fails it in CI.
func lacking(t testing.TB, why string) {
	t.Helper()
	if os.Getenv("CI") != "" {
		t.Fatal(why)
	}
	t.Skip(why)
}

var doctor = sync.OnceValues(func() ([]byte, error) { return command("doctor").CombinedOutput() })

func needNamespaces(t testing.TB) {
	t.Helper()
	if out, err := doctor(); err != nil {
		lacking(t, "this host cannot emulate:\n"+string(out))
	}
}

func needDocker(t testing.TB) {
	t.Helper()
	if out, _ := doctor(); !regexp.MustCompile(`(?m)^ok +docker`).Match(out) {
		lacking(t, "this host cannot use Docker:\n"+string(out))
	}
}

// on returns the settings for a backend, or with "workers" for namespaces on two workers.
func on(t testing.TB, backend string) []string {
	t.Helper()
	switch backend {
	case "workers":
		return append(on(t, "netns"), "workers=2")
	case "netns":
		needNamespaces(t)
	case "docker":
		needDocker(t)
	}
	return []string{"backend=" + backend}
}

// corpus returns the path of one of other people's topology files.
func corpus(t testing.TB, name string) string {
	t.Helper()
	dir := os.Getenv("CACHENET_CORPUS")
	if dir == "" {
		t.Skip("CACHENET_CORPUS does not name a folder of topology files")
	}
	return filepath.Join(dir, name)
}

func command(args ...string) *exec.Cmd { return exec.Command(filepath.Join(*bin, "cachenet"), args...) }

// replacing returns the settings, with more in the place of those that have their keys.
func replacing(settings []string, more ...string) []string {
	kept := slices.DeleteFunc(slices.Clone(settings), func(s string) bool {
		key, _, _ := strings.Cut(s, "=")
		return slices.ContainsFunc(more, func(m string) bool { return strings.HasPrefix(m, key+"=") })
	})
	return append(kept, more...)
}

// runArgs returns the arguments of a run with the given key=value settings.
func runArgs(out string, settings ...string) []string {
	args := []string{"run", "--out", out}
	for _, s := range settings {
		if strings.HasPrefix(s, "--") {
			args = append(args, s)
		} else {
			args = append(args, "--set", s)
		}
	}
	return args
}

// finish waits for a command, and returns its exit status and all that it printed.
func finish(t testing.TB, cmd *exec.Cmd) (int, string) {
	t.Helper()
	out, err := cmd.CombinedOutput()
	if cmd.ProcessState == nil {
		t.Fatal(err)
	}
	return cmd.ProcessState.ExitCode(), string(out)
}

// folder is a result folder.
type folder struct {
	path string
	runs []*results.Run
}

// run runs an experiment, which must finish.
func run(t testing.TB, settings ...string) folder {
	t.Helper()
	out := filepath.Join(t.TempDir(), "out")
	if status, text := finish(t, command(runArgs(out, settings...)...)); status != 0 {
		t.Fatalf("exit status %d:\n%s", status, text)
	}
	return open(t, out)
}

func open(t testing.TB, path string) folder {
	t.Helper()
	runs, err := results.Read(path)
	if err != nil {
		t.Fatal(err)
	}
	return folder{path, runs}
}

func (f folder) file(t testing.TB, name string) []byte {
	t.Helper()
	return readFile(t, filepath.Join(f.path, name))
}

func (f folder) table(t testing.TB, name string) []row { return parseCSV(t, f.file(t, name)) }

func readFile(t testing.TB, path string) []byte {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return text
}

// row is a line of a CSV file, by column.
type row map[string]string

// number is NaN for a cell that holds none, so that comparisons with it fail.
func (r row) number(column string) float64 {
	n, err := strconv.ParseFloat(r[column], 64)
	if err != nil {
		return math.NaN()
	}
	return n
}

func sum(rows []row, column string) (total float64) {
	for _, r := range rows {
		total += r.number(column)
	}
	return total
}

func parseCSV(t testing.TB, text []byte) (rows []row) {
	t.Helper()
	records, err := csv.NewReader(bytes.NewReader(text)).ReadAll()
	if err != nil || len(records) < 2 {
		t.Fatalf("%d lines, error %v", len(records), err)
	}
	for _, record := range records[1:] {
		r := row{}
		for i, name := range records[0] {
			r[name] = record[i]
		}
		rows = append(rows, r)
	}
	return rows
}

func near(t testing.TB, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s is %.5g, want %.5g within %.3g", what, got, want, tolerance)
	}
}

// accounted checks what must hold of a run however slow the host was.
func accounted(t testing.TB, r *results.Run) {
	t.Helper()
	if f := r.Fidelity; r.Metrics["failed"] != 0 || r.Metrics["satisfied"] == 0 || f.UnaccountedPackets != 0 || f.UnaccountedRequests != 0 {
		t.Errorf("run %d (%s): %v satisfied, %v failed; %+v", r.Number, r.Strategy, r.Metrics["satisfied"], r.Metrics["failed"], f)
	}
}
