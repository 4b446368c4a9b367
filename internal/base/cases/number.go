package cases

import (
	"fmt"
	"math/big"
	"strconv"
	"strings"

	"github.com/tarpit/tarpit/internal/base/text"
)

// parseValue reads a whole number that can be read in one way only. For any
// other text it returns nil, and the end of a sentence that says why.
func parseValue(written string) (value *big.Int, problem string) {
	digits := withoutZeroDecimals(strings.TrimPrefix(strings.TrimFunc(written, text.IsSpace), "+"))
	switch {
	case !text.IsDigits(digits):
		return nil, whyNoValue(digits)
	case len(digits) > maxDigits:
		return nil, fmt.Sprintf("has more than the %d digits that a value may have", maxDigits)
	}
	if small, err := strconv.ParseUint(digits, 10, 64); err == nil {
		return new(big.Int).SetUint64(small), ""
	}
	value, _ = new(big.Int).SetString(digits, 10)
	return value, ""
}

// withoutZeroDecimals drops the end of 12.0 or 12,00, which a cell formatted
// with decimals gives. It leaves 12.000, which may be twelve thousand.
func withoutZeroDecimals(number string) string {
	if mark := strings.IndexAny(number, ".,"); mark > 0 {
		if decimals := number[mark+1:]; len(decimals) != 3 && strings.Trim(decimals, "0") == "" {
			return number[:mark]
		}
	}
	return number
}

func whyNoValue(s string) string {
	const separators = ".,' \u00a0\u202f\u2019_"
	only := func(others string) bool {
		return strings.ContainsAny(s, "0123456789") && strings.Trim(s, "0123456789"+separators+others) == ""
	}
	switch {
	case only(""):
		if last := strings.LastIndexAny(s, ".,"); last >= 0 && len(s)-last-1 != 3 {
			return "is not a whole number, and a register holds only whole numbers"
		}
		return "could be read in more than one way; write a whole number with nothing between its digits"
	case only("-\u2212()") && strings.IndexAny(s, "-\u2212(") == 0:
		return "is below 0, and a register cannot hold less than nothing"
	case only("eE+-") && strings.ContainsAny(s, "eE"):
		return "may have been rounded; write out all its digits (in a spreadsheet, format the column as text first)"
	}
	return "is not a number; a register holds a whole number such as 0, 1 or 25"
}

// parseRegister reads a register's number, with or without an R before it.
func parseRegister(written string) (uint64, bool) {
	number, err := strconv.ParseUint(strings.TrimPrefix(strings.ToLower(written), "r"), 10, 63)
	return number, err == nil
}
