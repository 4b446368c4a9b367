package rodrego

import (
	"slices"
	"strconv"
	"strings"

	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/machine"
)

// checkTargets refuses a jump to no line if it shows that the instruction means something else than it was read as.
func (r *listing) checkTargets(lines []line) {
	numbered := len(r.aliases) > 0 || slices.ContainsFunc(r.statements, func(st statement) bool { return labelNumber(st.label.Text) != "" })
	byLowerCase := r.wordLabels()
	for i, l := range lines {
		st := r.statements[i]
		for _, target := range st.targets[:st.op] {
			if target.Text == "" || r.table.find(target.Text) != noLabel || isHaltWord(target.Text) {
				continue
			}
			meant, differsInCase := byLowerCase[strings.ToLower(target.Text)]
			switch {
			case differsInCase:
				r.errorf(target.At, "no line has the label %s; did you mean %s?", text.Quote(target.Text), text.Quote(meant))
			case r.mayBePlace(target.Text, numbered), r.isNoLabel(l, target.Text):
				r.errorf(target.At, "%s, but no line has the label %s", l.takes(), text.Quote(target.Text))
			}
		}
	}
}

// chooseHaltingForm lets a jump to no line halt, where a program in Dennett's
// spelling has no END of its own, and jumps to a word such as HALT in its place.
func (r *listing) chooseHaltingForm(lines []line) {
	hasHaltLabel := func(l line) bool { return isHaltWord(trimLabel(l.label.Text)) }
	if r.options.Form != "" || r.form != Strict || r.hasEnd || slices.ContainsFunc(lines, hasHaltLabel) {
		return
	}
	for _, l := range lines {
		for _, target := range l.jumps(r.odd).targets {
			if isHaltWord(target.Text) {
				r.form = Cambridge
				r.remark(machine.Note, target.At, "the program has no END, so a jump to no line halts; to make it a fault, use --from rodrego")
				return
			}
		}
	}
}

// wordLabels returns the labels that are no numbers, by their lower case. It returns
// none for the strict form, where a misspelt jump is a fault and so cannot pass for a halt.
func (r *listing) wordLabels() map[string]string {
	if r.form == Strict {
		return nil
	}
	labels := map[string]string{}
	for _, st := range r.statements {
		if labelNumber(st.label.Text) == "" {
			labels[strings.ToLower(st.label.Text)] = st.label.Text
		}
	}
	return labels
}

// mayBePlace reports whether a jump that would halt may be meant for a line
// by its place: as a number where labels are words, or as a letter where there are none.
func (r *listing) mayBePlace(target string, numbered bool) bool {
	if r.form == Strict {
		return false
	}
	if number, err := strconv.Atoi(labelNumber(target)); err == nil {
		return !numbered && number <= len(r.statements)
	}
	letter := strings.Index(letters, strings.ToUpper(target))
	return r.countedLines && len(target) == 1 && letter >= 0 && letter < len(r.statements)
}

// isNoLabel reports whether an operand is more likely something else. After "inc r", that is a remark or a second operand.
func (r *listing) isNoLabel(l line, operand string) bool {
	strict := r.form == Strict && l.spelling == dennettWord
	return r.fallsThrough && l.op == Inc || isJumpWord(operand) || isRegisterWord(operand) || !strict && !isWord(operand)
}
