package cli

import (
	"context"
	"maps"

	"github.com/tarpit/tarpit/internal/base/cases"
	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/internal/search"
	"github.com/tarpit/tarpit/internal/vm"
)

// testCases are those of --test-cases.
type testCases struct {
	source   file
	cases    []cases.Case
	maxSteps uint64 // of --max-steps, or 0
}

// A testResult is how a program did on them.
type testResult struct {
	search.Tally
	source file
}

// loadTestCases reads them as the training cases were read, or returns nil if there are none.
func (a *app) loadTestCases(ctx context.Context, f *evolveFlags, p search.Problem) (*testCases, error) {
	if f.testCases == "" {
		return nil, nil
	}
	opts, err := a.options(ctx, f.machine)
	if err != nil {
		return nil, err
	}
	m, err := a.machines.Lookup(p.Machine)
	if err != nil {
		return nil, err
	}
	texts := map[string]string{}
	maps.Copy(texts, opts.Texts)
	texts[vm.TypesOption] = p.Types.String()
	opts.Texts = texts
	parsed, source, err := a.readCases(ctx, f.testCases, m, opts)
	if err != nil {
		return nil, err
	}
	if parsed.Types != p.Types {
		err = text.Errorf(parsed.Cases[0].At, "these cases have the types %v, but the training cases have none", parsed.Types)
	} else if !p.Types.IsZero() {
		err = cases.Encoding{Types: p.Types, Width: p.WordSize, Offset: p.Offset}.Check(parsed.Cases)
	}
	return &testCases{source, parsed.Cases, p.MaxSteps}, source.locate(err)
}

// try returns nil if there are no test cases, or if ctx ends before all have been run.
func (t *testCases) try(ctx context.Context, r search.Result) *testResult {
	if t == nil {
		return nil
	}
	tally := r.Test(ctx, t.cases, t.maxSteps)
	if ctx.Err() != nil {
		return nil
	}
	return &testResult{tally, t.source}
}
