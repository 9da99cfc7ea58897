package emulation

import (
	"bytes"
	"context"
	"fmt"
	"net/netip"
	"os"
	"os/exec"
	"strings"
	"sync"
	"syscall"
	"time"

	"github.com/vishvananda/netlink"
	"golang.org/x/sys/unix"

	"github.com/cachenet/cachenet/internal/tally"
	"github.com/cachenet/cachenet/node"
	"github.com/cachenet/cachenet/orchestrator/internal/plan"
)

// guest is a user's command that runs in a router's place. The node program stays,
// without sockets, to hold the namespace.
//
// The command is the first process of a PID namespace, so all that it starts ends
// with it; and it ends with the thread that started it.
type guest struct {
	cmd    *exec.Cmd
	output tail
	ended  chan struct{}
	err    error // why it ended
}

// tail keeps the end of what is written to it.
type tail struct {
	mu   sync.Mutex
	text []byte
}

func (t *tail) Write(p []byte) (int, error) {
	const kept = 2000
	t.mu.Lock()
	defer t.mu.Unlock()
	t.text = append(t.text, p...)
	t.text = t.text[max(len(t.text)-kept, 0):]
	return len(p), nil
}

// environment tells a guest its name, its neighbours' addresses, and for each
// producer's prefix the neighbour on the way.
func (n *network) environment(i int, routes []node.Route) []string {
	var neighbours, ways []string
	for face := range n.plan.Ports[i] {
		neighbours = append(neighbours, netip.AddrFrom4(n.endpoint(i, face).Peer).String())
	}
	for producer, route := range routes {
		if route.Face >= 0 {
			ways = append(ways, fmt.Sprintf("/p%d=%s", producer, neighbours[route.Face]))
		}
	}
	return append(os.Environ(), "CACHENET_NAME="+n.members[i].id,
		"CACHENET_NEIGHBOURS="+strings.Join(neighbours, " "), "CACHENET_ROUTES="+strings.Join(ways, " "))
}

// releaseLinks has the node programs leave their links to the guests.
func (n *network) releaseLinks(ctx context.Context) error {
	_, err := n.ask(ctx, func(i int) *node.Command {
		if n.plan.Commands[i] == "" {
			return nil
		}
		return &node.Command{Detach: true}
	})
	return err
}

// startGuests starts each command anew, and waits until it listens on the NDN port.
func (n *network) startGuests(ctx context.Context, r *plan.Run) error {
	n.stopGuests()
	for i, line := range n.plan.Commands {
		g := &guest{cmd: exec.Command("/bin/sh", "-c", line), ended: make(chan struct{})}
		g.cmd.Env, g.cmd.Stdout, g.cmd.Stderr = n.environment(i, r.Configs[i].Routes), &g.output, &g.output
		g.cmd.SysProcAttr = &syscall.SysProcAttr{Cloneflags: unix.CLONE_NEWPID, Pdeathsig: unix.SIGKILL, Setpgid: true}
		started := make(chan error, 2)
		go func() {
			defer close(g.ended)
			g.err = enter(n.members[i].namespace, func(h *netlink.Handle) error {
				if err := raiseLoopback(h); err != nil {
					return err
				}
				if err := g.cmd.Start(); err != nil {
					return err
				}
				started <- nil
				return g.cmd.Wait()
			})
			started <- g.err
		}()
		if err := <-started; err != nil {
			return fmt.Errorf("node %q: start its command: %w", n.members[i].id, err)
		}
		n.members[i].guest = g
	}
	for i := range n.plan.Commands {
		if err := n.members[i].awaitGuest(ctx); err != nil {
			return err
		}
	}
	return nil
}

func raiseLoopback(h *netlink.Handle) error {
	return h.LinkSetUp(&netlink.Device{LinkAttrs: netlink.LinkAttrs{Index: loopback}})
}

func (m *member) awaitGuest(ctx context.Context) error {
	for began := time.Now(); time.Since(began) < 6*patience; {
		if listens, err := m.listens(); listens || err != nil {
			return err
		}
		if err := m.checkGuest(); err != nil {
			return err
		}
		if err := Sleep(ctx, 20*time.Millisecond); err != nil {
			return err
		}
	}
	return fmt.Errorf("node %q: its command has not opened UDP port 6363 in %v", m.id, 6*patience)
}

// listens reports whether anything in the node's namespace has the NDN port open.
func (m *member) listens() (open bool, err error) {
	const ndnPort = ":18DB "
	err = enter(m.namespace, func(*netlink.Handle) error {
		for _, table := range []string{"udp", "udp6"} {
			sockets, _ := os.ReadFile("/proc/thread-self/net/" + table) // the kernel may lack IPv6
			open = open || bytes.Contains(sockets, []byte(ndnPort))
		}
		return nil
	})
	return open, err
}

func (m *member) checkGuest() error {
	if m.guest == nil {
		return nil
	}
	select {
	case <-m.guest.ended:
		return fmt.Errorf("node %q: its command ended (%v); its last output:\n%s", m.id, m.guest.cmd.ProcessState, bytes.TrimSpace(m.guest.output.text))
	default:
		return nil
	}
}

func (n *network) stopGuests() {
	for _, m := range n.members {
		if m.guest != nil {
			_ = m.guest.cmd.Process.Kill() // it fails only if the command has ended
			<-m.guest.ended
			m.guest = nil
		}
	}
}

// countGuest fills in a guest's counts from the kernel's, which are all that is
// known of it.
func countGuest(f *tally.Face) {
	f.Received, f.Unseen = f.Arrived, f.Transmitted+f.Lost+f.Overflowed+f.DeviceDrops
}
