// Package interrupt lets Ctrl-C end the wait for a computation that takes no context, such
// as a search of a graph, or the set-up of a user's strategy.
package interrupt

import "context"

// Wait returns the result of work or, as soon as the context ends, its cause. The work then
// goes on unseen until it or the program ends. So it must make nothing that has to be taken
// down, and change nothing that the caller reads after an error.
func Wait[T any](ctx context.Context, work func() (T, error)) (result T, _ error) {
	if err := context.Cause(ctx); err != nil {
		return result, err
	}
	var value T
	done := make(chan error, 1)
	go func() {
		var err error
		value, err = work()
		done <- err
	}()
	select {
	case err := <-done:
		return value, err
	case <-ctx.Done():
		return result, context.Cause(ctx)
	}
}

// Do is Wait for work without a result.
func Do(ctx context.Context, work func() error) error {
	_, err := Wait(ctx, func() (struct{}, error) { return struct{}{}, work() })
	return err
}
