package reustmann

import (
	"slices"

	"github.com/tarpit/tarpit/internal/base/cases"
	"github.com/tarpit/tarpit/internal/base/errkind"
	"github.com/tarpit/tarpit/machine"
)

// A Form is a way of writing a program down.
type Form string

// The forms of source.
const (
	Short Form = "short" // one byte a word
	Long  Form = "long"  // one mnemonic or directive a line
)

// A Program is the words that a machine's memory starts with, and the rank of
// that machine. It is made by Parse or NewProgram and never changes, so any
// number of machines may share it.
type Program struct {
	words      []uint32
	rank       Rank
	rankGiven  bool // whether the rank was given, and so is worth writing down
	widthGiven bool // whether W was given, and so does not depend on the types
	types      cases.Types
	offset     int64
	form       Form
	positions  []machine.Position
	warnings   machine.Diagnostics
}

// NewProgram returns the program that has the given words from address 0.
func NewProgram(words []uint32, rank Rank) (*Program, error) {
	full, err := rank.resolve()
	if err == nil {
		err = full.checkProgram(words)
	}
	if err != nil {
		return nil, err
	}
	return &Program{words: slices.Clone(words), rank: full, rankGiven: rank != Rank{}, widthGiven: rank.Width != 0, form: Long}, nil
}

// Len returns the number of words.
func (p *Program) Len() int { return len(p.words) }

// Words returns a copy of the words.
func (p *Program) Words() []uint32 { return slices.Clone(p.words) }

// Rank returns the rank that the program runs at.
func (p *Program) Rank() Rank { return p.rank }

// check refuses a nil or zero Program.
func (p *Program) check() error {
	if p == nil || p.rank.Length == 0 {
		return errkind.Errorf(machine.ErrNoProgram, "a program must come from Parse or NewProgram")
	}
	return nil
}

// Form returns the form that the program was read from, or Long if it had no source.
func (p *Program) Form() Form { return p.form }

// Warnings returns what Parse found doubtful.
func (p *Program) Warnings() machine.Diagnostics { return slices.Clone(p.warnings) }

// Position returns where the word at address i stands in the source, or the
// zero Position if it stands nowhere.
func (p *Program) Position(i int) machine.Position {
	if i < 0 || i >= len(p.positions) {
		return machine.Position{}
	}
	return p.positions[i]
}
