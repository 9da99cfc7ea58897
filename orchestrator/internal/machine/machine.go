// Package machine tells what the host is, and how much room it has. Where the
// system does not say, there is no limit.
package machine

import (
	"math"
	"os"
	"runtime"
	"strconv"
	"strings"

	"golang.org/x/sys/unix"

	"github.com/cachenet/cachenet/results"
)

const unlimited = math.MaxInt64

// Describe returns what a run records of its host.
func Describe() results.Host {
	h := results.Host{System: runtime.GOOS + "/" + runtime.GOARCH, CPU: field("/proc/cpuinfo", "model name"), Cores: Cores()}
	if q := ownQuota(); !math.IsInf(q, 1) {
		h.CPUQuota = q
	}
	var name unix.Utsname
	if unix.Uname(&name) == nil {
		h.Name, h.Kernel = unix.ByteSliceToString(name.Nodename[:]), unix.ByteSliceToString(name.Release[:])
	}
	return h
}

// Threads returns the number of threads on the host.
func Threads() int64 {
	_, rest, _ := strings.Cut(read("/proc/loadavg"), "/")
	total, _, _ := strings.Cut(rest, " ")
	n, _ := strconv.ParseInt(total, 10, 64) // none, if the system does not say
	return n
}

// Number returns the number in a file of /proc or /sys, or the largest there is.
func Number(file string) int64 {
	n, err := strconv.ParseInt(strings.TrimSpace(read(file)), 10, 64)
	if err != nil {
		return unlimited
	}
	return n
}

// field returns the value on a file's first line of the form "name: value".
func field(file, name string) string {
	for line := range strings.Lines(read(file)) {
		if key, value, _ := strings.Cut(line, ":"); strings.TrimSpace(key) == name {
			return strings.TrimSpace(value)
		}
	}
	return ""
}

func read(file string) string {
	text, _ := os.ReadFile(file) // a file that is not there says nothing
	return string(text)
}
