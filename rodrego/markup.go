package rodrego

import (
	"regexp"
	"strings"
	"unicode/utf8"

	"github.com/tarpit/tarpit/internal/base/text"
)

// A listing that is copied from lecture notes or from other software comes with
// markup: LaTeX, a Markdown table, quotes, tuples. A label may be any word, so markup
// is only looked for in a source that cannot be read as it stands.

// maxMarkedUp is the size in bytes of the largest source in which markup is looked for.
const maxMarkedUp = 1 << 20

// markup holds the patterns of what can be dropped from a line. In each, the groups are dropped.
type markup struct {
	patterns []*regexp.Regexp
	comment  *regexp.Regexp
}

func newMarkup() markup {
	const jump = `((?:(?:and|then)\s+)?go ?to|then)`
	m := markup{comment: regexp.MustCompile(`(?:^|\s)(?:;+|%+|--\s)(.*)`)}
	for _, pattern := range []string{
		`(\\(?:begin|end)(?:\{[\w*|]+\})+)`,                         // a LaTeX environment
		`(\\(?:text|math)[a-z]*\{)(?:[^{}]|\{[^{}]*\})*(\})`,        // a LaTeX font
		`(\\(?:[\\,; \[\]()]|q?quad\b|item\b|hline\b))`,             // LaTeX spacing and line ends
		`(\$+)[^$]+(\$+)(?:\W|$)`,                                   // a LaTeX formula, but not the $1 of an assembly language
		`(")[^"]*(")|(')[^']*(')`,                                   // quotes
		`^\s*([-*•>])\s`,                                            // a bullet
		`(?i)^[\s|*]*(step|line)\s+\d`,                              // the word before a label
		`^\s*\w+\s+([-–—=→]|->)\s+(?:[A-Za-z]{3}|[Rr]_?\d+\^?[-+])`, // a dash or an arrow after a label
		`(?i)\b(?:inc|de[bc])[\s(]+(r |reg(?:ister)? ?|box ?)\d`,    // the word before a register
		`(?i)\b(r[\[(])\d+[\])]\s*[-+]`,                             // a register as an element of an array
		`(?i)\b(?:inc|de[bc]|add|sub)[\s(]+\w+[\s),;]+` + jump + `\s+\w+(?:[\s,;]+(else(?:\s+go ?to)?)\s+\w+)?[\s.;]*$`, // the words before labels
		`[A-Za-z\s](\{)[^{}]*,[^{}]*(\})`,      // braces round operands
		`^\s*(?:\w+[:.]\s*)?(<).*[^-=](>)\s*$`, // a tuple
		"(\\*\\*|[`|&\\[\\]),⟨⟩])",             // emphasis, tables and brackets
		`(?:^|[^A-Za-z])(\(+)`,                 // but the bracket of "inc(4)" is part of its spelling
	} {
		m.patterns = append(m.patterns, regexp.MustCompile(pattern))
	}
	return m
}

// withoutMarkup returns the source with spaces in place of the markup round its
// instructions, so that all else keeps its position. It reports whether there was any.
func withoutMarkup(source string) (plain string, found bool) {
	if len(source) > maxMarkedUp {
		return source, false
	}
	m := newMarkup()
	var lines []string
	for number, written := range text.Lines(source) {
		stripped := m.strip(written)
		s := newScanner(number, stripped)
		if stripped != written && (s.done() || parseLine(s).spelling != noOperation) {
			written = stripped
			found = true
		}
		lines = append(lines, written)
	}
	return strings.Join(lines, "\n"), found
}

func (m markup) strip(written string) string {
	code := m.cutForeignComment(strings.Map(narrow, cutComment(written)))
	for _, pattern := range m.patterns {
		code = blankGroups(pattern, code)
	}
	return code
}

// cutForeignComment drops a comment of LaTeX, Haskell or an assembly language, unless it might be an instruction.
func (m markup) cutForeignComment(code string) string {
	match := m.comment.FindStringSubmatchIndex(code)
	if match == nil {
		return code
	}
	comment := code[match[2]:]
	words := wordsOf(comment)
	if len(words) < 1 || !isLongWord(words[0]) || isMnemonic(words[0]) || isJumpWord(words[0]) {
		return code
	}
	if parseLine(newScanner(0, comment)).isComplete() {
		return code
	}
	return code[:match[0]]
}

// blankGroups puts a space for each character that a group of the pattern matches.
func blankGroups(pattern *regexp.Regexp, code string) string {
	var out strings.Builder
	done := 0
	for _, match := range pattern.FindAllStringSubmatchIndex(code, -1) {
		for group := 2; group < len(match); group += 2 {
			start, end := match[group], match[group+1]
			if start < 0 {
				continue
			}
			out.WriteString(code[done:start])
			out.WriteString(strings.Repeat(" ", utf8.RuneCountInString(code[start:end])))
			done = end
		}
	}
	return out.String() + code[done:]
}

// narrow turns a full-width character, as East Asian keyboards type it, into ASCII.
func narrow(r rune) rune {
	if r >= '！' && r <= '～' {
		return r - '！' + '!'
	}
	return r
}
