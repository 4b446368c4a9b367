// Package mark runs programs against cases, and writes the marks for people,
// spreadsheets and build servers. Start at [Class].
package mark

import (
	"cmp"
	"context"
	"math/big"
	"slices"
	"strings"
	"sync"

	"github.com/tarpit/tarpit/internal/base/cases"
	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/internal/judge"
	"github.com/tarpit/tarpit/internal/tools/mark/like"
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
	Student   string `json:"student,omitempty"` // the name, with the ID if another has it too: not yet safe to print
	Name      string `json:"-"`                 // with no ID
	StudentID string `json:"student_id,omitempty"`
	Late      bool   `json:"late,omitempty"`

	Program string   `json:"program"` // its path, which is not yet safe to print
	Passed  int      `json:"passed"`
	Total   int      `json:"total"`
	Status  Status   `json:"status"`
	Steps   *big.Int `json:"steps"` // summed over the cases; one that did not end counts as the limit
	Size    int      `json:"size"`  // in instructions, words or cells
	Error   string   `json:"error,omitempty"`
	Failure *Failure `json:"failure,omitempty"` // the first, or with Class.Like the smallest
	Notes   []string `json:"notes,omitempty"`   // what was guessed or left aside: not yet safe to print
	Detail  Detail   `json:"-"`

	mistyped    bool // the Error is the parser's
	fingerprint fingerprint
	cases       []cases.Case   // as the program took them, which its types may decide
	passes      []bool         // for each case that was run
	explained   map[int]string // the messages of the first few failures, by index
}

// CasesOr returns the cases that the program was marked on. They are those of
// the class, unless the program's own types had the file read in another way.
func (s Score) CasesOr(ofClass []cases.Case) []cases.Case {
	if s.cases == nil {
		return ofClass
	}
	return s.cases
}

// A Detail is what feedback needs beyond the marks. It is empty unless Class.Detailed is set.
type Detail struct {
	Source      []byte
	Options     vm.Options          // with the machine, if that is known
	Diagnostics machine.Diagnostics // about the source
	Program     vm.Program          // nil if the source is none
	Results     []Result            // of the first maxDetailed cases
}

// A Result is one case and how it went, in printable words.
type Result struct {
	Given, Wanted string
	Reason        string // why it was failed, or ""
}

// maxDetailed is the most cases in a Detail.
const maxDetailed = 1000

// maxExplained bounds what is kept of a program that fails case after case.
const maxExplained = 50

// A marker scores programs on some cases.
type marker struct {
	cases    []cases.Case
	maxSteps *big.Int
	threads  chan struct{} // holds a token for each case that is running

	like      *like.Suite // gave the last of the cases, or is nil
	impatient bool
	detailed  bool
}

// firstMade returns the index of the first case that a solution gave.
func (m marker) firstMade() int {
	if m.like == nil {
		return len(m.cases)
	}
	return len(m.cases) - len(m.like.Cases)
}

// blank returns a score with no case run.
func (m marker) blank(status Status) Score {
	return Score{Total: len(m.cases), Status: status, Steps: new(big.Int), cases: m.cases}
}

// mark runs p on its cases, several at once. If ctx ends, the score covers the cases before that.
func (m marker) mark(ctx context.Context, p vm.Program) Score {
	const batch = 128 // cases whose verdicts are held at once
	s := m.blank(Passed)
	s.Size = p.Len()
	runner := judge.NewRunner(p)
	for some := range slices.Chunk(m.cases, batch) {
		for _, v := range m.judgeAll(ctx, runner, some) {
			if v == nil {
				s.Status = Interrupted
				return s
			}
			m.add(&s, p, outcome{Verdict: *v})
		}
	}
	return s
}

// markInTurn is mark for when the limit of a case depends on the case, or on how those before it went.
func (m marker) markInTurn(ctx context.Context, p vm.Program) Score {
	m.threads <- struct{}{}
	defer func() { <-m.threads }()
	s := m.blank(Passed)
	s.Size = p.Len()
	runner := patience{marker: m, runner: judge.NewRunner(p), longest: new(big.Int)}
	foundSmallest := false
	for i := range m.cases {
		o, err := runner.judge(ctx, i)
		if err != nil {
			s.Status = Interrupted
			break
		}
		m.add(&s, p, o)
		if i >= m.firstMade() && !o.Passed && !o.undecided && !foundSmallest {
			foundSmallest = true
			s.Failure = smallestFailure(p, i+1, m.like.Smallest(ctx, p, o.Verdict))
		}
	}
	s.Notes = runner.notes()
	return s
}

// judgeAll returns a verdict for each case, or nil where ctx ended first.
func (m marker) judgeAll(ctx context.Context, runner *judge.Runner, some []cases.Case) []*judge.Verdict {
	verdicts := make([]*judge.Verdict, len(some))
	var running sync.WaitGroup
	for i := 0; i < len(some) && ctx.Err() == nil; i++ {
		m.threads <- struct{}{}
		running.Go(func() {
			v, err := runner.Run(ctx, some[i], m.maxSteps)
			if err == nil {
				verdicts[i] = &v
			}
			<-m.threads
		})
	}
	running.Wait()
	return verdicts
}

// add puts the outcome of the next case into a score.
func (m marker) add(s *Score, p vm.Program, o outcome) {
	switch {
	case o.large:
	case o.Status == machine.Halted || o.Status == machine.Fault:
		s.Steps.Add(s.Steps, o.Steps)
	default: // how soon a loop was proved says nothing about the program
		s.Steps.Add(s.Steps, m.maxSteps)
	}
	index := len(s.passes)
	s.passes = append(s.passes, o.Passed)
	if m.detailed && index < maxDetailed {
		s.Detail.Results = append(s.Detail.Results, Result{o.Given().String(), o.Wanted().String(), o.explain()})
	}
	if o.Passed {
		s.Passed++
		return
	}
	if len(s.explained) == maxExplained {
		return
	}
	failure := newFailure(p, index+1, o)
	if s.Failure == nil {
		s.Status = Failed
		s.Failure = failure
		s.explained = map[int]string{}
	}
	s.explained[index] = failure.Message
}

// title returns whose score it is, not yet safe to print.
func (s Score) title() string { return cmp.Or(s.Student, s.Program) }

// byStudent reports whether some scores are those of students, and not of files.
func byStudent(scores []Score) bool { return len(scores) > 0 && scores[0].Student != "" }

// notes returns the notes in one printable line.
func (s Score) notes() string { return text.Printable(strings.Join(s.Notes, ". ")) }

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
