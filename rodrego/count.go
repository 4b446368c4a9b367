package rodrego

import (
	"iter"
	"slices"
	"strconv"
	"strings"

	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/machine"
)

// labelAll gives a label to each statement that has none. Some lines may go without one while
// others have one only where lines fall through, or are numbered by place as in the Cambridge course.
func (r *listing) labelAll(lines []line, labelled bool) {
	unlabelled := func(l line) bool { return l.spelling != noOperation && !l.hasLabel() }
	if !slices.ContainsFunc(lines, unlabelled) {
		return
	}
	numbered := slices.ContainsFunc(lines, func(l line) bool { return labelNumber(l.label.Text) != "" })
	switch {
	case numbered && r.fallsThrough:
		r.labelByDistance(lines)
	case r.fallsThrough, r.lettered && r.numbersMatchPlaces(), !slices.ContainsFunc(lines, line.hasLabel):
		r.labelByPlace(lines, numbered)
	default:
		r.refuseMixedLabels(lines, labelled)
	}
}

func (r *listing) numbersMatchPlaces() bool {
	for i, st := range r.statements {
		if number := labelNumber(st.label.Text); number != "" && number != strconv.Itoa(i) {
			return false
		}
	}
	return true
}

func (r *listing) refuseMixedLabels(lines []line, labelled bool) {
	for _, l := range lines {
		switch {
		case l.spelling == noOperation, l.hasLabel() == labelled:
		case labelled:
			r.errorf(l.source.at, "this line has no label, but others have: put one before %s", text.Quote(l.source.field()))
		default:
			r.errorf(l.label.At, "this line has a label, but most have none: label every line or no line")
		}
	}
	if !labelled {
		r.labelByPlace(lines, true) // so that the jumps draw no warnings
	}
}

// labelByDistance makes labels such as "L1+2", since plain numbers could clash with the program's own.
func (r *listing) labelByDistance(lines []line) {
	base, baseIndex := "start", 0
	for i := range r.statements {
		label := &r.statements[i].label
		if label.Text != "" {
			base, baseIndex = label.Text, i
			continue
		}
		*label = text.Field{Text: base + "+" + strconv.Itoa(i-baseIndex), At: lines[i].source.at}
	}
	written := map[string]bool{}
	for _, st := range r.statements {
		written[bareLabel(st.label.Text)] = true
	}
	for target := range r.jumpsToNumbers() {
		if text.IsDigits(target.Text) && !written[bareLabel(target.Text)] {
			r.errorf(target.At, "%s could be a label or the place of a line: give that line a label, and write it exactly", text.Quote(target.Text))
		}
	}
}

// labelByPlace numbers the lines. If some have numbers already, those count from 0.
func (r *listing) labelByPlace(lines []line, numbered bool) {
	first := 0
	if !numbered {
		first = r.chooseFirstNumber(lines)
	}
	r.countedLines = !numbered
	prefix := ""
	if r.lettered {
		prefix = "L"
	}
	for i := range r.statements {
		label := text.Field{Text: prefix + strconv.Itoa(first+i), At: lines[i].source.at}
		switch own := &r.statements[i].label; {
		case own.Text == "":
			*own = label
		case !numbered:
			r.aliases = append(r.aliases, alias{label, i})
		}
	}
}

// jumpsToNumbers returns the targets that are numbers, with or without an L.
func (r *listing) jumpsToNumbers() iter.Seq[text.Field] {
	return func(yield func(text.Field) bool) {
		for _, st := range r.statements {
			for _, target := range st.targets[:st.op] {
				if labelNumber(target.Text) != "" && !yield(target) {
					return
				}
			}
		}
	}
}

// chooseFirstNumber returns 0 or 1, whichever leaves no jump missing and no line out of reach, and says
// which. If both do, or neither, the strict form counts from 1 unless a jump goes to 0, and the others from 0.
func (r *listing) chooseFirstNumber(lines []line) int {
	if r.options.CountFrom != "" {
		return int(r.options.CountFrom[0] - '0')
	}
	highest, toZero := "", labelNumber(r.start.Text) == "0"
	for target := range r.jumpsToNumbers() {
		number := labelNumber(target.Text)
		if compareNumbers(number, highest) > 0 {
			highest = number
		}
		toZero = toZero || number == "0"
	}
	first := 0
	if r.form == Strict && !toZero {
		first = 1
	}
	if highest == "" || r.Err() != nil {
		return first
	}
	// A jump past the last line is the way to halt where labels have an L, and in a program with no END.
	hasL := slices.ContainsFunc(lines, func(l line) bool { return strings.HasPrefix(bareLabel(l.jumps(nil).targets[0].Text), "L") })
	haltsPastEnd := r.form != Strict && (hasL || !r.hasEnd)
	isPastEnd := func(index int) bool { return haltsPastEnd && index >= len(lines) }

	severity, doubt := machine.Note, ""
	switch {
	case haltsPastEnd && !hasL && highest == strconv.Itoa(len(lines)+1) && r.fits(1, isPastEnd):
		first = 1 // then the halt is just after the last line, and from 0 it would leave a gap
	case r.fits(first, isPastEnd):
	case !toZero && r.fits(1-first, isPastEnd):
		first = 1 - first
	case haltsPastEnd && !hasL && r.fits(1, func(index int) bool { return index == -1 }):
		first = 1 // and 0 is the halt
	default:
		severity = machine.Warning
		doubt = ", though either way a jump leads nowhere or a line is never reached"
	}
	r.remark(severity, lines[0].source.at, "lines with no label are counted from %d%s; to count from %d, use --count-from %[3]d", first, doubt, 1-first)
	return first
}

// fits reports whether, with lines counted from first, each line can be reached,
// and each jump finds a line or else an index at which the program halts.
func (r *listing) fits(first int, halts func(index int) bool) bool {
	n := len(r.statements)
	named := newLabelTable(0)
	for i, st := range r.statements {
		if st.label.Text != "" {
			named.define(st.label.Text, i)
		}
	}
	reached := make([]bool, n)
	for todo := []int{0}; len(todo) > 0; {
		i := todo[len(todo)-1]
		todo = todo[:len(todo)-1]
		if i < 0 || i >= n || reached[i] {
			continue
		}
		reached[i] = true
		st := r.statements[i]
		for _, target := range st.targets[:st.op] {
			number, err := strconv.Atoi(labelNumber(target.Text))
			switch {
			case target.Text == "":
				todo = append(todo, i+1)
			case err != nil:
				todo = append(todo, named.find(target.Text))
			case (number < first || number-first >= n) && !halts(number-first):
				return false
			default:
				todo = append(todo, number-first)
			}
		}
	}
	return !slices.Contains(reached, false)
}
