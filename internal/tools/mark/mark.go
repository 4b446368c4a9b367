// Package mark runs programs against cases, and writes the marks for people,
// spreadsheets and build servers. Start at [Class].
package mark

import (
	"context"
	"math/big"
	"slices"
	"sync"

	"github.com/tarpit/tarpit/internal/base/cases"
	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/internal/judge"
	"github.com/tarpit/tarpit/internal/vm"
	"github.com/tarpit/tarpit/machine"
)

// DefaultMaxSteps is the usual limit on the steps of one case.
const DefaultMaxSteps = 100_000_000

// A Status sums up a Score.
type Status string

// The statuses. With the last three, no case was run.
const (
	Passed      Status = "passed"      // every case
	Failed      Status = "failed"      // at least one case
	Interrupted Status = "interrupted" // some cases were not run
	Invalid     Status = "invalid"     // the file is not a program
	Unsuited    Status = "unsuited"    // the cases or the options are for another machine
	Unreadable  Status = "unreadable"  // the file cannot be read
)

// A Score is how one program did.
type Score struct {
	Program string   `json:"program"` // its path, which is not yet safe to print
	Passed  int      `json:"passed"`
	Total   int      `json:"total"`
	Status  Status   `json:"status"`
	Steps   *big.Int `json:"steps"` // summed over the cases; one that did not end counts as the limit
	Size    int      `json:"size"`  // in instructions, words or cells
	Error   string   `json:"error,omitempty"`
	Failure *Failure `json:"failure,omitempty"` // the first

	passes    []bool         // for each case that was run
	explained map[int]string // the messages of the first few failures, by index
}

// maxExplained bounds what is kept of a program that fails case after case.
const maxExplained = 50

// A marker scores programs on some cases.
type marker struct {
	cases    []cases.Case
	maxSteps *big.Int
	threads  chan struct{} // holds a token for each case that is running
}

// blank returns a score with no case run.
func (m marker) blank(status Status) Score {
	return Score{Total: len(m.cases), Status: status, Steps: new(big.Int)}
}

// mark runs p on each case. If ctx ends, the score covers the cases before that.
func (m marker) mark(ctx context.Context, p vm.Program) Score {
	const batch = 128 // cases whose verdicts are held at once
	s := m.blank(Passed)
	s.Size = p.Len()
	for some := range slices.Chunk(m.cases, batch) {
		for _, v := range m.judgeAll(ctx, p, some) {
			if v == nil {
				s.Status = Interrupted
				return s
			}
			if v.Status == machine.Halted || v.Status == machine.Fault {
				s.Steps.Add(s.Steps, v.Steps)
			} else { // how soon a loop was proved says nothing about the program
				s.Steps.Add(s.Steps, m.maxSteps)
			}
			s.add(p, *v)
		}
	}
	return s
}

// judgeAll returns a verdict for each case, or nil where ctx ended first.
func (m marker) judgeAll(ctx context.Context, p vm.Program, some []cases.Case) []*judge.Verdict {
	verdicts := make([]*judge.Verdict, len(some))
	var running sync.WaitGroup
	for i := 0; i < len(some) && ctx.Err() == nil; i++ {
		m.threads <- struct{}{}
		running.Go(func() {
			v, err := judge.Run(ctx, p, some[i], m.maxSteps)
			if err == nil {
				verdicts[i] = &v
			}
			<-m.threads
		})
	}
	running.Wait()
	return verdicts
}

func (s *Score) add(p vm.Program, v judge.Verdict) {
	index := len(s.passes)
	s.passes = append(s.passes, v.Passed)
	if v.Passed {
		s.Passed++
		return
	}
	if len(s.explained) == maxExplained {
		return
	}
	failure := newFailure(p, index+1, v)
	if s.Failure == nil {
		s.Status = Failed
		s.Failure = failure
		s.explained = map[int]string{}
	}
	s.explained[index] = failure.Message
}

// remark says in one printable line why a score is not full.
func (s Score) remark() string {
	switch {
	case s.Status != Interrupted && s.Failure != nil:
		return s.Failure.Message
	case s.Status != Interrupted:
		return s.Error
	case len(s.passes) == 0:
		return "interrupted before its first case had ended"
	}
	remark := "interrupted after " + text.Count(len(s.passes), "case")
	if s.Failure != nil {
		remark += "; " + s.Failure.Message
	}
	return remark
}
