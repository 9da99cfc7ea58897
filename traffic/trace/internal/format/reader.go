package format

import (
	"errors"
	"fmt"
	"io"

	"github.com/cachenet/cachenet/internal/textfile"
	"github.com/cachenet/cachenet/internal/words"
)

// Layout is what a file says of each request.
type Layout struct {
	Timed, Sized bool
	Description  string
}

// Reader yields a file's requests, in the file's order.
type Reader struct {
	Layout
	Phases *Phases // if the file gives them

	options Options
	unit    string // what Request.Line counts
	// read gives Request.Line with an error too.
	read  func() (Request, error)
	notes func() []string // or nil

	requests, leftOut, damaged int
	whyLeftOut                 leftOut
	firstDamage                error
	firstDamaged               int
}

// leftOut is the error for a sound line that is no request for a cache, such as a
// write. It completes "5 lines are left out: ".
type leftOut string

func (l leftOut) Error() string { return string(l) }

// damage is an error in one line, after which reading can go on.
type damage struct{ error }

// Next returns io.EOF after the last request. Other errors are for textfile.InFile.
func (r *Reader) Next() (Request, error) {
	for {
		request, err := r.read()
		if err == nil {
			r.requests++
			return request, nil
		}
		if why, ok := errors.AsType[leftOut](err); ok {
			r.leftOut, r.whyLeftOut = r.leftOut+1, why
			continue
		}
		switch _, skippable := errors.AsType[damage](err); {
		case errors.Is(err, io.EOF):
			return Request{}, r.end()
		case !skippable:
			return Request{}, err
		case !r.options.SkipDamaged:
			o := r.options
			o.SkipDamaged = true
			return Request{}, textfile.AtLine(request.Line, fmt.Errorf("%w. If only a few %ss are damaged, skip them with %s", err, r.unit, o.flag()))
		case r.damaged == 0:
			r.firstDamage, r.firstDamaged = err, request.Line
		}
		r.damaged++
	}
}

// end refuses to skip more than a few lines: the reading itself would be in doubt.
func (r *Reader) end() error {
	const few, share = 10, 0.05
	sound := r.requests + r.leftOut
	switch all := sound + r.damaged; {
	case r.damaged > sound || r.damaged > max(few, int(share*float64(all))):
		return textfile.AtLine(r.firstDamaged, fmt.Errorf("%w. %d of %s are damaged, too many to skip; check the format and the columns",
			r.firstDamage, r.damaged, words.Count(all, r.unit)))
	case r.requests == 0 && r.leftOut > 0:
		return fmt.Errorf("%w, since every %s is left out: %w", ErrEmpty, r.unit, r.whyLeftOut)
	case r.requests == 0:
		return ErrEmpty
	}
	return io.EOF
}

// Notes says what was doubtful or left out. It is complete after io.EOF.
func (r *Reader) Notes() (notes []string) {
	if r.notes != nil {
		notes = r.notes()
	}
	if r.leftOut > 0 {
		notes = append(notes, fmt.Sprintf("left out %s: %s", words.Count(r.leftOut, r.unit), r.whyLeftOut))
	}
	if r.damaged > 0 {
		notes = append(notes, fmt.Sprintf("skipped %s; the first is %s %d: %v", words.Count(r.damaged, "damaged "+r.unit), r.unit, r.firstDamaged, r.firstDamage))
	}
	return notes
}
