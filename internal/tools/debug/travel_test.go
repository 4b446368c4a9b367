package debug

import (
	"bufio"
	"bytes"
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/tarpit/tarpit/internal/machines"
	"github.com/tarpit/tarpit/internal/vm"
	"github.com/tarpit/tarpit/machine"
)

// batchSteps is how many plain steps make a batch.
const batchSteps = batchWork / strideWork

// horizon is far enough for snapshots and leaps, and near enough for plain stepping.
const horizon = 3 * batchSteps

// A model is what a Session should be: it knows a step only by plain stepping from the start.
type model struct {
	program vm.Program
	input   []byte
	edits   []edit
	step    int64
}

// replay goes up to a step or the program's end, calls visit after each step and before its edits, and returns the state.
func (m *model) replay(last int64, visit func(step int64, p vm.Process, more bool)) (steps int64, state string) {
	var output bytes.Buffer
	p, _ := m.program.Start(vm.Setup{Input: bytes.NewReader(m.input), Output: &output})
	for more := true; ; steps++ {
		visit(steps, p, more)
		for _, e := range m.edits {
			if e.step.Int64() == steps {
				p.Set(e.cell, e.value)
				visit(-1, p, false)
			}
		}
		if steps == last {
			break
		}
		more, _ = p.Step()
		if !more && p.Result().Steps.Int64() == steps {
			break
		}
	}
	return steps, describe(p, output.Bytes())
}

func describe(p vm.Process, output []byte) string {
	var written bytes.Buffer
	w := bufio.NewWriter(&written)
	p.WriteState(w)
	w.Flush()
	state := written.Bytes()
	return fmt.Sprintf("step %v, output %x, %s", p.Result().Steps, output, state)
}

func (m *model) goTo(step int64) (state string) {
	m.step, state = m.replay(max(step, 0), func(int64, vm.Process, bool) {})
	return state
}

// hits returns the steps up to last at which a stop comes due.
func (m *model) hits(last int64, place *uint64, watch *vm.Cell, holds func(vm.Process) bool) (hits []int64) {
	before := ""
	m.replay(last, func(step int64, p vm.Process, more bool) {
		due := more && (place == nil || *place == p.Next())
		if watch != nil {
			now := p.Get(*watch, new(big.Int)).String()
			due, before = now != before, now
		}
		if step > 0 && due && holds(p) {
			hits = append(hits, step)
		}
	})
	return hits
}

