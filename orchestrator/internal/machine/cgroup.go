package machine

import (
	"path"
	"slices"
	"strconv"
	"strings"
)

// cgroups returns the folders of the cgroups that hold a process under one
// controller: its own, then the ancestors that can be seen. It takes the text of
// the process's cgroup file and of our mountinfo.
//
// A controller belongs to a version 1 hierarchy if one names it, and otherwise to
// version 2. A host may have both.
func cgroups(membership, mounts, controller string) (folders []string) {
	named := func(list string) bool { return slices.Contains(strings.Split(list, ","), controller) }
	var group, kind string
	for line := range strings.Lines(membership) {
		switch f := strings.SplitN(strings.TrimSuffix(line, "\n"), ":", 3); {
		case len(f) < 3:
		case named(f[1]):
			group, kind = f[2], "cgroup"
		case f[1] == "" && kind == "":
			group, kind = f[2], "cgroup2"
		}
	}
	for line := range strings.Lines(mounts) {
		before, after, _ := strings.Cut(strings.TrimSuffix(line, "\n"), " - ")
		mount, system := strings.Split(before, " "), strings.Split(after, " ")
		if len(mount) < 5 || len(system) < 3 || system[0] != kind || (kind == "cgroup" && !named(system[2])) {
			continue
		}
		// A container's mount may show only a part of the hierarchy.
		if seen := ancestors(group, unescape(mount[3]), unescape(mount[4])); len(seen) > len(folders) {
			folders = seen
		}
	}
	return folders
}

// ancestors returns the folders from a group up to the root of a mount, if that shows it.
func ancestors(group, root, mountPoint string) (folders []string) {
	below, shown := strings.CutPrefix(group+"/", strings.TrimSuffix(root, "/")+"/")
	if !shown || strings.HasPrefix(below, "../") {
		return nil
	}
	for below = path.Clean("/" + below); below != "/"; below = path.Dir(below) {
		folders = append(folders, path.Join(mountPoint, below))
	}
	return append(folders, mountPoint)
}

var unescape = strings.NewReplacer(`\040`, " ", `\011`, "\t", `\012`, "\n", `\134`, `\`).Replace

func ownCgroups(controller string) []string {
	return cgroups(read("/proc/self/cgroup"), read("/proc/self/mountinfo"), controller)
}

// CgroupTasks returns the limit on threads of the cgroup that has the least room
// for this process's children, and how many count against it.
func CgroupTasks() (limit, used int64) { return tightestTasks(ownCgroups("pids")) }

func tightestTasks(groups []string) (limit, used int64) {
	limit = unlimited
	for _, g := range groups {
		most := Number(g + "/pids.max")
		if now := min(Number(g+"/pids.current"), most); most != unlimited && most-now < limit-used {
			limit, used = most, now
		}
	}
	return limit, used
}

// memoryRoom returns the bytes that are left in the fullest of some cgroups. File
// cache gives way, and so does not count as used.
func memoryRoom(groups []string) int64 {
	room := int64(unlimited)
	for _, g := range groups {
		stat := counters(g + "/memory.stat")
		// Beyond memory.high a process is not killed, but stalled.
		limit, used := min(Number(g+"/memory.max"), Number(g+"/memory.high")), stat["anon"]+stat["shmem"]
		// Version 1 tells the lowest limit of all ancestors, even of those that are hidden.
		if n, ok := stat["hierarchical_memory_limit"]; ok {
			limit, used = n, stat["total_rss"]+stat["total_shmem"]
		}
		if limit != unlimited {
			room = min(room, max(limit-used, 0))
		}
	}
	return room
}

// counters reads a file whose lines are a name and a number.
func counters(file string) map[string]int64 {
	all := map[string]int64{}
	for line := range strings.Lines(read(file)) {
		name, value, _ := strings.Cut(strings.TrimSpace(line), " ")
		if n, err := strconv.ParseInt(value, 10, 64); err == nil {
			all[name] = n
		}
	}
	return all
}
