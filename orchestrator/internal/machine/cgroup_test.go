package machine

import (
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"
)

func TestCgroupsAreFoundInEachLayout(t *testing.T) {
	const (
		v2     = "41 31 0:38 / /cg rw shared:9 - cgroup2 cgroup2 rw\n"
		cpuset = "34 31 0:31 / /v1/cpuset rw - cgroup cgroup rw,cpuset\n"
		cpu    = "32 31 0:29 / /v1/cpu,cpuacct rw - cgroup cgroup rw,cpu,cpuacct\n"
		part   = `32 31 0:29 /docker/a /my\040cpu ro - cgroup cgroup rw,cpu` + "\n"
	)
	for name, c := range map[string]struct {
		membership, mounts string
		want               []string
	}{
		"version 2":            {"0::/a/b:c\n", v2, []string{"/cg/a/b:c", "/cg/a", "/cg"}},
		"a cgroup namespace":   {"0::/\n", v2, []string{"/cg"}},
		"hybrid":               {"3:cpuset:/x\n2:cpu,cpuacct:/a\n0::/y\n", v2 + cpuset + cpu, []string{"/v1/cpu,cpuacct/a", "/v1/cpu,cpuacct"}},
		"hybrid, in version 2": {"3:cpuset:/x\n0::/y\n", cpuset + v2, []string{"/cg/y", "/cg"}},
		"a container":          {"2:cpu:/docker/a/b\n", part, []string{"/my cpu/b", "/my cpu"}},
		"another container":    {"2:cpu:/docker/ab\n", part, nil},
		"outside a namespace":  {"0::/../a\n", v2, nil},
		"no cgroups":           {"", v2, nil},
	} {
		if got := cgroups(c.membership, c.mounts, "cpu"); !slices.Equal(got, c.want) {
			t.Errorf("%s: got %q, want %q", name, got, c.want)
		}
	}
}

// group makes a folder from pairs of a file's name and its text.
func group(t *testing.T, files ...string) string {
	dir := t.TempDir()
	for file := range slices.Chunk(files, 2) {
		if err := os.WriteFile(filepath.Join(dir, file[0]), []byte(file[1]+"\n"), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return dir
}

func TestTheFullestCgroupDecides(t *testing.T) {
	groups := []string{
		group(t, "pids.max", "100", "pids.current", "10", "memory.max", "1000", "memory.stat", "anon 100\nfile 800"),
		group(t, "pids.max", "500", "pids.current", "470", "memory.max", "max", "memory.high", "5000", "memory.stat", "anon 4000\nshmem 600"),
		group(t, "pids.max", "max", "pids.current", "900"),
	}
	if limit, used := tightestTasks(groups); limit != 500 || used != 470 {
		t.Errorf("%d of %d threads, want 470 of 500", used, limit)
	}
	if own, all := memoryRoom(groups[:1]), memoryRoom(groups); own != 900 || all != 400 {
		t.Errorf("room for %d and %d bytes, want 900 and 400", own, all)
	}
}

func TestQuotasOfContainersAddUp(t *testing.T) {
	a := group(t, "cpu.max", "50000 100000", "cpu.stat", "throttled_usec 3000")
	b := group(t, "cpu.cfs_quota_us", "5000", "cpu.cfs_period_us", "20000", "cpu.stat", "throttled_time 2000000")
	parent, free := group(t, "cpu.max", "60000 100000"), group(t, "cpu.max", "max 100000")
	for want, processes := range map[float64][][]string{0.75: {{a, free}, {b, free}}, 0.6: {{a, parent}, {b, parent}}, 0.5: {{a}, {a}}, 4: {{a}, {free}}} {
		c := newCPU(4, processes)
		if first, second := c.Throttled(), c.Throttled(); c.Cores != want || first != 3*time.Millisecond || second != 0 {
			t.Errorf("%v cores, want %v; throttled for %v and then %v", c.Cores, want, first, second)
		}
	}
}
