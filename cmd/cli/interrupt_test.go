package cli

import (
	"context"
	"errors"
	"os"
	"syscall"
	"testing"
)

func TestAnotherSignalEndsTheReport(t *testing.T) {
	err := untilNextSignal(func() error {
		if err := syscall.Kill(os.Getpid(), syscall.SIGINT); err != nil {
			return err
		}
		<-t.Context().Done()
		return nil
	})
	if !errors.Is(err, context.Canceled) {
		t.Error(err)
	}
}
