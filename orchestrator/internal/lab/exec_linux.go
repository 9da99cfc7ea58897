package lab

import (
	"encoding/json"
	"errors"
	"fmt"
	"net"
	"os"
	"os/signal"

	"golang.org/x/sys/unix"

	"github.com/cachenet/cachenet/internal/unixsock"
)

// Exec runs a command in a node of a lab of this user's, with this process's
// standard streams, folder and environment, and returns its exit status.
func Exec(lab, node string, args []string) (int, error) {
	c, err := dial(lab)
	if err != nil {
		return 0, UsageError{fmt.Errorf("no lab of yours named %q is up; one that runs under sudo needs sudo here too", lab)}
	}
	defer func() { _ = c.Close() }()
	dir, err := os.Getwd()
	if err == nil {
		_, _, err = c.WriteMsgUnix([]byte{0}, unix.UnixRights(0, 1, 2), nil)
	}
	messages := json.NewEncoder(c)
	if err = errors.Join(err, messages.Encode(request{node, dir, args, os.Environ()})); err != nil {
		return 0, err
	}
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt, unix.SIGTERM)
	defer close(signals)
	defer signal.Stop(signals)
	go func() {
		for s := range signals {
			_ = messages.Encode(s) // the outcome tells of a broken connection
		}
	}()
	var o outcome
	if err := json.NewDecoder(c).Decode(&o); err != nil {
		return 0, fmt.Errorf("the lab went down: %w", err)
	}
	switch {
	case o.Usage:
		return 0, UsageError{errors.New(o.Error)}
	case o.Error != "":
		return 0, errors.New(o.Error)
	}
	return o.Status, nil
}

// dial connects to a lab, having made sure that its rendezvous socket is this user's.
func dial(lab string) (*net.UnixConn, error) {
	rendezvous, err := net.DialUnix("unix", nil, &net.UnixAddr{Name: rendezvousAddress(lab)})
	if err != nil {
		return nil, err
	}
	defer func() { _ = rendezvous.Close() }()
	raw, err := rendezvous.SyscallConn()
	if err != nil {
		return nil, err
	}
	var peer *unix.Ucred
	var peerErr error
	err = raw.Control(func(fd uintptr) { peer, peerErr = unix.GetsockoptUcred(int(fd), unix.SOL_SOCKET, unix.SO_PEERCRED) })
	if err != nil || peerErr != nil || int(peer.Uid) != os.Geteuid() {
		return nil, os.ErrPermission
	}
	var descriptor int
	if _, err := fmt.Fscan(rendezvous, &descriptor); err != nil {
		return nil, err
	}
	return net.DialUnix("unix", nil, &net.UnixAddr{Name: unixsock.Path(int(peer.Pid), descriptor)})
}
