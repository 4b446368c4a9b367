package document

import (
	"strconv"
	"strings"

	"github.com/tarpit/tarpit/internal/base/text"
)

// RTF reads rich text, as TextEdit and WordPad save it.
func RTF(src string) Document {
	r := rtfReader{rest: src, groups: []rtfGroup{{fallback: 1}}}
	for r.rest != "" {
		switch c := r.take(1); c {
		case "{":
			r.groups = append(r.groups, *r.group())
		case "}":
			r.groups = r.groups[:max(len(r.groups)-1, 1)]
		case `\`:
			r.readControl()
		case "\r", "\n":
		default:
			r.add(text.Repair([]byte(c)))
		}
	}
	return r.finish()
}

type rtfReader struct {
	builder
	rest   string
	groups []rtfGroup
	toSkip int // characters that stand in for the last \u
}

// An rtfGroup is what holds between a pair of braces.
type rtfGroup struct {
	role     rtfRole
	fallback int // the characters that follow each \u, for readers that know no Unicode
}

// An rtfRole says what the text of a group is.
type rtfRole int

const (
	rtfBody rtfRole = iota
	rtfHidden
	rtfListNumber
)

func (r *rtfReader) group() *rtfGroup { return &r.groups[len(r.groups)-1] }

// take removes up to n bytes from the front of what is left.
func (r *rtfReader) take(n int) string {
	taken := r.rest[:min(n, len(r.rest))]
	r.rest = r.rest[len(taken):]
	return taken
}

func (r *rtfReader) takeAll(set string) string {
	return r.take(len(r.rest) - len(strings.TrimLeft(r.rest, set)))
}

func (r *rtfReader) add(character string) {
	const longestNumber = 10
	switch role := r.group().role; {
	case r.toSkip > 0:
		r.toSkip--
	case role == rtfBody:
		r.write(character)
	case role == rtfListNumber && text.IsDigits(character) && len(r.number) < longestNumber:
		r.number = strings.TrimSuffix(r.number, ".") + character + "."
	}
}

// readControl reads what follows a backslash: a word with an optional number, or one sign.
func (r *rtfReader) readControl() {
	word := r.takeAll("abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ")
	if word == "" {
		r.readSign(r.take(1))
		return
	}
	n := numberOr(r.takeAll("-0123456789"), 0)
	r.rest = strings.TrimPrefix(r.rest, " ")
	switch word {
	case "fonttbl", "colortbl", "stylesheet", "info", "pict", "header", "footer":
		r.group().role = rtfHidden
	case "listtext", "pntext":
		r.group().role = rtfListNumber
		r.number = ""
	case "fldinst": // the code of a field, such as HYPERLINK
		end := strings.IndexAny(r.rest, `\}`)
		r.Links = append(r.Links, r.rest[:max(end, 0)])
		r.group().role = rtfHidden
	case "par", "line", "row":
		r.readSign("\n")
	case "tab", "cell":
		r.add("\t")
	case "ldblquote", "rdblquote":
		r.add(`"`)
	case "lquote", "rquote":
		r.add("'")
	case "endash":
		r.add("-")
	case "uc":
		r.group().fallback = n
	case "u":
		r.add(string(rune(uint16(n))))
		r.toSkip = r.group().fallback
	}
}

func (r *rtfReader) readSign(sign string) {
	switch sign {
	case "*":
		r.group().role = rtfHidden
	case "'":
		code, _ := strconv.ParseUint(r.take(2), 16, 8)
		r.add(text.Repair([]byte{byte(code)}))
	case "\n", "\r":
		if r.group().role == rtfBody {
			r.flush()
		}
	case "~":
		r.add(" ")
	case "_":
		r.add("-")
	case `\`, "{", "}":
		r.add(sign)
	}
}
