package run

import (
	"bytes"
	"context"
	"fmt"
	"io"

	"github.com/tarpit/tarpit/internal/base/await"
	"github.com/tarpit/tarpit/internal/base/cases"
	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/internal/vm"
)

// withValues reads the input of a program with types ahead of the run, so that a mistake in it
// is reported whether or not the program gets that far. It returns what to run in its place.
func withValues(ctx context.Context, p vm.Program, opts Options) (vm.Program, Options, error) {
	e, typed := vm.EncodingOf(p)
	if !typed {
		return p, opts, nil
	}
	var src []byte
	// A program that takes nothing does not wait for a stream to end.
	_, atHand := opts.Input.(interface{ Len() int })
	if opts.Input != nil && (atHand || len(e.Types.Inputs()) > 0) {
		if opts.Waiting != nil {
			opts.Waiting()
		}
		from := opts.Input
		var err error
		src, err = await.Do(ctx, func() ([]byte, error) { return readValues(from, e.Scanner(), atHand) })
		if err != nil {
			return nil, opts, fmt.Errorf("reading the program's input: %w", err)
		}
	}
	words, err := e.ReadInput(src)
	if err != nil {
		return nil, opts, err
	}
	if _, wantsWords := opts.Output.(*vm.JSONLine); wantsWords || opts.ForJSON {
		p = p.(vm.HasTypes).Packed()
		src = cases.Pack(words)
		opts.packed = true
	}
	opts.Input = bytes.NewReader(src)
	opts.Waiting = nil
	opts.typed = true
	return p, opts, nil
}

// readValues reads to the end, or unless whole is set, until a line ends with every value there.
func readValues(from io.Reader, s cases.Scanner, whole bool) ([]byte, error) {
	var src []byte
	buffer := make([]byte, 64<<10)
	for {
		n, err := from.Read(buffer)
		src = append(src, buffer[:n]...)
		for _, b := range buffer[:n] {
			s.Feed(b)
		}
		switch {
		case len(src) > text.MaxFile:
			return nil, text.ErrTooLarge
		case err == io.EOF, s.Err() != nil, !whole && s.Complete() && bytes.HasSuffix(src, []byte("\n")):
			return src, nil
		case err != nil:
			return nil, err
		}
	}
}
