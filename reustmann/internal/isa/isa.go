// Package isa numbers Reustmann's instructions, for the engines and for the
// generator of the vector kernels. Package reustmann documents them.
package isa

// The opcodes.
const (
	Nop = iota
	Reset
	Halt
	In
	Out
	Pop
	Dup
	PushPC
	PopPC
	PopSP
	SPTgt
	PushNZ
	Swap
	Push0
	Add
	Sub
	Inc
	Dec
	Mul
	Div
	Xor
	And
	Or
	Shl
	Shr
	Not
	BZ
	BNZ
	BEQ
	BGT
	BLT
	BGE
	Loop
	EndL
	Bran
	Brap
	Target
	Skip1
	Skip9 = Skip1 + 8

	// Count is the number of opcodes. A word of Count or more runs as Nop.
	Count = Skip9 + 1
)
