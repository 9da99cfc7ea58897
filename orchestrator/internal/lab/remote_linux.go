package lab

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net"
	"os"
	"os/exec"

	"golang.org/x/sys/unix"

	"github.com/cachenet/cachenet/internal/unixsock"
)

// A lab is found by an abstract socket, which vanishes with it. Anyone can connect
// to such a socket, so all it tells is where the lab's private one is, which only the
// owner can open. Over that go three descriptors and then JSON: a request, any
// number of signals, and back the outcome.

type request struct {
	Node, Dir         string
	Args, Environment []string
}

type outcome struct {
	Status int
	Error  string
	Usage  bool // the error is the caller's
}

func rendezvousAddress(name string) string {
	return fmt.Sprintf("@cachenet/%d/%.80s", os.Geteuid(), name)
}

// serve lets Exec reach the lab, and returns the name by which it does.
func (l *lab) serve() (name string, err error) {
	name = l.Settings.Name
	rendezvous, err := net.Listen("unix", rendezvousAddress(name))
	for n := 2; errors.Is(err, unix.EADDRINUSE); n++ {
		name = fmt.Sprintf("%.70s-%d", l.Settings.Name, n)
		rendezvous, err = net.Listen("unix", rendezvousAddress(name))
	}
	if err != nil {
		return "", err
	}
	context.AfterFunc(l.life, func() { _ = rendezvous.Close() })
	file, descriptor, err := unixsock.Listen()
	if err != nil {
		return "", err
	}
	door, err := net.FileListener(file)
	if err = errors.Join(err, file.Close()); err != nil {
		return "", err
	}
	context.AfterFunc(l.life, func() { _ = door.Close() })
	l.accept(rendezvous, func(c *net.UnixConn) { fmt.Fprintln(c, descriptor) })
	l.accept(door, func(c *net.UnixConn) {
		var o outcome
		var err error
		if o.Status, err = l.runFor(c); err != nil {
			o.Error, o.Usage = err.Error(), errors.As(err, new(UsageError))
		}
		_ = json.NewEncoder(c).Encode(o) // the caller may have gone
	})
	return name, nil
}

func (l *lab) accept(listener net.Listener, handle func(*net.UnixConn)) {
	l.jobs.Go(func() {
		for c, err := listener.Accept(); err == nil; c, err = listener.Accept() {
			l.jobs.Go(func() {
				stop := context.AfterFunc(l.life, func() { _ = c.(*net.UnixConn).CloseRead() })
				handle(c.(*net.UnixConn))
				stop()
				_ = c.Close()
			})
		}
	})
}

// runFor runs a caller's command, until it ends or the caller does.
func (l *lab) runFor(c *net.UnixConn) (status int, err error) {
	files, err := receiveFiles(c)
	for _, f := range files {
		defer func() { _ = f.Close() }()
	}
	var r request
	messages := json.NewDecoder(c)
	if err != nil || len(files) != 3 || messages.Decode(&r) != nil {
		return 0, errors.New("the lab did not understand the request")
	}
	i, err := l.Graph.Find(r.Node)
	if err != nil {
		return 0, UsageError{err}
	}
	ctx, cancel := context.WithCancel(l.life)
	defer cancel()
	cmd, err := l.job(ctx, i, r.Environment, `"$@"`, r.Args...)
	if err != nil {
		return 0, err
	}
	cmd.Dir, cmd.Stdin, cmd.Stdout, cmd.Stderr, cmd.SysProcAttr.Setsid = r.Dir, files[0], files[1], files[2], true
	err = l.live.Enter(i, func() error {
		if err := cmd.Start(); err != nil {
			return err
		}
		go func() {
			defer cancel()
			for s := unix.Signal(0); messages.Decode(&s) == nil && ctx.Err() == nil; {
				_ = unix.Kill(-cmd.Process.Pid, s) // it may just have ended
			}
		}()
		return cmd.Wait()
	})
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		const killed = 128 + int(unix.SIGKILL)
		if !exit.Exited() {
			return killed, nil
		}
		return exit.ExitCode(), nil
	}
	return 0, err
}

func receiveFiles(c *net.UnixConn) (files []*os.File, err error) {
	control := make([]byte, unix.CmsgSpace(3*4))
	_, size, _, _, err := c.ReadMsgUnix(make([]byte, 1), control)
	if err != nil {
		return nil, err
	}
	messages, err := unix.ParseSocketControlMessage(control[:size])
	if err != nil || len(messages) == 0 {
		return nil, err
	}
	fds, err := unix.ParseUnixRights(&messages[0])
	for _, fd := range fds {
		files = append(files, os.NewFile(uintptr(fd), "caller"))
	}
	return files, err
}
