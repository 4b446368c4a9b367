package cases

import "strconv"

// Words are the values of a typed case as a machine reads and writes them, but
// as signed numbers: with no offset, and not yet cut to W bits. The last output
// has no count, and if it is one text, no final 0.
type Words struct {
	Input, Output []int64
}

// A Column is one value of a case.
type Column struct {
	Name  string // such as "input2"
	Type  Type
	Words []int64 // its part of Words.Input or Words.Output, with any count and final 0
}

// Columns returns the values of a case apart. They share their words with it.
func (t Types) Columns(w Words) (inputs, outputs []Column) {
	return t.inputWalker().split(w.Input), t.outputWalker().split(w.Output)
}

// A part is what one word stands for.
type part int

const (
	numberPart part = iota // an int, or an item of ints: the offset applies to these alone
	truthPart
	countPart
	letterPart // a byte of a text
	endPart    // the 0 after a text
)

// A walker follows the words of an input or an output, and knows what each stands for.
type walker struct {
	role    role
	columns string
	column  int   // the index of the column that the next word belongs to
	left    int64 // the items still to come, in a list that has a count
}

func (t Types) inputWalker() walker  { return walker{role: input, columns: t.inputs} }
func (t Types) outputWalker() walker { return walker{role: output, columns: t.outputs} }

func (w walker) currentType() Type { return Type(w.columns[w.column]) }

// inLastOutput reports whether the walker is in the column that only the end of the output ends.
func (w walker) inLastOutput() bool { return w.role == output && w.column == len(w.columns)-1 }

// take moves past a word. It returns what that stands for, and whether it is the last of its value.
func (w *walker) take(word int64) (p part, ends bool) {
	t, endless := w.currentType(), w.inLastOutput()
	switch {
	case t.isList() && !endless && w.left == 0:
		p = countPart
		w.left = word
	case t == Bool:
		p = truthPart
	case t == Int || t == Ints:
		p = numberPart
	case word != 0 || t == Text && endless:
		return letterPart, false
	default:
		p = endPart
	}
	if t.isList() && p != countPart {
		w.left--
	}
	ends = !t.isList() || !endless && w.left == 0
	if ends && !endless {
		w.column++
	}
	return p, ends
}

func (w walker) split(words []int64) []Column {
	columns := make([]Column, len(w.columns))
	for i := range columns {
		n := 0
		for n < len(words) && w.column == i {
			w.take(words[n])
			n++
		}
		columns[i] = Column{columnName(w.role, i), Type(w.columns[i]), words[:n:n]}
		words = words[n:]
	}
	return columns
}

// columnName returns the header of the input or output column with an index.
func columnName(r role, index int) string {
	if r == input {
		return "input" + strconv.Itoa(index+1)
	}
	return "output" + strconv.Itoa(index+1)
}
