// Package format reads the formats of request traces, one a file.
//
// A reading needs evidence. A known format is recognised by its own signs, and a
// header or the user's names for the columns are believed. Any other reading is a
// guess, which is checked against the file's first lines: a strong sign of a wrong
// one is an error that offers the possible readings, and a weak sign is a note.
package format

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"github.com/cachenet/cachenet/internal/spec"
	"github.com/cachenet/cachenet/internal/textfile"
)

// Options is what the user says about a file.
type Options struct {
	Path        string // for messages
	Format      string // or "" to detect it
	Columns     string
	SkipDamaged bool
}

// Request is one request of a file. What the file does not give is zero.
type Request struct {
	At       time.Duration // from whatever zero the file has
	Object   uint64
	Consumer string
	Size     int  // bytes
	Line     int  // or the number of a binary record
	Hashed   bool // the object is a name, not a number
}

// format is one way to write requests. It is either text or binary.
type format struct {
	name string

	isText   func(*head) bool // nil if it must be asked for by name
	openText func(*head) (*reading, error)
	named    bool // it takes Options.Columns

	binary func(start []byte) (_ records, recognised bool)
}

// FirstRelease is the format that reads a file as the first release did.
const FirstRelease = "first-release"

// formats is in the order of detection. Any text is a table in the end.
var formats = []format{
	{name: "oracleGeneral", binary: oracleGeneral},
	{name: "vscsi", binary: vscsi},
	{name: "json-lines", isText: isJSONLines, openText: openJSONLines, named: true},
	{name: "common-log", isText: isCommonLog, openText: openCommonLog},
	{name: "squid", isText: isSquid, openText: openSquid},
	{name: "twitter", isText: isTwitter, openText: openTwitter},
	{name: "movielens", isText: isMovieLens, openText: openMovieLens},
	{name: "webcachesim", isText: isWebcachesim, openText: openWebcachesim},
	{name: "table", isText: func(*head) bool { return true }, openText: openTable, named: true},
	{name: FirstRelease, openText: openFirstRelease, named: true},
}

// otherNames is what else people call the formats, as normalizeName leaves it.
var otherNames = map[string]string{
	"oraclegeneralbin": "oracleGeneral", "jsonl": "json-lines", "json": "json-lines", "ndjson": "json-lines",
	"clf": "common-log", "common": "common-log", "combined": "common-log", "combinedlog": "common-log", "apache": "common-log",
	"nginx": "common-log", "lrb": "webcachesim", "csv": "table", "tsv": "table", "txt": "table",
}

// ParseName returns the name of the format that a user means.
func ParseName(text string) (string, error) {
	var names []string
	for _, f := range formats {
		if normalizeName(text) == normalizeName(f.name) || otherNames[normalizeName(text)] == f.name {
			return f.name, nil
		}
		names = append(names, f.name)
	}
	return "", spec.Unknown(text, names)
}

// Open works out how to read a file. Its errors are for textfile.InFile.
func Open(file io.Reader, o Options) (*Reader, error) {
	candidates, err := o.candidates()
	if err != nil {
		return nil, err
	}
	in, err := textfile.Decompress(file)
	if err != nil {
		return nil, err
	}
	start, _ := in.Peek(in.Size()) // an error in peeking comes again in reading
	for _, f := range candidates {
		if f.binary == nil {
			continue
		}
		if records, recognised := f.binary(start); recognised || o.Format != "" {
			return records.open(in, o), nil
		}
	}
	return openText(in, o, candidates)
}

// candidates returns the formats that the options leave.
func (o *Options) candidates() (_ []format, err error) {
	if o.Format != "" {
		if o.Format, err = ParseName(o.Format); err != nil {
			return nil, fmt.Errorf("format: %w", err)
		}
	}
	left := slices.DeleteFunc(slices.Clone(formats), func(f format) bool {
		return o.Format != "" && f.name != o.Format || strings.TrimSpace(o.Columns) != "" && !f.named
	})
	if len(left) == 0 {
		return nil, fmt.Errorf("the format %s has its own columns; give either format or columns", o.Format)
	}
	return left, nil
}

func openText(in *bufio.Reader, o Options, candidates []format) (*Reader, error) {
	h, err := readHead(in, o)
	if err != nil {
		return nil, err
	}
	i := slices.IndexFunc(candidates, func(f format) bool { return o.Format != "" || f.isText != nil && f.isText(h) })
	r, err := candidates[i].openText(h)
	if err != nil {
		return nil, err
	}
	return &Reader{Layout: r.Layout, Phases: h.phases, options: o, unit: "line", read: h.requests(r), notes: r.notes}, nil
}

// ErrEmpty is the error for a file without requests.
var ErrEmpty = errors.New("the trace has no requests")
