package orchestrator

import (
	"context"

	"github.com/cachenet/cachenet/orchestrator/internal/docker"
	"github.com/cachenet/cachenet/orchestrator/internal/machine"
	"github.com/cachenet/cachenet/orchestrator/internal/namespaces"
)

// Rootless lets a program emulate without root. If that needs a user namespace
// and the host allows one, it runs the program again in it, with the same
// arguments, and returns true: the caller should then exit with the status.
func Rootless() (status int, ran bool) { return namespaces.Rootless() }

// GuardMemory returns a context that ends, with a cause for the user, just before this process
// would run out of memory. It also lowers the garbage collector's limit.
func GuardMemory(ctx context.Context) (_ context.Context, stop func()) {
	ctx, cancel := context.WithCancelCause(ctx)
	go machine.Guard(ctx, cancel)
	return ctx, func() { cancel(nil) }
}

// Finding is one thing that Examine learns of the host.
type Finding = namespaces.Finding

// Examine finds out, by trying, what this host can emulate.
func Examine(ctx context.Context) []Finding { return namespaces.Examine(ctx) }

// ExamineDocker returns the version of this host's Docker engine, or what keeps
// the docker backend from working.
func ExamineDocker(ctx context.Context) (version string, err error) { return docker.Examine(ctx) }

// Clean removes the containers of runs whose orchestrator is gone, and counts them.
func Clean(ctx context.Context) (removed int, err error) { return docker.Clean(ctx) }
