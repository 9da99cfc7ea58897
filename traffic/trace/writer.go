package trace

import (
	"encoding/csv"
	"fmt"
	"io"
	"strconv"
	"strings"
	"time"

	"github.com/cachenet/cachenet/traffic/trace/internal/format"
)

// Phases is when a trace's measurement starts and ends. A written trace opens with
// them, in a comment, so that its replay keeps the very same clock.
type Phases struct{ Measure, End time.Duration }

// Writer writes a trace as CSV.
type Writer struct {
	out     *csv.Writer
	columns int
}

// NewWriter starts a trace with times, objects, consumers and perhaps sizes.
func NewWriter(w io.Writer, p Phases, sized bool) (*Writer, error) {
	header := []string{"time", "object", "consumer", "size"}
	if !sized {
		header = header[:3]
	}
	_, err := fmt.Fprintf(w, "%smeasure=%s end=%s\n%s\n", format.PhasesPrefix, seconds(p.Measure), seconds(p.End), strings.Join(header, ","))
	return &Writer{csv.NewWriter(w), len(header)}, err
}

// Write adds a record, which must be no earlier than the last.
func (w *Writer) Write(r Record) error {
	if format.IsFormula(r.Consumer) {
		r.Consumer = "'" + r.Consumer
	}
	return w.out.Write([]string{seconds(r.At), strconv.FormatUint(r.Object, 10), r.Consumer, strconv.Itoa(r.Size)}[:w.columns])
}

// Flush ends the trace.
func (w *Writer) Flush() error {
	w.out.Flush()
	return w.out.Error()
}

func seconds(d time.Duration) string { return fmt.Sprintf("%d.%09d", d/time.Second, d%time.Second) }
