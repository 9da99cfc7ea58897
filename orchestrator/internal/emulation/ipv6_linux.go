package emulation

import (
	"errors"
	"fmt"
	"os"

	"github.com/vishvananda/netlink"
	"golang.org/x/sys/unix"
)

// silenceIPv6 keeps IPv6 from sending on interfaces that are not up yet. It acts on
// the calling thread's namespace, not the host's.
//
// One write does that for all of them. Where /proc/sys is read-only or hidden, as
// in a container, each is told to make no link-local address, without which it
// solicits no routers and joins no group that it would report.
func silenceIPv6(h *netlink.Handle, links []netlink.Link) error {
	if os.WriteFile("/proc/sys/net/ipv6/conf/all/disable_ipv6", []byte("1"), 0) == nil {
		return nil
	}
	const noAddress = 1 // IN6_ADDR_GEN_MODE_NONE
	for _, l := range links {
		if err := h.LinkSetIP6AddrGenMode(l, noAddress); errors.Is(err, unix.EAFNOSUPPORT) {
			return nil // the kernel has no IPv6
		} else if err != nil {
			return fmt.Errorf("turn IPv6 off on %s: %w; make /proc/sys writable", l.Attrs().Name, err)
		}
	}
	return nil
}
