package rodrego

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"strconv"
	"strings"

	"github.com/tarpit/tarpit/internal/text"
)

// Limits on what is read and written.
const (
	MaxInstructions = 2_000_000 // in a program
	MaxDigits       = 1_000_000 // in a register's starting value, or in a Gödel number
)

const digits = "0123456789"

func isDigits(s string) bool { return s != "" && strings.Trim(s, digits) == "" }

func startsWithDigit(s string) bool { return s != "" && isDigits(s[:1]) }

func trimZeros(number string) string {
	return number[min(len(number)-len(strings.TrimLeft(number, "0")), len(number)-1):]
}

// trimLetter drops one leading letter, given in upper case, in either case.
func trimLetter(s string, letter byte) string {
	if s != "" && (s[0] == letter || s[0] == letter+'a'-'A') {
		return s[1:]
	}
	return s
}

// unsigned drops a sign that changes nothing, as in "+3" and "-0".
func unsigned(s string) string {
	if strings.HasPrefix(s, "+") || strings.HasPrefix(s, "-") && strings.Trim(s[1:], "0") == "" {
		return s[1:]
	}
	return s
}

// isRegister reports whether s is spelt like a register, however large.
func isRegister(s string) bool { return isDigits(unsigned(trimLetter(s, 'R'))) }

// ParseRegister reads the name of a register: "3" or "R3".
func ParseRegister(s string) (uint64, error) {
	if !isRegister(s) {
		return 0, fmt.Errorf("%s is not a register: registers are named by whole numbers, such as 0, 1 or 2", text.Quote(s))
	}
	register, err := strconv.ParseUint(unsigned(trimLetter(s, 'R')), 10, 64)
	if err != nil {
		return 0, fmt.Errorf("the register number %s is too large: the highest is %d", text.Quote(s), uint64(math.MaxUint64))
	}
	return register, nil
}

// ParseValue reads what a register can hold: a natural number in decimal, of at
// most MaxDigits digits.
func ParseValue(s string) (*big.Int, error) {
	number := unsigned(s)
	switch {
	case isDigits(number) && len(number) > MaxDigits:
		return nil, fmt.Errorf("the number has %d digits, and the limit is %d", len(number), MaxDigits)
	case isDigits(number):
		return decimal(number), nil
	case s == "":
		return nil, errors.New("the value is missing")
	case startsWithDigit(strings.TrimLeft(s, "-−")) && !startsWithDigit(s):
		return nil, fmt.Errorf("%s is negative, but a register cannot hold less than 0", text.Quote(s))
	case isDigits(strings.Replace(number, ".", "", 1)):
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
	return n.Mul(n, decimal(number[:half])).Add(n, decimal(number[half:]))
}
