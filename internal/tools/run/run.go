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

	// ForJSON says that Output, though it is no vm.JSONLine, collects what one will be given.
	ForJSON bool

	typed, packed bool // the program has types; its streams hold words
}

// An Outcome is a run that has ended.
type Outcome struct {
	machine.Result
	Process vm.Process
	MidLine bool // the last thing written was output, and no line end
}

// Run runs p until it ends, or ctx is cancelled. The error is that of a stream,
// or says why the input is not what a program with types takes.
func Run(ctx context.Context, p vm.Program, opts Options) (Outcome, error) {
	p, opts, err := withValues(ctx, p, opts)
	if err != nil {
		return Outcome{}, err
	}
	out := &output{to: opts.Output}
	var in io.Reader = &announcedInput{from: opts.Input, out: out, announce: opts.Waiting}
	var t *tracer
	if opts.Trace != nil {
		t = newTracer(ctx, in, out, opts)
		in = t
	}
	process, err := p.Start(vm.Setup{Input: bufio.NewReaderSize(in, 64<<10), Output: out})
	if err != nil {
		return Outcome{}, err
	}

	var result machine.Result
	if t != nil {
		result, err = t.run(process, opts.MaxSteps)
	} else {
		result, err = process.Run(ctx, machine.Limit{Steps: opts.MaxSteps})
	}
	if ctx.Err() != nil && errors.Is(err, ctx.Err()) {
		result.Status = machine.Interrupted
		err = nil
	}
	return Outcome{result, process, out.midLine}, err
}

// An announcedInput calls announce before its first read, unless something has been printed by then.
type announcedInput struct {
	from     io.Reader
	out      *output
	announce func() // or nil
}

func (in *announcedInput) Read(p []byte) (int, error) {
	if in.announce != nil && !in.out.used {
		in.announce()
	}
	in.announce = nil
	return in.from.Read(p)
}

// An output notes whether the program has printed, and whether it has left a line unfinished.
type output struct {
	to            io.Writer
	used, midLine bool
}

func (o *output) Write(p []byte) (int, error) {
	if len(p) > 0 {
		o.used = true
		o.midLine = p[len(p)-1] != '\n'
	}
	return o.to.Write(p)
}
