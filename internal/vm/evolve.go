package vm

import (
	"fmt"

	"github.com/tarpit/tarpit/internal/base/cases"
	"github.com/tarpit/tarpit/internal/search"
	"github.com/tarpit/tarpit/internal/search/space"
)

// An evolver is a Machine whose programs can be searched for.
type evolver interface {
	space(search.Problem) (search.Space, error)
}

func (reustmannMachine) space(p search.Problem) (search.Space, error) { return space.Reustmann(p) }
func (rodregoMachine) space(p search.Problem) (search.Space, error)   { return space.RodRego(p) }
func (wentelMachine) space(p search.Problem) (search.Space, error)    { return space.Wentel(p) }

// SearchSpace is the search.Opener for all machines.
func SearchSpace(p search.Problem) (search.Space, error) {
	m, err := Lookup(p.Machine)
	if err != nil {
		return nil, err
	}
	if e, ok := m.(evolver); ok {
		return e.space(p)
	}
	return nil, fmt.Errorf("there is no search for %s programs", m.Info().Title)
}

// TargetCases returns the one case that wants a text printed.
func TargetCases(text []byte) *cases.File {
	return &cases.File{Kind: cases.Bytes, Cases: []cases.Case{{Output: text}}}
}

// SearchProblem returns the problem of passing some cases, for search.New with
// SearchSpace. The machine is the one in opts, or else the first that takes such cases.
func SearchProblem(file *cases.File, opts Options) (search.Problem, error) {
	m := find(func(info Info) bool { return info.Cases == file.Kind })
	if opts.Machine != "" {
		var err error
		if m, err = Lookup(opts.Machine); err != nil {
			return search.Problem{}, err
		}
	}
	err := CheckCases(m, file)
	if err != nil && file.Cases[0].At.Line == 0 {
		err = fmt.Errorf("a %s program works on %s, and cannot print a text", m.Info().Title, m.Info().Cases)
	}
	if err == nil {
		err = opts.Check(m)
	}
	return search.Problem{
		Machine: m.Info().Name, Cases: file.Cases,
		Memory: max(opts.Length, uint64(opts.Cells)), WordSize: max(opts.Width, opts.WordSize),
	}, err
}
