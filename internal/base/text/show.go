package text

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Printable returns s with Go escapes in place of bytes that are not UTF-8 and
// of characters that could steer a terminal or reorder the text around them.
func Printable(s string) string {
	var out strings.Builder
	for s != "" {
		r, size := utf8.DecodeRuneInString(s)
		switch {
		case r == utf8.RuneError && size == 1:
			fmt.Fprintf(&out, `\x%02x`, s[0])
		case unicode.IsGraphic(r):
			out.WriteRune(r)
		default:
			quoted := strconv.QuoteRuneToASCII(r)
			out.WriteString(quoted[1 : len(quoted)-1])
		}
		s = s[size:]
	}
	return out.String()
}

// PrintableLines is Printable for a text of many lines, whose line feeds it keeps.
func PrintableLines(s string) string {
	lines := strings.Split(s, "\n")
	for i, line := range lines {
		lines[i] = Printable(line)
	}
	return strings.Join(lines, "\n")
}

// Clip shortens s to at most n characters, the last of them an ellipsis.
func Clip(s string, n int) string {
	count, last := 0, 0
	for i := range s {
		if count >= n {
			return s[:last] + "…"
		}
		count++
		last = i
	}
	return s
}

// Tame returns s printable, and then shortened to at most n characters.
func Tame(s string, n int) string { return Clip(Printable(s), n) }

// Quote returns a piece of a user's text as a message shows it: printable,
// short, and in double quotes.
func Quote(s string) string {
	return `"` + Printable(Clip(s, 40)) + `"`
}

// Count returns n with a noun whose plural ends in s: "1 step", "2 steps".
func Count[N int | int64 | uint64](n N, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
