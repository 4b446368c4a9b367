// Package gene defines the genes that are larger than one Reustmann instruction:
// variables, constants, arithmetic, comparisons, loops and printing.
//
// A program is a row of genes in postfix order, so that an expression comes
// before the gene that uses it. `for x in input1: result += x` is
//
//	Each  Variable(result) Item Add Set(result)  EndLoop  EndColumn
//
// Three packages work on such rows. Package mutate breeds them, package interpret
// measures how wrong they are, and package compile turns them into Reustmann.
package gene

// An Op is the kind of a gene. It takes the low 8 bits, and an argument with a sign takes the other 24.
type Op uint8

// Expressions with no operand. Loops are counted outwards from the innermost,
// which is 0. If there is no such loop, its index and item are 0 and its text is empty.
const (
	Constant Op = iota // the argument
	Variable           // the variable with that number
	Index              // the index of that loop, from 0
	Item               // what that loop has reached: a word, the length of a text, or else its index + 1
	Length             // of that Sequence
	Sum                // of the items of that column of Numbers
	Least              // of those, or 0 if there are none
	Greatest           // likewise
	Printed            // how many words this column has printed
	Read               // the next word of a Stream, or 0 after its end
)

// Expressions with one operand, x.
const (
	At       Op = Read + 1 + iota // item x of that Sequence, or 0 if it has none
	FromEnd                       // the same, counted from the last item
	Count                         // how many items of that Sequence equal x
	Find                          // the index of the first that does, or −1
	Lookup                        // the value for x in a table, or 0. So many entries follow as the argument says
	Is                            // 1 if x is a character of that Class, else 0
	Upper                         // x in upper case, if it is an ASCII letter
	Lower                         // x in lower case
	Not                           // 1 if x is 0, else 0
	Absolute                      // x without its sign
)

// Expressions with two operands. Results are cut to the width of a word.
const (
	Add Op = Absolute + 1 + iota
	Subtract
	Multiply
	Divide    // rounds down; see Layout.Divide
	Remainder // of that division
	Min
	Max
	And // bit by bit, as are Or and Xor
	Or
	Xor
	Equal // 1 or 0, as are the other comparisons
	Unequal
	Less
	AtMost
)

// Statements. Those up to Repeat take the value of an expression.
const (
	Set          Op = AtMost + 1 + iota // stores it in the variable with that number
	Print                               // prints it as one word
	PrintDecimal                        // prints its digits, after a minus sign if it is negative
	If                                  // … [Else …] EndIf
	Do                                  // While, a condition, Do … EndLoop
	Repeat                              // … EndLoop, so many times. See LoopArg for this and the next two
	Each                                // … EndLoop, for each item of a Sequence
	EachText                            // … EndLoop, for each text of a column of Texts, or each word of a Text
	While
	Else
	EndIf
	EndLoop
	Break     // leaves the innermost loop; outside all loops it is Stop
	Stop      // goes on at the end of the column
	Say       // prints a text. So many characters follow as the argument says
	EndColumn // ends the statements for one output column

	NumOps = EndColumn + 1
)

// Limits.
const (
	MaxGenes = 128 // in a program
	MaxArg   = 1<<23 - 1
	MaxDepth = 3 // the outermost loop that a gene can refer to
)

// Make returns a gene.
func Make(op Op, arg int) uint32 { return uint32(op) | uint32(arg)<<8 }

// Split takes a gene apart.
func Split(gene uint32) (op Op, arg int) { return Op(gene), int(int32(gene) >> 8) }

// IsExpression reports whether the gene gives a value.
func (op Op) IsExpression() bool { return op <= AtMost }

// Operands returns how many values the gene takes.
func (op Op) Operands() int {
	switch {
	case op <= Read || op > Repeat:
		return 0
	case op >= Add && op <= AtMost:
		return 2
	}
	return 1
}

// HasData reports whether the gene is followed by as many words of data as its argument says.
func (op Op) HasData() bool { return op == Lookup || op == Say }

// Entry returns an entry for the table of a Lookup. The last one for a key counts.
func Entry(key byte, value int) uint32 { return Make(Op(key), value) }

// SplitEntry takes an Entry apart.
func SplitEntry(entry uint32) (key byte, value int) {
	op, value := Split(entry)
	return byte(op), value
}

// A Sequence is a row of words: an input column, by its number from 0, or a LoopText.
type Sequence = int

// LoopText returns the text that an EachText loop has reached. In other loops it is empty.
// The function is its own inverse: given such a Sequence, it returns the depth of the loop.
func LoopText(depth int) Sequence { return -1 - depth }

// LoopArg returns the argument of a loop. Repeat has no source, and EachText has a column.
func LoopArg(source int, backwards bool) int {
	if backwards {
		return source<<1 | 1
	}
	return source << 1
}

// SplitLoopArg takes a LoopArg apart.
func SplitLoopArg(arg int) (source int, backwards bool) { return arg >> 1, arg&1 == 1 }

// A Class is a range of ASCII characters: its first, its last, and bits that are set in a character before the test.
type Class = int

// The classes.
const (
	Letter      Class = 'a' | 'z'<<8 | ('a'-'A')<<16
	UpperLetter Class = 'A' | 'Z'<<8
	LowerLetter Class = 'a' | 'z'<<8
	Digit       Class = '0' | '9'<<8
	Blank       Class = 1 | ' '<<8 // a space, or a control character such as a line feed
)

// SplitClass takes a Class apart.
func SplitClass(class Class) (first, last, bits int32) {
	return int32(class & 255), int32(class >> 8 & 255), int32(class >> 16)
}
