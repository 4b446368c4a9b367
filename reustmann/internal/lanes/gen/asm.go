package main

// This file writes lines of assembly, and names the general registers.

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"slices"
	"strings"
)

// The general registers that all kernels use alike. AX, CX and DX are scratch, and
// so is cursor. R11 and R12 belong to the datapath.
const (
	statePtr = "DI"
	memory   = "SI" // the rows, or the words of a single run
	shadow   = "BX"
	pc       = "R8"
	sp       = "R9"
	left     = "R10" // above 0 whenever a handler starts
	handlers = "R13"
	ahead    = "R14" // the handler for the word after PC
	cursor   = "R15"
)

// last is the operand for the last address.
const last = "state_last(" + statePtr + ")"

// An assembly is a file that is being written.
type assembly struct {
	bytes.Buffer
	constants []vectorBytes
}

// vectorBytes is the content of the widest vector.
type vectorBytes [64]byte

// op writes an instruction. An operand is an immediate int, or text.
func (out *assembly) op(mnemonic string, operands ...any) {
	texts := make([]string, len(operands))
	for i, operand := range operands {
		switch o := operand.(type) {
		case int:
			texts[i] = fmt.Sprint("$", o)
		case string:
			texts[i] = o
		default:
			panic(fmt.Sprintf("%s has an operand of type %T", mnemonic, o))
		}
	}
	fmt.Fprintf(out, "\t%s\n", strings.TrimSpace(mnemonic+" "+strings.Join(texts, ", ")))
}

func (out *assembly) label(name string) { fmt.Fprintf(out, "%s:\n", name) }

// constant returns the operand for a vector in memory, whose i-th element of size bytes is at(i).
func (out *assembly) constant(size int, at func(i int) uint64) string {
	var content vectorBytes
	for i := range content {
		content[i] = byte(at(i/size) >> (8 * (i % size)))
	}
	if !slices.Contains(out.constants, content) {
		out.constants = append(out.constants, content)
	}
	return fmt.Sprintf("constant%d<>(SB)", slices.Index(out.constants, content))
}

// repeated returns the operand for a vector in memory, all of whose elements of size bytes are equal.
func (out *assembly) repeated(size int, value uint64) string {
	return out.constant(size, func(int) uint64 { return value })
}

func (out *assembly) writeConstants() {
	for i, content := range out.constants {
		fmt.Fprintf(out, "\nGLOBL constant%d<>(SB), RODATA|NOPTR, $%d\n", i, len(content))
		for at := 0; at < len(content); at += 8 {
			fmt.Fprintf(out, "DATA constant%d<>+%d(SB)/8, $%#016x\n", i, at, binary.LittleEndian.Uint64(content[at:]))
		}
	}
}

// field returns a field of the state as an operand.
func field(name string) string { return "state_" + name + "(" + statePtr + ")" }

func groupField(name string) string    { return field("group+group_" + name) }
func snapshotField(name string) string { return field("snapshot+snapshot_" + name) }
func singleField(name string) string   { return field("single+single_" + name) }
func queueField(name string) string    { return field("queue+queue_" + name) }

// byteAt returns the operand base[index], in an array of bytes.
func byteAt(base, index string) string { return fmt.Sprintf("(%s)(%s*1)", base, index) }

// wordAt returns the operand base[index], in an array of 32-bit words.
func wordAt(base, index string) string { return fmt.Sprintf("(%s)(%s*4)", base, index) }
