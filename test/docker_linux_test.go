package test

import (
	"bytes"
	"cmp"
	"context"
	"debug/buildinfo"
	"fmt"
	"io"
	"log"
	"net"
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"sync/atomic"
	"syscall"
	"testing"
	"time"

	"github.com/docker/docker/api/types/container"
	"github.com/docker/docker/api/types/filters"
	"github.com/docker/docker/api/types/image"
	"github.com/docker/docker/client"
)

// engine is the tests' own view of Docker.
type engine struct{ *client.Client }

func TestDocker(t *testing.T) {
	needDocker(t)
	c, err := client.NewClientWithOpts(client.WithHostFromEnv(), client.WithAPIVersionNegotiation())
	if err != nil {
		t.Fatal(err)
	}
	e := engine{c}
	// The tag follows the node program, so every change to that would leave an image.
	before := e.nodeImages(t)
	defer func() {
		for _, id := range e.nodeImages(t) {
			if !slices.Contains(before, id) {
				_, _ = e.ImageRemove(t.Context(), id, image.RemoveOptions{PruneChildren: true}) // not if it is in use
			}
		}
	}()
	t.Run("matches namespaces", e.matchesNamespaces)
	t.Run("killed under traffic", e.killedUnderTraffic)
	if !*full {
		return // CI asks for the rest
	}
	t.Run("killed between create and start", e.killedBeforeStart)
	t.Run("clean", e.cleans)
	t.Run("a user's image", e.usersImage)
	t.Run("docker.cpus", func(t *testing.T) {
		checkThrottled(t, run(t, burst("backend=docker", "docker.cpus=0.05", "workload.requests=4000")...).runs[0])
	})
}

func (e engine) nodeImages(t *testing.T) (ids []string) {
	all, err := e.ImageList(t.Context(), image.ListOptions{Filters: filters.NewArgs(filters.Arg("reference", "cachenet-node"))})
	if err != nil {
		t.Fatal(err)
	}
	for _, i := range all {
		ids = append(ids, i.ID)
	}
	return ids
}

var threeContainers = []string{"backend=docker", "topology=line,routers=1", "workload.rate=500", "workload.warmup=30000"}

func startContainers(t *testing.T, env []string, settings ...string) *started {
	cmd := command(runArgs(filepath.Join(t.TempDir(), "out"), slices.Concat(threeContainers, settings)...)...)
	cmd.Env = append(os.Environ(), env...)
	return start(t, cmd)
}

// containers returns those of one orchestrator, in any state.
func (e engine) containers(s *started) []container.Summary {
	all, err := e.ContainerList(s.t.Context(), container.ListOptions{All: true, Filters: filters.NewArgs(filters.Arg("label", "cachenet.run"))})
	if err != nil {
		s.t.Fatal(err)
	}
	return slices.DeleteFunc(all, func(c container.Summary) bool {
		return !strings.Contains(c.Labels["cachenet.owner"], fmt.Sprintf(" %d ", s.Process.Pid))
	})
}

// until is eventually, for a condition that is costly to ask the engine about.
func until(t *testing.T, what string, holds func() bool) {
	t.Helper()
	eventually(t, what, func() bool { time.Sleep(30 * time.Millisecond); return holds() })
}

// busyRouter waits for traffic, and describes the router's container.
func (e engine) busyRouter(s *started) (about container.InspectResponse) {
	until(s.t, "there is traffic", func() bool {
		for _, c := range e.containers(s) {
			if about, _ = e.ContainerInspect(s.t.Context(), c.ID); c.Labels["cachenet.node"] == "r0" && about.ContainerJSONBase != nil {
				_, received := packets(about.State.Pid)
				return received > 100
			}
		}
		return false
	})
	return about
}

func (e engine) killLeavesNothing(s *started) {
	if err := syscall.Kill(-s.Process.Pid, syscall.SIGKILL); err != nil {
		s.t.Fatal(err)
	}
	s.wait()
	until(s.t, "no container is left", func() bool { return len(e.containers(s)) == 0 })
}

