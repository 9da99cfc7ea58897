package mgmt

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"time"

	"github.com/cachenet/cachenet/internal/eventq"
	"github.com/cachenet/cachenet/node/ndn"
)

const (
	typeEntry  = 128 // of the FIB or the RIB
	typeRecord = 129 // one of its next hops or routes

	originStatic = 255
	childInherit = 1

	never = eventq.Never
)

// route is in the RIB. As in NFD, its prefix, face and origin identify it.
type route struct {
	prefix              ndn.Name
	face                int
	id                  uint64 // of the face
	origin, cost, flags uint64
	lifetime            time.Duration // as asked for, or never
	expires             time.Duration
}

func (r route) same(other route) bool {
	return r.face == other.face && r.origin == other.origin && bytes.Equal(r.prefix, other.prefix)
}

// command runs a RIB command from a face, and returns the reply.
func (m *Manager) command(n ndn.Name, parameters []byte, from int, do func(route) []byte) []byte {
	const overhead = 128 // of a reply, beyond its name and the prefix
	r, ok := parseRoute(parameters)
	r.id = cmp.Or(r.id, m.faces[from].id)
	switch r.face = slices.IndexFunc(m.faces, func(f face) bool { return f.id == r.id }); {
	case !ok:
		return reply(n, refusal(statusMalformed, "the parameters are malformed, or have no name"))
	case len(n)+len(r.prefix)+overhead > ndn.MaxPacket:
		return reply(n, refusal(statusTooLong, "the prefix is too long"))
	}
	return reply(n, do(r))
}

func parseRoute(parameters []byte) (r route, ok bool) {
	r.flags, r.lifetime = childInherit, never
	milliseconds := uint64(never)
	numbers := map[byte]*uint64{typeFaceID: &r.id, typeOrigin: &r.origin, typeCost: &r.cost, typeFlags: &r.flags, typeExpirationPeriod: &milliseconds}
	fields, _ := inside(parameters, typeControlParameters)
	for _, field := range fields {
		if field.typ == typeName {
			r.prefix = append(ndn.Name{}, field.value...)
		} else if n := numbers[field.typ]; n != nil {
			if *n, ok = field.number(); !ok {
				return r, false
			}
		}
	}
	if milliseconds < 1<<40 { // 35 years
		r.lifetime = time.Duration(milliseconds) * time.Millisecond
	}
	return r, r.prefix != nil && r.prefix.Valid() && r.origin < 1<<16
}

func (m *Manager) register(now time.Duration, r route) []byte {
	switch {
	case r.face < 0:
		return refusal(statusNoFace, fmt.Sprint("there is no face ", r.id))
	case !m.ports.IsApp(r.face) && m.router.InCatalog(r.prefix):
		return refusal(statusForbidden, "cachenet computes the routes to its producers")
	}
	if r.expires = never; r.lifetime != never {
		r.expires = now + r.lifetime
	}
	m.rib = append(slices.DeleteFunc(m.rib, r.same), r)
	slices.SortStableFunc(m.rib, func(a, b route) int { return cmp.Compare(a.cost, b.cost) })
	m.nextExpiry = min(m.nextExpiry, r.expires)
	m.install(r)
	return success(block(typeName, r.prefix), r.fields(now))
}

// unregister succeeds if there is no such route, as in NFD.
func (m *Manager) unregister(r route) []byte {
	if !slices.ContainsFunc(m.rib, r.same) && slices.ContainsFunc(m.computed(), r.same) {
		return refusal(statusForbidden, "cachenet computed this route, and it cannot be removed")
	}
	m.remove(r.same)
	return success(block(typeName, r.prefix), number(typeFaceID, r.id), number(typeOrigin, r.origin))
}

// Expire removes the routes whose time is over.
func (m *Manager) Expire(now time.Duration) {
	if now < m.nextExpiry {
		return
	}
	m.remove(func(r route) bool { return r.expires <= now })
	m.nextExpiry = never
	for _, r := range m.rib {
		m.nextExpiry = min(m.nextExpiry, r.expires)
	}
}

func (m *Manager) remove(goes func(route) bool) {
	before := m.rib
	m.rib = slices.DeleteFunc(slices.Clone(before), goes)
	for _, r := range before {
		if goes(r) {
			m.install(r)
		}
	}
}

// install gives the router the next hops of a prefix whose route has changed, the cheapest first.
func (m *Manager) install(changed route) {
	m.router.Unregister(changed.prefix, changed.face)
	var faces []int
	for _, r := range m.rib {
		if bytes.Equal(r.prefix, changed.prefix) && !slices.Contains(faces, r.face) {
			faces = append(faces, r.face)
			m.router.Register(r.prefix, r.face)
		}
	}
}

// computed returns the routes that cachenet has given the router. Their cost is their hops.
func (m *Manager) computed() (routes []route) {
	for _, p := range m.router.Computed() {
		if p.Face >= 0 {
			routes = append(routes, route{prefix: p.Name, face: p.Face, id: m.faces[p.Face].id, origin: originStatic, cost: uint64(p.Hops), flags: childInherit, expires: never})
		}
	}
	return routes
}

func (r route) fields(now time.Duration) []byte {
	fields := slices.Concat(number(typeFaceID, r.id), number(typeOrigin, r.origin), number(typeCost, r.cost), number(typeFlags, r.flags))
	if r.expires != never {
		fields = append(fields, number(typeExpirationPeriod, (r.expires-now).Milliseconds())...)
	}
	return fields
}

// entries returns all routes, grouped by prefix.
func (m *Manager) entries() (entries [][]route) {
	routes := slices.Concat(m.rib, m.computed())
	slices.SortStableFunc(routes, func(a, b route) int { return bytes.Compare(a.prefix, b.prefix) })
	for i, r := range routes {
		if i == 0 || !bytes.Equal(r.prefix, routes[i-1].prefix) {
			entries = append(entries, nil)
		}
		entries[len(entries)-1] = append(entries[len(entries)-1], r)
	}
	return entries
}

func (m *Manager) ribList(now time.Duration) (list []byte) {
	for _, routes := range m.entries() {
		entry := block(typeName, routes[0].prefix)
		for _, r := range routes {
			entry = append(entry, block(typeRecord, r.fields(now))...)
		}
		list = append(list, block(typeEntry, entry)...)
	}
	return list
}

// fibList has each face once for a prefix, whatever the origins of its routes.
func (m *Manager) fibList() (list []byte) {
	for _, routes := range m.entries() {
		entry := block(typeName, routes[0].prefix)
		for i, r := range routes {
			if !slices.ContainsFunc(routes[:i], func(earlier route) bool { return earlier.face == r.face }) {
				entry = append(entry, block(typeRecord, number(typeFaceID, r.id), number(typeCost, r.cost))...)
			}
		}
		list = append(list, block(typeEntry, entry)...)
	}
	return list
}
