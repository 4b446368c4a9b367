package main

// This file writes the ways into and out of a kernel, and from one handler to the next.

import (
	"bytes"
	"fmt"
	"strings"

	"github.com/tarpit/tarpit/reustmann/internal/isa"
)

// A kernel writes one interpreter.
type kernel struct {
	*assembly
	name   string
	window simd // one vector of the shadow
	data   datapath
	rare   []func() // what the current function runs so seldom that it goes at its end
}

// A datapath writes all that depends on how words are held.
type datapath interface {
	enter()                  // reads NZ and whatever else it keeps in registers from the state
	lanesWithNZ(bits string) // puts NZ in a register, with a bit for each lane
	stopping(reason string)  // may deal with a reason to stop, and then does not go on

	// defineHandlers defines the instructions that compute, compare, read or write.
	defineHandlers(define func(opcode int, name string, body func()))

	fetchStack() // reads the top of the stack after SP has jumped
	drop()       // pops, and leaves NZ as it is
	clearNZ()
	topWord() // puts b in AX, or jumps to "split" if the lanes differ in it

	runUnknown() // runs the word at PC, for which the shadow has varies

	// search moves the cursor to the nearest marker and calls found, or jumps to "none".
	search(marker int, way direction, found func())

	saveMemory()    // to the snapshot
	compareTop()    // jumps to "changed" unless b, the likeliest word to differ, may be what it was at the snapshot
	compareMemory() // jumps to "changed" unless the memory is as it was saved
}

func newKernel(out *assembly, set instructionSet, name string) *kernel {
	return &kernel{assembly: out, name: set.name + name, window: set.simd(out, rowShape{set.vectorSize, 1})}
}

// write writes the interpreter, whose memory is the given field of the state.
func (k *kernel) write(data datapath, memoryField string) {
	k.data = data
	k.entry(memoryField)
	k.exits()
	k.cycles()
	k.table(k.handlers())
}

// exported begins a function that Go calls with a *state.
func (k *kernel) exported(name, memoryField string) {
	fmt.Fprintf(k, "\n// func %[1]s(s *state)\nTEXT ·%[1]s(SB), NOSPLIT|NOFRAME, $0-8\n", k.name+name)
	k.op("MOVQ", "s+0(FP)", statePtr)
	k.op("MOVQ", memoryField, memory)
	k.op("MOVQ", field("shadow"), shadow)
}

func (k *kernel) returnToGo() {
	k.op("VZEROUPPER")
	k.op("RET")
}

// function begins a function that is only jumped to.
func (k *kernel) function(name string) {
	fmt.Fprintf(k, "\nTEXT %s, NOSPLIT|NOFRAME, $0\n", k.symbol(name))
}

func (k *kernel) symbol(name string) string { return k.name + name + "<>(SB)" }

func (k *kernel) jump(name string) { k.op("JMP", k.symbol(name)) }

// entry writes the function that loads state.group into the registers, and starts to run it.
func (k *kernel) entry(memoryField string) {
	k.exported("Run", memoryField)
	k.op("MOVQ", groupField("pc"), pc)
	k.op("MOVQ", groupField("sp"), sp)
	k.op("MOVQ", groupField("left"), left)
	k.op("LEAQ", k.symbol("Handlers"), handlers)
	k.data.enter()
	k.data.fetchStack()
	k.op("TESTQ", left, left)
	k.op("JEQ", "limit")
	k.dispatch()
	k.label("limit")
	k.jump("StopLimit")
}

// exits writes a function for each reason to stop. Each returns to Go, with DX as the state's part.
func (k *kernel) exits() {
	for _, reason := range []string{"Limit", "Halt", "Split", "Repeat", "Drift", "Wrong", "Full"} {
		k.function("Stop" + reason)
		k.data.stopping(reason)
		k.op("MOVQ", "$const_stop"+reason, field("stop"))
		k.jump("Stop")
	}
	k.function("Stop")
	k.op("MOVQ", "DX", field("part"))
	k.op("MOVQ", pc, groupField("pc"))
	k.op("MOVQ", sp, groupField("sp"))
	k.op("MOVQ", left, groupField("left"))
	k.data.lanesWithNZ("AX")
	k.op("MOVQ", "AX", groupField("nz"))
	k.returnToGo()
}

