package text

import "strings"

// Digits are the decimal digits.
const Digits = "0123456789"

// MadeOf reports whether s has characters, and all are in the set.
func MadeOf(s, set string) bool { return s != "" && strings.Trim(s, set) == "" }

// IsDigits reports whether s is a run of decimal digits.
func IsDigits(s string) bool { return MadeOf(s, Digits) }

// StartsWithDigit reports whether s starts with a decimal digit.
func StartsWithDigit(s string) bool { return s != "" && IsDigits(s[:1]) }

// TrimLetter drops one leading letter, given in upper case, in either case.
func TrimLetter(s string, letter byte) string {
	if s != "" && (s[0] == letter || s[0] == letter+'a'-'A') {
		return s[1:]
	}
	return s
}

// List joins words as "a, b and c", with the given word before the last.
func List(words []string, conjunction string) string {
	last := len(words) - 1
	if last < 1 {
		return strings.Join(words, "")
	}
	return strings.Join(words[:last], ", ") + " " + conjunction + " " + words[last]
}
