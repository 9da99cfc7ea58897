package emulation

import (
	"context"
	"errors"
	"fmt"
	"os"
	"runtime"
	"sync/atomic"

	"github.com/vishvananda/netlink"
	"github.com/vishvananda/netns"
	"golang.org/x/sync/errgroup"
	"golang.org/x/sys/unix"
)

// Capable reports whether this process may enter and wire namespaces, and has a
// set of further capabilities.
func Capable(more uint32) bool {
	var sets [2]unix.CapUserData
	needed := 1<<unix.CAP_SYS_ADMIN | 1<<unix.CAP_NET_ADMIN | more
	err := unix.Capget(&unix.CapUserHeader{Version: unix.LINUX_CAPABILITY_VERSION_3}, &sets[0])
	return err == nil && sets[0].Effective&needed == needed
}

// inEach calls do in each node's namespace, a few at a time.
func (n *network) inEach(ctx context.Context, do func(i int, h *netlink.Handle) error) error {
	group, alive := errgroup.WithContext(ctx)
	var next atomic.Int64
	work := func() error {
		for i := int(next.Add(1)) - 1; i < len(n.members) && alive.Err() == nil; i = int(next.Add(1)) - 1 {
			if err := move(n.members[i].namespace, func(h *netlink.Handle) error { return do(i, h) }); err != nil {
				return fmt.Errorf("node %q: %w", n.members[i].id, err)
			}
		}
		return context.Cause(alive)
	}
	for range min(runtime.NumCPU(), 4) {
		group.Go(func() error { return onSpareThread(work) })
	}
	return n.diagnose(ctx, group.Wait())
}

// diagnose looks for the likeliest cause of an error from the kernel: the death of
// a node, at either end of a link.
func (n *network) diagnose(ctx context.Context, err error) error {
	if err == nil || ctx.Err() != nil {
		return err
	}
	for _, m := range n.members {
		if m.number > 0 && m.guest == nil {
			continue
		}
		if _, death := m.status(); death != nil {
			return death
		}
	}
	return err
}

// enter calls do on a thread that is in the network namespace that a path opens.
func enter(path string, do func(*netlink.Handle) error) error {
	return onSpareThread(func() error { return move(path, do) })
}

// move takes a spare thread into a network namespace, and calls do there. All of the
// orchestrator's namespace switching is here.
func move(path string, do func(*netlink.Handle) error) error {
	ns, err := netns.GetFromPath(path)
	if err != nil {
		return fmt.Errorf("open its namespace: %w", err)
	}
	if err := errors.Join(netns.Set(ns), ns.Close()); err != nil {
		return fmt.Errorf("enter its namespace: %w", err)
	}
	h, err := netlink.NewHandle(unix.NETLINK_ROUTE)
	if err != nil {
		return err
	}
	defer h.Close()
	return do(h)
}

// onSpareThread calls do on a thread that ends afterwards, so that it need not
// find its way back: without root, it may not.
func onSpareThread(do func() error) error {
	result := make(chan error)
	go func() {
		runtime.LockOSThread()
		if unix.Gettid() != os.Getpid() {
			result <- do()
			return
		}
		// The main thread never ends. While it is held, another is used.
		defer runtime.UnlockOSThread()
		result <- onSpareThread(do)
	}()
	return <-result
}

// dump repeats a netlink listing that the kernel interrupted, since one may have
// entries missing.
func dump[T any](list func() (T, error)) (result T, err error) {
	for range 10 {
		if result, err = list(); !errors.Is(err, netlink.ErrDumpInterrupted) {
			break
		}
	}
	return result, err
}
