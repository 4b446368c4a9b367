// Package run runs one program on real streams: input that may have to be
// waited for, output that streams, and if wanted a trace of each step.
package run

import (
	"bufio"
	"context"
	"errors"
	"io"
	"math/big"

	"github.com/tarpit/tarpit/internal/vm"
	"github.com/tarpit/tarpit/machine"
)

// Options set up a run.
type Options struct {
	Input    io.Reader
	Output   io.Writer
	MaxSteps *big.Int // or nil

	// Trace, if not nil, gets a line for each step. Set Shared if it goes to the
	// same place as Output, so that the two keep to their own lines and their order.
	Trace  io.Writer
	Shared bool

	// Waiting, if not nil, is called when the program first wants input, unless it has printed something by then.
	Waiting func()
}

// An Outcome is a run that has ended.
type Outcome struct {
	machine.Result
	Process vm.Process
	MidLine bool // the last thing written was output, and no line end
}

// Run runs p until it ends, or ctx is cancelled. The error is that of a stream.
func Run(ctx context.Context, p vm.Program, opts Options) (Outcome, error) {
	out := &output{to: opts.Output}
	in := &input{ctx: ctx, from: opts.Input, before: func() error {
		if opts.Waiting != nil && !out.used {
			opts.Waiting()
		}
		opts.Waiting = nil
		return nil
	}}
	process, err := p.Start(vm.Setup{Input: bufio.NewReaderSize(in, 64<<10), Output: out})
	if err != nil {
		return Outcome{}, err
	}

	var result machine.Result
	if opts.Trace != nil {
		result, err = trace(ctx, process, in, out, opts)
	} else {
		result, err = process.Run(ctx, machine.Limit{Steps: opts.MaxSteps})
	}
	if ctx.Err() != nil && errors.Is(err, ctx.Err()) {
		result.Status, err = machine.Interrupted, nil
	}
	return Outcome{result, process, out.midLine}, err
}

// An input is a reader whose wait ends when its context does.
type input struct {
	ctx    context.Context
	from   io.Reader
	before func() error // called before each wait
	ended  bool
}

func (in *input) Read(p []byte) (int, error) {
	if err := errors.Join(in.ctx.Err(), in.before()); err != nil {
		return 0, err
	}
	type reading struct {
		n   int
		err error
	}
	// A read that is given up may still fill its buffer, so it cannot have p.
	buffer, done := make([]byte, len(p)), make(chan reading, 1)
	go func() {
		n, err := in.from.Read(buffer)
		done <- reading{n, err}
	}()
	select {
	case got := <-done:
		in.ended = got.n == 0 && got.err == io.EOF
		return copy(p, buffer[:got.n]), got.err
	case <-in.ctx.Done():
		return 0, in.ctx.Err()
	}
}

// An output notes how what the program has printed ends.
type output struct {
	to            io.Writer
	used, midLine bool
}

func (o *output) Write(p []byte) (int, error) {
	if len(p) > 0 {
		o.used, o.midLine = true, p[len(p)-1] != '\n'
	}
	return o.to.Write(p)
}
