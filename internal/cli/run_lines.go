package cli

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"iter"
	"runtime"
	"slices"
	"strings"
	"sync"

	"github.com/spf13/cobra"

	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/internal/tools/run"
	"github.com/tarpit/tarpit/internal/vm"
	"github.com/tarpit/tarpit/machine"
)

// A programList is a file with one program a line, and all that it takes to run one of them.
type programList struct {
	source  string
	machine vm.Machine
	options vm.Options
	flags   runFlags
}

// A listedRun is one line of a programList, and what became of it.
type listedRun struct {
	number int // of the line in the file
	source string
	done   chan struct{} // closed once the fields below are set

	status   machine.Status // or unreadable; "" for a line that was not run
	report   []byte
	messages machine.Diagnostics
}

// unreadable is the status of a line that is no program.
const unreadable machine.Status = "error"

// runEachLine is `run --each-line`.
func (a *app) runEachLine(cmd *cobra.Command, args []string, flags runFlags) error {
	if flags.trace {
		return usageError(cmd, "--trace follows one program, so it cannot go with --each-line")
	}
	f, path, err := a.readFileOrText(cmd, args, flags.source)
	if err != nil {
		return err
	}
	list, err := a.openList(cmd.Context(), f, path, flags)
	if err != nil {
		return f.locate(err)
	}
	verdicts, messages, err := a.showRuns(cmd.Context(), list)
	if err != nil {
		return err
	}
	a.warn(f, messages)
	if len(verdicts) == 0 && cmd.Context().Err() == nil {
		return fmt.Errorf("there is no program in %s", text.Printable(f.name))
	}
	summary := a.stdout
	if flags.json {
		summary = a.stderr
	}
	if _, err := fmt.Fprintln(summary, verdicts); err != nil {
		return err
	}
	return verdicts.exit(cmd.Context())
}

// openList finds the machine from the whole file, or else from its first line.
func (a *app) openList(ctx context.Context, f file, path string, flags runFlags) (programList, error) {
	opts, err := a.options(ctx, flags.machineFlags)
	if err != nil {
		return programList{}, err
	}
	src, err := text.Unmark(f.src)
	if err != nil {
		return programList{}, err
	}
	m, err := a.machines.Find(path, src, opts)
	if err != nil && a.machines.ByExtension(path) == nil {
		first, _, _ := bytes.Cut(bytes.TrimSpace(src), []byte("\n"))
		m, err = a.machines.Find(path, first, opts)
	}
	if err != nil {
		return programList{}, err
	}
	a.warnOfDoubt(f, m, opts)
	return programList{string(src), m, opts, flags}, a.machines.CheckOptions(m, opts)
}

// showRuns prints the report of each run, in the order of the file.
func (a *app) showRuns(ctx context.Context, list programList) (verdicts, machine.Diagnostics, error) {
	const mostMessages = 100_000
	out := bufio.NewWriter(a.stdout)
	counts := verdicts{}
	var messages machine.Diagnostics
	noted := map[string]bool{} // a note that holds for many lines is shown once
	for entry := range list.startAll(ctx) {
		select {
		case <-entry.done:
		default: // there will be a wait, so show what there is
			if err := out.Flush(); err != nil {
				return nil, nil, err
			}
			<-entry.done
		}
		if entry.status == "" {
			continue
		}
		counts[entry.status]++
		for _, message := range entry.messages {
			if len(messages) < mostMessages && (message.Severity != machine.Note || !noted[message.Message]) {
				messages = append(messages, message)
				noted[message.Message] = true
			}
		}
		if _, err := out.Write(entry.report); err != nil {
			return nil, nil, err
		}
	}
	return counts, messages, out.Flush()
}

// startAll runs the programs on all cores, and yields them in order, perhaps before they are done.
// Once ctx is cancelled, no further one starts.
func (l programList) startAll(ctx context.Context) iter.Seq[*listedRun] {
	const mostAhead = 2048 // how far the cores may get past a slow program, which bounds the memory
	return func(yield func(*listedRun) bool) {
		var workers sync.WaitGroup
		defer workers.Wait()
		ctx, cancel := context.WithCancel(ctx)
		defer cancel()
		todo := make(chan *listedRun, mostAhead)
		defer close(todo)
		for range runtime.GOMAXPROCS(0) {
			workers.Go(func() {
				for entry := range todo {
					l.run(ctx, entry)
					close(entry.done)
				}
			})
		}
		var started []*listedRun
		for number, line := range text.Lines(l.source) {
			if ctx.Err() != nil {
				break
			}
			entry := &listedRun{number: number, source: line, done: make(chan struct{})}
			todo <- entry
			started = append(started, entry)
			if len(started) == mostAhead {
				if !yield(started[0]) {
					return
				}
				started = started[1:]
			}
		}
		slices.Values(started)(yield)
	}
}

// run parses and runs one line, unless it is blank or a comment.
func (l programList) run(ctx context.Context, entry *listedRun) {
	if ctx.Err() != nil || strings.TrimFunc(entry.source, text.IsSpace) == "" {
		return
	}
	p, err := l.machine.Parse([]byte(entry.source), l.options)
	if (err != nil || p.Len() == 0) && l.isComment(entry.source) {
		return
	}
	if err != nil {
		l.refuse(entry, err)
		return
	}
	entry.addMessages(p.Warnings())
	var output clippedOutput
	ctx, cancel := l.flags.limitTime(ctx)
	defer cancel()
	opts := run.Options{Input: bytes.NewReader(l.options.Input), Output: &output, MaxSteps: l.flags.maxSteps.value, ForJSON: l.flags.json}
	outcome, err := run.Run(ctx, p, opts)
	if err != nil {
		l.refuse(entry, err)
		return
	}
	entry.status = outcome.Status
	if l.flags.json {
		entry.report = entry.jsonReport(p, outcome, output)
	} else {
		entry.report = entry.textReport(outcome.Result, output)
	}
}

func (l programList) isComment(line string) bool {
	line = strings.TrimLeftFunc(line, text.IsSpace)
	return slices.ContainsFunc(l.machine.Info().Comments, func(mark string) bool { return strings.HasPrefix(line, mark) })
}

// refuse gives a line the status unreadable.
func (l programList) refuse(entry *listedRun, err error) {
	messages, ok := errors.AsType[machine.Diagnostics](err)
	if !ok {
		messages.Add(machine.Error, machine.Position{}, "%v", err)
	}
	entry.addMessages(messages)
	entry.status = unreadable
	if l.flags.json {
		entry.report = entry.jsonRefusal(text.FirstError(messages).Message)
	} else {
		entry.report = entry.textReport(machine.Result{Status: unreadable}, clippedOutput{})
	}
}

// addMessages moves messages about the line to its place in the file.
func (entry *listedRun) addMessages(messages machine.Diagnostics) {
	for _, message := range messages {
		message.Position = machine.Position{Line: entry.number, Column: max(message.Column, 1)}
		entry.messages = append(entry.messages, message)
	}
}
