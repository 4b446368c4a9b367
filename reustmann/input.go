package reustmann

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/tarpit/tarpit/internal/base/await"
)

// An input takes bytes from a reader one at a time, and never reads ahead.
type input struct {
	from    io.Reader
	ended   bool
	waiting *await.Call[byte] // a read that outlived a cancelled run
}

// mayBlock reports whether the next byte might have to be waited for.
func (in *input) mayBlock() bool {
	if in.ended || in.waiting != nil {
		return !in.ended
	}
	switch r := in.from.(type) {
	case interface{ Buffered() int }:
		return r.Buffered() == 0
	case nil, interface{ Len() int }:
		return false
	}
	return true
}

// next returns the next byte, or false once the input has ended. If ctx is
// cancelled during a wait, the byte that comes later is kept for the next call.
func (in *input) next(ctx context.Context) (byte, bool, error) {
	if in.ended || in.from == nil {
		return 0, false, nil
	}
	if in.waiting == nil && ctx.Done() != nil && in.mayBlock() {
		from := in.from
		in.waiting = await.Start(func() (byte, error) { return readByte(from) })
	}
	var b byte
	var err error
	switch {
	case in.waiting == nil:
		b, err = readByte(in.from)
	case in.waiting.Wait(ctx):
		b, err = in.waiting.Result()
		in.waiting = nil
	default:
		return 0, false, ctx.Err()
	}
	in.ended = errors.Is(err, io.EOF)
	if err != nil && !in.ended {
		return 0, false, fmt.Errorf("reading the program's input: %w", err)
	}
	return b, !in.ended, nil
}

func readByte(from io.Reader) (byte, error) {
	if r, ok := from.(io.ByteReader); ok {
		return r.ReadByte()
	}
	var one [1]byte
	_, err := io.ReadFull(from, one[:])
	return one[0], err
}
