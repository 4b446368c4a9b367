// Package eval is the stream behind `tarpit eval`: Reustmann programs come in,
// one a line, and their scores go out in the same order, one JSON object a line.
//
// Each thread in turn takes a batch of the lines that have arrived, scores
// them, and hands the answers to a writer that keeps the order. There is no
// thread for reading or writing, whose wake-ups would cost more than a batch takes.
package eval

import (
	"cmp"
	"context"
	"io"
	"runtime"
	"sync"
	"time"

	"github.com/tarpit/tarpit/internal/base/cases"
	"github.com/tarpit/tarpit/reustmann"
)

// Options say how programs are read, run and reported.
type Options struct {
	reustmann.EvalOptions
	Hex     bool // each line is hex
	Raw     bool // a byte-order mark and a CR before the line end belong to the program
	Outputs bool // report each run too
	Details bool // with Outputs, say whether each run passed, and which typed values it wrote
	Lists   bool // a line that starts with [ is a list of words

	// Warn, if not nil, is told of a line that may not be what was meant. Raw turns that off.
	Warn func(line int, message string)

	Encoding cases.Encoding // for typed cases; its width replaces that of the rank
}

// batchTime is how long a batch should take: long enough that locks cost
// nothing, and short enough that threads finish together.
const batchTime = 200 * time.Microsecond

// Stream answers each line of in on out, until in ends, out fails or ctx is
// cancelled. It holds back no answer while it waits for input. Its memory does
// not grow with the number of lines.
func Stream(ctx context.Context, in io.Reader, out io.Writer, examples []cases.Case, opts Options) error {
	threads := opts.Threads
	if threads <= 0 {
		threads = runtime.GOMAXPROCS(0)
	}
	opts.Rank.Width = cmp.Or(opts.Encoding.Width, opts.Rank.Width)
	newEvaluator := evaluatorsFor(examples, opts)
	scorers := make([]*scorer, threads)
	for i := range scorers {
		var err error
		if scorers[i], err = newScorer(newEvaluator, opts); err != nil {
			return err
		}
	}

	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	r := newReader(in, scorers[0].longestLine(), opts.Raw)
	if !opts.Raw {
		r.doubts.warn = opts.Warn
	}
	w := newWriter(out, 16*threads)
	var running sync.WaitGroup
	for _, s := range scorers {
		running.Go(func() {
			if err := work(ctx, r, w, s); err != nil {
				stop(err)
			}
		})
	}
	done := make(chan struct{})
	go func() {
		running.Wait()
		close(done)
	}()

	var err error
	select {
	case <-done:
		err = context.Cause(ctx)
		if err == nil {
			err = r.failure()
			r.doubts.finish()
		}
	case <-ctx.Done(): // a thread may be waiting for input, which nothing can cut short
		err = context.Cause(ctx)
	}
	return cmp.Or(err, w.close())
}

// work is the loop of one thread.
func work(ctx context.Context, r *reader, w *writer, s *scorer) error {
	var b batch
	answers := make([]byte, 0, flushSize)
	size := 1 // of the next batch, in bytes; adjusted so that it takes about batchTime
	for r.take(&b, size) {
		start := time.Now()
		answers = answers[:0]
		for line := range b.all {
			var err error
			if answers, err = s.answer(ctx, answers, line); err != nil {
				return err
			}
			if len(answers) > flushSize {
				if err := w.writeEarly(b.number, answers); err != nil {
					return err
				}
				answers = answers[:0]
			}
		}
		took := max(time.Since(start), batchTime/2)
		size = int(int64(len(b.lines)) * int64(batchTime) / int64(took))
		var err error
		if answers, err = w.put(b.number, answers, b.last); err != nil {
			return err
		}
	}
	return nil
}
