package node

import (
	"fmt"
	"os"
	"time"

	"github.com/cachenet/cachenet/internal/unixsock"
	"github.com/cachenet/cachenet/internal/version"
	"github.com/cachenet/cachenet/node/internal/apps"
	"github.com/cachenet/cachenet/node/internal/mgmt"
)

// openToApps opens the socket for applications, unless an earlier run has, and starts the manager.
func (s *server) openToApps() (err error) {
	if s.apps == nil {
		if s.apps, err = apps.Listen(s.setup.Config.Apps, &s.mu, s); err != nil {
			return err
		}
	}
	host := mgmt.Host{Version: "cachenet " + version.String(), Clock: time.Now, Socket: "unix://" + unixsock.Path(os.Getpid(), s.apps.Descriptor)}
	for _, e := range s.ends {
		host.Links = append(host.Links, mgmt.Link{Local: faceURI(e.Local), Remote: faceURI(e.Peer)})
	}
	s.node.manager.Start(host)
	return nil
}

func faceURI(a [4]byte) string { return fmt.Sprintf("udp4://%d.%d.%d.%d:6363", a[0], a[1], a[2], a[3]) }

// AppCame implements apps.Handler.
func (s *server) AppCame(app int) { s.node.manager.Open(s.setup.Config.Faces + app) }

// FromApp implements apps.Handler.
func (s *server) FromApp(app int, packet []byte) {
	if err := s.faces.Inject(func(now time.Duration) { s.Receive(now, 0, s.setup.Config.Faces+app, packet) }); err != nil {
		s.done <- err
	}
}

// AppGone implements apps.Handler.
func (s *server) AppGone(app int) { s.node.manager.Close(s.setup.Config.Faces + app) }
