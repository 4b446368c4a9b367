package rodrego

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/tarpit/tarpit/internal/base/cases"
	"github.com/tarpit/tarpit/internal/machines/rodrego/gene"
	"github.com/tarpit/tarpit/internal/search"
	"github.com/tarpit/tarpit/internal/search/space"
	"github.com/tarpit/tarpit/internal/vm"
	"github.com/tarpit/tarpit/rodrego"
)

const (
	maxLines       = 250 // so that a jump fits in a byte
	maxRegisters   = 120 // that the cases name
	spareRegisters = 2   // that they do not, for a program's own use
)

// viewQuick differs from the exact view only in its step limit.
const viewQuick search.View = 1

// In singleSpace a gene is a line, and one END follows the last.
type singleSpace struct {
	problem   search.Problem
	traits    search.Traits
	usual     uint64 // the default step limit for the cases
	registers []uint64
}

func (s *singleSpace) Problem() search.Problem { return s.problem }
func (s *singleSpace) Traits() search.Traits   { return s.traits }

func (s *singleSpace) IsProgram(genes []uint32) bool {
	return len(genes) <= s.problem.MaxLength && !slices.ContainsFunc(genes, s.isExcluded)
}

func (*singleSpace) Fits([]uint32) bool            { return true }
func (*singleSpace) Complexity(genes []uint32) int { return 10 * len(genes) }

// Constant empties each wanted register, and then fills it bean by bean.
func (s *singleSpace) Constant(c int) (genes []uint32) {
	for _, v := range s.indexed(s.problem.Cases[c].Wanted) {
		genes = append(genes, line{deb: true, register: v.Register, next: len(genes), other: len(genes) + 1}.pack())
		for range min(v.Beans, maxLines) {
			genes = append(genes, line{register: v.Register, next: len(genes) + 1}.pack())
		}
	}
	if !s.IsProgram(genes) {
		return nil
	}
	return genes
}

// Problem is part of machines.Searchable.
func (Machine) Problem(vm.Options) search.Problem { return search.Problem{} }

// Space is the search.Opener for RodRego programs.
func (Machine) Space(p search.Problem) (search.Space, error) {
	single, err := openSingle(p)
	switch {
	case err != nil:
		return nil, err
	case p.GeneSet == search.Large && len(p.Without) > 0: // nearly all of them need both INC and DEB
		return nil, search.ErrNoLargeGenes
	case p.GeneSet == search.Large:
		return openLarge(p, single)
	}
	return single, nil
}

func openSingle(p search.Problem) (*singleSpace, error) {
	p.MaxLength = cmp.Or(p.MaxLength, 24)
	if p.MaxLength > maxLines {
		return nil, fmt.Errorf("a search takes RodRego programs of at most %d lines", maxLines)
	}
	s, largest := &singleSpace{}, uint64(0)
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
	p.MaxSteps = space.StepLimit(p.MaxSteps, 2*quickLimit(largest))
	for i, c := range p.Cases {
		if n := leastSteps(c); n > p.MaxSteps {
			return nil, p.Refuse(i, "no program can do this within %d steps: it takes at least %d", p.MaxSteps, n)
		}
	}
	for range spareRegisters {
		s.registers = append(s.registers, firstUnused(s.registers))
	}
	s.traits = search.Traits{Brood: space.Brood(p.MaxSteps), Views: []search.View{search.Exact, viewQuick, viewQuick, viewQuick}}
	s.problem = p
	s.usual = space.StepLimit(0, 2*quickLimit(largest))
	return s, s.checkWithout()
}

func firstUnused(registers []uint64) uint64 {
	number := uint64(1)
	for slices.Contains(registers, number) {
		number++
	}
	return number
}

// beans returns the sum of the numbers in a case.
func beans(c cases.Case) (n uint64) {
	for _, register := range slices.Concat(c.Given, c.Wanted) {
		n += register.Value.Uint64()
	}
	return n
}

// quickLimit is the step limit of viewQuick, for a case of so many beans.
func quickLimit(beans uint64) uint64 { return 50 + 10*beans }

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

func (s *singleSpace) Seen(c int) string {
	given := slices.DeleteFunc(slices.Clone(s.problem.Cases[c].Given), func(r cases.Register) bool { return r.Value.Sign() == 0 })
	return fmt.Sprint(given)
}

func (s *singleSpace) program(genes []uint32) *rodrego.Program {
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

// indexed returns the values of registers, each with its index among those of the space in place of its number.
func (s *singleSpace) indexed(registers []cases.Register) (values []gene.Value) {
	for _, r := range registers {
		values = append(values, gene.Value{Register: slices.Index(s.registers, r.Number), Beans: r.Value.Uint64()})
	}
	return values
}

// An example is a case as the graders of both gene sets take it.
type example struct {
	given, wanted []gene.Value
	limit         uint64 // of steps
	endless       uint32 // the error of a run that does not halt, which is more than that of any other
}

func (s *singleSpace) examples(chosen []int, view search.View) (list []example) {
	for _, i := range chosen {
		c := s.problem.Cases[i]
		limit := space.ViewLimit(view, quickLimit(beans(c)), s.problem.MaxSteps, s.usual)
		list = append(list, example{s.indexed(c.Given), s.indexed(c.Wanted), limit, uint32(min(leastSteps(c)+limit, math.MaxUint32))})
	}
	return list
}

// errorOf returns how far the registers are from what is wanted.
func (e *example) errorOf(registers []uint64, halted bool) uint32 {
	if !halted {
		return e.endless
	}
	var total uint64
	for _, v := range e.wanted {
		total += space.Distance(registers[v.Register], v.Beans)
	}
	return uint32(min(total, uint64(e.endless)))
}

func (s *singleSpace) Grader(chosen []int, view search.View) search.Grader {
	examples := s.examples(chosen, view)
	registers := make([]uint64, len(s.registers))
	var lines []line
	return space.EachProgram(func(ctx context.Context, genes, errors []uint32) (work search.Work) {
		lines = lines[:0]
		for _, g := range genes {
			l := unpack(g)
			l.register %= len(registers)
			lines = append(lines, l)
		}
		for i := 0; i < len(examples) && (work < space.WorkPerPoll || ctx.Err() == nil); i++ {
			clear(registers)
			for _, v := range examples[i].given {
				registers[v.Register] = v.Beans
			}
			steps := runLines(lines, registers, examples[i].limit)
			errors[i] = examples[i].errorOf(registers, steps < examples[i].limit)
			work += search.Work(20 + 2*steps)
		}
		return work
	})
}

// runLines returns the steps before the END, up to a limit. Building a rodrego.Machine would take longer than most runs.
func runLines(lines []line, registers []uint64, limit uint64) (steps uint64) {
	for at := 0; at < len(lines) && steps < limit; steps++ {
		switch l := &lines[at]; {
		case !l.deb:
			registers[l.register]++
			at = l.next
		case registers[l.register] > 0:
			registers[l.register]--
			at = l.next
		default:
			at = l.other
		}
	}
	return steps
}

func (s *singleSpace) Program(genes []uint32) search.Program { return describe(s.program(genes)) }

func describe(p *rodrego.Program) search.Program {
	source, _ := p.Format(rodrego.Strict)
	lines := make([]string, p.Len())
	for i := range lines {
		lines[i] = p.Label(i) + " " + p.Text(i)
	}
	return search.Program{
		Length: p.Len(), Unit: "line", Runnable: program{Program: p},
		Source: string(source), Listing: string(source), Brief: strings.Join(lines, " / "),
	}
}
