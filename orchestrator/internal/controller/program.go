package controller

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"strings"
	"sync"
	"syscall"
	"time"
)

// wrapper runs the command beside a watchdog, which kills their process group once the pipe
// on descriptor 3 closes. That happens however cachenet ends, even by kill -9.
const wrapper = `(read -r _ <&3; kill -KILL 0) </dev/null >/dev/null 2>&1 & exec /bin/sh -c "$1" 3<&-`

// program is a running command.
type program struct {
	cmd      *exec.Cmd
	timeout  time.Duration
	input    *os.File
	lifeline *os.File
	lines    chan []byte   // of its output; closed at its end
	readErr  error         // why, if not that
	ended    chan struct{} // the process has
	killed   chan struct{}
	kill     func()

	logged  chan struct{} // its standard error has closed
	lastLog []string
}

var errSilent = errors.New("no answer")

func start(command, dir string, timeout time.Duration, longestLine int, show func(string)) (p *program, err error) {
	var read, write [4]*os.File // the pipes of descriptors 0 to 3
	for i := range read {
		if read[i], write[i], err = os.Pipe(); err != nil {
			closeAll(append(read[:], write[:]...)...)
			return nil, err
		}
	}
	defer closeAll(read[0], write[1], write[2], read[3])
	cmd := exec.Command("/bin/sh", "-c", wrapper, "sh", command)
	cmd.Dir, cmd.Stdin, cmd.Stdout, cmd.Stderr, cmd.ExtraFiles = dir, read[0], write[1], write[2], read[3:]
	// Python holds back what it prints to a pipe, which would look like a hang.
	cmd.Env, cmd.SysProcAttr = append(os.Environ(), "PYTHONUNBUFFERED=1"), &syscall.SysProcAttr{Setpgid: true}
	asCallingUser(cmd)
	if err := startUnprivileged(cmd); err != nil {
		closeAll(write[0], read[1], read[2], write[3])
		return nil, err
	}
	p = &program{
		cmd: cmd, timeout: timeout, input: write[0], lifeline: write[3],
		lines: make(chan []byte), ended: make(chan struct{}), killed: make(chan struct{}), logged: make(chan struct{}),
	}
	p.kill = sync.OnceFunc(func() {
		close(p.killed)
		_ = syscall.Kill(-cmd.Process.Pid, syscall.SIGKILL) // the watchdog keeps the group, and so its number
		closeAll(p.lifeline, p.input, read[1])
		<-p.ended
		// A daemon that has left the group may hold standard error open.
		_ = read[2].SetReadDeadline(time.Now().Add(time.Second))
		<-p.logged
		closeAll(read[2])
	})
	go func() {
		_ = cmd.Wait() // ProcessState says how it ended
		close(p.ended)
	}()
	go p.readLines(read[1], longestLine)
	go p.readLog(read[2], show)
	return p, nil
}

func closeAll(files ...*os.File) {
	for _, f := range files {
		_ = f.Close() // it fails only if the file is nil or closed
	}
}

func (p *program) readLines(output io.Reader, longest int) {
	defer close(p.lines)
	in := bufio.NewScanner(output)
	for in.Buffer(nil, longest); in.Scan(); {
		if line := bytes.TrimSpace(in.Bytes()); len(line) > 0 {
			select {
			case p.lines <- bytes.Clone(line):
			case <-p.killed:
				return
			}
		}
	}
	p.readErr = in.Err()
}

func (p *program) readLog(log io.Reader, show func(string)) {
	const kept, longest = 15, 500
	defer close(p.logged)
	for in := bufio.NewReaderSize(log, longest); ; {
		line, _, err := in.ReadLine()
		if err != nil {
			return
		}
		show(string(line))
		p.lastLog = append(p.lastLog[max(len(p.lastLog)-kept+1, 0):], string(line))
	}
}

// ask writes to the program, and returns its next line.
func (p *program) ask(ctx context.Context, text []byte) ([]byte, error) {
	if err := p.input.SetWriteDeadline(time.Now().Add(p.timeout)); err != nil {
		return nil, err
	}
	written := make(chan error, 1)
	go func() {
		_, err := p.input.Write(text)
		written <- err
	}()
	line, err := p.next(ctx)
	if line != nil {
		select {
		case err = <-written:
		case <-ctx.Done():
			err = context.Cause(ctx)
		}
	}
	switch {
	case errors.Is(err, errSilent) || errors.Is(err, os.ErrDeadlineExceeded):
		return nil, fmt.Errorf("hangs: it has not read its input and answered in %v; flush each answer, or raise its parameter timeout", p.timeout)
	case errors.Is(err, bufio.ErrTooLong):
		return nil, errors.New("answered with a line that is far longer than all the caches could need")
	case line == nil && err == nil:
		return nil, p.death()
	case errors.Is(err, syscall.EPIPE):
		return line, nil // what it said before it ended is judged first
	}
	return line, err
}

// next returns the program's next line, or nil once its output has ended.
func (p *program) next(ctx context.Context) ([]byte, error) {
	limit := time.After(p.timeout)
	for ended := p.ended; ; {
		select {
		case line, open := <-p.lines:
			if !open {
				return nil, p.readErr
			}
			return line, nil
		case <-ended: // a process that it started may keep its output open
			ended, limit = nil, time.After(time.Second)
		case <-limit:
			if ended == nil {
				return nil, nil
			}
			return nil, errSilent
		case <-ctx.Done():
			return nil, context.Cause(ctx)
		}
	}
}

func (p *program) death() error {
	select {
	case <-p.ended:
		return fmt.Errorf("ended before the run did (%v)", p.cmd.ProcessState)
	case <-time.After(time.Second):
		return errors.New("closed its output before the run ended")
	}
}

// finish ends the program's input and waits for it, and returns any line that it still writes.
func (p *program) finish(ctx context.Context) ([]byte, error) {
	closeAll(p.input)
	if line, err := p.next(ctx); line != nil || err != nil {
		return line, err
	}
	select {
	case <-p.ended:
		return nil, nil
	case <-time.After(p.timeout):
		return nil, errSilent
	case <-ctx.Done():
		return nil, context.Cause(ctx)
	}
}

// explain ends the program, and adds its last output to what it did wrong.
func (p *program) explain(err error) error {
	p.kill()
	if len(p.lastLog) == 0 {
		return fmt.Errorf("the controller %w; it printed nothing to standard error", err)
	}
	return fmt.Errorf("the controller %w; its last output:\n  %s", err, strings.Join(p.lastLog, "\n  "))
}
