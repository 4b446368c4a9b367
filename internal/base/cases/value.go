package cases

import (
	"encoding/json"
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/tarpit/tarpit/internal/base/text"
)

// A mistake says why a cell is no value of a type. The zero mistake is none.
type mistake struct {
	written string // the cell, or the item of it that is wrong
	reason  string // the end of a sentence about that

	// numeric marks a number that no word can hold, such as a fraction. A column
	// of such numbers is refused, since to read it as text would be a misreading.
	numeric bool
}

func (m mistake) exists() bool { return m.reason != "" }

func (m mistake) String() string {
	switch {
	case m.written == "":
		return "an empty cell " + m.reason
	case m.numeric || m.written[0] == '"':
		return text.Tame(m.written, 40) + " " + m.reason
	}
	return text.Quote(m.written) + " " + m.reason
}

// A valueReader turns cells into words.
type valueReader struct {
	words []int64 // each value is appended, with its count and final 0

	// What the last cell was like, which matters when types are guessed.
	leadingZero bool // it has a number such as 007
	lines       int  // the numbers in it, if they stand one a line
}

// read appends the words of a cell.
func (r *valueReader) read(t Type, c cell) mistake {
	r.leadingZero = false
	r.lines = 0
	written := c.trimmed()
	switch {
	case t == Int:
		return r.readInt(written)
	case t == Bool:
		return r.readBool(written)
	case t == Text && c.isJSON:
		return r.readQuoted(written)
	case t == Text:
		return r.readText(strings.ReplaceAll(c.text, `\n`, "\n"))
	case strings.HasPrefix(written, "["):
		return r.readList(t, written)
	case t == Ints && !c.isJSON:
		return r.readLines(strings.ReplaceAll(written, `\n`, "\n"))
	case t == Ints && strings.HasPrefix(written, `"`):
		lines, m := unquote(written)
		if m.exists() {
			return m
		}
		return r.readLines(lines)
	case written == "":
		r.words = append(r.words, 0)
		return mistake{}
	}
	return notList(t, written)
}

func notList(t Type, written string) mistake {
	if t == Ints {
		return mistake{written: written, reason: "is not a list of whole numbers, such as [1, -2]"}
	}
	return mistake{written: written, reason: `is not a list of texts, such as ["a", "b"]`}
}

func (r *valueReader) readInt(written string) mistake {
	digits, negative := cutSign(written)
	if len(digits) > 1 && digits[0] == '0' && text.StartsWithDigit(digits[1:]) {
		r.leadingZero = true
	}
	if !strings.HasSuffix(digits, ".") && !strings.HasSuffix(digits, ",") {
		digits = withoutZeroDecimals(digits)
	}
	if !text.IsDigits(digits) {
		return whyNoInt(written, digits)
	}
	// No offset brings a number of more than 40 bits into a word.
	n, err := strconv.ParseInt(digits, 10, 40)
	if err != nil {
		return mistake{written, tooWide(MaxWidth), true}
	}
	if negative {
		n = -n
	}
	r.words = append(r.words, n)
	return mistake{}
}

func cutSign(written string) (rest string, negative bool) {
	for _, minus := range []string{"-", "\u2212"} {
		if rest, ok := strings.CutPrefix(written, minus); ok {
			return rest, true
		}
	}
	return strings.TrimPrefix(written, "+"), false
}

func whyNoInt(written, unsigned string) mistake {
	mantissa, exponent, scientific := strings.Cut(strings.ToLower(unsigned), "e")
	power, small := cutSign(exponent)
	whole, decimals, _ := strings.Cut(strings.Replace(mantissa, ",", ".", 1), ".")
	switch {
	case isGrouped(unsigned) && (!strings.Contains(unsigned, ".") || strings.Trim(decimals, "0") == ""):
		return mistake{written, "may be a fraction or have its thousands marked; write a whole number with nothing between its digits", true}
	case !text.IsDigits(whole + decimals), scientific && !text.IsDigits(power), !scientific && decimals == "":
		return mistake{written: written, reason: "is not a whole number"}
	case scientific && !small:
		return mistake{written, "may be a fraction or have been rounded; write out all its digits", true}
	}
	return mistake{written, "is a fraction, and a word holds only whole numbers", true}
}

