package like

import (
	"fmt"
	"iter"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
)

// An input has a value for each input register. The values are never changed.
type input []*big.Int

func (in input) sum() *big.Int {
	sum := new(big.Int)
	for _, value := range in {
		sum.Add(sum, value)
	}
	return sum
}

// with returns a copy in which one value is another.
func (in input) with(i int, value *big.Int) input {
	changed := slices.Clone(in)
	changed[i] = value
	return changed
}

func powerOfTen(exponent int64) *big.Int {
	return new(big.Int).Exp(big.NewInt(10), big.NewInt(exponent), nil)
}

// highestSmall returns the highest value in the small inputs of n registers, of which there are at most 256.
func highestSmall(n int) int {
	const most, highest = 256, 100
	return min(int(math.Pow(most+0.5, 1/float64(n)))-1, highest)
}

// withSum yields the inputs of n values, none above highest, that have a sum. Those with a lower first value come first.
func withSum(n, sum, highest int) iter.Seq[input] {
	return func(yield func(input) bool) {
		if n == 0 {
			if sum == 0 {
				yield(input{})
			}
			return
		}
		for first := max(0, sum-(n-1)*highest); first <= min(sum, highest); first++ {
			for rest := range withSum(n-1, sum-first, highest) {
				if !yield(append(input{big.NewInt(int64(first))}, rest...)) {
					return
				}
			}
		}
	}
}

func smallInputs(n int) []input {
	var all []input
	highest := highestSmall(n)
	for sum := 0; sum <= n*highest; sum++ {
		all = slices.AppendSeq(all, withSum(n, sum, highest))
	}
	return all
}

// largeInputs returns, for each of some sizes: values that all differ, the same in
// reverse, values that are all the same, and each value large among small ones. They are the same in every run.
func largeInputs(n int) []input {
	random := rand.NewPCG(1, 1)
	draw := func(digits int) *big.Int {
		written := []byte{'1' + byte(random.Uint64()%9)}
		for len(written) < digits {
			written = append(written, '0'+byte(random.Uint64()%10))
		}
		value, _ := new(big.Int).SetString(string(written), 10)
		return value
	}
	var all []input
	seen := map[string]bool{}
	add := func(in input) {
		isSmall := !slices.ContainsFunc(in, func(value *big.Int) bool { return value.Cmp(big.NewInt(int64(highestSmall(n)))) > 0 })
		if key := fmt.Sprint(in); !seen[key] && !isSmall {
			seen[key] = true
			all = append(all, in)
		}
	}
	for size, digits := range []int{2, 3, 6, 12, 30} {
		var different input
		for range n {
			different = append(different, draw(digits))
		}
		add(different)
		reversed := slices.Clone(different)
		slices.Reverse(reversed)
		add(reversed)
		add(slices.Repeat(input{draw(digits)}, n))
		small := slices.Repeat(input{big.NewInt([]int64{1, 7, 0, 2, 3}[size])}, n)
		for i := range n {
			add(small.with(i, draw(digits)))
		}
	}
	return all
}
