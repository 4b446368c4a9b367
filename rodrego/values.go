package rodrego

import (
	"errors"
	"fmt"
	"math/big"
	"strings"
	"unicode/utf8"

	"github.com/tarpit/tarpit/internal/text"
	"github.com/tarpit/tarpit/machine"
)

// ParseValues reads a values file, which gives one register its value on each
// line: "2 10", "R2 10", "2=10", "2,10" or "2;10". Comments and a header above
// the values are skipped. The error is of type [machine.Diagnostics].
func ParseValues(src []byte) (map[uint64]*big.Int, error) {
	source, err := text.Decode(src)
	if err != nil {
		return nil, err
	}
	var log messages
	values, givenOn := map[uint64]*big.Int{}, map[uint64]int{}
	inHeader := true
	for number, line := range text.Lines(source) {
		line = cutComment(line)
		if strings.TrimFunc(line, separatesValues) == "" || inHeader && isHeader(line) {
			continue
		}
		inHeader = false
		register, value, offset, err := parseEntry(line)
		if first, repeated := givenOn[register]; err == nil && repeated {
			err = fmt.Errorf("register %d already has a value, from line %d", register, first)
		}
		if err != nil {
			log.errorf(machine.Position{Line: number, Column: utf8.RuneCountInString(line[:offset]) + 1}, "%v", err)
			continue
		}
		values[register], givenOn[register] = value, number
	}
	if err := log.Err(); err != nil {
		return nil, err
	}
	return values, nil
}

// ParseAssignment reads one entry in the manner of a values file, such as "2=10" or "R2=10".
func ParseAssignment(s string) (register uint64, value *big.Int, err error) {
	register, value, _, err = parseEntry(s)
	return register, value, err
}

func separatesValues(r rune) bool { return text.IsSpace(r) || strings.ContainsRune(`=,;:"`, r) }

// isHeader reports whether line is a title or names columns. It errs towards
// no, since a skipped entry would go unnoticed: the line must not open with a
// register, nor be a word and a number.
func isHeader(line string) bool {
	first, rest := cutValue(line)
	second, rest := cutValue(rest)
	third, _ := cutValue(rest)
	hasDigit := func(s string) bool { return strings.ContainsAny(s, digits) }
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

// parseEntry reads a register and its value. offset is where in line the mistake
// is, or else the register.
func parseEntry(line string) (register uint64, value *big.Int, offset int, err error) {
	name, rest := cutValue(line)
	if strings.EqualFold(name, "register") {
		name, rest = cutValue(rest)
	}
	offset = len(line) - len(rest) - len(name)
	if name == "" {
		return 0, nil, offset, errors.New("give a register and its value, such as 2=10")
	}
	if register, err = ParseRegister(name); err != nil {
		return 0, nil, offset, err
	}
	number := strings.TrimLeftFunc(rest, separatesValues)
	at := len(line) - len(number)
	number = strings.TrimRightFunc(number, separatesValues)
	switch {
	case number == "":
		err = fmt.Errorf("register %d has no value: give both, such as %[1]d=10", register)
	case isDigits(name) && len(number) == 3 && number[0] == '0' && rest == ","+number:
		at, err = offset, twoReadings(name+rest)
	case startsWithDigit(number) && strings.ContainsFunc(number, separatesValues):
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
