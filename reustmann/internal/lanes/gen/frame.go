package main

// This file writes the ways into and out of a kernel, and from one handler to the next.

import (
	"bytes"
	"fmt"

	"github.com/tarpit/tarpit/reustmann/internal/isa"
)

// loader writes the function that copies a program into every lane of the rows, and clears the rest.
func (k *kernel) loader() {
	k.exported("Load")
	k.op("MOVQ", field("length"), last)
	k.selectRow(last)
	k.op("LEAQ", row(rows), last)
	k.op("MOVQ", field("words"), cursor)
	k.op("MOVQ", field("words+8"), "DX")
	k.op("TESTQ", "DX", "DX")
	k.op("JEQ", "clear")
	k.label("word")
	k.op("MOVL", "("+cursor+")", "AX")
	k.op("MOVB", "AX", "("+shadow+")")
	k.op("VPBROADCASTB", "("+cursor+")", t)
	k.move(t, "("+rows+")")
	k.op("ADDQ", 4, cursor)
	k.op("INCQ", shadow)
	k.op("ADDQ", k.width, rows)
	k.op("DECQ", "DX")
	k.op("JNE", "word")
	k.op("JMP", "test")
	k.label("clear")
	k.move(zero, "("+rows+")")
	k.op("ADDQ", k.width, rows)
	k.label("test")
	k.op("CMPQ", rows, last)
	k.op("JCS", "clear")
	k.op("VZEROUPPER")
	k.op("RET")
}

// entry writes the function that loads state.group into the registers, and starts to run it.
func (k *kernel) entry() {
	k.exported("Run")
	k.op("MOVQ", groupField("pc"), pc)
	k.op("MOVQ", groupField("sp"), sp)
	k.op("MOVQ", groupField("left"), left)
	k.op("MOVQ", groupField("lanes"), lanes)
	k.op("MOVQ", field("length"), last)
	k.op("DECQ", last)
	k.op("TZCNTQ", lanes, firstLane)
	k.op("ADDQ", rows, firstLane)
	k.op("LEAQ", k.symbol("Handlers"), handlers)
	k.chooseLanes()
	k.op("MOVQ", groupField("nz"), "AX")
	k.expand("AX", nz)
	k.splat(255, minusOne)
	k.splat(isa.Count, varies)
	k.fetchStack()
	k.dispatch()
}

// exits writes a function for each reason to stop. Each returns to Go, with DX as the state's part.
func (k *kernel) exits() {
	for _, reason := range []string{"Limit", "Halt", "Split", "Repeat", "Wrong", "Full"} {
		k.function("Stop" + reason)
		k.op("MOVQ", "$const_stop"+reason, field("stop"))
		k.jump("Stop")
	}
	k.function("Stop")
	k.op("MOVQ", "DX", field("part"))
	k.op("MOVQ", pc, groupField("pc"))
	k.op("MOVQ", sp, groupField("sp"))
	k.op("MOVQ", left, groupField("left"))
	k.equal(zero, nz, "AX")
	k.op("NOTQ", "AX")
	k.op("MOVQ", "AX", groupField("nz"))
	k.op("VZEROUPPER")
	k.op("RET")
}

// handler writes a function in which the labels "limit" and "split" stop the kernel.
func (k *kernel) handler(name string, body func()) {
	k.function(name)
	start := k.out.Len()
	body()
	for _, exit := range [][2]string{{"limit", "StopLimit"}, {"split", "StopSplit"}} {
		if bytes.Contains(k.out.Bytes()[start:], []byte(" "+exit[0]+"\n")) {
			k.label(exit[0])
			k.jump(exit[1])
		}
	}
}

// table writes the handler for each value of the shadow.
func (k *kernel) table(names []string) {
	fmt.Fprintf(k.out, "\nGLOBL %s, RODATA|NOPTR, $%d\n", k.symbol("Handlers"), 256*8)
	for value := range 256 {
		name := names[isa.Nop]
		if value < len(names) {
			name = names[value]
		}
		fmt.Fprintf(k.out, "DATA %sHandlers<>+%d(SB)/8, $%s\n", k.name, value*8, k.symbol(name))
	}
}

// dispatch goes to the handler for the word at PC.
func (k *kernel) dispatch() {
	k.op("MOVBLZX", byteAt(shadow, pc), "AX")
	k.op("MOVQ", "("+handlers+")(AX*8)", "AX")
	k.op("JMP", "AX")
}

// count counts a step whose effects are complete.
func (k *kernel) count() {
	k.op("DECQ", left)
	k.op("JEQ", "limit")
}

// advance ends a step, and goes on n words further.
func (k *kernel) advance(n int) {
	k.op("ADDQ", n, pc)
	k.count()
	k.dispatch()
}

// splitOn acts on a condition that has a bit for each lane in DX. If it holds in all the
// group's lanes, the code goes on; if in none, it jumps to the label; otherwise the group splits.
func (k *kernel) splitOn(none string) {
	k.op("ANDQ", lanes, "DX")
	k.op("JEQ", none)
	k.op("CMPQ", "DX", lanes)
	k.op("JNE", "split")
}
