package wentel

import (
	"fmt"
	"strconv"
)

// An Op is the code of an instruction: the value of its first cell. The codes
// from 8 to 15 belong to devices.
type Op uint8

// The machine's own instructions, and the two of the output device.
const (
	Nop   Op = iota // do nothing
	Jeq             // go to Y if the cell at MP equals the cell at X
	Point           // set MP to X
	Here            // write this instruction's address, as a word, from MP rightwards
	Inc             // add 1 to the cell at MP
	Dec             // take 1 from the cell at MP
	Left            // move MP one cell to the left
	Right           // move MP one cell to the right
	Out0            // output a 0 bit
	Out1            // output a 1 bit
)

const (
	cellBits = 4
	cellMask = 1<<cellBits - 1
)

func mnemonics() [cellMask + 1]string {
	return [...]string{
		"NOP", "JEQ", "POINT", "HERE", "INC", "DEC", "LEFT", "RIGHT",
		"OUT0", "OUT1", "DEV10", "DEV11", "DEV12", "DEV13", "DEV14", "DEV15",
	}
}

// String returns the mnemonic of op.
func (op Op) String() string {
	if op > cellMask {
		return fmt.Sprintf("Op(%d)", uint8(op))
	}
	return mnemonics()[op]
}

// operands returns the number of words that follow op.
func (op Op) operands() int {
	switch op {
	case Jeq:
		return 2
	case Point:
		return 1
	}
	return 0
}

// An Instruction is a code with its operands, as read from memory.
type Instruction struct {
	Op   Op
	X, Y int  // the operands that Op has, as written: not yet wrapped to the memory's size
	Size int  // the cells that it takes up
	Cut  bool // its operands would lie past the last cell, so Size is 1 and running it is a fault
}

// String returns the instruction as a line of assembly.
func (in Instruction) String() string { return in.format(strconv.Itoa) }

// format is String with the given way to write an address.
func (in Instruction) format(address func(int) string) string {
	switch {
	case in.Cut:
		return fmt.Sprintf(".data %d", uint8(in.Op))
	case in.Op == Jeq:
		return fmt.Sprintf("%v %s, %s", in.Op, address(in.X), address(in.Y))
	case in.Op == Point:
		return fmt.Sprintf("%v %s", in.Op, address(in.X))
	}
	return in.Op.String()
}

// decode reads the instruction at the start of cells, which run to the end of
// memory. A word is k cells.
func decode(cells []byte, k int) Instruction {
	op := Op(cells[0])
	in := Instruction{Op: op, Size: 1 + k*op.operands()}
	if in.Size > len(cells) {
		return Instruction{Op: op, Size: 1, Cut: true}
	}
	if op.operands() >= 1 {
		in.X = readWord(cells[1 : 1+k])
	}
	if op.operands() == 2 {
		in.Y = readWord(cells[1+k : 1+2*k])
	}
	return in
}

// readWord joins cells into a number, high cell first.
func readWord(cells []byte) int {
	word := 0
	for _, cell := range cells {
		word = word<<cellBits | int(cell)
	}
	return word
}

// wordCell returns the i-th of the k cells that hold word.
func wordCell(word, i, k int) byte {
	return byte(word>>(cellBits*(k-1-i))) & cellMask
}
