package await

import (
	"context"
	"errors"
	"testing"
)

func TestAResultOutlivesACancelledWait(t *testing.T) {
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	values := make(chan int)
	defer close(values)
	read := func() (int, error) { return <-values, nil }

	call := Start(read)
	if call.Wait(cancelled) {
		t.Fatal("the call returned with nothing to read")
	}
	values <- 7
	if !call.Wait(t.Context()) {
		t.Fatal("the call did not return")
	}
	if got, err := call.Result(); got != 7 || err != nil {
		t.Errorf("got %d, %v", got, err)
	}
	if _, err := Do(cancelled, read); !errors.Is(err, context.Canceled) {
		t.Errorf("Do gave %v", err)
	}
}
