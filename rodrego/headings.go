package rodrego

import (
	"slices"
	"strings"

	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/machine"
)

// Some prose says how a program is to be run. To skip it like a title would give a wrong result.

// readStartLine reads a line such as "Start at step 2" or "START -> L1", and reports whether l is one.
func (r *listing) readStartLine(l line, b body) bool {
	words := wordsOf(l.code())
	if len(words) < 2 || r.start.Text != "" || !hasWord(" start starts begin initial ", words[0]) || b.lacks(words[0]) {
		return false
	}
	label := words[len(words)-1]
	namesNoPlace := func(word string) bool { return !hasWord(" at on in is state label line step instruction point ", word) }
	if slices.ContainsFunc(words[1:len(words)-1], namesNoPlace) || labelNumber(label) == "" && !b.labels[label] {
		return false
	}
	r.start = text.Field{Text: label, At: l.source.at}
	r.remark(machine.Note, l.source.at, "this line is read as the label to start on; --start goes over it")
	return true
}

// reportSkipped says that a line of prose is left out, and warns if its reader would expect it to count.
func (r *listing) reportSkipped(l line, above bool) {
	switch {
	case givesValue(l.code()):
		r.remark(machine.Warning, l.source.at, "this line is skipped, and sets no register; give starting values with --set")
	case above && headsEmptyFirst(l.code()):
		r.remark(machine.Warning, l.source.at, "this line is skipped, and the columns are not read in its order: "+
			"the first label of a DEB is where it goes after taking 1, and the second where it goes if the register is empty")
	case above:
		r.remark(machine.Note, l.source.at, "this line is skipped as a title")
	default:
		r.remark(machine.Note, l.source.at, "this line is skipped as text below the program")
	}
}

// givesValue reports whether a line ends as "Input: R1 = 5, R2 = 7" does.
func givesValue(code string) bool {
	equals := strings.LastIndex(code, "=")
	if equals < 0 {
		return false
	}
	before := wordsOf(code[:equals])
	return len(before) > 0 && isRegisterWord(before[len(before)-1]) && text.IsDigits(strings.Trim(code[equals+1:], " .)"))
}

// headsEmptyFirst reports whether a line is a table's header with the column for an empty register before the other.
func headsEmptyFirst(code string) bool {
	columns := strings.FieldsFunc(code, func(r rune) bool { return strings.ContainsRune(",;|\t", r) })
	if len(columns) < 4 {
		return false
	}
	isForEmpty := func(column string) bool {
		words := wordsOf(column)
		return slices.ContainsFunc(words, func(word string) bool { return hasWord(" zero empty branch else ", word) }) &&
			!slices.ContainsFunc(words, func(word string) bool { return hasWord(" not non ", word) })
	}
	isForNext := func(column string) bool {
		return slices.ContainsFunc(wordsOf(column), func(word string) bool { return hasWord(" next go goto not non nonzero ", word) })
	}
	empty := slices.IndexFunc(columns, isForEmpty)
	return empty >= 0 && slices.ContainsFunc(columns[empty+1:], isForNext)
}
