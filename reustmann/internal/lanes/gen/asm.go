package main

import (
	"bytes"
	"fmt"
	"strings"
)

// The general registers. AX, CX and DX are scratch, and so is cursor.
const (
	statePtr  = "DI"
	rows      = "SI"
	shadow    = "BX"
	pc        = "R8"
	sp        = "R9"
	left      = "R10" // above 0 whenever a handler starts
	lanes     = "R11"
	firstLane = "R12" // rows, plus the number of the group's first lane
	handlers  = "R13"
	last      = "R14" // the last address
	cursor    = "R15"
)

// A vector is a vector register.
type vector int

// The vector registers. Those from t on are scratch, and only vector.go uses reserved.
const (
	a     vector = iota // the row under the top of the stack
	b                   // the row on top
	nz                  // not 0 in the lanes where NZ is true
	group               // with AVX2, 255 in the group's lanes; AVX-512 has them in K1
	zero
	minusOne
	varies
	t
	u
	v
	w
	x
	reserved
)

// A kernel writes the code for one instruction set.
type kernel struct {
	out   *bytes.Buffer
	name  string
	width int // bytes in a vector
}

// op writes an instruction. An operand is a vector, an immediate int, or text.
func (k *kernel) op(mnemonic string, operands ...any) {
	texts := make([]string, len(operands))
	for i, operand := range operands {
		switch o := operand.(type) {
		case vector:
			texts[i] = fmt.Sprint(k.either("Z", "Y"), int(o))
		case int:
			texts[i] = fmt.Sprint("$", o)
		case string:
			texts[i] = o
		default:
			panic(fmt.Sprintf("%s has an operand of type %T", mnemonic, o))
		}
	}
	fmt.Fprintf(k.out, "\t%s\n", strings.TrimSpace(mnemonic+" "+strings.Join(texts, ", ")))
}

func (k *kernel) label(name string) { fmt.Fprintf(k.out, "%s:\n", name) }

// exported begins a function that Go calls with a *state.
func (k *kernel) exported(name string) {
	fmt.Fprintf(k.out, "\n// func %[1]s(s *state)\nTEXT ·%[1]s(SB), NOSPLIT|NOFRAME, $0-8\n", k.name+name)
	k.op("MOVQ", "s+0(FP)", statePtr)
	k.op("MOVQ", field("rows"), rows)
	k.op("MOVQ", field("shadow"), shadow)
	k.op("VPXOR", zero.low(), zero.low(), zero.low())
}

// function begins a function that is only jumped to.
func (k *kernel) function(name string) {
	fmt.Fprintf(k.out, "\nTEXT %s, NOSPLIT|NOFRAME, $0\n", k.symbol(name))
}

func (k *kernel) symbol(name string) string { return k.name + name + "<>(SB)" }

func (k *kernel) jump(name string) { k.op("JMP", k.symbol(name)) }

// field returns a field of the state as an operand.
func field(name string) string { return "state_" + name + "(" + statePtr + ")" }

func groupField(name string) string    { return field("group+group_" + name) }
func snapshotField(name string) string { return field("snapshot+snapshot_" + name) }

// byteAt returns the operand base[index].
func byteAt(base, index string) string { return fmt.Sprintf("(%s)(%s*1)", base, index) }

// selectRow puts in CX the offset of the row with the given number, for the function row to use.
func (k *kernel) selectRow(number string) {
	k.op("LEAQ", fmt.Sprintf("(%s*%d)", number, k.width/8), "CX")
}

// row returns the operand for the selected row of the array at base.
func row(base string) string { return "(" + base + ")(CX*8)" }
