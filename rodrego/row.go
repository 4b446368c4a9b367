package rodrego

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/internal/machines/rodrego/regtext"
)

// A row is one line of a program in Dennett's notation, cut at its opcode.
type row struct {
	label    text.Field // with no Text if the line has none
	word     text.Field // what stands where the opcode belongs
	op       Op
	known    bool         // whether word is an opcode
	operands []text.Field // the rest, comments and commas included
}

func (r row) labelled() bool { return r.label.Text != "" }

func (r row) hasRegister() bool {
	operands := looseOperands(r.operands, labelTable{})
	return len(operands) > 0 && regtext.IsName(operands[0].Text)
}

// opcode returns the operation that word spells, in any letter case.
func opcode(word string) (Op, bool) {
	if len(word) <= len("İNC") {
		switch strings.ToLower(word) {
		case "inc":
			return Inc, true
		case "deb", "dec":
			return Deb, true
		case "end", "halt":
			return End, true
		}
	}
	return End, false
}

// suggestOpcode returns the opcode of which word is a likely misspelling, or "".
func suggestOpcode(word string) string {
	return text.Suggest(word, []string{"INC", "DEB", "END", "DEC", "HALT"})
}

// splitRow finds the opcode among the fields of a line. The second field has
// first claim, as in strict form, where even "inc" is a good label.
func splitRow(fields []text.Field) row {
	first := fields[0]
	if len(fields) > 1 {
		if r := rowAt(first, fields[1], fields[2:]); r.known {
			return r
		}
	}
	if r := rowAt(text.Field{At: first.At}, first, fields[1:]); r.known {
		return r
	}
	if end := strings.IndexAny(first.Text, ".:),;"); end > 0 { // "1.INC 2 3"
		label, rest := cutField(first, end+1)
		if r := rowAt(label, rest, fields[1:]); r.known {
			return r
		}
	}
	if len(fields) > 2 && strings.Trim(fields[1].Text, ".:),;") == "" { // "1 : INC 2 3"
		return rowAt(first, fields[2], fields[3:])
	}
	if len(fields) == 1 || startsComment(fields[1].Text) {
		return row{label: first}
	}
	return row{label: first, word: fields[1], operands: fields[2:]}
}

// rowAt reads word as an opcode, to which a comment or punctuation may be glued.
func rowAt(label, word text.Field, operands []text.Field) row {
	r := row{label: label, word: word, operands: operands}
	head, tail := word, text.Field{}
	if end := strings.IndexFunc(word.Text, func(c rune) bool { return !unicode.IsLetter(c) }); end > 0 {
		head, tail = cutField(word, end)
	}
	switch op, ok := opcode(head.Text); {
	case !ok:
	case tail.Text == "", op == End && cutComment(tail.Text) == ".":
		r.op, r.known = op, true
	case startsComment(tail.Text), strings.ContainsAny(tail.Text[:1], operandSeparators):
		r.op, r.known, r.word, r.operands = op, true, head, slices.Concat([]text.Field{tail}, operands)
	}
	return r
}

// cutField splits f before the byte at offset.
func cutField(f text.Field, offset int) (head, tail text.Field) {
	head, tail = f, f
	head.Text, tail.Text = f.Text[:offset], f.Text[offset:]
	tail.At.Column += utf8.RuneCountInString(head.Text)
	return head, tail
}

const operandSeparators = ",;"

// splitOperands returns the operands of r. If white space alone gives it all
// that it needs, that reading holds, so that every strict program keeps its meaning.
func (r row) splitOperands(labels labelTable) []text.Field {
	needed := r.op.operands()
	if needed == 0 || len(r.operands) < needed || !text.IsDigits(regtext.Unsigned(r.operands[0].Text)) {
		return looseOperands(r.operands, labels)
	}
	operands := slices.Clone(r.operands[:needed])
	for i := 1; i < needed; i++ {
		if target := &operands[i].Text; !labels.has(*target) {
			if *target = strings.Trim(cutComment(*target), operandSeparators); *target == "" {
				return looseOperands(r.operands, labels)
			}
		}
	}
	if last := r.operands[needed-1].Text; !labels.has(last) && cutComment(last) != last {
		return operands
	}
	return append(operands, looseOperands(r.operands[needed:], labelTable{})...)
}

// operands returns how many operands op takes, the register among them.
func (op Op) operands() int { return [...]int{End: 0, Inc: 2, Deb: 3}[op] }

// looseOperands splits fields at commas and stops at a comment, but leaves the
// name of a label whole, whatever is in it. It gives up after more than any line needs.
func looseOperands(fields []text.Field, labels labelTable) []text.Field {
	const enough = 8
	var operands []text.Field
	for _, rest := range fields {
		for rest.Text != "" {
			if startsComment(rest.Text) || len(operands) == enough {
				return operands
			}
			end := len(strings.TrimRight(rest.Text, operandSeparators))
			if len(operands) == 0 || !labels.has(rest.Text[:end]) {
				end = len(cutComment(rest.Text))
				if comma := strings.IndexAny(rest.Text[:end], operandSeparators); comma >= 0 {
					end = comma
				}
			}
			var operand text.Field
			if operand, rest = cutField(rest, end); end > 0 {
				operands = append(operands, operand)
			}
			_, rest = cutField(rest, len(rest.Text)-len(strings.TrimLeft(rest.Text, operandSeparators)))
		}
	}
	return operands
}
