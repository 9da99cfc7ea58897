// Package requestlog writes requests.csv.gz, which has a row for each measured request.
package requestlog

import (
	"bytes"
	"fmt"
	"io"
	"strconv"
	"time"

	"github.com/klauspost/compress/gzip"

	"github.com/cachenet/cachenet/internal/sheet"
	"github.com/cachenet/cachenet/internal/tally"
)

const header = "time_s,consumer,object,chunk,served_by,outcome,hops,latency_ms\n"

var outcomes = [...]string{
	tally.Failed: "failed", tally.CacheHit: "cache_hit", tally.OriginHit: "origin_hit",
	tally.Aggregated: "aggregated", tally.Unclassified: "unclassified",
}

// Writer streams a request log. After an error it writes nothing more.
type Writer struct {
	out   *gzip.Writer
	names [][]byte // as cells, by 1 + the node's index
	text  []byte   // rows that are yet to be compressed
	rows  int64
	err   error
}

// NewWriter starts a log of a network whose nodes have the given names.
func NewWriter(out io.Writer, names []string) *Writer {
	w := &Writer{names: make([][]byte, 1, 1+len(names)), text: []byte(header)}
	w.out, _ = gzip.NewWriterLevel(out, gzip.BestSpeed) // the level is valid
	for _, name := range names {
		w.names = append(w.names, bytes.TrimSuffix(sheet.Encode([][]any{{name}}), []byte("\n")))
	}
	return w
}

// Add writes a request of the consumer with the given index.
func (w *Writer) Add(consumer int, r tally.Request) error {
	if int(r.Outcome) >= len(outcomes) || uint(r.Server) >= uint(len(w.names)) {
		w.err = fmt.Errorf("a request has the outcome %d and the server %d, of which one does not exist", r.Outcome, r.Server)
	}
	if w.err != nil {
		return w.err
	}
	b := append(appendTime(w.text, r.Due, time.Second), ',')
	b = append(append(b, w.names[1+consumer]...), ',')
	b = append(strconv.AppendUint(b, r.Object, 10), ',')
	b = append(strconv.AppendInt(b, int64(r.Chunk), 10), ',')
	b = append(append(b, w.names[r.Server]...), ',')
	if b = append(append(b, outcomes[r.Outcome]...), ','); r.Outcome == tally.Failed {
		b = append(b, ',')
	} else {
		b = append(strconv.AppendInt(b, int64(r.Hops), 10), ',')
		b = appendTime(b, r.Latency, time.Millisecond)
	}
	b = append(b, '\n')
	w.text = b
	if w.rows++; len(w.text) >= 32<<10 {
		w.flush()
	}
	return w.err
}

// appendTime appends a time exactly, in a unit that is a power of ten nanoseconds.
func appendTime(b []byte, d, unit time.Duration) []byte {
	if d < 0 {
		b, d = append(b, '-'), -d
	}
	if b = strconv.AppendInt(b, int64(d/unit), 10); d%unit == 0 {
		return b
	}
	point := len(b)
	b = strconv.AppendInt(b, int64(unit+d%unit), 10) // a 1, and then the fraction with its leading zeros
	b[point] = '.'
	return bytes.TrimRight(b, "0")
}

func (w *Writer) flush() {
	if w.err == nil {
		_, w.err = w.out.Write(w.text)
	}
	w.text = w.text[:0]
}

// Close ends the log, and returns the number of its rows.
func (w *Writer) Close() (rows int64, err error) {
	if w.flush(); w.err == nil {
		w.err = w.out.Close()
	}
	return w.rows, w.err
}
