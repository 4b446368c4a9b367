package gene

import "math/bits"

// Complexity is about ten for each gene. It is more for the genes that people find harder
// to follow, and that are more often right by an accident, such as a large constant.
func Complexity(genes []uint32) (total int) {
	for i := 0; i < len(genes); i++ {
		op, arg := Split(genes[i])
		total += 10
		switch op {
		case Constant:
			total += bits.Len(uint(max(arg, -arg))) / 2
		case Multiply, Not, Absolute, Min, Max, At, Printed, Unequal, AtMost, Break, Stop:
			total += 2
		case Divide, Remainder, And, Or, FromEnd:
			total += 4
		case Xor, Count, Find, Sum, Least, Greatest:
			total += 8
		case While:
			total += 4
		case Repeat, Each, EachText:
			total += 4 + arg&1
			if op == Repeat && Op(genes[i-1]) == Constant {
				total += 30 // the count is often just what the largest case needs
			}
		case Lookup:
			total += 14 * arg
			i += arg
		case Say:
			total += 4 * arg
			i += arg
		}
	}
	return total
}

// Giving returns genes that give the outputs of a case, whatever the input. They may be too many to be a program.
func Giving(outputs [][]int32, layout *Layout) (genes []uint32) {
	for i, words := range outputs {
		use := Make(Print, 0)
		if layout.Outputs[i].Kind.HasResult() {
			use = Make(Set, Result)
		}
		for _, word := range words {
			genes = appendNumber(genes, int(word))
			genes = append(genes, use)
		}
		genes = append(genes, Make(EndColumn, 0))
	}
	return genes
}

// appendNumber appends an expression for a number, even one that is too large for a Constant.
func appendNumber(genes []uint32, n int) []uint32 {
	const half = 1 << 16
	if n >= -MaxArg && n <= MaxArg {
		return append(genes, Make(Constant, n))
	}
	return append(genes, Make(Constant, n/half), Make(Constant, half), Make(Multiply, 0), Make(Constant, n%half), Make(Add, 0))
}
