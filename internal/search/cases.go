package search

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/tarpit/tarpit/internal/base/cases"
	"github.com/tarpit/tarpit/internal/base/text"
)

// Refuse returns the error for a case that no program can pass: a
// machine.Diagnostics if the case stands in a file.
func (p Problem) Refuse(c int, format string, args ...any) error {
	switch at := p.Cases[c].At; {
	case at.Line > 0:
		return text.Errorf(at, format, args...)
	case len(p.Cases) == 1:
		return fmt.Errorf(format, args...)
	}
	return fmt.Errorf("case %d: %w", c+1, fmt.Errorf(format, args...))
}

// only returns the problem with some of its cases.
func (p Problem) only(chosen []int) Problem {
	all := p.Cases
	p.Cases = make([]cases.Case, len(chosen))
	for i, c := range chosen {
		p.Cases[i] = all[c]
	}
	return p
}

// checkLimits refuses what is too large for any machine.
func (p Problem) checkLimits() error {
	switch {
	case len(p.Cases) == 0:
		return errors.New("there are no cases to search for")
	case p.MaxLength < 0 || p.MaxLength > MaxLength:
		return fmt.Errorf("the cap on a program's length must be from 1 to %d, not %d", MaxLength, p.MaxLength)
	case p.MaxSteps > MaxSteps:
		return fmt.Errorf("a search can allow a run at most %d steps", MaxSteps)
	}
	for i, c := range p.Cases {
		if max(len(c.Input), len(c.Output)) > MaxCaseBytes {
			return p.Refuse(i, "a search takes inputs and outputs of at most %d bytes", MaxCaseBytes)
		}
	}
	return nil
}

// distinct returns the cases that repeat no earlier one, or an error if two
// contradict each other. Inputs that the machine cannot tell apart count as one.
func distinct(s Space) ([]int, error) {
	p := s.Problem()
	var kept []int
	alike := map[string][]int{}
	for i, c := range p.Cases {
		key := s.Seen(i)
		repeats := false
		for _, earlier := range alike[key] {
			other := p.Cases[earlier]
			if conflict(c, other) {
				return nil, p.contradiction(i, earlier)
			}
			repeats = repeats || slices.EqualFunc(c.Wanted, other.Wanted, func(a, b cases.Register) bool { return a.Number == b.Number })
		}
		if !repeats {
			kept, alike[key] = append(kept, i), append(alike[key], i)
		}
	}
	return kept, nil
}

func conflict(a, b cases.Case) bool {
	for _, x := range a.Wanted {
		if slices.ContainsFunc(b.Wanted, func(y cases.Register) bool { return x.Number == y.Number && x.Value.Cmp(y.Value) != 0 }) {
			return true
		}
	}
	return !bytes.Equal(a.Output, b.Output)
}

func (p Problem) contradiction(c, earlier int) error {
	other := fmt.Sprintf("case %d", earlier+1)
	if at := p.Cases[earlier].At; at.Line > 0 && at.Line != p.Cases[c].At.Line {
		other = fmt.Sprintf("the one on line %d", at.Line)
	}
	input := "the same input"
	if !bytes.Equal(p.Cases[c].Input, p.Cases[earlier].Input) {
		input = "an input that the machine cannot tell from this one"
	}
	return p.Refuse(c, "this case contradicts %s, which wants another output for %s", other, input)
}

// split deals the cases into those to search with, in random order, and those to hold out.
func split(all []int, opts Options) (training, held []int, err error) {
	n := 0
	if opts.Holdout > 0 {
		n = max(1, int(math.Round(float64(opts.Holdout*float64(len(all))))))
	}
	if n >= len(all) {
		return nil, nil, fmt.Errorf("a holdout of %v leaves none of %s to search with", opts.Holdout, text.Count(len(all), "distinct case"))
	}
	order := NewRand(opts.Seed, splitStream).shuffled(len(all))
	for i, at := range order {
		order[i] = all[at]
	}
	return order[n:], order[:n], nil
}

// size is how much there is to a case. Small cases are quick, and show the first steps towards a solution.
func size(c cases.Case) int {
	n := len(c.Input) + len(c.Output)
	for _, register := range slices.Concat(c.Given, c.Wanted) {
		n += register.Value.BitLen()
	}
	return n
}

func (p Problem) write(w *writer) {
	w.bytes([]byte(p.Machine))
	w.uint(p.Memory)
	w.int(p.WordSize)
	w.uint(p.MaxSteps)
	w.int(p.MaxLength)
	writeCases(w, p.Cases)
}

func writeCases(w *writer, all []cases.Case) {
	w.int(len(all))
	for _, c := range all {
		w.bytes(c.Input)
		w.bytes(c.Output)
		for _, registers := range [][]cases.Register{c.Given, c.Wanted} {
			w.int(len(registers))
			for _, register := range registers {
				w.uint(register.Number)
				w.bytes(register.Value.Bytes())
			}
		}
	}
}

func readProblem(r *reader) Problem {
	p := Problem{Machine: string(r.bytes()), Memory: r.any(), WordSize: r.int(64), MaxSteps: r.any(), MaxLength: r.int(MaxLength)}
	p.Cases = make([]cases.Case, r.count(MaxJointCases))
	for i := range p.Cases {
		p.Cases[i] = cases.Case{Input: r.bytes(), Output: r.bytes(), Given: readRegisters(r), Wanted: readRegisters(r)}
	}
	return p
}

func readRegisters(r *reader) []cases.Register {
	registers := make([]cases.Register, r.count(MaxCaseBytes))
	for i := range registers {
		registers[i] = cases.Register{Number: r.any(), Value: new(big.Int).SetBytes(r.bytes())}
	}
	return registers
}