// A host's delay turns hits into aggregated requests. Uniform demand keeps that
// rare, and as with twins, a pair that the verdict disowns may be made again slower.
func (e engine) matchesNamespaces(t *testing.T) {
	var hitRatios [2]float64
	for _, speedup := range []string{"1", "0.5", "0.25"} {
		out := filepath.Join(t.TempDir(), "out")
		s := start(t, command(runArgs(out, "sweep.backend=[docker,netns]", "topology=line,routers=2", "speedup="+speedup,
			"cache.strategy=lcd", "cache.size=400", "workload.popularity=uniform", "workload.catalog=1500",
			"workload.warmup=500", "workload.requests=1000")...))
		if status := s.wait(); status != 0 || len(e.containers(s)) > 0 {
			t.Fatalf("exit status %d, %d containers left\n%s", status, len(e.containers(s)), &s.output)
		}
		degraded := false
		for i, r := range open(t, out).runs {
			if accounted(t, r); r.Backend != []string{"docker", "netns"}[i] || r.Metrics["cache_hits"] == 0 {
				t.Errorf("run %d had %v hits on %s", r.Number, r.Metrics["cache_hits"], r.Backend)
			}
			hitRatios[i], degraded = r.Metrics["hit_ratio"], degraded || r.Fidelity.Degraded()
			t.Logf("%-6s %.4f; %s", r.Backend, hitRatios[i], r.Fidelity.Verdict)
		}
		if !degraded {
			break
		}
	}
	near(t, "the hit ratio in containers", hitRatios[0], hitRatios[1], 0.01)
}

func (e engine) killedUnderTraffic(t *testing.T) {
	s := startContainers(t, nil, "docker.cpus=0.5", "docker.memory=64MiB")
	router := e.busyRouter(s)
	status := string(readFile(t, fmt.Sprintf("/proc/%d/status", router.State.Pid)))
	for _, want := range []string{"Uid:\t65534\t", "CapBnd:\t0000000000000000", "NoNewPrivs:\t1"} {
		if !strings.Contains(status, want) {
			t.Errorf("no %q in\n%s", want, status)
		}
	}
	interfaces, _ := packets(router.State.Pid)
	if h := router.HostConfig; h.NanoCPUs != 5e8 || h.Memory != 64<<20 || router.LogPath != "" || interfaces != 2 {
		t.Errorf("%d nanocores, %d bytes, log %q, %d interfaces", h.NanoCPUs, h.Memory, router.LogPath, interfaces)
	}
	// A stopped program does not notice that its input has ended.
	if err := syscall.Kill(router.State.Pid, syscall.SIGSTOP); err != nil {
		t.Fatal(err)
	}
	e.killLeavesNothing(s)
}

// serveEngine answers on a socket that anyone may use, and returns its address
// as a setting of the environment.
func serveEngine(t *testing.T, h http.Handler) (env []string, socket string) {
	socket = filepath.Join(filepath.Dir(filepath.Dir(publicFolder(t))), "s")
	l, err := net.Listen("unix", socket)
	if err = cmp.Or(err, os.Chmod(socket, 0o666)); err != nil {
		t.Fatal(err)
	}
	server := &http.Server{Handler: h}
	go func() { _ = server.Serve(l) }()
	t.Cleanup(func() { _ = server.Close() })
	return []string{"DOCKER_HOST=unix://" + socket}, socket
}

// stuckBeforeStart runs through a proxy that passes on every request but the one
// to start a container.
func (e engine) stuckBeforeStart(t *testing.T) (s *started, socket string) {
	proxy := &httputil.ReverseProxy{
		Rewrite:       func(r *httputil.ProxyRequest) { r.Out.URL.Scheme, r.Out.URL.Host = "http", "docker" },
		Transport:     &http.Transport{DialContext: func(ctx context.Context, _, _ string) (net.Conn, error) { return e.Dialer()(ctx) }},
		FlushInterval: -1,
		ErrorLog:      log.New(io.Discard, "", 0),
	}
	var held atomic.Int32
	env, socket := serveEngine(t, http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if !strings.HasSuffix(r.URL.Path, "/start") {
			proxy.ServeHTTP(w, r)
			return
		}
		held.Add(1)
		<-r.Context().Done()
	}))
	s = startContainers(t, env)
	eventually(t, "a container waits for its start", func() bool { return held.Load() >= min(3, 2*int32(runtime.NumCPU())) })
	return s, socket
}

func (e engine) killedBeforeStart(t *testing.T) {
	s, _ := e.stuckBeforeStart(t)
	if len(e.containers(s)) == 0 {
		t.Fatal("no container was created")
	}
	e.killLeavesNothing(s)
}

func (e engine) cleans(t *testing.T) {
	s, socket := e.stuckBeforeStart(t)
	made := e.containers(s)
	clean := func(when string, want int) {
		if status, text := finish(t, command("clean")); status != 0 || len(e.containers(s)) != want {
			t.Errorf("%s: exit status %d, %d containers, want %d\n%s", when, status, len(e.containers(s)), want, text)
		}
	}
	// This has a node's labels, as the container of an image committed from one would.
	stranger, err := e.ContainerCreate(t.Context(), &container.Config{Image: made[0].Image, Labels: made[0].Labels, Cmd: []string{"none"}}, nil, nil, nil, "")
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = e.ContainerRemove(t.Context(), stranger.ID, container.RemoveOptions{}) }()
	clean("while the run lives", len(made)+1)

	// Without the socket, nothing of the run can reach the engine to tidy up.
	if err := cmp.Or(os.Remove(socket), s.Process.Kill()); err != nil {
		t.Fatal(err)
	}
	if s.wait(); len(e.containers(s)) != len(made)+1 {
		t.Error("there is nothing to clean")
	}
	clean("after its death", 1)
	if _, err := e.ContainerInspect(t.Context(), stranger.ID); err != nil {
		t.Error(err)
	}
}

