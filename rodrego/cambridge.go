package rodrego

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/internal/machines/rodrego/regtext"
	"github.com/tarpit/tarpit/machine"
)

// readCambridge reads lines such as "L0: R1- -> L1, L2". A line with no label
// is labelled by its place, from L0.
func (d *draft) readCambridge(source string) {
	for number, line := range text.Lines(source) {
		s := newScanner(number, line)
		if s.rest == "" || d.tooLong(number, line) {
			continue
		}
		if d.full(len(d.statements), s.at) {
			break
		}
		start := *s
		st, mistake := s.cambridgeLine(len(d.statements))
		if mistake != nil && len(d.statements) == 0 && start.isTitle() {
			d.remark(machine.Note, start.at, "this line is skipped as a title")
			continue
		}
		if mistake != nil {
			d.errorf(mistake.at, "%s", mistake.message)
			st.op = End
		}
		d.statements = append(d.statements, st)
	}
	d.defineLabels()
}

// isTitle reports whether a line has nothing of a Cambridge instruction about it.
func (s scanner) isTitle() bool {
	if strings.ContainsAny(s.rest, "+>→") {
		return false
	}
	first := s.word().Text
	return !strings.ContainsAny(first, text.Digits) && suggestOpcode(first) == "" && !s.accept(":")
}

// cambridgeLine reads the index-th instruction. It returns the label even with a mistake.
func (s *scanner) cambridgeLine(index int) (statement, *slip) {
	st := statement{label: text.Field{Text: "L" + strconv.Itoa(index), At: s.at}}
	word := s.word()
	if word.Text != "" && (s.accept(":", ".", ")") && s.rest != "" || text.IsDigits(text.TrimLetter(word.Text, 'L'))) {
		st.label.Text, word = cambridgeLabel(word.Text), s.word()
	}
	if op, known := opcode(word.Text); !known || op != End {
		if mistake := s.cambridgeBody(word, &st); mistake != nil {
			return st, mistake
		}
	}
	if s.accept(";", "."); s.rest != "" {
		return st, s.expected("the end of the line")
	}
	return st, nil
}

// cambridgeBody reads an instruction that starts with its register.
func (s *scanner) cambridgeBody(register text.Field, st *statement) *slip {
	var err error
	switch {
	case register.Text == "":
		return s.expected("HALT or a register such as R1")
	case !regtext.IsName(register.Text):
		return &slip{register.At, text.Quote(register.Text) + " is neither HALT nor a register such as R1" +
			text.Hint(register.Text, []string{"HALT"})}
	}
	if st.register, err = regtext.ParseName(register.Text); err != nil {
		return &slip{register.At, err.Error()}
	}
	if st.op = s.sign(); st.op == End {
		return s.expected("+ or -")
	}
	if !s.accept("->", "→", "-->", "=>") {
		return s.expected("an arrow, ->,")
	}
	for k, role := range []string{"the label to go to next", "the label to go to when the register is empty"}[:st.op] {
		if k > 0 {
			s.accept(",", ";")
		}
		if st.targets[k] = s.word(); st.targets[k].Text == "" {
			return s.expected(role)
		}
		st.targets[k].Text = cambridgeLabel(st.targets[k].Text)
	}
	return nil
}

// looksCambridge reports whether a line is a Cambridge instruction, or starts as one.
func looksCambridge(line string) bool {
	s := newScanner(1, line)
	st, mistake := s.cambridgeLine(0)
	if st.op == End {
		first := newScanner(1, line).word().Text
		return (mistake == nil || strings.Contains(line, "->") || strings.Contains(line, "→")) &&
			!text.IsDigits(first) && text.IsDigits(text.TrimLetter(first, 'L'))
	}
	return mistake == nil || strings.Contains(line, ":")
}

// A numbering lays a program out as Cambridge programs and Gödel numbers have
// it: lines count from 0, where the run starts, and a jump past the last one halts.
type numbering struct {
	lines   []int    // indexes into the program
	numbers []string // for each instruction and missing label
}

// numbering keeps the numbers of implied ENDs where it can, since they are part
// of a program's Gödel number.
func (p *Program) numbering() numbering {
	n := numbering{numbers: make([]string, len(p.lines))}
	unchanged := p.form == Cambridge || p.form == Godel
	for _, i := range p.fromStart() {
		if i < p.written || i == p.start && p.written > 0 {
			n.numbers[i] = strconv.Itoa(len(n.lines))
			n.lines = append(n.lines, i)
			unchanged = unchanged && p.Label(i) == "L"+n.numbers[i]
		}
	}
	for i := p.written; i < len(p.lines); i++ {
		unchanged = unchanged && text.IsDigits(text.TrimLetter(p.Label(i), 'L'))
	}
	for i := p.written; i < len(p.lines); i++ {
		switch {
		case n.numbers[i] != "":
		case unchanged:
			n.numbers[i] = p.Label(i)[1:]
		default:
			n.numbers[i] = strconv.Itoa(len(n.lines) + i - p.written)
		}
	}
	return n
}

func (p *Program) formatCambridge() []byte {
	n := p.numbering()
	if len(n.lines) == 0 {
		return []byte("L0: HALT\n")
	}
	var out []byte
	for number, i := range n.lines {
		switch in := p.code[i]; in.Op {
		case Inc:
			out = fmt.Appendf(out, "L%d: R%d+ -> L%s\n", number, in.Register, n.numbers[in.Next])
		case Deb:
			out = fmt.Appendf(out, "L%d: R%d- -> L%s, L%s\n", number, in.Register, n.numbers[in.Next], n.numbers[in.Else])
		case End:
			out = fmt.Appendf(out, "L%d: HALT\n", number)
		}
	}
	return out
}
