package interrupt

import (
	"context"
	"errors"
	"testing"
)

func TestWaitEndsBeforeTheWork(t *testing.T) {
	ctx, cancel := context.WithCancelCause(t.Context())
	cause := errors.New("enough")
	got, err := Wait(ctx, func() (int, error) {
		cancel(cause)
		<-t.Context().Done()
		return 1, nil
	})
	if got != 0 || !errors.Is(err, cause) {
		t.Errorf("got %d and %v", got, err)
	}
	if err := Do(ctx, func() error { panic("begun after the end") }); !errors.Is(err, cause) {
		t.Error(err)
	}
}
