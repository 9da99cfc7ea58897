// Package stdio is a node program's control channel, which it inherits as standard streams.
package stdio

import (
	"errors"
	"io"

	"golang.org/x/sys/unix"
)

// Open returns the control channel.
func Open() (io.ReadWriter, error) {
	switch {
	case is(0, unix.S_IFSOCK):
		return openEnd(0)
	case is(0, unix.S_IFIFO) && is(1, unix.S_IFIFO):
		commands, err := openEnd(0)
		replies, replyErr := openEnd(1)
		return pipes{commands, replies}, errors.Join(err, replyErr)
	}
	return nil, errors.New("standard input is no control channel; this program is started by cachenet")
}

type pipes struct {
	io.Reader
	io.Writer
}

func is(fd int, kind uint32) bool {
	var stat unix.Stat_t
	return unix.Fstat(fd, &stat) == nil && stat.Mode&unix.S_IFMT == kind
}
