package regtext

import (
	"errors"
	"fmt"
	"math/big"
	"strings"

	"github.com/tarpit/tarpit/internal/base/text"
)

func separatesValues(r rune) bool { return text.IsSpace(r) || strings.ContainsRune(`=,;:"`, r) }

// IsBlank reports whether line holds nothing but what separates a register from its value.
func IsBlank(line string) bool { return strings.TrimFunc(line, separatesValues) == "" }

// IsHeader reports whether line is a title or names columns. In doubt it says
// no, since a skipped entry would go unnoticed. So a header neither starts with a
// register nor is a word followed by a number.
func IsHeader(line string) bool {
	first, rest := cutValue(line)
	second, rest := cutValue(rest)
	third, _ := cutValue(rest)
	hasDigit := func(s string) bool { return strings.ContainsAny(s, text.Digits) }
	if strings.EqualFold(first, "register") || third == "" {
		return !hasDigit(first) && !hasDigit(second)
	}
	return !hasDigit(first) && !(hasDigit(second) && hasDigit(third))
}

// cutValue returns the first field of s and all that follows it.
func cutValue(s string) (field, rest string) {
	s = strings.TrimLeftFunc(s, separatesValues)
	if end := strings.IndexFunc(s, separatesValues); end >= 0 {
		return s[:end], s[end:]
	}
	return s, ""
}

// ParseEntry reads a register and its value, such as "2=10" or "R2 10". offset is
// where in line the mistake is, or else the register.
func ParseEntry(line string) (register uint64, value *big.Int, offset int, err error) {
	name, rest := cutValue(line)
	if strings.EqualFold(name, "register") {
		name, rest = cutValue(rest)
	}
	offset = len(line) - len(rest) - len(name)
	if name == "" {
		return 0, nil, offset, errors.New("give a register and its value, such as 2=10")
	}
	if register, err = ParseName(name); err != nil {
		return 0, nil, offset, err
	}
	number := strings.TrimLeftFunc(rest, separatesValues)
	at := len(line) - len(number)
	number = strings.TrimRightFunc(number, separatesValues)
	switch {
	case number == "":
		err = fmt.Errorf("register %d has no value: give both, such as %[1]d=10", register)
	case text.IsDigits(name) && len(number) == 3 && number[0] == '0' && rest == ","+number:
		at = offset
		err = twoReadings(name + rest) // such as 1,000
	case text.StartsWithDigit(number) && strings.ContainsFunc(number, separatesValues):
		err = twoReadings(number)
	default:
		value, err = ParseValue(number)
	}
	if err != nil {
		return 0, nil, at, err
	}
	return register, value, offset, nil
}

func twoReadings(s string) error {
	return fmt.Errorf("%s could be read in more than one way: give one register and one value, "+
		"with no commas or spaces inside a number", text.Quote(s))
}
