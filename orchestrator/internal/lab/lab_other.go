//go:build !linux

package lab

import (
	"context"
	"errors"

	"github.com/cachenet/cachenet/orchestrator/internal/backend"
	"github.com/cachenet/cachenet/orchestrator/internal/plan"
)

var errNotLinux = errors.New("a live network needs Linux")

// Run says that this system has no live networks.
func Run(context.Context, backend.Network, *plan.Run, []int) error {
	return errNotLinux
}

// Exec says that this system has no live networks.
func Exec(string, string, []string) (int, error) { return 0, errNotLinux }
