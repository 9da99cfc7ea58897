//go:build linux

package main

import (
	"bytes"
	"errors"
	"fmt"
	"runtime"
	"time"

	"github.com/vishvananda/netlink"
	"github.com/vishvananda/netns"
)

func (b *bench) build() error {
	python, hasMininet := b.python("mininet.net")
	for _, nodes := range size(b, []int{201, 1501}, []int{21}) {
		g, err := graph(network(nodes))
		if err != nil {
			return err
		}
		var text bytes.Buffer
		if err := g.Write(&text, "json"); err != nil {
			return err
		}
		var ours, shared, theirs series
		var mininet func() error
		if hasMininet {
			mininet = into(&theirs, untilGone(func() error {
				cmd := b.command(python, "bench/with_mininet.py")
				cmd.Stdin = bytes.NewReader(text.Bytes())
				_, err := output(cmd)
				return err
			}))
		}
		if err := b.inTurns(into(&ours, b.upAndDown(nodes)), into(&shared, b.upAndDown(nodes, "workers=cores")), mininet); err != nil {
			return err
		}
		show(fmt.Sprintf("%d nodes up and down: cachenet", nodes), ours, "s")
		show("  on workers", shared, "s")
		show("  Mininet", theirs, "s")
		show("  Mininet over cachenet", theirs.over(ours), "times")
		show("  Mininet over cachenet on workers", theirs.over(shared), "times")
	}
	return nil
}

func (b *bench) growth() error {
	sizes := size(b, [2]int{151, 1501}, [2]int{11, 101})
	var seconds, memory [2]series
	var contenders []func() error
	for i, nodes := range sizes {
		weigh := func(pid int) error {
			all := append(descendants(pid), pid)
			if len(all) <= nodes {
				return fmt.Errorf("found %d processes for %d nodes", len(all), nodes)
			}
			memory[i] = append(memory[i], all.mebibytes())
			return nil
		}
		contenders = append(contenders, into(&seconds[i], b.upAndDown(nodes)), func() error {
			return errors.Join(b.up(weigh, network(nodes)...), awaitKernel())
		})
	}
	if err := b.inTurns(contenders...); err != nil {
		return err
	}
	for i, nodes := range sizes {
		show(fmt.Sprintf("%d nodes: up and down", nodes), seconds[i], "s")
		show("  memory of all processes", memory[i], "MiB")
	}
	show("the larger over the smaller: time", seconds[1].over(seconds[0]), "times")
	show("  memory", memory[1].over(memory[0]), "times")
	return nil
}

func (b *bench) upAndDown(nodes int, settings ...string) func() (float64, error) {
	return untilGone(func() error { return b.up(func(int) error { return nil }, append(network(nodes), settings...)...) })
}

// untilGone times a program from its start until the kernel has freed its namespaces.
func untilGone(run func() error) func() (float64, error) {
	return func() (float64, error) {
		began := time.Now()
		err := errors.Join(run(), awaitKernel())
		return time.Since(began).Seconds(), err
	}
}

// awaitKernel waits for the kernel to dismantle the namespaces that have ended,
// which it does in the background, in batches, in order. Once a namespace that
// ends now has lost its veth, all earlier batches are done; the second one shows
// that its own batch is, too.
func awaitKernel() error {
	done := make(chan error)
	go func() {
		runtime.LockOSThread() // never unlocked, so the thread ends with its namespace
		done <- errors.Join(outliveNamespace(), outliveNamespace())
	}()
	return <-done
}

func outliveNamespace() error {
	doomed, err := netns.New()
	if err != nil {
		return err
	}
	// The thread moves on to another, in which the netlink calls are made.
	kept, err := netns.New()
	if err == nil {
		defer func() { _ = kept.Close() }()
		err = netlink.LinkAdd(&netlink.Veth{LinkAttrs: netlink.LinkAttrs{Name: "here"}, PeerName: "there", PeerNamespace: netlink.NsFd(doomed)})
	}
	if err := errors.Join(err, doomed.Close()); err != nil {
		return err
	}
	for began := time.Now(); time.Since(began) < 10*time.Minute; time.Sleep(time.Millisecond) {
		if _, err := netlink.LinkByName("here"); errors.As(err, new(netlink.LinkNotFoundError)) {
			return nil
		}
	}
	return errors.New("the kernel does not free namespaces")
}
