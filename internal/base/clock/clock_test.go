package clock

import (
	"context"
	"testing"
	"time"
)

func TestWithTimeout(t *testing.T) {
	parent, cancel := context.WithCancel(t.Context())
	ctx := WithTimeout(parent, time.Hour)
	if err := ctx.Err(); err != nil {
		t.Errorf("before its time: %v", err)
	}
	if err := WithTimeout(ctx, 0).Err(); err != context.DeadlineExceeded {
		t.Errorf("after its time: %v", err)
	}
	cancel()
	if err := ctx.Err(); err != context.Canceled {
		t.Errorf("after its parent: %v", err)
	}
}
