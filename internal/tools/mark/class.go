package mark

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"iter"
	"math/big"
	"os"
	"runtime"
	"strings"
	"sync"

	"github.com/tarpit/tarpit/internal/base/cases"
	"github.com/tarpit/tarpit/internal/base/report"
	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/internal/judge"
	"github.com/tarpit/tarpit/internal/vm"
	"github.com/tarpit/tarpit/machine"
)

// A parsed program takes many times the memory of its source. So a submission
// may have maxSource bytes, and those of more than largeSource are marked one at a time.
const maxSource, largeSource = 16 << 20, 1 << 20

// A Class is files to be marked against the same cases.
type Class struct {
	Machines vm.Finder
	Files    []string
	Cases    *cases.File
	Options  vm.Options
	MaxSteps *big.Int // for each case
	Threads  int      // 0 takes all cores

	// Read returns the content of one of Files. It is called from several goroutines.
	Read func(ctx context.Context, path string) ([]byte, error)
}

// Mark yields a score for each file, in their order, with the parser's messages
// about the file as they should be shown. The scores do not depend on the number
// of threads. Once ctx ends, those that are not complete have the status Interrupted.
func (c Class) Mark(ctx context.Context) iter.Seq2[Score, string] {
	type marked struct {
		score    Score
		messages string
	}
	return func(yield func(Score, string) bool) {
		threads := cmp.Or(c.Threads, runtime.GOMAXPROCS(0))
		r := classMarker{Class: c, marker: marker{c.Cases.Cases, c.MaxSteps, make(chan struct{}, threads)}}
		results := make([]chan marked, len(c.Files))
		for i := range results {
			results[i] = make(chan marked, 1)
		}
		ctx, cancel := context.WithCancel(ctx)
		var workers sync.WaitGroup
		defer workers.Wait()
		defer cancel()
		todo := make(chan int, len(c.Files))
		for i := range c.Files {
			todo <- i
		}
		close(todo)
		for range min(threads+1, len(c.Files)) { // one more, so that a slow program holds up no other
			workers.Go(func() {
				for i := range todo {
					var messages strings.Builder
					score := r.markFile(ctx, c.Files[i], &messages)
					score.Program = c.Files[i]
					results[i] <- marked{score, messages.String()}
				}
			})
		}
		for _, result := range results {
			m := <-result
			if !yield(m.score, m.messages) {
				return
			}
		}
	}
}

// A classMarker holds what the goroutines of one call of Mark share.
type classMarker struct {
	Class
	marker
	large sync.Mutex // held while a large source is marked
}

func (r *classMarker) markFile(ctx context.Context, path string, messages *strings.Builder) Score {
	if ctx.Err() != nil {
		return r.blank(Interrupted)
	}
	var src []byte
	info, err := os.Stat(path)
	tooLarge := err == nil && info.Size() > maxSource
	if !tooLarge {
		src, err = r.Read(ctx, path)
	}
	switch {
	case ctx.Err() != nil:
		return r.blank(Interrupted)
	case tooLarge, len(src) > maxSource, errors.Is(err, text.ErrTooLarge):
		return r.refuse(Invalid, fmt.Sprintf("the file is larger than the limit of %d MiB for a submission", maxSource>>20))
	case err != nil:
		return r.refuse(Unreadable, report.Message(err))
	case len(src) > largeSource:
		r.large.Lock()
		defer r.large.Unlock()
	}
	return r.markSource(ctx, path, src, messages)
}

func (r *classMarker) markSource(ctx context.Context, path string, src []byte, messages *strings.Builder) Score {
	p, err := r.load(path, src)
	if found, ok := errors.AsType[machine.Diagnostics](err); ok {
		report.Diagnostics(messages, path, src, found)
		return r.refuse(Invalid, withLine(text.FirstError(found)))
	}
	if err != nil {
		return r.refuse(Unsuited, err.Error())
	}
	if found, ok := errors.AsType[machine.Diagnostics](judge.CheckCases(p.Machine(), r.Cases)); ok {
		return r.refuse(Unsuited, found[0].Message)
	}
	report.Diagnostics(messages, path, src, p.Warnings())
	return r.mark(ctx, p)
}

// load lets the cases decide the machine of a file whose name and content do not.
func (r *classMarker) load(path string, src []byte) (vm.Program, error) {
	m, err := r.Machines.Find(path, src, r.Options)
	if err != nil {
		suited := r.Machines.ForCases(r.Cases.Kind)
		if len(suited) != 1 || r.Machines.ByExtension(path) != nil {
			return nil, err
		}
		m = suited[0]
	}
	opts := r.Options
	opts.Machine = m.Info().Name
	return r.Machines.Load(path, src, opts)
}

func (r *classMarker) refuse(status Status, why string) Score {
	s := r.blank(status)
	s.Error = text.Printable(why)
	return s
}

func withLine(d machine.Diagnostic) string {
	if d.Line == 0 {
		return d.Message
	}
	return fmt.Sprintf("line %d: %s", d.Line, d.Message)
}
