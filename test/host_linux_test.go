package test

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"syscall"
	"testing"
)

func TestEmulationWithoutAWritableProcSys(t *testing.T) {
	t.Parallel()
	needRoot(t)
	for name, mount := range map[string]string{
		"read-only": "mount --bind /proc/sys /proc/sys && mount -o remount,bind,ro /proc/sys",
		"hidden":    "mount -t tmpfs -o ro none /proc/sys",
	} {
		t.Run(name, func(t *testing.T) {
			// The mount is in a namespace that ends with the run.
			args := command(runArgs(filepath.Join(t.TempDir(), "out"), endless...)...).Args
			cmd := exec.Command("sh", append([]string{"-c", mount + ` && exec "$@"`, "sh"}, args...)...)
			attributes(cmd).Unshareflags = syscall.CLONE_NEWNS
			s := start(t, cmd)
			eventually(t, "there is traffic, or the run has ended", func() bool { return s.carriesTraffic() || len(s.processes("")) == 0 })
			for _, pid := range s.nodes() {
				// An interface with an address would announce it, and solicit routers.
				if addresses, _ := os.ReadFile(fmt.Sprintf("/proc/%d/net/if_inet6", pid)); len(addresses) > 0 {
					t.Errorf("a node has IPv6 addresses:\n%s", addresses)
				}
			}
			_ = s.Process.Signal(syscall.SIGINT) // the status shows if it had ended
			if status := s.wait(); status != 130 {
				t.Errorf("exit status %d\n%s", status, &s.output)
			}
		})
	}
}

// backlog returns settings under which the producer's link is asked for all its
// chunks at once, and has a queue that holds them.
func backlog(chunks int, bandwidth string, settings ...string) []string {
	return toOrigin(append(settings, oneRouter, "workload.rate=1e4", "workload.timeout=60s", fmt.Sprint("workload.requests=", chunks),
		fmt.Sprintf("links.each=[{between: [r0, p0], bandwidth: %s, queue: %d}]", bandwidth, chunks))...)
}

func checkQueueHeld(t *testing.T, f folder) {
	t.Helper()
	accounted(t, f.runs[0])
	links := f.table(t, "0001/links.csv")
	if refused, dropped := sum(links, "send_errors"), sum(links, "queue_drops"); refused+dropped != 0 {
		t.Errorf("sockets refused %v packets, and queues dropped %v", refused, dropped)
	}
}

// These take 16 KiB each of a socket's buffer.
func TestALongQueueHoldsWhatWasAsked(t *testing.T) {
	t.Parallel()
	needRoot(t)
	checkQueueHeld(t, run(t, backlog(1000, "60Mbit", "workload.chunk_size=8000")...))
}