// handler writes a function in which the labels "limit", "split" and "full" stop the kernel.
func (k *kernel) handler(name string, body func()) {
	k.function(name)
	start := k.Len()
	body()
	k.writeRare()
	for _, reason := range []string{"Limit", "Split", "Full"} {
		label := strings.ToLower(reason)
		if bytes.Contains(k.Bytes()[start:], []byte(" "+label+"\n")) {
			k.label(label)
			k.jump("Stop" + reason)
		}
	}
}

// seldom writes a branch, on a condition of the CPU's flags, to code that then comes back.
func (k *kernel) seldom(condition string, body func()) {
	there, back := fmt.Sprint("rare", len(k.rare)), fmt.Sprint("back", len(k.rare))
	k.op("J"+condition, there)
	k.label(back)
	k.rare = append(k.rare, func() {
		k.label(there)
		body()
		k.op("JMP", back)
	})
}

// writeRare ends a function that has called seldom.
func (k *kernel) writeRare() {
	for _, write := range k.rare {
		write()
	}
	k.rare = nil
}

// table writes the handler for each value of the shadow.
func (k *kernel) table(names []string) {
	fmt.Fprintf(k, "\nGLOBL %s, RODATA|NOPTR, $%d\n", k.symbol("Handlers"), 256*8)
	for value := range 256 {
		name := names[isa.Nop]
		if value < len(names) {
			name = names[value]
		}
		fmt.Fprintf(k, "DATA %sHandlers<>+%d(SB)/8, $%s\n", k.name, value*8, k.symbol(name))
	}
}

// dispatch goes to the handler for the word at PC.
func (k *kernel) dispatch() {
	k.findHandler()
	k.lookAheadAndGo()
}

// findHandler puts in CX the handler for the word at PC.
func (k *kernel) findHandler() {
	k.op("MOVBLZX", byteAt(shadow, pc), "CX")
	k.op("MOVQ", "("+handlers+")(CX*8)", "CX")
}

// lookAheadAndGo jumps to the handler in CX, once it has begun to look up the one after that. The CPU
// mispredicts many of these jumps, and finds out the sooner, the longer it has known the right target.
func (k *kernel) lookAheadAndGo() {
	k.op("MOVBLZX", "1"+byteAt(shadow, pc), "AX")
	k.op("MOVQ", "("+handlers+")(AX*8)", ahead)
	k.op("JMP", "CX")
}

// count counts a step whose effects are complete.
func (k *kernel) count() {
	k.op("DECQ", left)
	k.op("JEQ", "limit")
}

// advance ends a step, and goes on n words further. The registers hold the addresses that the step has stored to.
func (k *kernel) advance(n int, stored ...string) {
	k.op("ADDQ", n, pc)
	k.count()
	if n > 1 {
		k.dispatch()
		return
	}
	k.op("MOVQ", ahead, "CX")
	for _, address := range stored {
		k.op("CMPQ", address, pc)
		k.seldom("EQ", k.findHandler) // the step has overwritten the next instruction
	}
	k.lookAheadAndGo()
}

// giveUp ends an OUT that wrote one wrong word too many.
func (k *kernel) giveUp() {
	k.op("INCQ", pc)
	k.op("DECQ", left)
	k.jump("StopWrong")
}

// afterSP sets a register to the address after SP. It changes CX.
func (k *kernel) afterSP(to string) {
	k.op("XORL", "CX", "CX")
	k.op("LEAQ", "1("+sp+")", to)
	k.op("CMPQ", to, last)
	k.op("CMOVQHI", "CX", to)
}

// lowerSP makes room for a push.
func (k *kernel) lowerSP() {
	k.op("DECQ", sp)
	k.op("CMOVQMI", last, sp)
}

// shadowOf sets CX to the shadow's byte for the word in another register.
func (k *kernel) shadowOf(word string) {
	k.op("MOVL", "$const_large", "CX")
	k.op("CMPL", word, "CX")
	k.op("CMOVLCS", word, "CX")
}
