package mgmt

import "slices"

const typeCacheEntries = 135

// generalStatus has zeros for the name tree and the measurements, since the router has neither.
func (m *Manager) generalStatus() []byte {
	const (
		typeForwarderVersion   = 128
		typeStartTime          = 129
		typeCurrentTime        = 130
		typeNameTreeEntries    = 131
		typeFIBEntries         = 132
		typePITEntries         = 133
		typeMeasurementEntries = 134
		typeSatisfied          = 153
		typeUnsatisfied        = 154
	)
	s := m.router.Status()
	return slices.Concat(
		text(typeForwarderVersion, m.host.Version),
		number(typeStartTime, m.started.UnixMilli()),
		number(typeCurrentTime, m.host.Clock().UnixMilli()),
		number(typeNameTreeEntries, 0),
		number(typeFIBEntries, len(m.entries())),
		number(typePITEntries, s.Pending),
		number(typeMeasurementEntries, 0),
		number(typeCacheEntries, s.Cached),
		m.total.packets(),
		number(typeSatisfied, m.satisfied),
		number(typeUnsatisfied, m.total.out.nacks+m.router.Count.Expired))
}

func (m *Manager) cacheInfo() []byte {
	const (
		typeCacheInfo = 128
		typeHits      = 129
		typeMisses    = 130
		typeCapacity  = 131

		admitsAndServes = 3
	)
	s, count := m.router.Status(), &m.router.Count
	return block(typeCacheInfo, number(typeCapacity, s.Capacity), number(typeFlags, admitsAndServes),
		number(typeCacheEntries, s.Cached), number(typeHits, count.Hits), number(typeMisses, count.Lookups-count.Hits))
}
