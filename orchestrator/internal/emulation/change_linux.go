package emulation

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/vishvananda/netlink"

	"github.com/cachenet/cachenet/internal/link"
	"github.com/cachenet/cachenet/node"
	"github.com/cachenet/cachenet/orchestrator/internal/plan"
)

func (n *network) Apply(ctx context.Context, e plan.Effect) error {
	if e.Reshape != nil {
		if err := n.reshape(ctx, e.Reshape.Link, e.Reshape.Shape); err != nil {
			return err
		}
	}
	_, err := n.ask(ctx, func(i int) *node.Command {
		if c, ok := e.Nodes[i]; ok && n.plan.Commands[i] == "" {
			return &node.Command{Change: &c}
		}
		return nil
	})
	return err
}

// reshape changes a link in place, so that it keeps its counters and the frames on it.
func (n *network) reshape(ctx context.Context, index int, s link.Shape) error {
	l := &n.plan.Links[index]
	if (!l.Delays && delaysOrLoses(s)) || (!l.Limits && s.Bandwidth > 0) {
		return errors.New("the link was not built for such a change")
	}
	if _, err := n.qdiscs(0, index, s); err != nil {
		return err
	}
	n.shapes[index] = s
	for side, i := range l.Nodes {
		if !l.Limits && n.shaper != "netem" {
			break
		}
		err := enter(n.members[i].namespace, func(h *netlink.Handle) error {
			device, err := h.LinkByName(interfaceName(l.Faces[side]))
			if err != nil {
				return err
			}
			qdiscs, err := n.qdiscs(device.Attrs().Index, index, s)
			for _, q := range qdiscs {
				if err == nil && q.Attrs().Handle != fifoHandle { // tbf passes its limit on
					err = h.QdiscChange(q)
				}
			}
			return err
		})
		if err != nil {
			return n.diagnose(ctx, fmt.Errorf("node %q: reshape a link: %w", n.members[i].id, err))
		}
	}
	_, err := n.ask(ctx, func(i int) *node.Command {
		if !slices.Contains(l.Nodes[:], i) || n.plan.Commands[i] != "" {
			return nil
		}
		return &node.Command{Lines: n.lines(i)}
	})
	return err
}

// restore gives every link the shape that it was built with.
func (n *network) restore(ctx context.Context) error {
	for index, l := range n.plan.Links {
		if n.shapes[index] != l.Shape {
			if err := n.reshape(ctx, index, l.Shape); err != nil {
				return err
			}
		}
	}
	return nil
}
