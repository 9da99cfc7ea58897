package emulation

import (
	"context"
	"errors"
	"fmt"
	"net"
	"slices"
	"strconv"
	"time"

	"github.com/vishvananda/netlink"
	"github.com/vishvananda/netns"

	"github.com/cachenet/cachenet/node"
)

// MaxLinks is the number of links that 10.0.0.0/8 has addresses for.
const MaxLinks = 1<<23 - 2

func interfaceName(face int) string { return "eth" + strconv.Itoa(face) }

// address gives each link a /31 in 10.0.0.0/8.
func address(link, side int) [4]byte {
	n := 2*(link+1) + side
	return [4]byte{10, byte(n >> 16), byte(n >> 8), byte(n)}
}

func hardwareAddress(ip [4]byte) net.HardwareAddr {
	return net.HardwareAddr{2, 0, ip[0], ip[1], ip[2], ip[3]}
}

func (n *network) endpoint(i, face int) node.Endpoint {
	link := n.plan.Ports[i][face].Link
	side := slices.Index(n.plan.Links[link].Nodes[:], i)
	return node.Endpoint{Local: address(link, side), Peer: address(link, 1-side)}
}

// createLinks makes the veth pairs of which a node has the first end.
func (n *network) createLinks(i int, h *netlink.Handle) error {
	for face, port := range n.plan.Ports[i] {
		l := &n.plan.Links[port.Link]
		if l.Nodes[0] != i {
			continue
		}
		ends := n.endpoint(i, face)
		peer, err := netns.GetFromPath(n.members[port.Peer].namespace)
		if err != nil {
			return fmt.Errorf("open a neighbour's namespace: %w", err)
		}
		err = h.LinkAdd(&netlink.Veth{
			LinkAttrs: netlink.LinkAttrs{
				Name: interfaceName(face), HardwareAddr: hardwareAddress(ends.Local), MTU: n.plan.MTU,
				TxQLen: l.Shape.Queue, NumTxQueues: 1, NumRxQueues: 1,
			},
			PeerName: interfaceName(l.Faces[1]), PeerHardwareAddr: hardwareAddress(ends.Peer),
			PeerNamespace: netlink.NsFd(peer), PeerTxQLen: l.Shape.Queue,
		})
		if err := errors.Join(err, peer.Close()); err != nil {
			return fmt.Errorf("create a veth pair (is the kernel's veth module there?): %w", err)
		}
	}
	return nil
}

// interfaces returns a node's interfaces by face.
func (n *network) interfaces(i int, h *netlink.Handle) ([]netlink.Link, error) {
	all, err := dump(h.LinkList)
	if err != nil {
		return nil, fmt.Errorf("list interfaces: %w", err)
	}
	byName := make(map[string]netlink.Link, len(all))
	for _, l := range all {
		byName[l.Attrs().Name] = l
	}
	links := make([]netlink.Link, len(n.plan.Ports[i]))
	for face := range links {
		if links[face] = byName[interfaceName(face)]; links[face] == nil {
			return nil, fmt.Errorf("its link to %q is gone", n.members[n.plan.Ports[i][face].Peer].id)
		}
	}
	return links, nil
}

// raiseLinks gives a node's interfaces their addresses and brings them up.
//
// With IPv6 off and neighbours permanent, the kernel sends nothing of its own,
// and takes no room in the neighbour table, whose 1,024 entries all namespaces share.
func (n *network) raiseLinks(i int, h *netlink.Handle) error {
	links, err := n.interfaces(i, h)
	if err != nil {
		return err
	}
	if err := silenceIPv6(h, links); err != nil {
		return err
	}
	for face, l := range links {
		ends := n.endpoint(i, face)
		err := errors.Join(
			h.AddrAdd(l, &netlink.Addr{IPNet: &net.IPNet{IP: ends.Local[:], Mask: net.CIDRMask(31, 32)}}),
			h.LinkSetUp(l),
			h.NeighAdd(neighbour(l, ends)),
		)
		if err != nil {
			return fmt.Errorf("set up %s: %w", l.Attrs().Name, err)
		}
	}
	return nil
}

func neighbour(device netlink.Link, ends node.Endpoint) *netlink.Neigh {
	return &netlink.Neigh{LinkIndex: device.Attrs().Index, State: netlink.NUD_PERMANENT, IP: ends.Peer[:], HardwareAddr: hardwareAddress(ends.Peer)}
}

func (n *network) attach(ctx context.Context) error {
	_, err := n.ask(ctx, func(i int) *node.Command {
		c := &node.Command{}
		for face := range n.plan.Ports[i] {
			c.Attach = append(c.Attach, n.endpoint(i, face))
		}
		return c
	})
	return err
}

// probeLinks has a frame cross every link in each direction, and waits until none
// is left. A new interface may drop frames for a moment, so it tries for a while.
func (n *network) probeLinks(ctx context.Context) error {
	for pause := time.Millisecond; ; pause *= 2 {
		if _, err := n.askAll(ctx, node.Command{Probe: true}); err != nil {
			return err
		}
		replies, err := n.askAll(ctx, node.Command{})
		if err != nil {
			return err
		}
		i := slices.IndexFunc(replies, func(r *node.Reply) bool { return len(r.Unheard) > 0 })
		if sent, received := totals(replies); i < 0 && sent == received {
			return nil
		} else if i < 0 {
			return n.settle(ctx, 0)
		}
		if pause > patience {
			peer := n.members[n.plan.Ports[i][replies[i].Unheard[0]].Peer]
			return fmt.Errorf("the link from %q to %q carries no packets", peer.id, n.members[i].id)
		}
		if err := Sleep(ctx, pause); err != nil {
			return err
		}
	}
}
