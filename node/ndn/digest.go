package ndn

import (
	"bytes"
	"crypto/sha256"
	"errors"
)

const (
	typeImplicitDigest   = 1
	typeParametersDigest = 2

	digestComponentSize = 2 + sha256.Size
)

var errDigest = errors.New("ndn: the parameters do not match the digest in the name")

// CutDigest moves an implicit digest from the end of Name, which must be valid, to Digest.
func (i *Interest) CutDigest() {
	r := reader{wire: i.Name}
	for r.next() {
		if r.typ == typeImplicitDigest && len(r.rest()) == 0 {
			i.Name, i.Digest = i.Name[:len(i.Name)-digestComponentSize], string(r.value())
		}
	}
}

// checkDigests checks that the name has a digest of the parameters if and only if there are such.
func (i *Interest) checkDigests() error {
	signed := false
	for r := (reader{wire: i.Name}); r.next(); {
		if r.typ == typeParametersDigest && len(r.value()) == sha256.Size { // Valid refuses other sizes
			if sum := sha256.Sum256(i.Parameters); signed || !bytes.Equal(sum[:], r.value()) {
				return errDigest
			}
			signed = true
		}
	}
	if signed != (i.Parameters != nil) {
		return errDigest
	}
	return nil
}
