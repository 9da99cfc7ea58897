//go:build linux

package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"time"
)

const nodeProgram = "cachenet-node"

var errMissed = errors.New("the run ended before it was metered")

// load is what forwarders cost in the steady part of a run.
type load struct {
	micros    series // of CPU, for each Interest and Data that they sent
	mebibytes series // each
}

// meter returns a contender that makes a run and meters the forwarders of a name,
// from when they have sent one number of packets until they have sent another.
func (b *bench) meter(l *load, name string, from, to float64, settings ...string) func() error {
	watch := func(pid int) error {
		var ps processes
		var cpu [2]time.Duration
		var sent [2]float64
		for i, goal := range []float64{from, to} {
			for ; sent[i] < goal; time.Sleep(10 * time.Millisecond) {
				if !running(pid) {
					return errMissed
				}
				// Packets beyond the links' probes show that all have started.
				if ps.sent() < 10 {
					ps = descendants(pid).forwarders(name)
				}
				var err error
				if cpu[i], err = ps.cpu(); err != nil {
					ps = nil
				}
				sent[i] = ps.sent()
			}
		}
		if sent[1] <= sent[0] {
			return errMissed
		}
		l.micros = append(l.micros, float64((cpu[1]-cpu[0]).Microseconds())/((sent[1]-sent[0])/2))
		l.mebibytes = append(l.mebibytes, ps.mebibytes()/float64(len(ps)))
		return nil
	}
	return func() error {
		// A stall of the host can hide the end of a short run.
		err := errMissed
		for try := 0; try < 10 && errors.Is(err, errMissed); try++ {
			_, err = b.served(watch, settings...)
		}
		return err
	}
}

// download returns the settings of one long download, which keeps a window of
// Interests in flight and never hits a cache.
func download(chunks int) []string {
	return []string{"workload.warmup=0", "workload.requests=1", fmt.Sprint("workload.chunks=", chunks), fmt.Sprint("workload.window=", inFlight)}
}

func (b *bench) router() error {
	const cache = 1024 // NDNd's
	chunks := size(b, 300_000, 60_000)
	contender := func(l *load, name, command string) func() error {
		settings := append(append(line(1, command), download(chunks)...), fmt.Sprint("cache.size=", cache))
		return b.meter(l, name, 0.2*float64(chunks), 1.6*float64(chunks), settings...)
	}
	relay, err := relayCommand()
	if err != nil {
		return err
	}
	var ours, floor, theirs load
	if err := b.inTurns(contender(&ours, nodeProgram, ""), contender(&floor, filepath.Base(os.Args[0]), relay), ndnd(contender, &theirs)); err != nil {
		return err
	}
	show("CPU for an Interest and its Data: the router", ours.micros, "µs")
	show("  the relay", floor.micros, "µs")
	show("  NDNd", theirs.micros, "µs")
	show("  the router over the relay", ours.micros.over(floor.micros), "times")
	show("  the router over NDNd", ours.micros.over(theirs.micros), "times")
	show("memory with 1 MiB of content cached: the router", ours.mebibytes, "MiB")
	show("  NDNd", theirs.mebibytes, "MiB")
	return nil
}

func (b *bench) idle() error {
	routers, rest := size(b, 100, 3), size(b, 10*time.Second, time.Second)
	type idling struct{ mebibytes, wakeUps series }
	contender := func(i *idling, name, command string) func() error {
		visit := func(pid int) error {
			time.Sleep(rest / 2)
			ps := descendants(pid).forwarders(name)
			if len(ps) != routers {
				return fmt.Errorf("found %d of %d %s processes", len(ps), routers, name)
			}
			before := ps.wakeUps()
			time.Sleep(rest)
			i.wakeUps = append(i.wakeUps, (ps.wakeUps()-before)/rest.Seconds()/float64(routers))
			i.mebibytes = append(i.mebibytes, ps.mebibytes()/float64(routers))
			return nil
		}
		return func() error { return b.up(visit, line(routers, command)...) }
	}
	var ours, theirs idling
	if err := b.inTurns(contender(&ours, nodeProgram, ""), ndnd(contender, &theirs)); err != nil {
		return err
	}
	show(fmt.Sprintf("memory of each of %d idle routers", routers), ours.mebibytes, "MiB")
	show("  NDNd", theirs.mebibytes, "MiB")
	show("wake-ups of each", ours.wakeUps, "a second")
	show("  NDNd", theirs.wakeUps, "a second")
	return nil
}
