package node

import (
	"time"

	"github.com/cachenet/cachenet/node/internal/mgmt"
	"github.com/cachenet/cachenet/node/ndn"
)

// counted returns a way out that shows the manager every frame. Only routers that take
// applications pay for that.
func (n *Node) counted(out func(face int, frame []byte)) func(int, []byte) {
	return func(face int, frame []byte) {
		n.manager.Sent(face, frame)
		out(face, frame)
	}
}

// manage answers an Interest under /localhost/nfd, if it is from an application.
func (n *Node) manage(now time.Duration, face int, f *ndn.Frame, i *ndn.Interest) {
	if n.manager != nil && n.ports.IsApp(face) && f.Nack == 0 && mgmt.Serves(i.Name) {
		n.router.Tick(now)
		n.manager.Interest(now, face, f, i)
	}
}
