package test

import (
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"
)

func TestNDNdsToolsWorkAcrossOurRouters(t *testing.T) {
	needPeer(t, "ndnd")
	text := newTransfer(t, 10_000_000).play(`r0 ndnd put /demo/file < file 2> put.log &
		r0 ndnd pingserver /demo/echo > /dev/null &
		r2 for try in $(seq 60); do ndnd cat /demo/file > first && exit; sleep 0.5; done; exit 1
		r2 ndnd cat /demo/file > second
		r2 ndnd ping -c 3 -i 50 /demo/echo
		r2 counters`, []string{"--cache", "2000"}, "first", "second")
	// The file is 1,250 segments.
	hits, _ := strconv.Atoi(regexp.MustCompile(`hits +(\d+)`).FindStringSubmatch(text)[1])
	if hits < 1250 || strings.Count(text, "content from /demo/echo") != 3 {
		t.Errorf("%d cache hits", hits)
	}
}

func TestAnNDNdForwarderPassesTraffic(t *testing.T) {
	needPeer(t, "ndnd")
	f := run(t, "topology=line,routers=3", "commands={r1: ../examples/ndnd/forwarder.sh}", "workload.timeout=300ms", "workload.retries=50",
		"workload.rate=500", "workload.warmup=500", "workload.requests=1000")
	if accounted(t, f.runs[0]); f.runs[0].Metrics["unclassified"] < 500 || f.runs[0].Metrics["cache_hits"] == 0 {
		t.Errorf("%v", f.runs[0].Metrics)
	}
}

func TestACommandInARoutersPlaceIsToldItsNeighbours(t *testing.T) {
	t.Parallel()
	needNamespaces(t)
	out := filepath.Join(t.TempDir(), "out")
	status, text := finish(t, command(runArgs(out, "topology=line,routers=3", `commands={r1: 'echo "$CACHENET_NAME|$CACHENET_NEIGHBOURS|$CACHENET_ROUTES"; exit 4'}`)...))
	if status != 1 || !strings.Contains(text, `"r1": its command ended (exit status 4)`) || !strings.Contains(text, "r1|10.0.0.2 10.0.0.5|/p0=10.0.0.2") {
		t.Errorf("exit status %d\n%s", status, text)
	}
}
