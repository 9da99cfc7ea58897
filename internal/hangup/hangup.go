// Package hangup lets a program handle the loss of its terminal without undoing nohup.
package hangup

import (
	"os"
	"os/signal"
	"syscall"
)

// Catching a signal ends its being ignored, so this is read before anything is caught.
var ignored = signal.Ignored(syscall.SIGHUP)

// And returns the signals to catch: those given, and SIGHUP unless the program was
// started with it ignored. Give at least one: to os/signal, none means all.
func And(signals ...os.Signal) []os.Signal {
	if ignored {
		return signals
	}
	return append(signals, syscall.SIGHUP)
}
