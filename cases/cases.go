// Package cases reads cases files: inputs with the outputs that are wanted for
// them, as CSV, TSV, JSON or JSON Lines. It reads them as the tarpit command does.
//
// A file holds bytes, registers or typed values. [File.Bytes] gives cases for a
// reustmann.Evaluator, [File.Words] those for a reustmann.WordEvaluator, and
// [File.Cases] those of any kind, with their names and positions.
package cases

import (
	"cmp"
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/tarpit/tarpit/internal/base/cases"
	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/machine"
	"github.com/tarpit/tarpit/reustmann"
)

// A Kind says what the cases of a file give and want.
type Kind string

// The kinds of case.
const (
	Bytes     Kind = "bytes"     // a program reads and prints bytes
	Registers Kind = "registers" // registers are set at the start, and read at the end
	Values    Kind = "values"    // a program reads and prints typed values, as whole words
)

// Options say how to read a file. The zero value suits most files.
type Options struct {
	// Types names a type for each input and output, such as "ints,int:bool". The
	// types are int, bool, text, ints and texts. With "auto", they are found from
	// the file. With "", that happens only for a file that cannot be read as bytes
	// or registers: one with a second input or output, or with JSON numbers or booleans.
	Types string
}

// A File is the cases of one file: at least one, and all of one kind. It is made
// by Parse or ReadFile and never changes, so goroutines may share it.
type File struct {
	parsed *cases.File
}

// Parse reads a cases file, whose format it finds from the content. It may be
// compressed with gzip. The error is a machine.Diagnostics.
func Parse(src []byte, opts Options) (*File, error) {
	reading := cases.Options{Auto: strings.EqualFold(opts.Types, cases.Auto)}
	if !reading.Auto {
		var err error
		if reading.Types, err = cases.ParseTypes(opts.Types); err != nil {
			return nil, text.Errorf(machine.Position{}, "%v", err)
		}
	}
	parsed, err := cases.ParseWith(src, reading)
	if err != nil {
		return nil, err
	}
	return &File{parsed}, nil
}

// ReadFile is Parse on a named file of at most 64 MiB. Its error names the file.
func ReadFile(path string, opts Options) (*File, error) {
	src, err := text.ReadFile(path)
	if err != nil {
		return nil, err
	}
	file, err := Parse(src, opts)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return file, nil
}

// Len returns the number of cases.
func (f *File) Len() int { return len(f.parsed.Cases) }

// Kind returns the kind of the cases.
func (f *File) Kind() Kind { return Kind(f.parsed.Kind) }

// Types returns the types, such as "ints,int:bool", or "" unless the kind is Values.
func (f *File) Types() string { return f.parsed.Types.String() }

// Width returns the bits in a word that the tarpit command takes for such cases:
// for Values, 32 if a type is int or ints, and otherwise as a rule 16. For other kinds it is 8.
func (f *File) Width() int {
	if f.Kind() != Values {
		return reustmann.DefaultWidth
	}
	return f.parsed.Width()
}

// Warnings returns what was doubtful, guessed or skipped.
func (f *File) Warnings() machine.Diagnostics { return slices.Clone(f.parsed.Warnings) }

// A Case is one input with the result that is wanted for it.
type Case struct {
	At   machine.Position // where it starts in its file
	Name string           // the user's own name for it, if any

	// Input and Output are the bytes, or for Values the words, as signed numbers with
	// no offset: a list is its count and then its items, and a text is its bytes and
	// then 0. The last output has no count, and if it is one text, no final 0.
	Input, Output []int64

	// Given and Wanted are for Registers, by the number of the register.
	Given, Wanted map[uint64]*big.Int
}

// Cases returns a copy of the cases.
func (f *File) Cases() []Case {
	all := make([]Case, f.Len())
	for i, c := range f.parsed.Cases {
		all[i] = Case{
			At: c.At, Name: c.Name,
			Input: numbers(c.Words.Input, c.Input), Output: numbers(c.Words.Output, c.Output),
			Given: registers(c.Given), Wanted: registers(c.Wanted),
		}
	}
	return all
}

// numbers returns a copy of the words or the bytes, of which a case has only one.
func numbers(words []int64, bytes []byte) []int64 {
	all := slices.Grow(slices.Clone(words), len(bytes))
	for _, b := range bytes {
		all = append(all, int64(b))
	}
	return all
}

func registers(list []cases.Register) map[uint64]*big.Int {
	if len(list) == 0 {
		return nil
	}
	values := map[uint64]*big.Int{}
	for _, r := range list {
		values[r.Number] = new(big.Int).Set(r.Value)
	}
	return values
}

// Bytes returns a copy of the cases for reustmann.NewEvaluator. Their kind must be Bytes.
func (f *File) Bytes() ([]reustmann.Case, error) {
	if f.Kind() != Bytes {
		return nil, fmt.Errorf("these cases give %s, not bytes", f.Kind())
	}
	all := make([]reustmann.Case, f.Len())
	for i, c := range f.parsed.Cases {
		all[i] = reustmann.Case{Input: slices.Clone(c.Input), Output: slices.Clone(c.Output)}
	}
	return all, nil
}

// Words returns the cases for reustmann.NewWordEvaluator, as words of a width, or
// for 0 of [File.Width]. The offset is added to each int, and to each item of
// ints. The kind must be Values. A value that does not fit gives a machine.Diagnostics.
func (f *File) Words(width int, offset int64) ([]reustmann.WordCase, error) {
	if f.Kind() != Values {
		return nil, fmt.Errorf("these cases give %s, not typed values; set Options.Types", f.Kind())
	}
	width = cmp.Or(width, f.Width())
	if width < reustmann.MinWidth || width > reustmann.MaxWidth {
		return nil, fmt.Errorf("the width must be from %d to %d bits, not %d", reustmann.MinWidth, reustmann.MaxWidth, width)
	}
	if _, err := cases.ParseOffset(strconv.FormatInt(offset, 10)); err != nil {
		return nil, err
	}
	e := cases.Encoding{Types: f.parsed.Types, Width: width, Offset: offset}
	if err := e.Check(f.parsed.Cases); err != nil {
		return nil, err
	}
	all := make([]reustmann.WordCase, f.Len())
	for i, c := range f.parsed.Cases {
		all[i].Input, all[i].Output = e.Cut(c.Words)
	}
	return all, nil
}