func drawProgram(t *rapid.T, name string) vm.Program {
	var src strings.Builder
	opts := vm.Options{Machine: name}.Clone()
	switch opts.Machine {
	case "reustmann":
		src.WriteString(rapid.StringMatching(`[ILO0.,+DSpZzTbB\]]{6,16}`).Draw(t, "source"))
		opts.Numbers["length"] = rapid.SampledFrom([]uint64{16, 61, 1 << 20}).Draw(t, "length")
		opts.Switches["raw"] = true
	case "wentel":
		for _, cell := range rapid.SliceOfN(rapid.IntRange(0, 9), 4, 10).Draw(t, "cells") {
			fmt.Fprintf(&src, "%04b ", cell)
		}
		fmt.Fprintf(&src, "0010 0000 0001 0000 %04b", rapid.IntRange(0, 10).Draw(t, "jump"))
		opts.Numbers["word-size"] = 4
	default:
		label, register := rapid.IntRange(0, 7), rapid.IntRange(0, 3) // label 7 is missing
		for line := range 6 {
			if rapid.Bool().Draw(t, "inc") {
				fmt.Fprintln(&src, line, "INC", register.Draw(t, "r"), label.Draw(t, "next"))
			} else {
				fmt.Fprintln(&src, line, "DEB", register.Draw(t, "r"), label.Draw(t, "next"), label.Draw(t, "else"))
			}
		}
		src.WriteString("6 END\n")
		opts.Registers, _ = machines.All().Options().OfKind(vm.RegisterFile).ReadRegisters([]byte("0 2500\n1 30000\n2 7\n"))
	}
	p, err := machines.All().Load("", []byte(src.String()), opts)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// drawStop gives the session one stop, and returns the model's search for it.
func drawStop(t *rapid.T, s *Session, m *model) func(last int64) []int64 {
	for _, stop := range s.Stops() {
		s.Delete(stop.ID)
	}
	cell, _ := m.program.Cell(drawCell(t, s))
	condition, holds := "", func(vm.Process) bool { return true }
	kind := rapid.SampledFrom([]string{"break", "watch", "anywhere"}).Draw(t, "kind")
	if !cell.IsPlace && (kind == "anywhere" || rapid.Bool().Draw(t, "conditional")) {
		var value int64 // one that the cell has late in the run
		m.replay(horizon-rapid.Int64Range(0, batchSteps).Draw(t, "when"), func(_ int64, p vm.Process, _ bool) {
			value = p.Get(cell, new(big.Int)).Int64()
		})
		sign := rapid.IntRange(-1, 1).Draw(t, "sign")
		condition = fmt.Sprint(cell.Name, []string{"<", "==", ">"}[sign+1], value)
		holds = func(p vm.Process) bool { return p.Get(cell, new(big.Int)).Cmp(big.NewInt(value)) == sign }
	}
	var stop Stop
	var err error
	switch {
	case kind == "watch":
		stop, err = s.Watch(cell.Name, condition)
	case kind == "anywhere" && condition != "":
		stop, err = s.Break("", condition)
	default:
		stop, err = s.Break(strconv.Itoa(rapid.IntRange(0, 6).Draw(t, "place")), condition)
	}
	if err != nil {
		t.Fatal(err)
	}
	return func(last int64) []int64 { return m.hits(last, stop.Place, stop.Watch, holds) }
}

func drawCell(t *rapid.T, s *Session) string {
	names := []string{"0", "1", "2", "3"}
	for _, v := range s.View(vm.Window{}).Pointers {
		names = append(names, v.Cell.Name)
	}
	return rapid.SampledFrom(names).Draw(t, "cell")
}

func TestTravelEqualsPlainStepping(t *testing.T) {
	if testing.Short() {
		t.Skip("it is slow under -race, and has no goroutines")
	}
	for _, name := range machines.All().Names() {
		t.Run(name, rapid.MakeCheck(func(t *rapid.T) { travel(t, drawProgram(t, name)) }))
	}
}

func travel(t *rapid.T, p vm.Program) {
	ctx := t.Context()
	m := &model{program: p, input: rapid.SliceOfN(rapid.Byte(), 0, 30).Draw(t, "input")}
	s, _ := New(m.program, Options{Input: m.input, MaxSteps: big.NewInt(horizon)})
	hits := drawStop(t, s, m)
	for range 5 {
		goal := m.step
		switch rapid.SampledFrom([]string{"continue", "stop", "far", "reverse", "set", "near"}).Draw(t, "action") {
		case "far":
			goal = horizon - rapid.Int64Range(0, horizon).Draw(t, "short of the horizon")
			s.Goto(ctx, big.NewInt(goal))
		case "near":
			goal = min(horizon, max(0, goal+rapid.Int64Range(-9, 9).Draw(t, "steps")))
			s.Goto(ctx, big.NewInt(goal))
		case "set":
			name, value := drawCell(t, s), rapid.Int64Range(0, 6).Draw(t, "value")
			if cell, _ := m.program.Cell(name); s.Set(name, fmt.Sprint(value)) == nil {
				m.edits = slices.DeleteFunc(m.edits, func(e edit) bool { return e.step.Int64() > m.step })
				m.edits = append(m.edits, edit{big.NewInt(m.step), cell, big.NewInt(value)})
			}
		case "continue":
			all := append(hits(horizon), horizon, horizon+1)
			goal = min(horizon, all[slices.IndexFunc(all, func(hit int64) bool { return hit > m.step })])
			s.Continue(ctx, nil)
		case "reverse":
			goal = slices.Max(append(hits(max(0, m.step-1)), 0))
			s.ReverseContinue(ctx)
		default:
			hits = drawStop(t, s, m)
		}
		var output bytes.Buffer
		s.WriteOutput(ctx, &output)
		if got, want := describe(s.now.process, output.Bytes()), m.goTo(goal); got != want {
			t.Fatalf("got  %.300s\nwant %.300s", got, want)
		}
		if f := s.Frame(vm.Window{}); !bytes.HasSuffix(output.Bytes(), f.Output) || f.Status == machine.Loops {
			t.Fatalf("the frame has the status %s and the output %q", f.Status, f.Output)
		}
	}
}
