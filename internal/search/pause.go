package search

import "context"

type pauseKey struct{}

// WithPause returns a context under which a search calls pause between runs of programs, many times in a generation.
// On one thread that is on the goroutine of Run, so a caller that cannot pre-empt, as in WebAssembly, may block there.
func WithPause(ctx context.Context, pause func()) context.Context {
	return context.WithValue(ctx, pauseKey{}, pause)
}

func pauseOf(ctx context.Context) func() {
	if pause, ok := ctx.Value(pauseKey{}).(func()); ok {
		return pause
	}
	return func() {}
}
