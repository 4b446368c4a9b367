package engine

import (
	"math/rand/v2"
	"strconv"
	"strings"

	"github.com/tarpit/tarpit/internal/base/cases"
	"github.com/tarpit/tarpit/internal/base/link"
	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/internal/machines"
	"github.com/tarpit/tarpit/internal/search"
	"github.com/tarpit/tarpit/internal/vm"
)

// A searchSpec is what a search is for: cases, or if there are none a text to print.
type searchSpec struct {
	Machine string `json:"machine"`
	Target  string `json:"target"` // as escape writes it
	Cases   string `json:"cases"`  // a cases file
	Typed   bool   `json:"typed"`  // read it with types, even if it could be read as bytes
	Seed    string `json:"seed"`   // "" for a new one
}

func (spec searchSpec) seed() (uint64, error) {
	if strings.TrimSpace(spec.Seed) == "" {
		return rand.Uint64N(1e6), nil
	}
	seed, err := strconv.ParseUint(strings.TrimSpace(spec.Seed), 10, 64)
	if err != nil {
		return 0, errorf(invalid, "a seed is a whole number of up to 19 digits; leave it empty for a new one")
	}
	return seed, nil
}

// read returns the cases to search on, unless they are beyond the limits.
func (spec searchSpec) read() (*cases.File, error) {
	file := machines.TargetCases(link.Unescape(spec.Target))
	switch {
	case len(spec.Cases) > maxSource:
		return nil, overLimit(maxSource, "bytes of examples")
	case spec.Cases != "":
		var err error
		if file, err = cases.ParseWith([]byte(spec.Cases), cases.Options{Auto: spec.Typed}); err != nil {
			return nil, err
		}
	case spec.Target == "":
		return nil, errorf(invalid, "there is nothing to search for; type a text or some examples")
	}
	if len(file.Cases) > maxCases {
		return nil, overLimit(maxCases, "examples")
	}
	for _, c := range file.Cases {
		if len(c.Input)+len(c.Output)+len(c.Words.Input)+len(c.Words.Output)+len(c.Given)+len(c.Wanted) > maxCaseSize {
			return nil, text.Errorf(c.At, "%v", overLimit(maxCaseSize, "bytes, numbers or registers in a text or an example"))
		}
	}
	return file, nil
}

// problem returns the problem of passing the cases that read has given.
func (spec searchSpec) problem(file *cases.File) (search.Problem, error) {
	p, err := machines.All().SearchProblem(file, vm.Options{Machine: spec.Machine})
	if err != nil {
		return p, err
	}
	space, err := machines.All().SearchSpace(p)
	if err != nil {
		return p, err
	}
	if space.Problem().MaxSteps > maxSearchSteps {
		return p, errorf(tooLarge, "these examples need longer runs than the playground allows in a search; use smaller numbers")
	}
	return p, nil
}
