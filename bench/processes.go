//go:build linux

package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"golang.org/x/sys/unix"
	"gonum.org/v1/gonum/floats"
)

// processes is some process IDs. What is known of them comes from /proc, the same
// way for every contender.
type processes []int

// words returns a file's fields, and none if its process has gone.
func words(path string) []string {
	text, _ := os.ReadFile(path)
	return strings.Fields(string(text))
}

func number(word string) float64 {
	x, _ := strconv.ParseFloat(word, 64)
	return x
}

// labelled returns the numbers that stand so many fields after each word that starts
// with a label, in the files that match a pattern.
func labelled(pattern, label string, after int) (numbers []float64) {
	paths, _ := filepath.Glob(pattern) // the pattern is sound
	for _, path := range paths {
		all := words(path)
		for i, word := range all {
			if strings.HasPrefix(word, label) {
				numbers = append(numbers, number(all[i+after]))
			}
		}
	}
	return numbers
}

// sum adds up the labelled numbers in a file of each process.
func (ps processes) sum(file, label string, after int) (sum float64) {
	for _, pid := range ps {
		sum += floats.Sum(labelled(fmt.Sprintf("/proc/%d/%s", pid, file), label, after))
	}
	return sum
}

func descendants(pid int) (all processes) {
	paths, _ := filepath.Glob("/proc/[0-9]*/stat") // the pattern is sound
	children := map[int][]int{}
	for _, path := range paths {
		// The parent is the second field after the name, which may hold anything.
		text, _ := os.ReadFile(path)
		if fields := strings.Fields(string(text[strings.LastIndexByte(string(text), ')')+1:])); len(fields) > 1 {
			parent := int(number(fields[1]))
			children[parent] = append(children[parent], int(number(filepath.Base(filepath.Dir(path)))))
		}
	}
	all = children[pid]
	for i := 0; i < len(all); i++ {
		all = append(all, children[all[i]]...)
	}
	return all
}

// forwarders returns those that forward packets: the programs of the given name
// in namespaces with more than one link.
func (ps processes) forwarders(name string) (chosen processes) {
	for _, pid := range ps {
		folder := fmt.Sprint("/proc/", pid)
		if comm := words(folder + "/comm"); len(comm) == 1 && comm[0] == name && len(labelled(folder+"/net/dev", "eth", sentPackets)) > 1 {
			chosen = append(chosen, pid)
		}
	}
	return chosen
}

// sentPackets is the field of net/dev, after an interface's name, that counts them.
const sentPackets = 10

// sent returns the packets sent on the links of their namespaces.
func (ps processes) sent() float64 { return ps.sum("net/dev", "eth", sentPackets) }

// cpu returns the time used by all their threads, in the kernel too.
func (ps processes) cpu() (total time.Duration, err error) {
	for _, pid := range ps {
		var used unix.Timespec
		if err := unix.ClockGettime(int32(^pid<<3|2), &used); err != nil { // as clock_getcpuclockid gives it
			return 0, fmt.Errorf("read the CPU time of process %d: %w", pid, err)
		}
		total += time.Duration(used.Nano())
	}
	return total, nil
}

// mebibytes returns their proportional set size.
func (ps processes) mebibytes() float64 { return ps.sum("smaps_rollup", "Pss:", 1) / 1024 }

// wakeUps returns how often their threads have gone to sleep.
func (ps processes) wakeUps() float64 { return ps.sum("task/*/status", "voluntary_ctxt_switches:", 1) }

// running reports whether a child has yet to end, and leaves it to be waited for.
func running(pid int) bool {
	var ended unix.Siginfo
	return unix.Waitid(unix.P_PID, pid, &ended, unix.WEXITED|unix.WNOHANG|unix.WNOWAIT, nil) == nil && ended.Signo == 0
}
