package gene

import "slices"

// A Layout says how the words that a program reads and prints divide into columns.
// A compiled program reads its inputs first, then runs the genes of each output in turn.
type Layout struct {
	Width  int  // of a word, in bits
	Signed bool // whether the upper half of the words stands for negative numbers
	Bytes  bool // whether only the low 8 bits of a word are printed

	Inputs  []Input
	Outputs []Output
}

// An Input is the kind of an input column.
type Input int

// The kinds of input.
const (
	Number  Input = iota // one word, which a variable holds
	Text                 // bytes, then 0
	Numbers              // a count, then so many words
	Texts                // a count, then so many of Text
	Stream               // all words that are left, for Read to take one by one. It cannot go with a counted output
)

// An Output is an output column. Its genes give the part between the prefix and the suffix.
type Output struct {
	Kind           OutputKind
	Prefix, Suffix []byte
}

// An OutputKind says how the genes of a column give its words.
type OutputKind int

// The kinds of output. In the first three the genes print nothing, but leave a Result.
const (
	Word         OutputKind = iota // the result
	Truth                          // 1 if the result is not 0, else 0
	Decimal                        // the digits of the result
	Words                          // what the genes print
	CountedWords                   // the same, after their number
	CountedTexts                   // the same, after the number of zeros among them
)

// HasResult reports whether the genes of a column leave a result, and so may not print.
func (k OutputKind) HasResult() bool { return k <= Decimal }

// IsCounted reports whether a count is printed before the words.
func (k OutputKind) IsCounted() bool { return k >= CountedWords }

// The variables. All start at 0, except that an input of the kind Number is in FirstInput + its column.
const (
	Result     = 0 // starts anew in each output column
	FirstSpare = 1
	FirstInput = 5

	MaxColumns   = 27 // of input, and of output
	MaxVariables = FirstInput + MaxColumns
)

// IsValid reports whether a layout from another computer may be used.
func (l *Layout) IsValid() bool {
	unknownInput := func(kind Input) bool { return kind < Number || kind > Stream }
	unknownOutput := func(o Output) bool { return o.Kind < Word || o.Kind > CountedTexts }
	return len(l.Inputs) <= MaxColumns && len(l.Outputs) <= MaxColumns && (l.Signed || l.Width < 32) &&
		!slices.ContainsFunc(l.Inputs, unknownInput) && !slices.ContainsFunc(l.Outputs, unknownOutput)
}

// Suits reports whether a case has one word in each column that needs just one.
func (l *Layout) Suits(c Case) bool {
	for i, kind := range l.Inputs {
		if kind == Number && len(c.Inputs[i]) != 1 {
			return false
		}
	}
	for i, output := range l.Outputs {
		if c.Outputs[i] == nil || output.Kind.HasResult() && len(c.Outputs[i]) != 1 {
			return false
		}
	}
	return true
}

// Range returns the lowest number that a word can stand for, and the mask of its bits.
func (l *Layout) Range() (lowest, mask int32) {
	if l.Signed {
		lowest = -1 << (l.Width - 1)
	}
	return lowest, int32(uint32(1<<l.Width - 1))
}

// Cut returns the number that is left of n in a word.
func (l *Layout) Cut(n int32) int32 {
	lowest, mask := l.Range()
	return (n-lowest)&mask + lowest
}

// Divide defines the genes Divide and Remainder. For b > 0 it rounds down. For other b it
// gives what Reustmann's DIV does, which knows no sign, when a negative a is inverted first.
func (l *Layout) Divide(a, b int32) (quotient, remainder int32) {
	sign := a >> 31
	a ^= sign
	switch {
	case b > 0:
		quotient, remainder = a/b, a%b
	case b < 0:
		quotient, remainder = 0, a
	default:
		quotient, remainder = -1, 0
	}
	return l.Cut(quotient ^ sign), l.Cut(remainder ^ sign + b&sign)
}

// Summarize defines the genes Sum, Least and Greatest.
func (l *Layout) Summarize(op Op, items []int32) (summary int32) {
	switch {
	case len(items) == 0:
		return 0
	case op == Least:
		return slices.Min(items)
	case op == Greatest:
		return slices.Max(items)
	}
	for _, item := range items {
		summary += item
	}
	return l.Cut(summary)
}

// A Case is an example, divided into the columns of a Layout. Each word is the number that it stands for.
type Case struct {
	// Inputs have no count and no final 0. Each text in a column of Texts keeps its 0.
	Inputs [][]int32
	// Outputs hold what the genes must give: the result, or the words to print.
	Outputs [][]int32
}

// A Span is a part of a column.
type Span struct{ Start, Length int }

// Parts returns what EachText goes through: the texts of a column of Texts, or the words of a Text.
func Parts(kind Input, column []int32) (parts []Span) {
	start := 0
	for i := range len(column) + 1 {
		atEnd := i == len(column)
		endsText := kind == Texts && !atEnd && column[i] == 0
		endsWord := kind == Text && (atEnd || uint32(column[i]) <= ' ')
		if endsText || endsWord && i > start {
			parts = append(parts, Span{start, i - start})
		}
		if endsText || endsWord {
			start = i + 1
		}
	}
	return parts
}
