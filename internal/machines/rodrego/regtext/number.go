// Package regtext reads the names of registers and their values as people type
// them: in a RodRego program, in a values file and in an option. It also knows
// the instructions of some machines that are mistaken for RodRego.
package regtext

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"strconv"
	"strings"

	"github.com/tarpit/tarpit/internal/base/text"
)

// MaxDigits is the most digits in a value.
const MaxDigits = 1_000_000

// Unsigned drops a sign that changes nothing, as in "+3" and "-0".
func Unsigned(s string) string {
	if strings.HasPrefix(s, "+") || strings.HasPrefix(s, "-") && strings.Trim(s[1:], "0") == "" {
		return s[1:]
	}
	return s
}

// IsName reports whether s is spelt like a register, however large.
func IsName(s string) bool { return text.IsDigits(Unsigned(text.TrimLetter(s, 'R'))) }

// ParseName reads the name of a register: "3" or "R3".
func ParseName(s string) (uint64, error) {
	if !IsName(s) {
		return 0, fmt.Errorf("%s is not a register: registers are named by whole numbers, such as 0, 1 or 2", text.Quote(s))
	}
	register, err := strconv.ParseUint(Unsigned(text.TrimLetter(s, 'R')), 10, 64)
	if err != nil {
		return 0, fmt.Errorf("the register number %s is too large: the highest is %d", text.Quote(s), uint64(math.MaxUint64))
	}
	return register, nil
}

// ParseValue reads what a register can hold: a natural number in decimal, of at
// most MaxDigits digits.
func ParseValue(s string) (*big.Int, error) {
	number := Unsigned(s)
	switch {
	case text.IsDigits(number) && len(number) > MaxDigits:
		return nil, fmt.Errorf("the number has %d digits, and the limit is %d", len(number), MaxDigits)
	case text.IsDigits(number):
		return decimal(number), nil
	case s == "":
		return nil, errors.New("the value is missing")
	case text.StartsWithDigit(strings.TrimLeft(s, "-−")) && !text.StartsWithDigit(s):
		return nil, fmt.Errorf("%s is negative, but a register cannot hold less than 0", text.Quote(s))
	case text.IsDigits(strings.Replace(number, ".", "", 1)):
		return nil, fmt.Errorf("%s is not a whole number: write digits only, with no point", text.Quote(s))
	}
	return nil, fmt.Errorf("%s is not a whole number: write digits only, such as 0, 7 or 1000", text.Quote(s))
}

// decimal converts digits by halves, since big.Int.SetString takes quadratic time.
func decimal(number string) *big.Int {
	n := new(big.Int)
	if len(number) <= 2000 {
		n.SetString(number, 10)
		return n
	}
	half := len(number) / 2
	n.Exp(big.NewInt(10), big.NewInt(int64(len(number)-half)), nil)
	n.Mul(n, decimal(number[:half]))
	return n.Add(n, decimal(number[half:]))
}
