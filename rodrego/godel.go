package rodrego

import (
	"fmt"
	"math/big"
	"math/bits"
	"strconv"

	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/internal/machines/rodrego/regtext"
)

// A Gödel number is built from pair(x, y) = 2^x·(2y + 1). A list is
// pair(head, tail), or 0 when empty, so in binary, from the lowest bit up, each
// item is that many zeros and then a one.

// maxGodelBits is the most bits in a number of MaxDigits digits.
const maxGodelBits = MaxDigits*3321929/1_000_000 + 1

// pair returns 2^x·(2y + 1). A result above maxGodelBits is not exact, and means only "too large".
func pair(x, y uint64) uint64 {
	if x > 24 || y > maxGodelBits {
		return 2 * maxGodelBits
	}
	return (2*y + 1) << x
}

// unpair is the inverse of pair, for n > 0.
func unpair(n uint64) (x, y uint64) {
	x = uint64(bits.TrailingZeros64(n))
	return x, n >> (x + 1)
}

// readGodel reads one number in decimal. Every instruction gets that number's position.
func (p *parser) readGodel(source string) {
	field := p.onlyField(source)
	if field.Text == "" {
		return
	}
	number, err := regtext.ParseValue(field.Text)
	if err != nil && !text.IsDigits(field.Text) {
		err = fmt.Errorf("%s is not a Gödel number: write digits only", text.Quote(field.Text))
	}
	if err != nil {
		p.errorf(field.At, "%v", err)
		return
	}
	label := func(n uint64) text.Field { return text.Field{Text: "L" + strconv.FormatUint(n, 10), At: field.At} }
	var code uint64
	for i := range number.BitLen() {
		if number.Bit(i) == 0 {
			code++
			continue
		}
		if p.full(len(p.statements), field.At) {
			break
		}
		st := decodeInstruction(code, label)
		st.label = label(uint64(len(p.statements)))
		p.statements = append(p.statements, st)
		code = 0
	}
	if number.Sign() == 0 {
		p.addUnwrittenEnd(label(0))
	}
	p.defineLabels()
}

// onlyField returns the one field that source holds apart from comments.
func (p *parser) onlyField(source string) (only text.Field) {
	for number, line := range text.Lines(source) {
		for s := newScanner(number, cutComment(line)); !s.done(); {
			if only.Text != "" {
				p.errorf(s.at, "a Gödel number is one run of digits, with no spaces or line breaks in it")
				return text.Field{}
			}
			only = s.take(len(s.field()))
		}
	}
	return only
}

func decodeInstruction(code uint64, label func(uint64) text.Field) statement {
	if code == 0 {
		return statement{op: End}
	}
	x, y := unpair(code)
	if x%2 == 0 {
		return statement{op: Inc, register: x / 2, targets: [2]text.Field{label(y)}}
	}
	next, otherwise := unpair(y + 1)
	return statement{op: Deb, register: x / 2, targets: [2]text.Field{label(next), label(otherwise)}}
}

// code returns the Gödel number of an instruction. As with pair, one above maxGodelBits is not exact.
func (n numbering) code(in Instruction) uint64 {
	target := func(i int) uint64 {
		number, _ := strconv.ParseUint(n.numbers[i], 10, 32) // the largest value, if it is out of range
		return number
	}
	x := 2 * min(in.Register, maxGodelBits)
	switch in.Op {
	case Inc:
		return pair(x, target(in.Next))
	case Deb:
		return pair(x+1, pair(target(in.Next), target(in.Else))-1)
	}
	return 0
}

// formatGodel counts the bits first, so that a number too large is refused at once.
func (p *Program) formatGodel() ([]byte, error) {
	tooLarge := fmt.Errorf("the program's Gödel number has more digits than the limit of %d; "+
		"it grows very fast with the numbers of the registers and of the lines that a DEB goes to", MaxDigits)
	n := p.numbering()
	var ones []int
	length := uint64(0)
	for _, i := range n.lines {
		length += n.code(p.code[i]) + 1
		if length > maxGodelBits {
			return nil, tooLarge
		}
		ones = append(ones, int(length-1))
	}
	bytes := make([]byte, (length+7)/8)
	for _, bit := range ones {
		bytes[len(bytes)-1-bit/8] |= 1 << (bit % 8)
	}
	out := new(big.Int).SetBytes(bytes).Append(nil, 10)
	if len(out) > MaxDigits {
		return nil, tooLarge
	}
	return append(out, '\n'), nil
}
