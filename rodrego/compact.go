package rodrego

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/internal/machines/rodrego/regtext"
	"github.com/tarpit/tarpit/machine"
)

// letters are the labels of the compact form.
const letters = "ABCDEFGHIJKLMNOPQRSTUVWXYZ"

// readCompact reads instructions such as "0+B_0-B*", on one line or several.
func (p *parser) readCompact(source string) {
	if p.refuseList(source) {
		return
	}
	for s := range scanLines(source) {
		if figures := s.cutFigures(); figures.Text != "" {
			p.remark(machine.Note, figures.At, "the figures after a program are skipped, and set no register")
		}
		for !s.done() {
			if len(p.statements) == len(letters) {
				p.errorf(s.at, "the compact form has room for only %d instructions, A to Z", len(letters))
				p.statements = nil
				return
			}
			label := text.Field{Text: string(letters[len(p.statements)]), At: s.at}
			st, err := s.takeCompact()
			if err != nil {
				p.errorf(s.at, "%v", err)
				s.takeWhile(func(r rune) bool { return r != '_' })
			}
			s.skip("_")
			st.label = label
			p.statements = append(p.statements, st)
		}
	}
	p.defineLabels()
}

// refuseList records an error if the lines of source are programs of their own. They are one
// program if a _ joins them, or if each has one instruction and the first leads to another.
func (p *parser) refuseList(source string) bool {
	var firstBreak machine.Position
	var previous string
	apart := false
	for s := range scanLines(source) {
		s.cutFigures()
		code := strings.TrimFunc(cutComment(s.rest), text.IsSpace)
		if previous != "" && firstBreak.Line == 0 && !strings.HasSuffix(previous, "_") && code[0] != '_' {
			firstBreak = s.at
		}
		leadsOn := strings.ContainsAny(strings.ToUpper(code), letters[1:len(letters)-1]) // A is itself, and Z the usual halt
		apart = apart || strings.Contains(strings.Trim(code, "_"), "_") || previous == "" && !leadsOn
		previous = code
		if apart && firstBreak.Line > 0 {
			p.errorf(firstBreak, "this is a list of programs, one a line: run it with --each-line; "+
				"if it is one program, end each line but the last with _")
			return true
		}
	}
	if firstBreak.Line > 0 {
		p.remark(machine.Note, firstBreak, "these lines are read as one program; to run each by itself, use --each-line")
	}
	return false
}

// cutFigures takes off the end of the line what a list gives after a
// whole program, such as its steps and registers in "0+B_0-B* 3: 0".
func (s *scanner) cutFigures() text.Field {
	after := *s
	after.rest = strings.TrimRightFunc(cutComment(s.rest), text.IsSpace)
	program := after.takeWhile(func(r rune) bool { return !text.IsSpace(r) && r != ',' && r != ';' })
	if !strings.ContainsAny(program.Text, "_*") || !text.MadeOf(after.rest, text.Digits+" \t,;:()[]") || !strings.ContainsAny(after.rest, text.Digits) {
		return text.Field{}
	}
	whole := newScanner(0, program.Text)
	for !whole.done() {
		if _, err := whole.takeCompact(); err != nil || whole.rest == "_" {
			return text.Field{}
		}
		whole.skip("_")
	}
	s.rest = program.Text
	return after.take(len(after.rest))
}

// takeCompact takes one instruction, up to its _. After an error, s is at the mistake.
func (s *scanner) takeCompact() (statement, error) {
	_, op := s.takeSign() // some lists put it first
	beforeRegister := *s
	number := numberIn(s.takeWhile(isDigit).Text, 'R')
	if number == "" {
		return statement{}, s.expected("the number of a register")
	}
	register, err := regtext.ParseName(number)
	if err != nil {
		*s = beforeRegister
		return statement{}, err
	}
	if op == End {
		_, op = s.takeSign()
	}
	if op == End {
		return statement{}, s.expected("+ or -")
	}
	st := statement{op: op, register: register}
	for k := range op {
		if !s.nextIs(letters + strings.ToLower(letters) + "*∗") {
			return statement{}, s.expected("a letter or *")
		}
		_, size := utf8.DecodeRuneInString(s.rest)
		st.targets[k] = s.take(size)
		st.targets[k].Text = strings.ReplaceAll(strings.ToUpper(st.targets[k].Text), "∗", "*")
	}
	if !s.done() && !s.nextIs("_") {
		return statement{}, s.expected("_")
	}
	return st, nil
}

// expected says that something else should come next.
func (s *scanner) expected(what string) error {
	if s.done() {
		return fmt.Errorf("the line ends too soon: %s should come next", what)
	}
	return fmt.Errorf("%s should come here, and not %s", what, text.Quote(s.rest))
}

// looksCompact reports whether a line is in the compact form, or was plainly meant to be.
func looksCompact(s scanner) bool {
	s.cutFigures()
	code := strings.TrimRightFunc(cutComment(s.rest), text.IsSpace)
	if _, err := s.takeCompact(); err == nil {
		// Unless the letter is an L with a number below it, as in "0+L_1".
		return !text.IsDigits(strings.Trim(strings.TrimPrefix(cutComment(s.rest), "_"), "{} \t"))
	}
	afterRegister := strings.TrimLeft(code, text.Digits)
	return afterRegister != code && strings.IndexAny(afterRegister, "+-") == 0 && text.MadeOf(code, text.Digits+letters+"+-*_") &&
		strings.ContainsAny(strings.ReplaceAll(code, "L_", ""), "_*")
}

// formatCompact writes every END as *. It leaves out the lines that no run can
// reach only if there are too few letters for them.
func (p *Program) formatCompact() ([]byte, error) {
	if p.code[p.start].Op == End {
		return nil, errors.New("the compact form cannot express a program that starts on an END")
	}
	lines := slices.DeleteFunc(p.fromStart(), func(i int) bool { return p.code[i].Op == End })
	if len(lines) > len(letters) {
		reached := p.reachable()
		lines = slices.DeleteFunc(lines, func(i int) bool { return !reached[i] })
	}
	if len(lines) > len(letters) {
		return nil, fmt.Errorf("the compact form has room for only %d instructions, A to Z, and this program needs %d",
			len(letters), len(lines))
	}
	var out []byte
	for _, i := range lines {
		in := p.code[i]
		out = append(strconv.AppendUint(out, in.Register, 10), "+-"[in.Op-Inc])
		for _, target := range in.targets() {
			out = append(out, ("*" + letters)[slices.Index(lines, target)+1]) // an END is not in lines
		}
		out = append(out, '_')
	}
	out[len(out)-1] = '\n'
	return out, nil
}
