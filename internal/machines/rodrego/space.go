package rodrego

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/tarpit/tarpit/internal/base/cases"
	"github.com/tarpit/tarpit/internal/judge"
	"github.com/tarpit/tarpit/internal/search"
	"github.com/tarpit/tarpit/internal/search/space"
	"github.com/tarpit/tarpit/internal/vm"
	"github.com/tarpit/tarpit/machine"
	"github.com/tarpit/tarpit/rodrego"
)

const (
	maxLines       = 250 // so that a jump fits in a byte
	maxRegisters   = 120 // that the cases name
	spareRegisters = 2   // that they do not, for a program's own use
)

// viewHasty differs from the exact view only in its step limit.
const viewHasty search.View = 1

// In searchSpace a gene is a line, and one END follows the last.
type searchSpace struct {
	problem   search.Problem
	traits    search.Traits
	usual     uint64 // the default step limit for the cases
	registers []uint64
}

func (s *searchSpace) Problem() search.Problem { return s.problem }
func (s *searchSpace) Traits() search.Traits   { return s.traits }

// Blame blames no gene more than another.
func (*searchSpace) Blame([]uint32, int) []int { return nil }

// Problem is part of machines.Searchable.
func (Machine) Problem(vm.Options) search.Problem {
	return search.Problem{}
}

// Space is the search.Opener for RodRego programs.
func (Machine) Space(p search.Problem) (search.Space, error) {
	if p.MaxLength = cmp.Or(p.MaxLength, 24); p.MaxLength > maxLines {
		return nil, fmt.Errorf("a search takes RodRego programs of at most %d lines", maxLines)
	}
	s, largest := &searchSpace{}, uint64(0)
	for i, c := range p.Cases {
		if len(c.Wanted) == 0 {
			return nil, p.Refuse(i, "this case wants nothing of any register")
		}
		for _, register := range slices.Concat(c.Given, c.Wanted) {
			if register.Value.Sign() < 0 || register.Value.BitLen() > 32 {
				return nil, p.Refuse(i, "a search counts step by step, so it needs small numbers, not %s; what it finds often holds for large ones too",
					cases.ShowRegisters([]cases.Register{register}))
			}
			if !slices.Contains(s.registers, register.Number) {
				s.registers = append(s.registers, register.Number)
			}
			if len(s.registers) > maxRegisters {
				return nil, p.Refuse(i, "a search takes cases that name at most %d registers", maxRegisters)
			}
		}
		largest = max(largest, beans(c))
	}
	p.MaxSteps = space.StepLimit(p.MaxSteps, 2*rodregoHaste(largest))
	for i, c := range p.Cases {
		if n := leastSteps(c); n > p.MaxSteps {
			return nil, p.Refuse(i, "no program can do this within %d steps: it takes at least %d", p.MaxSteps, n)
		}
	}
	for spare, n := uint64(1), len(s.registers); len(s.registers) < n+spareRegisters; spare++ {
		if !slices.Contains(s.registers, spare) {
			s.registers = append(s.registers, spare)
		}
	}
	traits := search.Traits{MaxGene: math.MaxUint32, Turn: space.Turn(20_000, p.MaxSteps), Views: []search.View{search.Exact, viewHasty, viewHasty, viewHasty}}
	s.problem = p
	s.traits = traits
	s.usual = space.StepLimit(0, 2*rodregoHaste(largest))
	return s, nil
}

// beans returns the sum of the numbers in a case.
func beans(c cases.Case) (n uint64) {
	for _, register := range slices.Concat(c.Given, c.Wanted) {
		n += register.Value.Uint64()
	}
	return n
}

// rodregoHaste is the step limit of viewHasty, for a case of so many beans.
func rodregoHaste(beans uint64) uint64 { return 50 + 10*beans }

// leastSteps counts a step for each bean that has to come or go, and one for the END.
func leastSteps(c cases.Case) uint64 {
	steps := uint64(1)
	for _, wanted := range c.Wanted {
		var start uint64
		if i := slices.IndexFunc(c.Given, func(r cases.Register) bool { return r.Number == wanted.Number }); i >= 0 {
			start = c.Given[i].Value.Uint64()
		}
		steps += space.Distance(start, wanted.Value.Uint64())
	}
	return steps
}

func (s *searchSpace) Seen(c int) string {
	given := slices.DeleteFunc(slices.Clone(s.problem.Cases[c].Given), func(r cases.Register) bool { return r.Value.Sign() == 0 })
	return fmt.Sprint(given)
}

func (s *searchSpace) program(genes []uint32) *rodrego.Program {
	code := make([]rodrego.Instruction, len(genes)+1)
	for i, gene := range genes {
		l := unpack(gene)
		code[i] = rodrego.Instruction{Op: rodrego.Inc, Register: l.number(s.registers), Next: min(l.next, len(genes)), Else: min(l.other, len(genes))}
		if l.deb {
			code[i].Op = rodrego.Deb
		}
	}
	p, _ := rodrego.NewProgram(code) // every jump stays inside
	return p
}

func (s *searchSpace) start(m *rodrego.Machine, c cases.Case) {
	m.Reset()
	for _, register := range c.Given {
		m.SetRegisterUint64(register.Number, register.Value.Uint64())
	}
}

// Grader gives the distance of the registers from what is wanted, and for a run that does not halt more than any distance.
func (s *searchSpace) Grader(chosen []int, view search.View) search.Grader {
	limits := make([]uint64, len(chosen))
	for i, c := range chosen {
		limits[i] = space.ViewLimit(view, rodregoHaste(beans(s.problem.Cases[c])), s.problem.MaxSteps, s.usual)
	}
	return func(ctx context.Context, genes, errors []uint32) {
		m, _ := rodrego.New(s.program(genes), rodrego.Options{})
		for i := 0; i < len(chosen) && ctx.Err() == nil; i++ {
			c := s.problem.Cases[chosen[i]]
			s.start(m, c)
			m.Advance(limits[i])
			e := leastSteps(c) + limits[i]
			if m.Status() == machine.Halted {
				e = 0
				for _, wanted := range c.Wanted {
					got, _ := m.RegisterUint64(wanted.Number)
					e += space.Distance(got, wanted.Value.Uint64())
				}
			}
			errors[i] = uint32(min(e, math.MaxUint32))
		}
	}
}

func (s *searchSpace) Check(ctx context.Context, genes []uint32, c int) judge.Verdict {
	return judge.Step(ctx, program{Program: s.program(genes)}, s.problem.Cases[c], s.problem.MaxSteps)
}

func (s *searchSpace) Program(genes []uint32) search.Program {
	p := s.program(genes)
	source, _ := p.Format(rodrego.Strict)
	lines := make([]string, p.Len())
	for i := range lines {
		lines[i] = p.Label(i) + " " + p.Text(i)
	}
	return search.Program{Length: p.Len(), Unit: "line", Source: string(source), Listing: string(source), Brief: strings.Join(lines, " / ")}
}
