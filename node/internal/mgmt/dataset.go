package mgmt

import (
	"bytes"
	"crypto/sha256"
	"slices"

	"github.com/cachenet/cachenet/node/ndn"
)

const (
	segmentSize  = ndn.MaxPacket / 2
	keptVersions = 32 // enough for a few full reports at once
)

// version is a dataset as it was when a client asked for it, so that its segments fit together.
type version struct {
	name    ndn.Name
	content []byte
}

// publish makes a new version of a dataset, and returns its first segment.
func (m *Manager) publish(dataset ndn.Name, content []byte) []byte {
	m.lastVersion = max(m.lastVersion+1, uint64(m.host.Clock().UnixMilli()))
	v := version{slices.Concat(dataset, number(typeVersion, m.lastVersion)), content}
	if m.versions = append(m.versions, v); len(m.versions) > keptVersions {
		m.versions = slices.Delete(m.versions, 0, 1)
	}
	return v.segment(0)
}

// laterSegment answers a name with a version, or returns nil if there is no such segment.
func (m *Manager) laterSegment(n ndn.Name) []byte {
	for _, v := range m.versions {
		rest, ok := bytes.CutPrefix(n, v.name)
		switch components, _ := split(rest); {
		case !ok:
		case len(components) == 0:
			return v.segment(0)
		case len(components) == 1 && components[0].typ == typeSegment:
			if i, ok := components[0].number(); ok && i <= uint64(v.last()) {
				return v.segment(int(i))
			}
		}
	}
	return nil
}

func (v version) last() int { return max(len(v.content)-1, 0) / segmentSize }

// segment encodes the Data itself, since ndn.Data has no FinalBlockId.
func (v version) segment(i int) []byte {
	const (
		typeData           = 6
		typeMetaInfo       = 20
		typeContent        = 21
		typeSignatureInfo  = 22
		typeSignatureValue = 23
		typeFreshness      = 25
		typeFinalBlockID   = 26
		typeSignatureType  = 27

		oneSecond, digestSHA256 = 1000, 0
	)
	signed := slices.Concat(
		block(typeName, v.name, number(typeSegment, i)),
		block(typeMetaInfo, number(typeFreshness, oneSecond), block(typeFinalBlockID, number(typeSegment, v.last()))),
		block(typeContent, v.content[i*segmentSize:min((i+1)*segmentSize, len(v.content))]),
		block(typeSignatureInfo, number(typeSignatureType, digestSHA256)))
	digest := sha256.Sum256(signed)
	return block(typeData, signed, block(typeSignatureValue, digest[:]))
}