func (e engine) usersImage(t *testing.T) {
	name := fmt.Sprint("cachenet-test:", os.Getpid())
	fails := func(s *started, want string) {
		t.Helper()
		if status := s.wait(); status != 1 || !regexp.MustCompile(want).Match(s.output.Bytes()) || len(e.containers(s)) > 0 {
			t.Errorf("exit status %d, %d containers left\n%s", status, len(e.containers(s)), &s.output)
		}
	}
	fails(startContainers(t, nil, "docker.image="+name), "no image .* pull or build it")

	emptyArchive := bytes.NewReader(make([]byte, 1024))
	progress, err := e.ImageImport(t.Context(), image.ImportSource{Source: emptyArchive, SourceName: "-"}, name,
		image.ImportOptions{Changes: []string{`ENTRYPOINT ["/absent"]`, `CMD ["1000"]`, "VOLUME /data"}})
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _, _ = e.ImageRemove(t.Context(), name, image.RemoveOptions{}) }()
	if _, err := io.Copy(io.Discard, progress); cmp.Or(err, progress.Close()) != nil {
		t.Fatal(err)
	}
	s := startContainers(t, nil, "docker.image="+name)
	router := e.busyRouter(s)
	if about, err := e.ImageInspect(t.Context(), name); err != nil || about.ID != router.Image {
		t.Errorf("the router is in the image %s, not %s; %v", router.Image, about.ID, err)
	}
	if err := syscall.Kill(router.State.Pid, syscall.SIGABRT); err != nil {
		t.Fatal(err)
	}
	fails(s, `(?s)node "r0" died: exit status 2; its last output:.*SIGABRT`)

	// The host's sleep is linked dynamically, and can complain only if its libraries came along.
	fails(startContainers(t, []string{"CACHENET_NODE=sleep"}, "docker.image="+name), `(?s)node "\w+" died: exit status 1; its last output:.*operand`)
}

func TestAnUnusableEngineGetsOneSentence(t *testing.T) {
	t.Parallel()
	refused := func(cmd *exec.Cmd, env []string, want string) {
		t.Helper()
		cmd.Env = append(os.Environ(), env...)
		if status, text := finish(t, cmd); status != 1 || strings.Count(text, "\n") != 1 || !strings.Contains(text, want) {
			t.Errorf("exit status %d, want %q in\n%s", status, want, text)
		}
	}
	out := publicFolder(t)
	run := func() *exec.Cmd { return command(runArgs(out, threeContainers...)...) }
	absent := []string{"DOCKER_HOST=unix://" + out}
	refused(run(), absent, "no Docker engine answers")
	refused(command("clean"), absent, "no Docker engine answers")

	version := http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) { fmt.Fprint(w, `{"Version": "20.10"}`) })
	remote := httptest.NewUnstartedServer(version)
	remote.Config.ConnState = func(net.Conn, http.ConnState) { t.Error("the remote engine was contacted") }
	remote.Start()
	defer remote.Close()
	refused(run(), []string{"DOCKER_HOST=tcp://" + remote.Listener.Addr().String()}, "only containers of this host")

	env, socket := serveEngine(t, version)
	refused(unprivileged(run()), env, "needs real root")
	if err := os.Chmod(socket, 0); err != nil {
		t.Fatal(err)
	}
	refused(unprivileged(run()), env, "you may not use the Docker engine")
	if exists(out)() {
		t.Error("a result folder was made")
	}
}

func TestDoctorDoesWithoutDocker(t *testing.T) {
	t.Parallel()
	needNamespaces(t)
	cmd := command("doctor")
	cmd.Env = append(os.Environ(), "DOCKER_HOST=unix://"+filepath.Join(t.TempDir(), "absent"))
	if status, text := finish(t, cmd); status != 0 || !strings.Contains(text, "no Docker engine answers") {
		t.Errorf("exit status %d\n%s", status, text)
	}
}

func TestTheNodeProgramHasNoDockerClient(t *testing.T) {
	for program, want := range map[string]bool{"cachenet": true, "cachenet-node": false} {
		info, err := buildinfo.ReadFile(filepath.Join(*bin, program))
		if err != nil {
			t.Fatal(err)
		}
		if has := strings.Contains(info.String(), "github.com/docker/"); has != want {
			t.Errorf("%s is built from\n%s", program, info)
		}
	}
}
