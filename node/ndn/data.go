package ndn

import (
	"crypto/sha256"
	"time"
)

const (
	typeData           = 6
	typeMetaInfo       = 20
	typeContent        = 21
	typeSignatureInfo  = 22
	typeSignatureValue = 23
	typeContentType    = 24
	typeFreshness      = 25
	typeFinalBlockID   = 26
	typeSignatureType  = 27
)

// Data is a named, signed piece of content.
type Data struct {
	Name      Name
	Freshness time.Duration
	Content   []byte
}

// Decode reads a Data packet. It does not verify the signature.
func (d *Data) Decode(packet []byte) error {
	if d.decodeFast(packet) {
		return nil
	}
	return d.decode(packet)
}

func (d *Data) decode(packet []byte) error {
	*d = Data{}
	r := reader{wire: packet}
	r.enter(typeData)
	if !r.next() || r.typ != typeName {
		r.fail(errMissing)
		return r.err
	}
	d.Name = r.value()
	last := uint64(typeName)
	for r.next() {
		switch r.typ {
		case typeMetaInfo:
			r.fail(d.decodeMetaInfo(r.value()))
		case typeContent:
			d.Content = r.value()
		case typeSignatureInfo, typeSignatureValue:
		default:
			r.skip()
			continue
		}
		if r.typ <= last {
			r.fail(errOrder)
		} else if r.typ == typeSignatureValue && last != typeSignatureInfo {
			r.fail(errMissing)
		}
		last = r.typ
	}
	if last != typeSignatureValue {
		r.fail(errMissing)
	}
	return r.err
}

func (d *Data) decodeMetaInfo(value []byte) error {
	r := reader{wire: value}
	for r.next() {
		switch r.typ {
		case typeFreshness:
			d.Freshness = r.milliseconds()
		case typeContentType, typeFinalBlockID:
		default:
			if forApplications := r.typ >= 128 && r.typ <= 252; !forApplications {
				r.skip()
			}
		}
	}
	return r.err
}

var digestSignatureInfo = []byte{typeSignatureInfo, 3, typeSignatureType, 1, 0}

// Digest is a packet's signature.
type Digest = [sha256.Size]byte

// Append appends the encoded packet to b, signed with a SHA-256 digest.
func (d *Data) Append(b []byte) []byte { return d.AppendSigned(b, new(Digest)) }

// AppendSigned is Append for a packet whose digest may be known. One that is all
// zeros is worked out and filled in.
func (d *Data) AppendSigned(b []byte, digest *Digest) []byte {
	var scratch [16]byte
	meta := scratch[:0]
	if d.Freshness > 0 {
		meta = appendNumber(meta, typeFreshness, uint64(d.Freshness/time.Millisecond))
	}
	b = appendHead(b, typeData, elementSize(typeName, len(d.Name))+elementSize(typeMetaInfo, len(meta))+
		elementSize(typeContent, len(d.Content))+len(digestSignatureInfo)+elementSize(typeSignatureValue, sha256.Size))
	signed := len(b)
	b = appendElement(b, typeName, d.Name)
	b = appendElement(b, typeMetaInfo, meta)
	b = appendElement(b, typeContent, d.Content)
	b = append(b, digestSignatureInfo...)
	if *digest == (Digest{}) {
		*digest = sha256.Sum256(b[signed:])
	}
	return appendElement(b, typeSignatureValue, digest[:])
}
