package reustmann

import (
	"context"
	"errors"
	"fmt"
	"io"
)

// An input takes bytes from a reader one at a time, and never reads ahead.
type input struct {
	from    io.Reader
	ended   bool
	waiting chan reading // a read that outlived a cancelled run
}

type reading struct {
	b   byte
	err error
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
		in.waiting = make(chan reading, 1)
		go func(from io.Reader, to chan<- reading) { to <- readByte(from) }(in.from, in.waiting)
	}
	var got reading
	if in.waiting == nil {
		got = readByte(in.from)
	} else {
		select {
		case got = <-in.waiting:
			in.waiting = nil
		case <-ctx.Done():
			return 0, false, ctx.Err()
		}
	}
	if in.ended = errors.Is(got.err, io.EOF); got.err != nil && !in.ended {
		return 0, false, fmt.Errorf("reading the program's input: %w", got.err)
	}
	return got.b, !in.ended, nil
}

func readByte(from io.Reader) reading {
	if r, ok := from.(io.ByteReader); ok {
		b, err := r.ReadByte()
		return reading{b, err}
	}
	var one [1]byte
	_, err := io.ReadFull(from, one[:])
	return reading{one[0], err}
}
