// Package reserve keeps Starlark from reserving 4 GiB of address space where `ulimit -v`
// makes that scarce. Starlark does so as it is initialized, to make small integers quicker,
// and has no switch for it. If it is refused, it logs a line and works without.
//
// Packages are initialized in the order of their import paths, as far as their imports
// allow. So this one comes first, as long as it imports nothing that Starlark does not.
package reserve

import (
	"io"
	"log"
	"syscall"
)

const (
	reservation = 4 << 30
	plenty      = 16 * reservation
)

// Done undoes the refusal. Call it from the init function of a package that imports Starlark.
var Done = refuse()

func refuse() (undo func()) {
	var limit syscall.Rlimit
	if syscall.Getrlimit(syscall.RLIMIT_AS, &limit) != nil || limit.Cur >= plenty {
		return func() {}
	}
	output := log.Writer()
	log.SetOutput(io.Discard)
	// A process may always move its soft limit below the hard one.
	_ = syscall.Setrlimit(syscall.RLIMIT_AS, &syscall.Rlimit{Cur: min(limit.Cur, reservation), Max: limit.Max})
	return func() {
		_ = syscall.Setrlimit(syscall.RLIMIT_AS, &limit)
		log.SetOutput(output)
	}
}
