// Package format reads and writes topology files. Each format is one file, which
// registers its reader, its writer or both.
//
// A reader gets decoded text, and adds nodes and links to a builder with their
// attributes as the file spells them. Names, units and checks are thus the same
// in every format.
//
// A reading needs evidence. Most formats have a signature. Plain tables have none,
// so guess.go judges them by their data, and asks the user where that is not enough.
package format

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/cachenet/cachenet/internal/textfile"
	"github.com/cachenet/cachenet/internal/words"
	"github.com/cachenet/cachenet/topo/internal/netlist"
)

// MaxFileBytes bounds a file, which is read into memory.
const MaxFileBytes = 1 << 30

// maxNesting keeps brackets within brackets from exhausting the stack.
const maxNesting = 100

// File is a network as its file has it, parallel links and all. Its Notes say
// what the reader assumed or ignored.
type File struct {
	netlist.Network
	Junction, External map[string]bool // the nodes that are marked so, by ID
	Radius             map[string]int  // Rocketfuel's hops from the ISP, by ID
	IgnoredSpeeds      int             // links whose Topology Zoo speed was left out
}

// Options are the user's choices of how to read a file.
type Options struct {
	Format    string // one of Readable
	Columns   string // of an edge list, between spaces
	Cells     string // the attribute that a matrix holds
	Bandwidth string
}

// The choices of format that name none.
const (
	Auto = "auto"
	// FirstRelease takes every plain table for an edge list and ignores lengths, so
	// that the result folders of that release keep their networks.
	FirstRelease = "first-release"
)

// The choices of which bandwidths to read.
const (
	BandwidthAuto   = "auto" // all but the Topology Zoo's link speeds
	BandwidthKeep   = "keep"
	BandwidthIgnore = "ignore"
)

// readFunc reads one format, from UTF-8 text whose lines end in "\n".
type readFunc func(b *builder, text string) error

// readers holds each format under the name that users give it.
var readers = map[string]readFunc{}

// signature is a sign of a format, which matches within the first signatureBytes of a file.
type signature struct {
	order   int // they are tried from the lowest, so a loose one needs a high number
	format  string
	pattern *regexp.Regexp
}

const signatureBytes = 64 << 10

var signatures []signature

func registerReader(order int, format, pattern string, read readFunc) {
	readers[format] = read
	signatures = append(signatures, signature{order, format, regexp.MustCompile(pattern)})
	slices.SortStableFunc(signatures, func(a, b signature) int { return a.order - b.order })
}

// Readable lists the choices of format, with the default first.
func Readable() []string {
	return slices.Concat([]string{Auto}, slices.Sorted(maps.Keys(readers)), []string{FirstRelease})
}

// Read tells the format by the content, not by the file's name. Its errors are
// for textfile.InFile.
func Read(content io.Reader, fileName string, o Options) (*File, error) {
	text, latin1, err := textfile.ReadAll(content, MaxFileBytes)
	if err != nil {
		return nil, err
	}
	if text = textfile.NormalizeSpaces(text); strings.TrimSpace(text) == "" {
		return nil, errors.New("is empty")
	}
	b := newBuilder(fileName, o)
	if latin1 {
		b.notef("read the file as Latin-1, since it is not UTF-8")
	}
	if read := readers[o.named()]; read != nil {
		err = read(b, text)
	} else {
		err = recognise(b, text)
	}
	if err != nil {
		return nil, err
	}
	b.noteLengths()
	b.noteUnknownKeys()
	b.noteSimilarNames()
	return &b.File, nil
}

// named returns the format that the options name or imply.
func (o Options) named() string {
	switch {
	case o.Format == Auto && o.Columns != "":
		return edgeList
	case o.Format == Auto && o.Cells != "":
		return matrix
	}
	return o.Format
}

// Check refuses options that no file could satisfy.
func (o Options) Check() error {
	switch format := o.named(); {
	case o.Columns != "" && format != edgeList && format != countedEdgeList:
		return fmt.Errorf("columns are for an edge list, not for format=%s", format)
	case o.Cells != "" && format != matrix:
		return errors.New("cells is for a matrix; name the values of an edge list with columns")
	case o.Cells != "" && !isLinkAttribute(o.Cells):
		return fmt.Errorf("cells: %q is not a value of a link, such as delay_ms, bandwidth_mbps or weight", o.Cells)
	case o.Columns != "":
		return checkColumns(strings.Fields(o.Columns))
	}
	return nil
}

// anyTable matches text that is not markup, and has two cells on some line.
var anyTable = regexp.MustCompile(`^\s*[^\s<\[\x00][^\x00]*?[ \t,;|]+[^\s\x00]`)

// recognise reads a file in the format whose signs it has.
func recognise(b *builder, text string) error {
	head, asReleased := text[:min(len(text), signatureBytes)], b.options.Format == FirstRelease
	for _, s := range signatures {
		if asReleased && slices.Contains([]string{"dot", "fnss", "ned"}, s.format) || !s.pattern.MatchString(head) {
			continue
		}
		if err := readers[s.format](b, text); err != nil {
			// An unsupported format may look like a supported one.
			return cmp.Or(refuseByName(head), err)
		}
		return nil
	}
	if asReleased {
		return readEdgeList(b, text)
	}
	if err := refuseByName(head); err != nil {
		return err
	}
	if !anyTable.MatchString(head) {
		return fmt.Errorf("not in a known topology format; it starts with %.60q. Convert it to one of %s",
			strings.SplitN(strings.TrimSpace(head), "\n", 2)[0], strings.Join(slices.Sorted(maps.Keys(readers)), ", "))
	}
	return guessTable(b, text)
}

func notOneGraph(graphs int) error {
	return fmt.Errorf("holds %s; a topology file needs exactly one", words.Count(graphs, "graph"))
}
