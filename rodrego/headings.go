package rodrego

import (
	"slices"
	"strings"

	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/machine"
)

// Some prose says how a program is to be run. To skip it like a title would give a wrong result.

// readStartLine reads a line such as "Start at step 2" or "Entry point: L1", and reports whether l is one.
func (r *listing) readStartLine(l line, b body) bool {
	const fillers = " the this program machine execution run we it at on in is with from state label line step instruction point node "
	words := wordsOf(l.code())
	if len(words) < 2 || r.start.Text != "" || !slices.ContainsFunc(words, isStartWord) || b.lacks(words[0]) {
		return false
	}
	label := words[len(words)-1]
	saysMore := func(word string) bool { return !isStartWord(word) && !hasWord(fillers, word) }
	if slices.ContainsFunc(words[:len(words)-1], saysMore) || !b.mayBeLabel(label) || isStartWord(label) && !isStartWord(words[0]) {
		return false
	}
	r.start = text.Field{Text: label, At: l.source.at}
	r.remark(machine.Note, l.source.at, "this line is read as the label to start on; --start goes over it")
	return true
}

func isStartWord(word string) bool {
	return hasWord(" start starts starting begin begins initial entry ", word)
}

// mayBeLabel reports whether a word is a number, or the label of an instruction.
func (b body) mayBeLabel(word string) bool { return labelNumber(word) != "" || b.labels[word] }

// mayNameStart reports whether prose has a label soon after a word such as "start".
func (b body) mayNameStart(code string) bool {
	const soon = 4
	words := wordsOf(code)
	i := slices.IndexFunc(words, isStartWord)
	return i >= 0 && slices.ContainsFunc(words[i+1:min(i+1+soon, len(words))], b.mayBeLabel)
}

// reportSkipped says that a line of prose is left out, and warns if its reader would expect it to count.
func (r *listing) reportSkipped(l line, b body, above bool) {
	switch {
	case givesValue(l.code()):
		r.remark(machine.Warning, l.source.at, "this line is skipped, and sets no register; give starting values with --set")
	case b.mayNameStart(l.code()):
		r.remark(machine.Warning, l.source.at, "this line is skipped, and does not decide where the run starts; choose that with --start")
	case above && headsEmptyFirst(l.code()):
		r.remark(machine.Warning, l.source.at, "this line is skipped, and the columns are not read in its order: "+
			"the first label of a DEB is where it goes after taking 1, and the second where it goes if the register is empty")
	case above:
		r.remark(machine.Note, l.source.at, "this line is skipped as a title")
	default:
		r.remark(machine.Note, l.source.at, "this line is skipped as text below the program")
	}
}

// givesValue reports whether a line is like "Input: 5, 7", or ends as "Input: R1 = 5, R2 = 7" does.
func givesValue(code string) bool {
	heading, list, _ := strings.Cut(code, ":")
	isForValues := func(word string) bool {
		return hasWord(" input inputs registers values initially configuration ", word)
	}
	if slices.ContainsFunc(wordsOf(heading), isForValues) && text.IsDigits(strings.Join(wordsOf(list), "")) {
		return true
	}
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
