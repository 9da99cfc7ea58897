package test

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// agent writes a controller for the shell, and returns its strategy and its folder.
func agent(t *testing.T, body, parameters string) (setting, dir string) {
	t.Helper()
	dir = filepath.Dir(filepath.Dir(publicFolder(t)))
	if err := os.WriteFile(filepath.Join(dir, "agent.sh"), []byte(body), 0o644); err != nil {
		t.Fatal(err)
	}
	return "cache.strategy=controller,command=sh agent.sh,dir=" + dir + parameters, dir
}

var loneRouter = []string{"topology=line,routers=1", "cache.size=3", "workload.catalog=20", "workload.rate=1000", "workload.warmup=300", "workload.requests=300"}

func TestAControllerSeesEveryRequestAndDecidesWhatIsHeld(t *testing.T) {
	t.Parallel()
	for _, backend := range []string{"sim", "netns", "workers", "docker"} {
		t.Run(backend, func(t *testing.T) {
			// It answers once, and the restarted router must be told again.
			setting, dir := agent(t, `tee input | { read -r network; read -r first; echo '{"r0": ["1", 2, "2"]}'; while read -r line; do echo '{}'; done; }`, ",period=100ms")
			f := run(t, replacing(append(on(t, backend), loneRouter...), setting, "workload.warmup_on=sim", "workload.requests=600", "workload.timeout=100ms", "events=[{at: 50ms, router: r0, do: restart}]")...)
			lines := strings.Split(strings.TrimSpace(string(readFile(t, filepath.Join(dir, "input")))), "\n")
			expectPhrases(t, lines[0], `"run":1`, `"seed":1`, `"period":0.1`, `"cache_size":3`, `"next_hops":["r0"]`)
			warming := 0
			for _, line := range lines[1:] {
				var q struct {
					Measuring bool
					Routers   map[string]struct {
						Requests, Hits map[string]int
						Residents      []string
					}
				}
				if err := json.Unmarshal([]byte(line), &q); err != nil {
					t.Fatal(err)
				}
				r := q.Routers["r0"]
				if !q.Measuring {
					warming++
				}
				if len(r.Residents) > 2 || r.Hits["3"] > 0 || r.Hits["1"] > r.Requests["1"] || warming == 2 && !q.Measuring && (r.Hits["1"] == 0 || r.Requests["3"] == 0) {
					t.Errorf("the controller read %s", line)
				}
			}
			// An emulated run loses turns if the host is slow.
			if r := f.runs[0]; warming != 2 || !r.Reference || !r.Fidelity.Degraded() && (len(lines) != 1+8 || f.table(t, "0001/nodes.csv")[0]["cached"] != "2") {
				t.Errorf("%d lines, %d in the warm-up; %+v", len(lines), warming, f.table(t, "0001/nodes.csv")[0])
			}
		})
	}
}

func TestTheLearningAgentBeatsLCE(t *testing.T) {
	t.Parallel()
	needProgram(t, "python3")
	out := filepath.Join(t.TempDir(), "out")
	text := succeed(t, append(runArgs(out, append([]string{"repeat=1", "workload.rate=200"}, smallTree...)...), "../examples/controller/learning.yaml")...)
	f := open(t, out)
	if lce, learning := f.runs[0].Metrics["hit_ratio"], f.runs[2].Metrics["hit_ratio"]; learning < lce+0.05 {
		t.Errorf("lce has %v, and the agent %v", lce, learning)
	}
	expectPhrases(t, text, "runs a command", "(reference)")
	expectPhrases(t, string(f.file(t, "report.html")), "(reference)", "no real router")
	expectPhrases(t, succeed(t, "check", "../examples/controller/learning.yaml"), "runs a command", "./agent.py")
}

func TestAControllerThatMisbehavesFailsTheRunAndLeavesNothing(t *testing.T) {
	t.Parallel()
	answering := func(answer string) string {
		return "read -r network; while read -r line; do echo '" + answer + "'; done"
	}
	for name, c := range map[string]struct{ body, parameters, want string }{
		"dies":         {"exit 3", "", "ended before the run did (exit status 3)"},
		"hangs":        {"read -r network; wait", ",timeout=1s", "hangs"},
		"chats":        {answering("thinking"), "", `answered "thinking" at 100ms: it is not a JSON object`},
		"misnames":     {answering(`{"r9": []}`), "", `unknown "r9"`},
		"overfills":    {answering(`{"r0": [1, 2, 3, 4]}`), "", "r0 is given 4 chunks, and its cache holds 3"},
		"invents":      {answering(`{"r0": ["cat"]}`), "", `"cat" is no chunk`},
		"answers more": {"while read -r line; do echo '{}'; done", "", "after its last answer"},
	} {
		t.Run(name, func(t *testing.T) {
			setting, _ := agent(t, "echo last words >&2; sleep 300 >/dev/null 2>&1 &\n"+c.body, ",period=100ms"+c.parameters)
			out := filepath.Join(t.TempDir(), "out")
			s := start(t, command(runArgs(out, append([]string{"backend=sim", setting}, loneRouter...)...)...))
			if status := s.wait(); status != 1 || len(open(t, out).runs) > 0 {
				t.Errorf("exit status %d", status)
			}
			expectPhrases(t, s.output.String(), c.want, "its last output:\n  last words")
			eventually(t, "every process has ended", func() bool { return len(s.processes("")) == 0 })
		})
	}
}

