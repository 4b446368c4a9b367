package eval

import (
	"context"
	"encoding/hex"
	"fmt"
	"strconv"
	"strings"

	"github.com/tarpit/tarpit/internal/base/cases"
	"github.com/tarpit/tarpit/machine"
	"github.com/tarpit/tarpit/reustmann"
)

// An evaluator runs programs on cases of bytes, or of whole words.
type evaluator interface {
	Score(ctx context.Context, words []uint32) (reustmann.Score, error)

	// appendRuns appends a program's score and each of its runs, and leaves the JSON object open.
	appendRuns(ctx context.Context, to []byte, words []uint32) ([]byte, error)
}

// evaluatorsFor returns a function that makes an evaluator for one thread.
func evaluatorsFor(examples []cases.Case, opts Options) func() (evaluator, error) {
	if opts.Encoding.Types.IsZero() {
		all := make([]reustmann.Case, len(examples))
		for i, c := range examples {
			all[i] = reustmann.Case{Input: c.Input, Output: c.Output}
		}
		return func() (evaluator, error) {
			e, err := reustmann.NewEvaluator(all, opts.EvalOptions)
			return byteEvaluator{e, opts.Details}, err
		}
	}
	all := make([]reustmann.WordCase, len(examples))
	for i, c := range examples {
		all[i].Input, all[i].Output = opts.Encoding.Cut(c.Words)
	}
	return func() (evaluator, error) {
		e, err := reustmann.NewWordEvaluator(all, opts.EvalOptions)
		return wordEvaluator{e, opts.Details, opts.Encoding}, err
	}
}

type byteEvaluator struct {
	*reustmann.Evaluator
	details bool
}

func (e byteEvaluator) appendRuns(ctx context.Context, to []byte, words []uint32) ([]byte, error) {
	outcomes, err := e.Outcomes(ctx, words)
	if err != nil {
		return nil, err
	}
	var score reustmann.Score
	for _, o := range outcomes {
		addRun(&score, o.Status, o.Passed, o.Steps, len(o.Output))
	}
	to = append(appendScore(to, score), `,"runs":[`...)
	for i, o := range outcomes {
		to = append(beginRun(to, i, o.Status, o.Steps), `,"output_hex":"`...)
		to = append(hex.AppendEncode(to, o.Output), '"')
		if e.details {
			to = strconv.AppendBool(append(to, `,"passed":`...), o.Passed)
		}
		to = append(to, '}')
	}
	return append(to, ']'), nil
}

type wordEvaluator struct {
	*reustmann.WordEvaluator
	details  bool
	encoding cases.Encoding
}

func (e wordEvaluator) appendRuns(ctx context.Context, to []byte, words []uint32) ([]byte, error) {
	outcomes, err := e.Outcomes(ctx, words)
	if err != nil {
		return nil, err
	}
	var score reustmann.Score
	for _, o := range outcomes {
		addRun(&score, o.Status, o.Passed, o.Steps, len(o.Output))
	}
	to = append(appendScore(to, score), `,"runs":[`...)
	for i, o := range outcomes {
		to = append(beginRun(to, i, o.Status, o.Steps), `,"output_words":`...)
		to = cases.AppendNumbers(to, o.Output)
		if e.details {
			to = strconv.AppendBool(append(to, `,"passed":`...), o.Passed)
			to = fmt.Appendf(to, `,"values":[%s]`, strings.Join(e.encoding.WrittenValues(o.Output), ","))
		}
		to = append(to, '}')
	}
	return append(to, ']'), nil
}

func addRun(score *reustmann.Score, status machine.Status, passed bool, steps uint64, written int) {
	if passed {
		score.Passed++
	}
	if status == machine.Halted {
		score.Halted++
	}
	score.Steps += steps
	score.OutputBytes += uint64(written)
}

// beginRun appends the start of the run with an index, up to its output.
func beginRun(to []byte, index int, status machine.Status, steps uint64) []byte {
	if index > 0 {
		to = append(to, ',')
	}
	to = append(append(to, `{"status":"`...), status...)
	return strconv.AppendUint(append(to, `","steps":`...), steps, 10)
}
