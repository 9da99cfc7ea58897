package lab

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"os/signal"
	"regexp"
	"slices"
	"strings"
	"syscall"

	"golang.org/x/sys/unix"

	"github.com/cachenet/cachenet/internal/unixsock"
	"github.com/cachenet/cachenet/node"
)

// job returns a shell, to be run in a node. It is the first process of a PID
// namespace, so all that it starts ends with it. Such a process ignores Ctrl-C,
// which is why the script must not be its last command.
func (l *lab) job(ctx context.Context, i int, environment []string, script string, args ...string) (*exec.Cmd, error) {
	l.visited.Store(true)
	cmd := exec.CommandContext(ctx, "/bin/sh", append([]string{"-c", script + "\nexit $?", "sh"}, args...)...)
	cmd.SysProcAttr = &syscall.SysProcAttr{Cloneflags: unix.CLONE_NEWPID, Pdeathsig: unix.SIGKILL}
	cmd.Env = append(slices.Clone(environment), "CACHENET_NAME="+l.id(i))

	// A host's applications use its router's socket.
	router := i
	if l.Configs[i].Router == nil && l.Commands[i] == "" {
		router = l.Ports[i][0].Peer
	}
	r, err := l.ask(router, node.Command{})
	if err == nil && r.AppSocket != 0 {
		socket := "unix://" + unixsock.Path(l.live.PID(router), r.AppSocket)
		cmd.Env = append(cmd.Env, "NDN_CLIENT_TRANSPORT="+socket, "NDNTS_UPLINK="+socket)
	}
	return cmd, err
}

// shellWord takes a file's name together with the < or > before it.
var shellWord = regexp.MustCompile(`"[^"]*"|'[^']*'|([<>]\s*)?[^\s;|&<>()"']+`)

// addresses replaces the bare names of a node's neighbours with their addresses.
// Names that are numbers stay, since they are more likely counts.
func (l *lab) addresses(i int, line string) string {
	return shellWord.ReplaceAllStringFunc(line, func(word string) string {
		for _, port := range l.Ports[i] {
			if link := l.Links[port.Link]; word == l.id(port.Peer) && strings.Trim(word, "0123456789.") != "" {
				side := slices.Index(link.Nodes[:], port.Peer)
				_, address := l.live.Address(port.Peer, link.Faces[side])
				return address.String()
			}
		}
		return word
	})
}

// shell runs a line in a node. One that ends in & goes on until the lab ends.
func (l *lab) shell(ctx context.Context, i int, line string, terminal *os.File) error {
	line, background := strings.CutSuffix(l.addresses(i, line), "&")
	if background || terminal != nil {
		ctx = l.life // at a terminal, Ctrl-C reaches the program by itself
	}
	cmd, err := l.job(ctx, i, os.Environ(), line)
	if err != nil {
		return err
	}
	cmd.Stdout, cmd.Stderr = os.Stdout, os.Stderr
	if background {
		cmd.SysProcAttr.Setsid = true
		l.jobs.Go(func() {
			if err := l.live.Enter(i, cmd.Run); err != nil && l.life.Err() == nil {
				fmt.Fprintf(os.Stderr, "%q at %q ended: %v\n", line, l.id(i), err)
			}
		})
		return nil
	}
	if terminal != nil {
		cmd.Stdin = terminal
		defer reclaim(terminal)
	}
	if err = l.live.Enter(i, cmd.Run); errors.As(err, new(*exec.ExitError)) {
		return fmt.Errorf("the command at %q ended with %w", l.id(i), err)
	}
	return err
}

// reclaim takes the terminal back from an interactive shell, which cannot name our
// process group from within its PID namespace.
func reclaim(terminal *os.File) {
	signal.Ignore(unix.SIGTTOU)
	_ = unix.IoctlSetPointerInt(int(terminal.Fd()), unix.TIOCSPGRP, unix.Getpgrp()) // it may not be ours to have
}
