package machines

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/tarpit/tarpit/internal/base/cases"
	"github.com/tarpit/tarpit/internal/judge"
	"github.com/tarpit/tarpit/internal/search"
	"github.com/tarpit/tarpit/internal/vm"
)

// Searchable is a vm.Machine whose programs can be searched for.
type Searchable interface {
	// Problem returns a problem with only the fields set that follow from the machine's options.
	Problem(vm.Options) search.Problem
	// Space is the machine's search.Opener.
	Space(search.Problem) (search.Space, error)
}

func searchable(m vm.Machine) (Searchable, error) {
	if s, ok := m.(Searchable); ok {
		return s, nil
	}
	return nil, fmt.Errorf("there is no search for %s programs", m.Info().Title)
}

// SearchSpace is the search.Opener for all the machines.
func (l List) SearchSpace(p search.Problem) (search.Space, error) {
	m, err := l.Lookup(p.Machine)
	if err != nil {
		return nil, err
	}
	s, err := searchable(m)
	if err != nil {
		return nil, err
	}
	return s.Space(p)
}

// TargetCases returns the one case that wants a text printed.
func TargetCases(text []byte) *cases.File {
	return &cases.File{Kind: cases.Bytes, Cases: []cases.Case{{Output: text}}}
}

// SearchProblem returns the problem of passing some cases, for search.New with
// SearchSpace. The machine is the one in opts, or else the first that takes such cases.
func (l List) SearchProblem(file *cases.File, opts vm.Options) (search.Problem, error) {
	m, err := l.searchMachine(file, opts)
	if err != nil {
		return search.Problem{}, err
	}
	s, err := searchable(m)
	if err != nil {
		return search.Problem{}, err
	}
	p := s.Problem(opts)
	p.Machine = m.Info().Name
	p.Cases = file.Cases
	p.Types = file.Types
	if file.Kind == cases.Values {
		p.WordSize = cmp.Or(p.WordSize, file.Width())
	}
	asked, err := opts.ForCases()
	p.Offset = asked.Offset
	if p.Offset != 0 && p.Types.IsZero() {
		err = errors.New("an offset is added to typed numbers, but these cases have no types; name them with --types")
	}
	return p, err
}

// searchMachine chooses the machine, and checks that the cases and the options suit it.
func (l List) searchMachine(file *cases.File, opts vm.Options) (vm.Machine, error) {
	usual := cmp.Or(List(l.ForCases(file.Kind)).first(), l.first())
	m, err := l.Lookup(cmp.Or(opts.Machine, usual.Info().Name))
	if err != nil {
		return nil, err
	}
	err = judge.CheckCases(m, file)
	isTarget := file.Cases[0].At.Line == 0 // and so from no file that a message could point into
	if err != nil && isTarget {
		return nil, fmt.Errorf("a %s program works on %s, and cannot print a text", m.Info().Title, m.Info().Cases)
	}
	return m, cmp.Or(err, l.CheckOptions(m, opts))
}
