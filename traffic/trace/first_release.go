package trace

import (
	"context"
	"errors"
	"io"
	"os"

	"github.com/cachenet/cachenet/traffic/trace/internal/format"
)

// FirstRelease is the Format that reads a file as the first release did, even where
// that was wrong.
const FirstRelease = format.FirstRelease

// ReadingChanged reports whether the first release could read the file, and found
// other requests in it than this version does.
func (s Source) ReadingChanged(ctx context.Context) bool {
	var readers [2]*format.Reader
	for i, name := range []string{FirstRelease, ""} {
		// A pipe would block, and Check says what is wrong with it.
		if info, err := os.Stat(s.Path); err != nil || !info.Mode().IsRegular() {
			return false
		}
		file, err := os.Open(s.Path)
		if err != nil {
			return false
		}
		defer func() { _ = file.Close() }() // nothing was written
		s.Format = name
		if readers[i], err = s.open(file); err != nil {
			return name != FirstRelease
		}
	}
	then, now := &reader{read: readers[0].Next}, &reader{read: readers[1].Next}
	if readers[0].Timed != readers[1].Timed || readers[0].Sized != readers[1].Sized {
		return true
	}
	for ctx.Err() == nil {
		was, errThen := then.next()
		is, errNow := now.next()
		switch {
		case errThen != nil:
			return errors.Is(errThen, io.EOF) && !errors.Is(errNow, io.EOF)
		case errNow != nil || was != is:
			return true
		}
	}
	return false
}
