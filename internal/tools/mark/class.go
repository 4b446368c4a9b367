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
	"github.com/tarpit/tarpit/internal/tools/mark/handin"
	"github.com/tarpit/tarpit/internal/tools/mark/like"
	"github.com/tarpit/tarpit/internal/vm"
)

// A parsed program takes many times the memory of its source. So a submission
// may have maxSource bytes, and those of more than largeSource are marked one at a time.
const maxSource, largeSource = 16 << 20, 1 << 20

// A Class is files, or else students, to be marked against the same cases.
type Class struct {
	Machines vm.Finder
	Files    []string
	Students []handin.Student // see ReadStudents
	Cases    *cases.File
	Options  vm.Options
	MaxSteps *big.Int // for each case
	Threads  int      // 0 takes all cores

	Like     *like.Suite // see AddCasesLike
	Detailed bool        // keep a Detail in each score

	// Patient gives every case all of MaxSteps. Without it, in a class of Students or with Like, a
	// program gets far fewer once it has run to the limit in one case with no proof that it is endless.
	Patient bool

	// Read returns the content of one of Files. It is called from several goroutines.
	Read func(ctx context.Context, path string) ([]byte, error)
}

// AddCasesLike puts the cases that a solution gave after any others.
func (c *Class) AddCasesLike(suite *like.Suite) {
	if c.Cases == nil {
		c.Cases = &cases.File{Kind: cases.Registers}
	}
	for _, made := range suite.Cases {
		c.Cases.Cases = append(c.Cases.Cases, made.Case)
	}
	c.Like = suite
}

// Len returns the number of scores that Mark yields.
func (c Class) Len() int { return len(c.Files) + len(c.Students) }

// Mark yields a score for each file or student, in their order, with the parser's messages
// about the file as they should be shown. The scores do not depend on the number
// of threads. Once ctx ends, those that are not complete have the status Interrupted.
func (c Class) Mark(ctx context.Context) iter.Seq2[Score, string] {
	type marked struct {
		score    Score
		messages string
	}
	return func(yield func(Score, string) bool) {
		r := c.newMarker()
		results := make([]chan marked, c.Len())
		for i := range results {
			results[i] = make(chan marked, 1)
		}
		ctx, cancel := context.WithCancel(ctx)
		var workers sync.WaitGroup
		defer workers.Wait()
		defer cancel()
		todo := make(chan int, c.Len())
		for i := range c.Len() {
			todo <- i
		}
		close(todo)
		for range min(cap(r.threads)+1, c.Len()) { // one more, so that a slow program holds up no other
			workers.Go(func() {
				for i := range todo {
					var messages strings.Builder
					score := r.markAt(ctx, i, &messages)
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
	large  sync.Mutex // held while a large source is marked
	scores sync.Map   // for each distinct program, a function that returns its score
}

func (c Class) newMarker() *classMarker {
	threads := make(chan struct{}, cmp.Or(c.Threads, runtime.GOMAXPROCS(0)))
	return &classMarker{Class: c, marker: marker{c.Cases.Cases, c.MaxSteps, threads, c.Like, !c.Patient, c.Detailed}}
}

func (r *classMarker) markAt(ctx context.Context, i int, messages *strings.Builder) Score {
	if i >= len(r.Files) {
		return r.markStudent(ctx, r.Students[i-len(r.Files)], messages)
	}
	score := r.markFile(ctx, r.Files[i], messages)
	score.Program = r.Files[i]
	return score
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
	return r.markSource(ctx, source{path, src, 1, r.Options}, messages)
}

func (r *classMarker) refuse(status Status, why string) Score {
	s := r.blank(status)
	s.Error = text.Printable(why)
	return s
}
