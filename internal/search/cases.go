package search

import (
	"bytes"
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/tarpit/tarpit/internal/base/cases"
	"github.com/tarpit/tarpit/internal/base/text"
)

// distinct returns the cases that repeat no earlier one, or an error if two
// contradict each other. Inputs that the machine cannot tell apart count as one.
func distinct(s Space) ([]int, error) {
	p := s.Problem()
	var kept []int
	alike := map[string][]int{}
	sameRegister := func(a, b cases.Register) bool { return a.Number == b.Number }
	for i, c := range p.Cases {
		key := s.Seen(i)
		repeats := false
		for _, earlier := range alike[key] {
			other := p.Cases[earlier]
			if conflict(c, other) {
				return nil, p.contradiction(i, earlier)
			}
			repeats = repeats || slices.EqualFunc(c.Wanted, other.Wanted, sameRegister)
		}
		if !repeats {
			kept = append(kept, i)
			alike[key] = append(alike[key], i)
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
	return !bytes.Equal(a.Output, b.Output) || !slices.Equal(a.Words.Output, b.Words.Output)
}

func (p Problem) contradiction(c, earlier int) error {
	later, first := p.Cases[c], p.Cases[earlier]
	other := fmt.Sprintf("case %d", earlier+1)
	if first.At.Line > 0 && first.At.Line != later.At.Line {
		other = fmt.Sprintf("the one on line %d", first.At.Line)
	}
	input := "the same input"
	if !bytes.Equal(later.Input, first.Input) || !slices.Equal(later.Words.Input, first.Words.Input) {
		input = "an input that the machine cannot tell from this one"
	}
	return p.Refuse(c, "this case contradicts %s, which wants another output for %s", other, input)
}

// holdOut deals the cases into those to search with, in random order, and those that the user wants kept from the search.
func holdOut(all []int, opts Options) (training, held []int, err error) {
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

func inputLength(c cases.Case) int  { return len(c.Input) + len(c.Words.Input) }
func outputLength(c cases.Case) int { return len(c.Output) + len(c.Words.Output) }

// magnitude is the sum of the numbers in a case's input, without their signs.
func magnitude(c cases.Case) (total int64) {
	for _, b := range c.Input {
		total += int64(b)
	}
	for _, word := range c.Words.Input {
		total += max(word, -word)
	}
	for _, register := range c.Given {
		total += register.Value.Int64()
	}
	return total
}

// size is how much there is to a case. Small cases are quick, and show the first steps towards a solution.
func size(c cases.Case) int {
	n := inputLength(c) + outputLength(c)
	for _, register := range slices.Concat(c.Given, c.Wanted) {
		n += register.Value.BitLen()
	}
	return n
}

// differInSize reports whether the inputs or outputs differ in length, or the registers in value.
func differInSize(all []cases.Case, chosen []int) bool {
	first := all[chosen[0]]
	return slices.ContainsFunc(chosen, func(i int) bool {
		c := all[i]
		differsInBeans := len(c.Wanted) > 0 && magnitude(c) != magnitude(first)
		return inputLength(c) != inputLength(first) || outputLength(c) != outputLength(first) || differsInBeans
	})
}

// reserveLargest divides cases into those to breed on and the largest, which only
// accept or reject a program. One that passes them unseen is no mere table of sizes.
//
// Size is the length of the input, or if all are equally long, its magnitude. A size
// is reserved whole, unless the largest alone has more than half of the cases.
func reserveLargest(p Problem, chosen []int) (breeding, reserved []int) {
	const leastMagnitude = 8 // inputs below this are rather a truth table, in which no row follows from the others
	lengthsDiffer := slices.ContainsFunc(chosen, func(i int) bool { return inputLength(p.Cases[i]) != inputLength(p.Cases[chosen[0]]) })
	sizes := make([]int64, len(p.Cases))
	for _, i := range chosen {
		sizes[i] = magnitude(p.Cases[i])
		if lengthsDiffer {
			sizes[i] = int64(inputLength(p.Cases[i]))
		}
	}
	hasLargeNumbers := !p.Types.IsZero() && slices.Max(sizes) >= leastMagnitude
	if len(chosen) == 1 || !differInSize(p.Cases, chosen) && !hasLargeNumbers {
		return chosen, nil
	}
	order := slices.Clone(chosen)
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(sizes[b], sizes[a]) })
	share, count := max(1, len(order)/5), 0
	for i := 1; i <= len(order)/2 && (i <= share || count == 0); i++ {
		if sizes[order[i]] != sizes[order[i-1]] {
			count = i
		}
	}
	isReserved := make([]bool, len(p.Cases))
	for _, i := range order[:cmp.Or(count, share)] {
		isReserved[i] = true
	}
	for _, i := range chosen {
		if isReserved[i] {
			reserved = append(reserved, i)
		} else {
			breeding = append(breeding, i)
		}
	}
	return breeding, reserved
}

// commonestOutput returns a case whose output the most cases want.
func commonestOutput(all []cases.Case) (commonest int) {
	counts, most := map[string]int{}, 0
	for i, c := range all {
		w := &writer{}
		w.bytes(c.Output)
		writeWords(w, c.Words.Output)
		writeRegisters(w, c.Wanted)
		counts[string(w.data)]++
		if n := counts[string(w.data)]; n > most {
			commonest, most = i, n
		}
	}
	return commonest
}
