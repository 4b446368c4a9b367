package mark

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/tarpit/tarpit/internal/base/cases"
	"github.com/tarpit/tarpit/internal/base/report"
	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/internal/judge"
	"github.com/tarpit/tarpit/internal/vm"
	"github.com/tarpit/tarpit/machine"
)

// A source is the text of a program, which starts on some line of its file.
type source struct {
	path      string
	text      []byte
	firstLine int
	options   vm.Options
}

func (r *classMarker) markSource(ctx context.Context, src source, messages *strings.Builder) Score {
	m, err := r.machineFor(src)
	var p vm.Program
	if err == nil {
		src.options.Machine = m.Info().Name
		src.options.CaseTypes = r.Cases.Types
		p, err = r.Machines.Load(src.path, src.text, src.options)
	}
	found, mistyped := errors.AsType[machine.Diagnostics](err)
	if err != nil && !mistyped {
		return r.refuse(Unsuited, err.Error())
	}
	var s Score
	if mistyped {
		s = r.refuse(Invalid, src.withLine(m, text.FirstError(found)))
		s.mistyped = true
	} else {
		suited, notes, err := judge.CasesFor(p, r.Cases)
		if err != nil {
			return r.refuse(Unsuited, err.Error())
		}
		found = append(p.Warnings(), notes...)
		s = r.markProgram(ctx, p, suited, src.options)
	}
	shown := slices.Clone(found)
	if len(r.Files) == 0 { // a note that a heading was skipped would come for half the class
		shown = slices.DeleteFunc(shown, func(d machine.Diagnostic) bool { return d.Severity == machine.Note })
	}
	src.report(messages, shown)
	if r.Detailed {
		s.Detail = Detail{src.text, src.options, found, p, s.Detail.Results}
	}
	return s
}

func (r *classMarker) markProgram(ctx context.Context, p vm.Program, suited []cases.Case, opts vm.Options) Score {
	own := r.marker
	own.cases = suited
	if len(r.Files) > 0 && r.Like == nil {
		return own.mark(ctx, p)
	}
	markOnce := sync.OnceValue(func() Score {
		s := own.markInTurn(ctx, p)
		s.fingerprint = fingerprintOf(p)
		return s
	})
	// Many in a class hand in one program, with only their comments to tell them apart.
	key, ok := exactKey(p, opts)
	if !ok {
		return markOnce()
	}
	shared, _ := r.scores.LoadOrStore(key, markOnce)
	return shared.(func() Score)()
}

// machineFor lets the cases decide the machine of a file whose name and content do not.
func (r *classMarker) machineFor(src source) (vm.Machine, error) {
	m, err := r.Machines.Find(src.path, src.text, src.options)
	suited := r.Machines.ForCases(r.Cases.Kind)
	if err != nil && len(suited) == 1 && r.Machines.ByExtension(src.path) == nil {
		return suited[0], nil
	}
	return m, err
}

// report writes messages about the source, after moving them to the lines of its file.
func (src source) report(messages *strings.Builder, found machine.Diagnostics) {
	if len(found) == 0 {
		return
	}
	above := src.firstLine - 1
	for i := range found {
		if found[i].Line > 0 {
			found[i].Line += above
		}
	}
	report.Diagnostics(messages, src.path, slices.Concat(bytes.Repeat([]byte("\n"), above), src.text), found)
}

// withLine puts the line before a message, by the name that the machine's users know it by.
func (src source) withLine(m vm.Machine, d machine.Diagnostic) string {
	if d.Line == 0 {
		return d.Message
	}
	if labelled, ok := m.(vm.HasLabels); ok {
		return labelled.NameLine(src.text, d.Line) + ": " + d.Message
	}
	return fmt.Sprintf("line %d: %s", d.Line, d.Message)
}
