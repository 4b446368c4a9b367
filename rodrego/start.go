package rodrego

import (
	"cmp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/internal/machines/rodrego/regtext"
	"github.com/tarpit/tarpit/machine"
)

// readTopLine reads a line that sets up a run, and reports whether l is one. "(0, 0, 5)"
// gives the start and then registers 0, 1 and so on; "registers 0 5" gives only those.
func (r *listing) readTopLine(l line, labelled bool) bool {
	if r.values != nil {
		return false
	}
	s := l.source
	s.rest = l.code()
	bracketed := strings.HasPrefix(s.rest, "(") && strings.HasSuffix(s.rest, ")")
	first := s.takeOperand(nil)
	// Above a table in Dennett's style, "Registers 1 2 3" could as well list those that are used.
	named := r.form != Strict && strings.EqualFold(strings.TrimSuffix(first.Text, ":"), "registers")
	switch {
	case named && !bracketed:
	case r.start.Text != "":
		return false
	case bracketed && s.nextIs(","):
	case bracketed && s.rest == ")" && labelled && text.IsDigits(first.Text):
	default:
		return false
	}
	value := s.takeOperand(nil)
	if value.Text != "" && !text.StartsWithDigit(strings.TrimPrefix(value.Text, "-")) {
		return false
	}
	for ; value.Text != ""; value = s.takeOperand(nil) {
		number, err := regtext.ParseValue(value.Text)
		if err != nil {
			r.errorf(value.At, "%v", err)
		}
		r.values = append(r.values, number)
	}
	if bracketed {
		r.start = first
	}
	if bracketed && len(r.values) > 0 {
		r.remark(machine.Note, l.source.at, "this line is read as the label to start on, and then the values of R0, R1 and so on; "+
			"--start and --set go over it")
	}
	return true
}

// chooseStart sets the start: to the label in the options or on the top line, or else to the first instruction.
func (p *parser) chooseStart(program *Program) {
	if len(program.code) == 0 {
		return
	}
	start := p.start
	if p.options.Start != "" {
		start = text.Field{Text: p.options.Start}
	}
	switch {
	case start.Text != "":
		p.startAt(program, start)
	case p.form == Godel || p.Err() != nil:
	case program.code[0].Op == End:
		p.startAfterEnd(program)
	default:
		p.warnOfUsualStart(program)
		p.warnOfStartLabel(program)
	}
}

func (p *parser) startAt(program *Program, label text.Field) {
	i, found := program.Find(label.Text)
	if byAlias := p.table.find(label.Text); !found && byAlias >= 0 {
		i, found = byAlias, true
	}
	if !found || label.At.Line > 0 && i >= program.written {
		p.errorf(label.At, "cannot start at %s: no line has that label%s", text.Quote(label.Text), p.hint(program, label.Text))
	}
	program.start = i
}

// startAfterEnd starts a program whose first line is an END at its lowest numbered INC or DEB. The start stays
// on L0, as the Cambridge course defines it, and where the source has no numbers to go by.
func (p *parser) startAfterEnd(program *Program) {
	next := slices.IndexFunc(program.code, func(in Instruction) bool { return in.Op != End })
	if next < 0 {
		return
	}
	lowest, lowestNumber := next, ""
	for i, in := range program.code {
		number := finalNumber(program.labels[i])
		if in.Op != End && number != "" && (lowestNumber == "" || compareNumbers(number, lowestNumber) < 0) {
			lowest, lowestNumber = i, number
		}
	}
	end := trimLabel(program.showLabel(0))
	other := trimLabel(program.showLabel(lowest))
	if lowestNumber == "" || p.countedLines || p.opensWithL0 {
		p.remark(machine.Warning, program.positions[0], "the run starts on this END, and so does nothing; to start at %s, use --start %[1]s", other)
		return
	}
	program.start = lowest
	p.remark(machine.Note, program.positions[lowest], "the first line is an END, so the run starts here, at %s; to start on the END, use --start %s", other, end)
}

// finalNumber returns the number of a label such as "3", "L3" or "q3". For any other it is "".
func finalNumber(label string) string {
	_, letter := utf8.DecodeRuneInString(label)
	return cmp.Or(labelNumber(label), labelNumber(strings.TrimPrefix(label[letter:], "_")))
}

// warnOfStartLabel warns of a later line with the label "start", unless the first line is only a preparation for it.
func (p *parser) warnOfStartLabel(program *Program) {
	i := slices.IndexFunc(program.labels[:program.written], func(label string) bool { return strings.EqualFold(trimLabel(label), "start") })
	goesToFirst := func(in Instruction) bool { return slices.Contains(in.targets(), 0) }
	goesToStart := func(in Instruction) bool { return slices.Contains(in.targets(), i) }
	if i > 0 && (slices.ContainsFunc(program.code[i:], goesToFirst) || !slices.ContainsFunc(program.code[:i], goesToStart)) {
		p.remark(machine.Warning, program.positions[i], "the run starts on the first line, and not here; to start here, use --start %s", trimLabel(program.labels[i]))
	}
}

// warnOfUsualStart warns if Tufts' simulator or the Cambridge course would start on a later line.
func (p *parser) warnOfUsualStart(program *Program) {
	usual, how := "0", ""
	if p.form == Strict {
		usual, how = "1", " as Tufts' simulator does"
	}
	i := p.table.find(usual)
	if i <= 0 || i >= program.written || labelNumber(program.labels[0]) == "0" {
		return
	}
	p.remark(machine.Warning, program.positions[i],
		"the run starts on the first line, %s, and not here; to start here%s, move this line to the top or use --start %s",
		text.Quote(program.labels[0]), how, trimLabel(program.showLabel(i)))
}
