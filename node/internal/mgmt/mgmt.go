// Package mgmt answers NFD's management protocol for a router: the commands that
// register prefixes, and the status datasets that nfdc shows. Anyone who can open
// the router's socket may use it, so signatures are not checked.
package mgmt

import (
	"bytes"
	"fmt"
	"time"

	"github.com/cachenet/cachenet/node/internal/port"
	"github.com/cachenet/cachenet/node/internal/router"
	"github.com/cachenet/cachenet/node/ndn"
)

// Host is what a router does not know of itself, and its program does.
type Host struct {
	Version string
	Clock   func() time.Time
	Socket  string // the URI that applications connect to
	Links   []Link // by face
}

// Link is the URIs of a face's two ends.
type Link struct{ Local, Remote string }

// Manager is the management of one router. It is not safe for concurrent use.
type Manager struct {
	router *router.Router
	ports  *port.Ports
	host   Host

	started time.Time

	faces     []face // by the router's numbers
	nextID    uint64
	total     counters // of all faces, closed ones too
	satisfied int64

	rib        []route // in order of cost
	nextExpiry time.Duration

	versions    []version // the latest, oldest first
	lastVersion uint64
}

// New returns the manager of a router. Its clock stands at 1970 until Start.
func New(r *router.Router, ports *port.Ports) *Manager {
	m := &Manager{router: r, ports: ports, faces: make([]face, len(ports.Faces)), nextID: firstFaceID, nextExpiry: never}
	for face := 0; !ports.IsApp(face); face++ {
		m.Open(face)
	}
	m.Start(Host{Clock: func() time.Time { return time.Unix(0, 0) }})
	return m
}

// Start tells the manager of its host.
func (m *Manager) Start(h Host) { m.host, m.started = h, h.Clock() }

// Restart notes that the router has started anew.
func (m *Manager) Restart() { m.started = m.host.Clock() }

var topPrefix = name("localhost", "nfd")

// Serves reports whether a name is under /localhost/nfd.
func Serves(n ndn.Name) bool { return bytes.HasPrefix(n, topPrefix) }

// Interest answers an application's Interest for a name that the manager Serves.
func (m *Manager) Interest(now time.Duration, face int, f *ndn.Frame, i *ndn.Interest) {
	if data := m.answer(now, face, i.Name); data != nil && len(data) <= ndn.MaxPacket {
		m.ports.Send(face, &ndn.Frame{Token: f.Token, Packet: data})
	} else {
		m.ports.Send(face, &ndn.Frame{Token: f.Token, Nack: ndn.NackNoRoute, Packet: f.Packet})
	}
}

// answer returns the Data for a name, or nil if there is none.
func (m *Manager) answer(now time.Duration, face int, n ndn.Name) []byte {
	components, ok := split(n[len(topPrefix):])
	if !ok || len(components) < 2 {
		return reply(n, refusal(statusMalformed, "the name has no module and verb"))
	}
	if last := components[len(components)-1].typ; last == typeSegment || last == typeVersion {
		return m.laterSegment(n)
	}
	var argument []byte
	if len(components) > 2 {
		argument = components[2].value
	}
	switch verb := fmt.Sprintf("%s/%s", components[0].value, components[1].value); verb {
	case "rib/register":
		return m.command(n, argument, face, func(r route) []byte { return m.register(now, r) })
	case "rib/unregister":
		return m.command(n, argument, face, m.unregister)
	case "status/general":
		return m.publish(n, m.generalStatus())
	case "faces/list":
		return m.publish(n, m.faceList(nil))
	case "faces/query":
		if filter, ok := inside(argument, typeFaceQueryFilter); ok {
			return m.publish(n, m.faceList(filter))
		}
		return reply(n, refusal(statusMalformed, "the filter is malformed"))
	case "faces/channels":
		return m.publish(n, m.channelList())
	case "faces/events":
		return nil // a subscriber asks again at once after Data, and waits after a Nack
	case "fib/list":
		return m.publish(n, m.fibList())
	case "rib/list":
		return m.publish(n, m.ribList(now))
	case "cs/info":
		return m.publish(n, m.cacheInfo())
	case "strategy-choice/set":
		return reply(n, m.setStrategy(argument))
	case "strategy-choice/unset":
		return reply(n, m.unsetStrategy(argument))
	case "strategy-choice/list":
		return m.publish(n, m.strategyList())
	default:
		return reply(n, refusal(statusUnsupported, fmt.Sprintf("cachenet's router does not support %.40q; its commands are rib/register, rib/unregister, strategy-choice/set and strategy-choice/unset", verb)))
	}
}

// The status codes of a ControlResponse.
const (
	statusOK          = 200
	statusMalformed   = 400
	statusForbidden   = 403
	statusNoFace      = 410
	statusTooLong     = 414
	statusUnsupported = 501
)

func reply(n ndn.Name, response []byte) []byte {
	return (&ndn.Data{Name: n, Content: response}).Append(nil)
}

func refusal(code uint64, why string) []byte {
	return block(typeControlResponse, number(typeStatusCode, code), text(typeStatusText, why))
}

func success(parameters ...[]byte) []byte {
	return block(typeControlResponse, number(typeStatusCode, statusOK), text(typeStatusText, "OK"), block(typeControlParameters, parameters...))
}