func TestKillingCachenetEndsItsController(t *testing.T) {
	t.Parallel()
	setting, dir := agent(t, "sleep 300 & touch started; wait", ",period=100ms")
	s := start(t, command(runArgs(filepath.Join(t.TempDir(), "out"), append([]string{"backend=sim", setting}, loneRouter...)...)...))
	eventually(t, "the controller has started", exists(filepath.Join(dir, "started")))
	if err := s.Process.Kill(); err != nil {
		t.Fatal(err)
	}
	s.wait()
	eventually(t, "every process has ended", func() bool { return len(s.processes("")) == 0 })
}

func TestALateAnswerDegradesAnEmulatedRunAlone(t *testing.T) {
	t.Parallel()
	needNamespaces(t)
	setting, _ := agent(t, "read -r network; while read -r line; do sleep 0.08; echo '{}'; done", ",period=100ms")
	runs := run(t, replacing(loneRouter, setting, "sweep.backend=[netns, sim]", "workload.warmup=0")...).runs
	text, _ := json.Marshal(runs[0].Fidelity.Reasons)
	if expectPhrases(t, string(text), "answers came over half a period late"); runs[1].Fidelity.Degraded() {
		t.Errorf("the simulator did not wait: %+v", runs[1].Fidelity)
	}
}

func TestAControllerHasNoPrivilege(t *testing.T) {
	t.Parallel()
	needRoot(t)
	needRootless(t)
	for _, way := range []string{"sudo", "rootless"} {
		setting, dir := agent(t, "grep -E '^(Uid|CapEff)' /proc/self/status >status; read -r network; while read -r line; do echo '{}'; done", ",period=100ms")
		cmd := command(runArgs(publicFolder(t), append([]string{setting, "workload.warmup_on=sim"}, loneRouter...)...)...)
		if way == "sudo" {
			cmd.Env = append(os.Environ(), "SUDO_UID=65534", "SUDO_GID=65534")
		} else {
			unprivileged(cmd)
		}
		if status, text := finish(t, cmd); status != 0 {
			t.Fatalf("%s: exit status %d\n%s", way, status, text)
		}
		expectPhrases(t, string(readFile(t, filepath.Join(dir, "status"))), "65534\t65534\t65534\t65534", "CapEff:\t0000000000000000")
	}
}

func TestAnEditedControllerIsNotResumed(t *testing.T) {
	t.Parallel()
	const body = "read -r network; while read -r line; do echo '{}'; done\n"
	setting, dir := agent(t, body, ",period=100ms")
	out := filepath.Join(t.TempDir(), "out")
	succeed(t, runArgs(out, append([]string{"backend=sim", setting}, loneRouter...)...)...)
	saved := filepath.Join(out, "experiment.yaml")
	expectPhrases(t, succeed(t, "run", saved, "--resume"), "1 of 1 runs are done")
	writeFile(t, filepath.Join(dir, "agent.sh"), body+"# edited")
	if status, text := finish(t, command("run", saved, "--resume")); status != 2 || !strings.Contains(text, "program has changed") {
		t.Errorf("exit status %d\n%s", status, text)
	}
}

func TestAScriptRunsInALiveNetwork(t *testing.T) {
	t.Parallel()
	needNamespaces(t)
	path := writeScript(t, "live.star", "def keep(router, data):\n    print('passing', data.object)\n    return data.object == 7\n")
	status, text := finish(t, script("get c0 7\nget c0 8\nr0 cs\n", "--topo", "line,routers=1", "--strategy", path))
	if expectPhrases(t, text, "passing 8", "/p0/7/seg=0"); status != 0 {
		t.Errorf("exit status %d\n%s", status, text)
	}
}

func TestAControllerPlacesATracesObjects(t *testing.T) {
	t.Parallel()
	needProgram(t, "python3")
	var text strings.Builder
	for i := range 400 {
		fmt.Fprintf(&text, "%v,%s\n", float64(i)/100, []string{"0", fmt.Sprint("/video/", i%80)}[i%2])
	}
	trace := writeScript(t, "named.csv", "time,object\n"+text.String())
	m := run(t, "backend=sim", "topology=line,routers=1", "cache.size=41", "workload.trace="+trace,
		"cache.strategy=controller,command=../examples/controller/agent.py").runs[0].Metrics
	// After the first second, each of the 41 objects misses once more.
	near(t, "hits", m["cache_hits"], 300-41, 0)
}
