// Package await waits for a call that cannot be cancelled, such as a read from
// a terminal, but only until a context ends. The call itself then goes on in its
// goroutine, so it must not write to anything that the caller still uses.
package await

import "context"

// A Call is a function that is running, or has returned.
type Call[T any] struct {
	done  chan struct{}
	value T
	err   error
}

// Start calls f in a new goroutine.
func Start[T any](f func() (T, error)) *Call[T] {
	c := &Call[T]{done: make(chan struct{})}
	go func() {
		defer close(c.done)
		c.value, c.err = f()
	}()
	return c
}

// Wait reports whether the call returned before ctx ended. It may be called again.
func (c *Call[T]) Wait(ctx context.Context) bool {
	select {
	case <-c.done:
		return true
	case <-ctx.Done():
		return false
	}
}

// Result returns what the call returned, after Wait has reported true.
func (c *Call[T]) Result() (T, error) { return c.value, c.err }

// Do returns what f returns, or the error of ctx if that ends first.
func Do[T any](ctx context.Context, f func() (T, error)) (T, error) {
	c := Start(f)
	if !c.Wait(ctx) {
		var zero T
		return zero, ctx.Err()
	}
	return c.Result()
}
