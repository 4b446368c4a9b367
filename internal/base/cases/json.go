package cases

import (
	"encoding/json"
	"errors"
	"io"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/machine"
)

// maxWideMistakes bounds the mistakes in cases with as many columns, since one key such as "input9999" costs time for each.
const maxWideMistakes = 100

// A jsonReader reads token by token, since decoding into a struct would lose
// positions and pass over a key that is given twice.
type jsonReader struct {
	*collector
	src     string
	decoder tokenizer
	offset  int              // where the last token starts
	at      machine.Position // the same as a position
	ignored map[string]bool  // the unknown keys already warned of

	fields  map[string]field // the meaning of the keys so far, which is slow to work out
	row     typedRow         // the values of the case, when it is read with types
	columns [output + 1]int  // the inputs and outputs of the first such case
}

func readJSON(c *collector, src string, valid bool) {
	r := &jsonReader{collector: c, src: src, at: machine.Position{Line: 1, Column: 1}, ignored: map[string]bool{}, fields: map[string]field{}}
	r.decoder = newTokenizer(src, valid)
	for !r.stopped && strings.TrimLeft(src[r.decoder.InputOffset():], " \t\r\n") != "" {
		if first := r.next(); first == json.Delim('[') {
			r.readArray()
		} else {
			r.readCase(first, r.at.Line)
		}
	}
}

func (r *jsonReader) readArray() {
	row := 0
	r.elements(func(first json.Token) {
		row++
		r.readCase(first, row)
	})
}

// next returns the next token. After a syntax error it returns nil, and reading stops.
func (r *jsonReader) next() json.Token {
	if r.stopped {
		return nil
	}
	rest := strings.TrimLeft(r.src[r.decoder.InputOffset():], " \t\r\n")
	if strings.HasPrefix(rest, ",") || strings.HasPrefix(rest, ":") {
		rest = rest[1:]
	}
	rest = strings.TrimLeft(rest, " \t\r\n")
	if rest != "" {
		start := len(r.src) - len(rest)
		r.at = advance(r.at, r.src[r.offset:start])
		r.offset = start
	}
	token, err := r.decoder.Token()
	switch {
	case errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF):
		r.giveUp(r.at, "the file ends in the middle of a case; a closing quote or bracket is missing")
	case err != nil:
		r.giveUp(r.at, "this is not valid JSON: %s", text.Printable(err.Error()))
	}
	return token
}

// advance returns the position that follows s, which starts at the position at.
func advance(at machine.Position, s string) machine.Position {
	if last := strings.LastIndexAny(s, "\r\n"); last >= 0 {
		at.Line += strings.Count(s, "\n") + strings.Count(s, "\r") - strings.Count(s, "\r\n")
		at.Column = 1
		s = s[last+1:]
	}
	at.Column += utf8.RuneCountInString(s)
	return at
}

// elements calls visit with the first token of each element of the open array,
// or with each key of the open object, and then reads the closing bracket.
func (r *jsonReader) elements(visit func(json.Token)) {
	for token := r.next(); !r.stopped && !closes(token); token = r.next() {
		visit(token)
	}
}

func closes(token json.Token) bool { return token == json.Delim(']') || token == json.Delim('}') }

// skip reads the rest of the value that starts with token.
func (r *jsonReader) skip(token json.Token) {
	const maxDepth = 100
	for depth := 0; !r.stopped; token = r.next() {
		if closes(token) {
			depth--
		} else if _, opens := token.(json.Delim); opens {
			depth++
		}
		if depth == 0 {
			return
		}
		if depth > maxDepth {
			r.giveUp(r.at, "brackets are nested more than %d deep", maxDepth)
		}
	}
}

// reject reports the value that starts with token, and skips it.
func (r *jsonReader) reject(token json.Token, message string) {
	if !r.stopped {
		r.errorf(r.at, "%s", message)
		r.skip(token)
	}
}

func (r *jsonReader) readCase(first json.Token, row int) {
	if first != json.Delim('{') {
		r.reject(first, `a case should stand here, such as {"input":"ab","output":"ba"}`)
		return
	}
	if r.errors > maxWideMistakes && len(r.row.inputs)+len(r.row.outputs) > maxWideMistakes {
		r.giveUp(r.at, "there are too many mistakes to read on")
	}
	one := Case{At: r.at, Row: row}
	errorsBefore := r.errors
	var given [remark + 1]bool
	r.row = typedRow{r.row.inputs[:0], r.row.outputs[:0]}
	r.elements(func(token json.Token) {
		key, _ := token.(string)
		f := r.fieldOf(key)
		if f.kind != "" && r.row.has(f) {
			r.errorf(r.at, "%s is given twice in this case", text.Quote(key))
		}
		given[f.role] = true
		r.readMember(&one, key, f)
	})
	switch {
	case r.errors > errorsBefore, r.stopped:
	case !given[output]:
		r.errorf(one.At, `this case has no "output"`)
	case !given[input] && given[unknown]:
		r.errorf(one.At, `this case has no "input", but has a key that is not known`)
	case r.typed != nil && r.kind != Registers:
		r.addTyped(one)
	default:
		r.add(one)
	}
}

