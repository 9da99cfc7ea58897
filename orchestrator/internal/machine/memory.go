package machine

import (
	"context"
	"fmt"
	"runtime/debug"
	"runtime/metrics"
	"strconv"
	"strings"
	"time"

	"golang.org/x/sys/unix"
)

// Room is what is left under one limit on memory.
type Room struct {
	Bytes  int64
	Limit  string // its name, for the user
	Remedy string

	step int64 // how much the Go runtime may take of it between two looks
}

// The runtime takes address space 64 MiB at a time, and memory in small pieces.
const addressStep, memoryStep = 72 << 20, 16 << 20

// Free returns the room that this process and its children share.
func Free() Room {
	host, group := kibibytes("/proc/meminfo", "MemAvailable"), memoryRoom(ownCgroups("memory"))
	if group < host {
		return Room{group, "the cgroup's limit", "raise the cgroup's limit", memoryStep}
	}
	return Room{host, "the host's memory", "add memory", memoryStep}
}

// FreeMemory returns the bytes that new processes can count on.
func FreeMemory() int64 { return Free().Bytes }

// ownRoom returns this process's least room, under its resource limits too.
func ownRoom() Room {
	room := Free()
	for _, l := range []struct {
		resource   int
		name, used string
		step       int64
	}{{unix.RLIMIT_AS, "ulimit -v", "VmSize", addressStep}, {unix.RLIMIT_DATA, "ulimit -d", "VmData", memoryStep}} {
		var limit unix.Rlimit
		if unix.Getrlimit(l.resource, &limit) != nil || limit.Cur >= unlimited {
			continue
		}
		used := kibibytes("/proc/self/status", l.used)
		if left := int64(limit.Cur) - used; used != unlimited && left-l.step < room.Bytes-room.step {
			room = Room{left, l.name, "raise " + l.name, l.step}
		}
	}
	return room
}

// Budget returns the most that this process's data can safely come to, with what it has now.
func Budget() Room {
	room := ownRoom()
	const besides = 16 << 20 // the program's own tables, and a small report
	room.Bytes = max(min(room.Bytes, unlimited/2)+heldMemory()-room.step-besides, 0)
	return room
}

// heldMemory returns what the Go runtime has taken, and not given back.
func heldMemory() int64 {
	samples := []metrics.Sample{{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"}}
	metrics.Read(samples)
	return int64(samples[0].Value.Uint64() - samples[1].Value.Uint64())
}

// Guard has the garbage collector keep this process within its budget. If that fails, it
// calls full before the runtime or the kernel would end the process. It returns then, or
// once the context has ended, and leaves the collector's limit as it is.
func Guard(ctx context.Context, full func(error)) {
	const period, growth, collectAt = 10 * time.Millisecond, 4 << 20, 0.85
	given := debug.SetMemoryLimit(-1) // as by GOMEMLIMIT
	tick := time.NewTicker(period)
	defer tick.Stop()
	for seen := int64(-growth); ctx.Err() == nil; <-tick.C {
		held := heldMemory()
		if held < seen+growth {
			continue
		}
		room := ownRoom()
		if seen = held; room.Bytes < room.step {
			full(fmt.Errorf("out of memory: %s is reached, with %s in use; %s, or shrink the network, the caches or the strategy's tables",
				room.Limit, FormatBytes(float64(held)), room.Remedy))
			return
		}
		debug.SetMemoryLimit(min(given, int64(collectAt*(float64(held)+float64(room.Bytes-room.step)))))
	}
}

// FormatBytes writes an amount of memory, rounded.
func FormatBytes(bytes float64) string {
	if bytes < 1<<30 {
		return fmt.Sprintf("%.0f MiB", bytes/(1<<20))
	}
	return fmt.Sprintf("%.1f GiB", bytes/(1<<30))
}

// kibibytes returns in bytes a field that /proc gives in kB, or the largest number there is.
func kibibytes(file, name string) int64 {
	kib, err := strconv.ParseInt(strings.TrimSuffix(field(file, name), " kB"), 10, 64)
	if err != nil {
		return unlimited
	}
	return kib << 10
}
