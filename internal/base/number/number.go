// Package number reads the whole numbers that people type in options and
// commands, and writes numbers of any size for people to read.
package number

import (
	"fmt"
	"math"
	"math/big"
	"strings"

	"github.com/tarpit/tarpit/internal/base/text"
)

// maxDigits is the most decimal digits in a number, however it is written.
const maxDigits = 100_000

// maxShown is the most digits that are shown in full.
const maxShown = 70

// Parse reads a natural number of any size, written as 1000000, 1_000_000,
// 1e6, 10^6 or 0xF4240. A leading 0 does not make it octal.
func Parse(s string) (*big.Int, error) {
	plain := strings.ToLower(strings.ReplaceAll(s, "_", ""))
	tooLarge := fmt.Errorf("%s has more than the %d digits that a number may have", text.Quote(s), maxDigits)
	if len(plain) > maxDigits {
		return nil, tooLarge
	}
	factor, base, exponent := split(plain)
	if factor == nil || base == nil || exponent == nil {
		return nil, fmt.Errorf("%s is not a whole number from 0 up; write it like 1000000, 1_000_000, 1e6 or 10^6", text.Quote(s))
	}
	if !exponent.IsInt64() || base.BitLen() > 1 && float64(exponent.Int64())*Log2(base) > maxDigits*math.Log2(10) {
		return nil, tooLarge
	}
	return factor.Mul(factor, base.Exp(base, exponent, nil)), nil
}

// split reads s as factor × base^exponent. A part that cannot be read is nil.
func split(s string) (factor, base, exponent *big.Int) {
	if hex, ok := strings.CutPrefix(s, "0x"); ok {
		return natural(hex, 16), big.NewInt(1), big.NewInt(1)
	}
	if before, after, ok := strings.Cut(s, "^"); ok {
		return big.NewInt(1), natural(before, 10), natural(after, 10)
	}
	if before, after, ok := strings.Cut(s, "e"); ok {
		return natural(before, 10), big.NewInt(10), natural(after, 10)
	}
	return natural(s, 10), big.NewInt(1), big.NewInt(1)
}

func natural(digits string, base int) *big.Int {
	if strings.ContainsAny(digits, "+-") {
		return nil
	}
	n, _ := new(big.Int).SetString(digits, base)
	return n
}

// Log2 returns the binary logarithm of n, which may be too large for a float64.
func Log2(n *big.Int) float64 {
	excess := max(0, n.BitLen()-64)
	return math.Log2(float64(new(big.Int).Rsh(n, uint(excess)).Uint64())) + float64(excess)
}

// Grouped returns n with commas between its thousands, or cut short if it is very long.
func Grouped(n *big.Int) string {
	digits := n.String()
	if len(digits) > maxShown {
		return Shorten(digits)
	}
	for i := len(digits) - 3; i > 0; i -= 3 {
		digits = digits[:i] + "," + digits[i:]
	}
	return digits
}

// Shorten cuts a very long run of digits down to its two ends and its length.
func Shorten(digits string) string {
	const end = 20
	if len(digits) <= maxShown {
		return digits
	}
	return fmt.Sprintf("%s…%s (%d digits)", digits[:end], digits[len(digits)-end:], len(digits))
}

// Count returns n with a noun whose plural ends in s: "1 step", "1,000 steps".
func Count(n *big.Int, noun string) string {
	if n.IsInt64() && n.Int64() == 1 {
		return "1 " + noun
	}
	return Grouped(n) + " " + noun + "s"
}

// GroupedUint64 is Grouped for a count that fits in 64 bits.
func GroupedUint64(n uint64) string { return Grouped(new(big.Int).SetUint64(n)) }