// isGrouped reports whether a number is written as 1,000, 1 000 or 12.345.678.
func isGrouped(s string) bool {
	first := strings.IndexAny(s, ".,'’ \u00a0\u202f")
	if first < 1 || first > 3 || s[0] == '0' || !text.IsDigits(s[:first]) {
		return false
	}
	mark, size := utf8.DecodeRuneInString(s[first:])
	for group := range strings.SplitSeq(s[first+size:], string(mark)) {
		if len(group) != 3 || !text.IsDigits(group) {
			return false
		}
	}
	return true
}

func (r *valueReader) readBool(written string) mistake {
	switch written {
	case "true", "True", "TRUE":
		r.words = append(r.words, 1)
	case "false", "False", "FALSE":
		r.words = append(r.words, 0)
	default:
		return mistake{written: written, reason: "is neither true nor false"}
	}
	return mistake{}
}

func (r *valueReader) readText(s string) mistake {
	if strings.Contains(s, "\x00") {
		return mistake{written: s, reason: "holds the byte 0, which would end the text"}
	}
	for i := range len(s) {
		r.words = append(r.words, int64(s[i]))
	}
	r.words = append(r.words, 0)
	return mistake{}
}

func (r *valueReader) readQuoted(written string) mistake {
	s, m := unquote(written)
	if m.exists() {
		return m
	}
	return r.readText(s)
}

// unquote reads a JSON string, in which line ends and tabs may also stand as they are.
func unquote(written string) (string, mistake) {
	if !strings.HasPrefix(written, `"`) || quotedLength(written) != len(written) {
		return "", mistake{written: written, reason: "is not a text between double quotes"}
	}
	s := written[1 : len(written)-1]
	if !strings.Contains(s, `\`) {
		return s, mistake{}
	}
	escaped := strings.ReplaceAll(strings.ReplaceAll(written, "\n", `\n`), "\t", `\t`)
	if json.Unmarshal([]byte(escaped), &s) != nil {
		return "", mistake{written: written, reason: `has a backslash that JSON does not know; write a backslash itself as \\`}
	}
	if hasHalfCharacter(s, written) {
		return "", mistake{written: written, reason: "holds half a character"}
	}
	return s, mistake{}
}

// hasHalfCharacter reports whether the JSON string that gave s has a surrogate on its own.
func hasHalfCharacter(s, written string) bool {
	return strings.ContainsRune(s, utf8.RuneError) && strings.Contains(strings.ToLower(written), `\ud`)
}

// quotedLength returns the length of the string that s starts with, or -1 if that is never closed.
func quotedLength(s string) int {
	for i := 1; i < len(s); i++ {
		switch s[i] {
		case '\\':
			i++
		case '"':
			return i + 1
		}
	}
	return -1
}

const blanks = " \t\r\n"

// readList reads items between brackets, with a comma or white space between them.
func (r *valueReader) readList(t Type, written string) mistake {
	rest, closed := strings.CutSuffix(written[1:], "]")
	if !closed {
		return notList(t, written)
	}
	count := len(r.words)
	r.words = append(r.words, 0)
	for rest = strings.Trim(rest, blanks); rest != ""; {
		end := strings.IndexAny(rest, blanks+",")
		if rest[0] == '"' {
			end = quotedLength(rest)
		}
		if end < 0 {
			end = len(rest)
		}
		if end == 0 {
			return notList(t, written)
		}
		if m := r.readItem(t, rest[:end]); m.exists() {
			return m
		}
		r.words[count]++
		rest = strings.TrimLeft(rest[end:], blanks)
		rest = strings.TrimLeft(strings.TrimPrefix(rest, ","), blanks)
	}
	return mistake{}
}

func (r *valueReader) readItem(list Type, written string) mistake {
	if list == Ints {
		return r.readInt(written)
	}
	return r.readQuoted(written)
}

// readLines reads a list of numbers that stand one a line.
func (r *valueReader) readLines(lines string) mistake {
	count := len(r.words)
	r.words = append(r.words, 0)
	r.lines = strings.Count(strings.TrimSuffix(lines, "\n"), "\n") + min(len(lines), 1)
	for line := range strings.Lines(lines) {
		m := r.readInt(strings.Trim(line, blanks))
		if m.numeric {
			return m
		}
		if m.exists() {
			return notList(Ints, lines)
		}
		r.words[count]++
	}
	return mistake{}
}

// inColumn returns a message that names the column and the row of a problem.
func inColumn(column string, row int, problem string) string {
	return fmt.Sprintf("%s, row %d: %s", column, row, problem)
}
