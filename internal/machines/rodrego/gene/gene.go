// Package gene defines the genes that are larger than one line of RodRego: adding,
// moving and clearing whole numbers, and loops. It runs them, and compiles them.
//
// Every row of genes is a program. An End with nothing to end does nothing, and
// what is still open at the end of the row ends there.
package gene

import "math/bits"

// An op is the kind of a gene. It works on the register a, and some on b too.
type op uint8

const (
	add      op = iota // a += b
	move               // a += b, and b = 0
	subtract           // a −= b, but not below 0
	increment
	decrement
	empty
	while  // while a > 0: a −= 1, then the genes up to end
	ifAny  // if a > 0: a −= 1, then the genes up to end
	ifNone // if a = 0: the genes up to end
	end
)

func (o op) hasTwoRegisters() bool { return o <= subtract }
func (o op) opens() bool           { return o >= while && o < end }

// pack returns a gene. Its registers are given by their index in a list.
func pack(o op, a, b int) uint32 { return uint32(o) | uint32(a)<<8 | uint32(b)<<16 }

func unpack(gene uint32) (o op, a, b int) { return op(gene), int(gene >> 8 & 255), int(gene >> 16) }

// IsValid reports whether a number is a gene on so many registers.
func IsValid(gene uint32, registers int) bool {
	o, a, b := unpack(gene)
	return o <= end && a < registers && b < registers && (a != b || !o.hasTwoRegisters())
}

// Alphabet returns the genes on so many registers, each as often as it should be drawn.
func Alphabet(registers int) (genes []uint32) {
	for a := range registers {
		for b := range registers {
			if a == b {
				continue
			}
			for _, o := range []op{add, add, move, move, move, subtract} {
				genes = append(genes, pack(o, a, b))
			}
			for _, o := range []op{increment, increment, decrement, empty, while, while, ifAny, ifNone} {
				genes = append(genes, pack(o, a, 0))
			}
			genes = append(genes, pack(end, 0, 0), pack(end, 0, 0))
		}
	}
	return genes
}

// Complexity is about ten for each gene.
func Complexity(genes []uint32) (total int) {
	for _, gene := range genes {
		o, _, _ := unpack(gene)
		total += [...]int{add: 12, move: 10, subtract: 15, increment: 8, decrement: 10, empty: 9, while: 12, ifAny: 14, ifNone: 14, end: 3}[o]
	}
	return total
}

// A Value is what a register holds.
type Value struct {
	Register int
	Beans    uint64
}

// Giving returns genes that leave some values, whatever the input. They double a number by way of a spare register.
func Giving(values []Value, spare int) (genes []uint32) {
	for _, v := range values {
		genes = append(genes, pack(empty, v.Register, 0))
		for bit := bits.Len64(v.Beans) - 1; bit >= 0; bit-- {
			if v.Beans>>bit&1 == 1 {
				genes = append(genes, pack(increment, v.Register, 0))
			}
			if bit > 0 {
				genes = append(genes, pack(add, spare, v.Register), pack(move, v.Register, spare))
			}
		}
	}
	return genes
}

// balance appends the genes to an empty slice, so that each block has just one end.
func balance(balanced, genes []uint32) []uint32 {
	open := 0
	for _, gene := range genes {
		switch o, _, _ := unpack(gene); {
		case o.opens():
			open++
		case o == end && open == 0:
			continue
		case o == end:
			open--
		}
		balanced = append(balanced, gene)
	}
	for range open {
		balanced = append(balanced, pack(end, 0, 0))
	}
	return balanced
}
