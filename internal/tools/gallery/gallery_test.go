package gallery

import (
	"testing"

	"github.com/tarpit/tarpit/internal/base/cases"
	"github.com/tarpit/tarpit/internal/judge"
	"github.com/tarpit/tarpit/internal/machines"
	"github.com/tarpit/tarpit/internal/vm"
	"github.com/tarpit/tarpit/machine"
)

func load(t *testing.T, name, source, values string) vm.Program {
	t.Helper()
	var opts vm.Options
	var err error
	if values != "" {
		if opts.Registers, err = machines.All().Options().OfKind(vm.RegisterFile).ReadRegisters([]byte(values)); err != nil {
			t.Fatal(err)
		}
	}
	p, err := machines.All().Load(name, []byte(source), opts)
	if err != nil {
		t.Fatal(err)
	}
	if warnings := p.Warnings(); len(warnings) > 0 {
		t.Error(warnings)
	}
	return p
}

// failures returns how many cases p fails.
func failures(t *testing.T, p vm.Program, src string) (n int) {
	t.Helper()
	file, err := cases.Parse([]byte(src))
	if err == nil {
		err = judge.CheckCases(p.Machine(), file)
	}
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range file.Cases {
		if verdict, err := judge.Run(t.Context(), p, c, nil); err != nil || !verdict.Passed {
			n++
		}
	}
	return n
}

// An example with no cases may be one that never ends, but it must not fault.
func TestExamples(t *testing.T) {
	if len(Examples(machines.All())) == 0 {
		t.Fatal("there are no examples")
	}
	for _, e := range Examples(machines.All()) {
		t.Run(e.Path, func(t *testing.T) {
			t.Parallel()
			process, err := load(t, e.Path, e.Source, e.Values).Start(vm.Setup{})
			if err != nil {
				t.Fatal(err)
			}
			if result, err := process.Run(t.Context(), machine.Steps(100_000)); err != nil || result.Status == machine.Fault {
				t.Errorf("%+v, %v", result, err)
			}
			if e.Cases == "" {
				return
			}
			if n := failures(t, load(t, e.Path, e.Source, ""), e.Cases); n > 0 {
				t.Errorf("it fails %d cases", n)
			}
		})
	}
}

func TestCourse(t *testing.T) {
	for _, e := range Course() {
		t.Run(e.Path, func(t *testing.T) {
			if n := failures(t, load(t, "solution.rgo", e.Solution, ""), e.Cases); n > 0 {
				t.Errorf("the solution fails %d cases", n)
			}
			if failures(t, load(t, "start.rgo", e.Start, ""), e.Cases) == 0 {
				t.Error("the starting program already passes")
			}
		})
	}
}

func TestTitle(t *testing.T) {
	for source, want := range map[string]string{"# Add two.\n1 END": "Add two", "// Echo\r\nIN": "Echo", "IOH\n# late": "name", "": "name"} {
		if got := titleOf(source, "name"); got != want {
			t.Errorf("%q: got %q, want %q", source, got, want)
		}
	}
}