func (r *jsonReader) fieldOf(key string) field {
	f, known := r.fields[key]
	if known {
		return f
	}
	f = fieldOf(key)
	if f.kind == Registers || f.kind == Values && r.kind == Registers {
		f = field{}
	}
	if f.kind != "" {
		r.lookout.seeHeader(key)
	}
	if len(r.fields) < maxColumns {
		r.fields[key] = f
	}
	return f
}

func (r *jsonReader) readMember(one *Case, key string, f field) {
	if f.role == unknown {
		r.unknownKey(key)
	}
	first := r.next()
	start, at := r.offset, r.at
	switch {
	case f.kind == "":
		if f.role == name {
			one.Name, _ = first.(string)
		}
		r.skip(first)
		return
	case r.typed == nil && f.kind == Values:
		r.stopForTypes()
	case r.typed != nil && r.kind != Registers && (first != json.Delim('{') || r.kind != ""):
		r.kind = Values
		r.skip(first)
	case f.role == input:
		one.Input, one.Given = r.readData(first)
	default:
		one.Output, one.Wanted = r.readData(first)
	}
	if r.stopped {
		return
	}
	value := cell{text: r.src[start:r.decoder.InputOffset()], at: at, row: one.Row, isJSON: true}
	r.row.set(f, value)
	if r.kind == Bytes && first == json.Delim('[') && !r.lookout.numbered {
		r.lookout.sides[f.role].others++ // this is the usual way to write bytes
	} else if r.kind == Bytes {
		r.lookout.see(f.role, value)
	}
}

func (r *jsonReader) unknownKey(key string) {
	if misspelt(key) != "" {
		r.errorf(r.at, `%s is not known; the keys of a case are "input" and "output"`, text.Quote(key))
	} else if !r.ignored[key] && len(r.ignored) < maxMessages {
		r.ignored[key] = true
		r.report(machine.Warning, r.at, `%s is ignored; only "input" and "output" count`, text.Quote(key))
	}
}

// readData reads an input or an output, of either kind.
func (r *jsonReader) readData(first json.Token) ([]byte, []Register) {
	if s, ok := first.(string); ok {
		r.expect(Bytes)
		if hasHalfCharacter(s, r.src[r.offset:r.decoder.InputOffset()]) {
			r.errorf(r.at, "this string holds half a character; give bytes that are not text as a list, such as [200,7]")
		}
		return []byte(s), nil
	}
	switch first {
	case json.Delim('['):
		r.expect(Bytes)
		return r.readBytes(), nil
	case json.Delim('{'):
		r.expect(Registers)
		return nil, r.readRegisters()
	}
	r.rejectUntyped(first, `text ("ab"), a list of bytes ([97,98]) or registers ({"1":3}) should stand here`)
	return nil, nil
}

func (r *jsonReader) expect(kind Kind) {
	if r.kind == "" {
		r.kind = kind
	} else if r.kind != kind {
		r.errorf(r.at, "this gives %s, but the file began with %s; one file cannot hold both", kind, r.kind)
	}
}

func (r *jsonReader) readBytes() []byte {
	data := []byte{}
	r.elements(func(token json.Token) {
		number, _ := token.(json.Number)
		b, err := strconv.ParseUint(strings.TrimSuffix(string(number), ".0"), 10, 8)
		if err != nil {
			r.rejectUntyped(token, "a byte should stand here: a whole number from 0 to 255")
		}
		data = append(data, byte(b))
	})
	return data
}

func (r *jsonReader) readRegisters() []Register {
	var registers []Register
	seen := map[uint64]bool{}
	r.elements(func(token json.Token) {
		key, _ := token.(string)
		number, ok := parseRegister(key)
		if !ok {
			r.errorf(r.at, `%s is not a register; write its number, such as "1"`, text.Quote(key))
		} else if seen[number] {
			r.errorf(r.at, "register %d is given twice", number)
		}
		seen[number] = seen[number] || ok
		switch value := r.next().(type) {
		case json.Number:
			registers = append(registers, Register{number, r.value(r.at, string(value))})
		case string:
			registers = append(registers, Register{number, r.value(r.at, value)})
		default:
			r.reject(value, "a whole number should stand here")
		}
	})
	return registers
}
