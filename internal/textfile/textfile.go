// Package textfile reads users' files as they were saved: with any compression,
// encoding, line ends, separator and quoting. It is the one way in for
// topologies, traces and experiment files, and knows nothing of what they mean.
//
// A Scanner streams a file of any length; ReadAll returns a whole document.
package textfile

import (
	"errors"
	"fmt"
)

type lineError struct {
	line int
	error
}

func (e lineError) Unwrap() error { return e.error }

// AtLine marks an error with the number of the line that caused it, for InFile.
func AtLine(line int, err error) error { return lineError{line, err} }

// InFile starts an error with "path: ", or with "path:line: " after AtLine.
func InFile(path string, err error) error {
	if at, ok := errors.AsType[lineError](err); ok {
		return fmt.Errorf("%s:%d: %w", path, at.line, err)
	}
	return fmt.Errorf("%s: %w", path, err)
}
