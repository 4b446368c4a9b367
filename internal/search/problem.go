package search

import (
	"errors"
	"fmt"
	"math/big"

	"github.com/tarpit/tarpit/internal/base/cases"
	"github.com/tarpit/tarpit/internal/base/text"
)

// A Problem says what is searched for. A number left at 0 takes its default.
type Problem struct {
	Machine string
	Cases   []cases.Case
	Types   cases.Types // of the cases, if they have any
	Offset  int64       // see cases.Encoding

	// Memory and WordSize are the machine's, if it has such: L and W for Reustmann.
	Memory   uint64
	WordSize int

	MaxSteps  uint64 // in a run on one case
	MaxLength int    // of a program, in words, cells or lines

	// Without lists instructions that the program must not have, by the machine's numbers for them.
	Without []int

	// GeneSet is the one to open. New sets it, whatever it is given.
	GeneSet GeneSet
	// Form is what a Space has inferred from all the cases, in a format of its own. A job has only some cases, and so must be told.
	Form []byte
}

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

// openChecked first refuses what is too large for any machine.
func openChecked(open Opener, p Problem) (Space, error) {
	switch {
	case len(p.Cases) == 0:
		return nil, errors.New("there are no cases to search for")
	case p.MaxLength < 0 || p.MaxLength > MaxLength:
		return nil, fmt.Errorf("the cap on a program's length must be from 1 to %d, not %d", MaxLength, p.MaxLength)
	case p.MaxSteps > MaxSteps:
		return nil, fmt.Errorf("a search can allow a run at most %d steps", MaxSteps)
	}
	for i, c := range p.Cases {
		if max(len(c.Input), len(c.Output)) > MaxCaseBytes {
			return nil, p.Refuse(i, "a search takes inputs and outputs of at most %d bytes", MaxCaseBytes)
		}
		if max(len(c.Words.Input), len(c.Words.Output)) > MaxCaseBytes {
			return nil, p.Refuse(i, "a search takes inputs and outputs of at most %d words", MaxCaseBytes)
		}
	}
	return open(p)
}

func (p Problem) write(w *writer) {
	w.bytes([]byte(p.Machine))
	w.bytes([]byte(p.Types.String()))
	w.signed(p.Offset)
	w.uint(p.Memory)
	w.int(p.WordSize)
	w.uint(p.MaxSteps)
	w.int(p.MaxLength)
	writeList(w, p.Without)
	w.int(int(p.GeneSet))
	w.bytes(p.Form)
	p.writeCases(w)
}

// writeCases must not change for cases without types, since checkpoints hold a digest of what it writes.
func (p Problem) writeCases(w *writer) {
	w.int(len(p.Cases))
	for _, c := range p.Cases {
		if !p.Types.IsZero() {
			writeWords(w, c.Words.Input)
			writeWords(w, c.Words.Output)
			continue
		}
		w.bytes(c.Input)
		w.bytes(c.Output)
		writeRegisters(w, c.Given)
		writeRegisters(w, c.Wanted)
	}
}

func readProblem(r *reader) Problem {
	const mostInstructions = 256
	p := Problem{Machine: string(r.bytes())}
	r.require(p.Types.UnmarshalText(r.bytes()) == nil)
	p.Offset = r.signed()
	p.Memory = r.any()
	p.WordSize = r.int(64)
	p.MaxSteps = r.any()
	p.MaxLength = r.int(MaxLength)
	p.Without = readList(r, mostInstructions, mostInstructions)
	p.GeneSet = GeneSet(r.int(geneSets - 1))
	p.Form = r.bytes()
	p.Cases = make([]cases.Case, r.count(MaxJointCases))
	for i := range p.Cases {
		if p.Types.IsZero() {
			p.Cases[i] = cases.Case{Input: r.bytes(), Output: r.bytes(), Given: readRegisters(r), Wanted: readRegisters(r)}
		} else {
			p.Cases[i].Words = cases.Words{Input: readWords(r), Output: readWords(r)}
		}
	}
	return p
}

func writeWords(w *writer, words []int64) {
	w.int(len(words))
	for _, word := range words {
		w.signed(word)
	}
}

func readWords(r *reader) []int64 {
	words := make([]int64, r.count(MaxCaseBytes))
	for i := range words {
		words[i] = r.signed()
	}
	return words
}

func writeRegisters(w *writer, registers []cases.Register) {
	w.int(len(registers))
	for _, register := range registers {
		w.uint(register.Number)
		w.bytes(register.Value.Bytes())
	}
}

func readRegisters(r *reader) []cases.Register {
	registers := make([]cases.Register, r.count(MaxCaseBytes))
	for i := range registers {
		registers[i] = cases.Register{Number: r.any(), Value: new(big.Int).SetBytes(r.bytes())}
	}
	return registers
}
