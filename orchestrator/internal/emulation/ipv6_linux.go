package emulation

import (
	"errors"
	"fmt"

	"github.com/vishvananda/netlink"
	"golang.org/x/sys/unix"
)

// silenceIPv6 keeps IPv6 from sending on interfaces that are not up yet.
//
// Each is told to make no link-local address, without which it solicits no routers and
// joins no group that it would report. The sysctl disable_ipv6 is read-only in a container,
// and looking it up takes the longer the more namespaces there are.
func silenceIPv6(h *netlink.Handle, links []netlink.Link) error {
	const noAddress = 1 // IN6_ADDR_GEN_MODE_NONE
	for _, l := range links {
		if err := h.LinkSetIP6AddrGenMode(l, noAddress); errors.Is(err, unix.EAFNOSUPPORT) {
			return nil // the kernel has no IPv6
		} else if err != nil {
			return fmt.Errorf("turn IPv6 off on %s: %w", l.Attrs().Name, err)
		}
	}
	return nil
}
