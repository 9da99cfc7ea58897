//go:build !linux

package namespaces

import (
	"context"
	"errors"

	"github.com/cachenet/cachenet/orchestrator/internal/backend"
	"github.com/cachenet/cachenet/orchestrator/internal/plan"
)

var errNotLinux = errors.New("network namespaces need Linux; use --backend sim")

// Fits finds no limits on this system.
func Fits(*plan.Network, bool) error { return nil }

// Ready implements backend.Backend.
func (Backend) Ready() error { return errNotLinux }

// Build implements backend.Backend.
func (Backend) Build(context.Context, *plan.Network, float64) (backend.Network, error) {
	return nil, errNotLinux
}

// Rootless does nothing on this system.
func Rootless() (status int, ran bool) { return 0, false }

// Examine says that this system cannot emulate.
func Examine(context.Context) []Finding {
	return []Finding{{Topic: "namespaces", Problem: true, Text: errNotLinux.Error()}}
}
