package cli

import (
	"bytes"
	"context"
	"errors"
	"io"
	"os"
	"os/signal"
	"sync"
	"syscall"
	"time"

	"golang.org/x/term"

	"github.com/cachenet/cachenet/internal/hangup"
)

// outliveReaders keeps the program going when its terminal or the reader of its pipe is
// gone. The signals are caught, since child processes would inherit their being ignored.
func outliveReaders() { signal.Notify(make(chan os.Signal, 1), hangup.And(syscall.SIGPIPE)...) }

// isClosedPipe reports whether an error says only that standard output has lost its reader.
func isClosedPipe(err error) bool {
	var failed *os.PathError
	return errors.As(err, &failed) && failed.Path == os.Stdout.Name() && errors.Is(failed, syscall.EPIPE)
}

// output is standard output and standard error for a command that must not wait for
// them: a pager or a stopped terminal would hold up an emulation, and change its result.
// Writes return at once, and reach the two streams in the order in which they were made.
type output struct {
	stdout, stderr io.Writer
	toTerminal     bool // of standard output

	mu      sync.Mutex
	queue   []message
	bytes   int           // in the queue
	err     error         // the first of standard output
	drained chan struct{} // closed while the queue is empty
}

type message struct {
	to   *os.File
	text []byte
}

func newOutput() *output {
	o := &output{toTerminal: term.IsTerminal(syscall.Stdout), drained: make(chan struct{})}
	close(o.drained)
	o.stdout, o.stderr = stream{o, os.Stdout}, stream{o, os.Stderr}
	return o
}

type stream struct {
	*output
	to *os.File
}

func (s stream) Write(text []byte) (int, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.queue, s.bytes = append(s.queue, message{s.to, bytes.Clone(text)}), s.bytes+len(text)
	if len(s.queue) == 1 {
		s.drained = make(chan struct{})
		go s.drain()
	}
	return len(text), nil
}

// drain writes until the queue is empty. A message stays in it while it is written.
func (o *output) drain() {
	o.mu.Lock()
	defer o.mu.Unlock()
	for ; len(o.queue) > 0; o.queue = o.queue[1:] {
		m := o.queue[0]
		o.mu.Unlock()
		_, err := m.to.Write(m.text)
		o.mu.Lock()
		if o.bytes -= len(m.text); o.err == nil && m.to == os.Stdout && !o.toTerminal && !isClosedPipe(err) {
			o.err = err
		}
	}
	close(o.drained)
}

// backlog returns the bytes that wait for a reader.
func (o *output) backlog() int {
	o.mu.Lock()
	defer o.mu.Unlock()
	return o.bytes
}

// flush waits until all is written, but not for long once the context has ended. A reader
// that has left is no error; a full disk is.
func (o *output) flush(ctx context.Context) error {
	o.mu.Lock()
	drained := o.drained
	o.mu.Unlock()
	select {
	case <-drained:
	case <-ctx.Done():
		select {
		case <-drained:
		case <-time.After(time.Second / 2):
		}
	}
	o.mu.Lock()
	defer o.mu.Unlock()
	return o.err
}
