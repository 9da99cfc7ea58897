// Package format reads and writes topology files. Each format is one file, which
// registers its reader, its writer or both.
//
// A reader gets decoded text, and adds nodes and links to a builder with their
// attributes as the file spells them. Names, units and checks are thus the same
// in every format.
package format

import (
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"

	"github.com/cachenet/cachenet/internal/textfile"
	"github.com/cachenet/cachenet/internal/words"
	"github.com/cachenet/cachenet/topo/internal/netlist"
)

// MaxFileBytes bounds a file, which is read into memory.
const MaxFileBytes = 1 << 30

// File is a network as its file has it, parallel links and all. Its Notes say
// what the reader assumed or ignored.
type File struct {
	netlist.Network
	Junction, External map[string]bool // the nodes that are marked so, by ID
	IgnoredSpeeds      int             // links whose Topology Zoo speed was left out
}

// The choices of which bandwidths to read.
const (
	BandwidthAuto   = "auto" // all but the Topology Zoo's link speeds
	BandwidthKeep   = "keep"
	BandwidthIgnore = "ignore"
)

// reader reads one format, from UTF-8 text whose lines end in "\n".
type reader struct {
	order     int // readers are tried from the lowest, so a loose signature needs a high one
	name      string
	signature *regexp.Regexp // matches within the first signatureBytes of such a file
	read      func(b *builder, text string) error
}

const signatureBytes = 64 << 10

var readers []reader

func registerReader(order int, name, signature string, read func(*builder, string) error) {
	readers = append(readers, reader{order, name, regexp.MustCompile(signature), read})
	slices.SortStableFunc(readers, func(a, b reader) int { return a.order - b.order })
}

// Read tells the format by the content, not by the file's name. Its errors are
// for textfile.InFile.
func Read(content io.Reader, fileName, bandwidth string) (*File, error) {
	text, latin1, err := textfile.ReadAll(content, MaxFileBytes)
	if err != nil {
		return nil, err
	}
	if text = textfile.NormalizeSpaces(text); strings.TrimSpace(text) == "" {
		return nil, errors.New("is empty")
	}
	b := newBuilder(fileName, bandwidth)
	if latin1 {
		b.notef("read the file as Latin-1, since it is not UTF-8")
	}
	var known []string
	for _, r := range readers {
		if r.signature.MatchString(text[:min(len(text), signatureBytes)]) {
			return &b.File, r.read(b, text)
		}
		known = append(known, r.name)
	}
	return nil, fmt.Errorf("not in a known topology format; convert it to one of %s", strings.Join(known, ", "))
}

func notOneGraph(graphs int) error {
	return fmt.Errorf("holds %s; a topology file needs exactly one", words.Count(graphs, "graph"))
}
