package machines_test

// This file is the recipe for a new machine. It defines Tally, which has one
// counter and two instructions: + adds the stride, and . prints the counter as a
// byte. A program halts at its end. Nothing outside this file knows of Tally.

import (
	"bufio"
	"cmp"
	"context"
	"fmt"
	"io"
	"iter"
	"math/big"
	"os"
	"strconv"
	"strings"
	"testing"

	"github.com/tarpit/tarpit/internal/base/cases"
	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/internal/cli"
	"github.com/tarpit/tarpit/internal/machines"
	"github.com/tarpit/tarpit/internal/machines/adapter"
	"github.com/tarpit/tarpit/internal/vm"
	"github.com/tarpit/tarpit/machine"
)

func TestAFourthMachine(t *testing.T) {
	t.Chdir(t.TempDir())
	for name, content := range map[string]string{
		"a.tally":   "++.+.\n",
		"bad.tally": "+x",
		"cases.csv": "input,output\nx,Bc\n",
	} {
		if err := os.WriteFile(name, []byte(content), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	for _, c := range []struct {
		args, stdin string
		code        int
		want        string
	}{
		{"run a.tally --stride 33", "", 0, "Bc"},
		{"run a.tally --json", "", 0, `{"status":"halted","steps":5,"output_hex":"0203","state":{"count":3}}`},
		{"run a.tally --trace --stride 33", "", 0, "count 66 → 99"},
		{"run a.tally --max-steps 2", "", 3, "at slot 2, count 2."},
		{"run -m tally -e +. --stride 65", "", 0, "A"},
		{"run bad.tally", "", 2, "bad.tally:1:2: error: use only + and ."},
		{"run --help", "", 0, "Tally: what + adds (default 1)"},
		{"run a.tally --stride 256", "", 2, "it must be at most 255"},
		{"run a.tally -W 8", "", 2, "-W/--width is an option for Reustmann (-m reustmann), but this is a Tally program"},
		{"run -e H --stride 2", "", 2, "--stride is an option for Tally (-m tally), but this is a Reustmann program"},
		{"debug a.tally --stride 33", "break 4\ncontinue\nback\nstate\n", 0, `"steps":3,"output_hex":"42","state":{"count":66}`},
		{"debug a.tally", "load a.tally\nset count 64\ncontinue\n", 0, `output "BC"`},
		{"test --cases cases.csv a.tally --stride 33", "", 0, "1 of 1 program passed"},
		{"test --cases cases.csv a.tally --stride 34", "", 1, `wanted "Bc", got "Df"`},
		{"graph a.tally", "", 0, ">++.+.<"},
		{"check a.tally", "", 0, "no problems found"},
		{"evolve -m tally --target A", "", 2, "there is no search for Tally programs"},
	} {
		var out strings.Builder
		code := cli.Main(append(machines.All(), tally{}), strings.Fields(c.args), strings.NewReader(c.stdin), &out, &out)
		if code != c.code || !strings.Contains(out.String(), c.want) {
			t.Errorf("tarpit %s: want exit code %d and %q, got %d and:\n%s", c.args, c.code, c.want, code, &out)
		}
	}
}

// tally is the vm.Machine.
type tally struct{}

func (tally) Info() vm.Info {
	return vm.Info{
		Name: "tally", Title: "Tally", Extensions: []string{".tally"}, Forms: []string{"signs"},
		Options: vm.OptionList{
			{Name: "stride", Kind: vm.Number, Scope: vm.MachineScope, Most: 255, Usage: "what + adds (default 1)", Label: "Stride", Hint: "what + adds"},
		},
		Cases: cases.Bytes, Place: "slot", Places: "slots", HasOutput: true,
	}
}

func (tally) Resembles(vm.Sample) vm.Likeness { return vm.Unlike }

func (tally) Parse(src []byte, opts vm.Options) (vm.Program, error) {
	p := program{code: strings.TrimSpace(string(src)), stride: byte(cmp.Or(opts.Numbers["stride"], 1))}
	for i, sign := range p.code {
		if sign != '+' && sign != '.' {
			return nil, text.Errorf(p.Position(uint64(i)), "use only + and .")
		}
	}
	return p, nil
}

// program is the vm.Program.
type program struct {
	code   string
	stride byte
}

func (program) Machine() vm.Machine           { return tally{} }
func (program) Form() string                  { return "signs" }
func (p program) Len() int                    { return len(p.code) }
func (program) Warnings() machine.Diagnostics { return nil }
func (p program) Places() iter.Seq[uint64]    { return adapter.Span(0, p.Len()) }
func (program) PlaceName(place uint64) string { return strconv.FormatUint(place, 10) }

func (p program) Format(string) ([]byte, machine.Diagnostics, error) { return []byte(p.code), nil, nil }

func (p program) Place(name string) (uint64, error) {
	return adapter.ParseAddress(name, uint64(p.Len()))
}

func (program) Position(place uint64) machine.Position {
	return machine.Position{Line: 1, Column: int(place) + 1}
}

func cells() []vm.Cell { return []vm.Cell{{Name: "slot", IsPlace: true}, {Name: "count"}} }

func (program) Cell(name string) (vm.Cell, error) {
	for _, cell := range cells() {
		if cell.Name == name {
			return cell, nil
		}
	}
	return vm.Cell{}, fmt.Errorf("there is no cell %s; use slot or count", text.Quote(name))
}

func (p program) Start(setup vm.Setup) (vm.Process, error) {
	return (&process{program: p}).Clone(setup), nil
}

// Flow makes program a vm.HasFlow, which is optional.
func (p program) Flow() vm.Flow {
	return vm.Flow{Ending: "the end", Blocks: []vm.Block{
		{Shape: vm.Code, Last: uint64(max(p.Len()-1, 0)), Label: "0", Text: []string{p.code}, Exits: []vm.Exit{{To: 1}}},
		{Shape: vm.End, Virtual: true, Text: []string{"end"}},
	}}
}

// process is the vm.Process.
type process struct {
	program program
	output  io.Writer
	next    int
	count   byte
	steps   int64
}

func (p *process) halted() bool       { return p.next == p.program.Len() }
func (p *process) Next() uint64       { return uint64(p.next) }
func (p *process) Size() int          { return 64 }
func (p *process) Targets() []vm.Cell { return cells()[1:] }

func (p *process) Step() (more bool, err error) {
	if p.halted() {
		return false, nil
	}
	if p.program.code[p.next] == '+' {
		p.count += p.program.stride
	} else {
		_, err = p.output.Write([]byte{p.count})
	}
	p.next++
	p.steps++
	return !p.halted(), err
}

// Run need not watch its context, since a program has no loop and reads nothing.
func (p *process) Run(_ context.Context, limit machine.Limit) (machine.Result, error) {
	for n := int64(0); !p.halted(); n++ {
		if limit.Steps != nil && limit.Steps.Cmp(big.NewInt(n)) == 0 {
			return machine.Result{Status: machine.StepLimit, Steps: big.NewInt(p.steps)}, nil
		}
		if _, err := p.Step(); err != nil {
			return p.Result(), err
		}
	}
	return p.Result(), nil
}

func (p *process) Result() machine.Result {
	if p.halted() {
		return machine.Result{Status: machine.Halted, Steps: big.NewInt(p.steps)}
	}
	return machine.Result{Status: machine.Paused, Steps: big.NewInt(p.steps)}
}

func (p *process) WriteState(w *bufio.Writer) { fmt.Fprintf(w, `{"count":%d}`, p.count) }

func (p *process) Clone(setup vm.Setup) vm.Process {
	clone := *p
	clone.output = cmp.Or(setup.Output, io.Discard)
	return &clone
}

func (p *process) Line(place uint64) vm.Line {
	line := adapter.LineAt(p.program, p, place)
	line.Text = "(the end)"
	if int(place) < p.program.Len() {
		line.Text = string(p.program.code[place])
	}
	return line
}

func (p *process) Get(cell vm.Cell, into *big.Int) *big.Int {
	if cell.IsPlace {
		return into.SetUint64(p.Next())
	}
	return into.SetUint64(uint64(p.count))
}

func (p *process) Set(cell vm.Cell, value *big.Int) error {
	if cell.IsPlace {
		p.next = int(value.Int64()) // Place has checked it
		return nil
	}
	n, err := adapter.Within(cell, value, 255)
	if err == nil {
		p.count = byte(n)
	}
	return err
}

func (p *process) View(w vm.Window) vm.View {
	return vm.View{
		Machine:  "Tally",
		Pointers: adapter.ValuesOf(p.program, p, cells()...),
		Listing:  adapter.ListingOf(p, p.Next(), uint64(p.program.Len()), w.WithDefaults().Lines),
	}
}
