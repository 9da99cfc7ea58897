// Package trace reads and writes files of requests. It streams them,
// in memory that grows with neither their length nor their number of objects.
package trace

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"slices"
	"sync"
	"time"

	"github.com/cachenet/cachenet/internal/textfile"
	"github.com/cachenet/cachenet/traffic/trace/internal/format"
)

// Source is a file of requests.
type Source struct {
	Path    string
	Columns string // their names, in place of the file's header; or ""

	Format      string // or "" to detect it
	SkipDamaged bool   // a few lines that cannot be read are counted, and not an error
}

// Trace is a file that has been checked to its end, and what was found in it.
type Trace struct {
	Source
	SHA256 string
	Sample Sample // the objects that are replayed, and that the figures below are of

	Timed, Sized bool
	Layout       string   // how its columns are read
	Consumers    []string // the first thousand names, if it has any
	Notes        []string // what is doubtful, left out or sorted

	Requests     int
	Hashed       int // those for an object that is a name, not a number
	Zeros        int // those for the object 0, which is no rank
	Simultaneous int // those at the same time as the one before
	Busiest      int // the most in any one second

	Smallest, Largest int // sizes
	LargestLine       int
	Bytes             float64

	warmup int                   // the requests that the file itself sets apart as such
	starts map[int]time.Duration // of what follows so many requests, where a cut falls
	file   fs.FileInfo
	phases *Phases // if the file gives them
	sorted *sorted // nil if the file is in order

	described *sync.Map // Descriptions, by chunk size
}

// Cut divides a trace into a warm-up and a measurement, by numbers of requests.
// What follows them is left out.
type Cut struct{ Warmup, Requests int }

// Auto stands in a Cut for the file's own warm-up, or for all the other requests.
const Auto = -1

// Check reads the whole file. The cuts are those that Phases will be asked for.
func (s Source) Check(ctx context.Context, cuts []Cut) (*Trace, error) {
	info, err := os.Stat(s.Path)
	if err != nil {
		return nil, err
	}
	if !info.Mode().IsRegular() {
		return nil, fmt.Errorf("%s is not a regular file; a trace is read more than once, so save it as one", s.Path)
	}
	t, err := s.check(ctx, info, cuts, false)
	if errors.Is(err, errUnsorted) {
		return s.check(ctx, info, cuts, true)
	}
	return t, err
}

func (s Source) check(ctx context.Context, info fs.FileInfo, cuts []Cut, sort bool) (*Trace, error) {
	file, err := os.Open(s.Path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }() // nothing was written
	digest := sha256.New()
	r, err := s.open(io.TeeReader(file, digest))
	if err != nil {
		return nil, err
	}
	t := &Trace{Source: s, Timed: r.Timed, Sized: r.Sized, Layout: r.Description, file: info, phases: (*Phases)(r.Phases), described: new(sync.Map)}
	ownWarmup := t.phases != nil && t.phases.Measure > 0 && slices.ContainsFunc(cuts, func(c Cut) bool { return c.Warmup == Auto })
	if ownWarmup && !t.Timed {
		return nil, fmt.Errorf("%s ends its warm-up at a time, but its times are not read; set workload.warmup", s.Path)
	}
	read := r.Next
	if sort {
		if t.sorted, err = sortByTime(ctx, r); err != nil {
			return nil, textfile.InFile(s.Path, err)
		}
		read, t.Notes = t.sorted.requests(), []string{t.sorted.note()}
	}
	t.starts = map[int]time.Duration{}
	if err := t.collectStats(ctx, t.reader(read).next, cutsAt(cuts)); err != nil {
		return nil, err
	}
	t.SHA256, t.Notes = fmt.Sprintf("%x", digest.Sum(nil)), append(r.Notes(), t.Notes...)
	return t, nil
}

func (t *Trace) reader(read func() (format.Request, error)) *reader {
	return &reader{path: t.Path, read: read, phases: t.phases}
}

// Resolve replaces each Auto in one of Check's cuts. The caller must see that the
// result fits the trace.
func (t *Trace) Resolve(c Cut) Cut {
	if c.Warmup == Auto {
		c.Warmup = t.warmup
	}
	if c.Requests == Auto {
		c.Requests = t.Requests - c.Warmup
	}
	return c
}

// Span returns how long a timed trace lasts.
func (t *Trace) Span() time.Duration { return t.starts[t.Requests] }

// Phases returns the times of a resolved cut of a timed trace.
func (t *Trace) Phases(c Cut) Phases {
	return Phases{t.starts[c.Warmup], t.starts[c.Warmup+c.Requests]}
}

// Replay hands use a function that yields the records in turn, and then io.EOF.
// It fails if the file is no longer the one that was checked.
func (t *Trace) Replay(use func(next func() (Record, error)) error) error {
	file, err := os.Open(t.Path)
	if err != nil {
		return err
	}
	if t.unchanged(file) {
		err = t.replay(file, func(next func() (Record, error)) error { return use(t.Sample.filter(next)) })
	}
	if !t.unchanged(file) {
		err = fmt.Errorf("%s has changed since the experiment began", t.Path)
	}
	return errors.Join(err, file.Close())
}

func (t *Trace) replay(file io.Reader, use func(next func() (Record, error)) error) error {
	if t.sorted != nil {
		return use(t.reader(t.sorted.requests()).next)
	}
	r, err := t.open(file)
	if err != nil {
		return err
	}
	return use(t.reader(r.Next).next)
}

func (t *Trace) unchanged(file *os.File) bool {
	info, err := file.Stat()
	return err == nil && os.SameFile(info, t.file) && info.Size() == t.file.Size() && info.ModTime().Equal(t.file.ModTime())
}
