package machines

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/internal/search"
)

// Restrictable is a Searchable whose search honours search.Problem.Without.
type Restrictable interface {
	// Mnemonics returns the long name of each instruction, by its number.
	Mnemonics() []string
}

// SearchWithout returns search.Problem.Without for a machine: the instructions that
// are named in without, and those that are not in only, unless that is empty.
func (l List) SearchWithout(name string, only, without []string) (excluded []int, err error) {
	if len(only)+len(without) == 0 {
		return nil, nil
	}
	m, err := l.Lookup(name)
	if err != nil {
		return nil, err
	}
	title := m.Info().Title
	restrictable, ok := m.(Restrictable)
	if !ok {
		return nil, fmt.Errorf("a search for a %s program cannot leave out any instruction", title)
	}
	all := restrictable.Mnemonics()
	for _, word := range slices.Concat(only, without) {
		if !hasWord(all, word) {
			return nil, unknownInstruction(title, word, all)
		}
	}
	for number, mnemonic := range all {
		if len(only) > 0 && !hasWord(only, mnemonic) || hasWord(without, mnemonic) {
			excluded = append(excluded, number)
		}
	}
	if len(excluded) == len(all) {
		return nil, fmt.Errorf("no %s instruction is left to search with", title)
	}
	return excluded, nil
}

func hasWord(words []string, word string) bool {
	return slices.ContainsFunc(words, func(other string) bool { return strings.EqualFold(other, word) })
}

func unknownInstruction(title, word string, all []string) error {
	hint := text.Hint(word, all)
	if hint == "" {
		hint = "; use " + text.List(all, "or")
	}
	return fmt.Errorf("%s has no instruction %s%s", title, text.Quote(word), hint)
}

// CheckStart refuses a program to start from that is plainly for another machine than the search.
// Its file's name may be empty.
func (l List) CheckStart(p search.Problem, name string, src []byte) error {
	wanted, err := l.Lookup(p.Machine)
	if err != nil {
		return err
	}
	found := cmp.Or(l.Recognise(src), l.ByExtension(name))
	if found == nil || found.Info().Name == p.Machine {
		return nil // in doubt, the search's own machine reads it
	}
	return fmt.Errorf("this is a %s program, but the search is for %s", found.Info().Title, wanted.Info().Title)
}
