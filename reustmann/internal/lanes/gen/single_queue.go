package main

// This file writes the single kernel's loop over a queue of programs.

// queue writes the function that Go calls, and the two that lead from one program to the next.
func (k single) queue() {
	k.exported("RunQueue", singleField("words"))
	k.op("LEAQ", k.symbol("Handlers"), handlers)
	k.jump("Begin")
	k.function("End")
	k.endQueued()
	k.function("Begin")
	k.beginQueued()
}

// beginQueued loads the next program and starts it, or returns to Go.
func (k single) beginQueued() {
	const sliceSize = 24
	k.op("MOVQ", queueField("done"), "CX")
	k.op("CMPQ", "CX", queueField("programs+8"))
	k.op("JEQ", "done")
	k.op("IMUL3Q", sliceSize, "CX", "CX")
	k.op("ADDQ", queueField("programs"), "CX")
	k.load("CX")
	k.window.op(k.window.bitwise("VPOR"), queueField("seen"), w, w)
	k.window.move(w, queueField("seen"))

	k.op("XORL", pc, pc)
	k.op("XORL", sp, sp)
	k.clearNZ()
	k.op("MOVQ", queueField("steps"), left)
	k.op("MOVQ", 0, groupField("read"))
	k.op("MOVQ", 0, groupField("written"))
	k.op("MOVQ", 0, singleField("wrong"))
	k.op("MOVQ", -1, snapshotField("pc"))
	k.op("MOVQ", "$const_firstGap", snapshotField("due"))
	k.op("MOVQ", "$const_firstGap", snapshotField("gap"))
	k.fetchStack()
	k.dispatch()

	k.label("done")
	k.op("MOVQ", "$const_stopLimit", field("stop")) // any reason but one that Go would resume from
	k.returnToGo()
}

// endQueued notes the ending of a run, whose reason to stop is in AX, and goes on to the next.
func (k single) endQueued() {
	k.op("IMUL3Q", "$ending__size", queueField("done"), "CX")
	k.op("ADDQ", queueField("endings"), "CX")
	k.op("INCQ", queueField("done"))
	k.op("MOVQ", "AX", "ending_stop(CX)")
	k.op("MOVQ", left, "ending_left(CX)")
	k.op("MOVQ", singleField("wrong"), "AX")
	k.op("MOVQ", "AX", "ending_wrong(CX)")
	k.op("MOVQ", groupField("written"), "AX")
	k.op("MOVQ", "AX", "ending_written(CX)")
	k.op("SUBQ", "AX", field("capacity"))
	k.op("SHLQ", 2, "AX")
	k.op("ADDQ", "AX", singleField("record"))
	k.jump("Begin")
}

// stopping keeps a run of the queue from returning to Go at its end.
func (k single) stopping(reason string) {
	if reason == "Split" || reason == "Drift" || reason == "Full" {
		return
	}
	k.op("CMPQ", queueField("programs+8"), 0)
	k.op("JEQ", "alone")
	if reason == "Repeat" {
		k.runCycleThatWrites()
	}
	k.op("MOVL", "$const_stop"+reason, "AX")
	k.jump("End")
	k.label("alone")
}

// runCycleThatWrites turns off the search for cycles and runs on, if the cycle has output, which must be seen.
func (k single) runCycleThatWrites() {
	k.op("MOVQ", groupField("written"), "AX")
	k.op("CMPQ", "AX", snapshotField("written"))
	k.op("JEQ", "silent")
	k.op("MOVQ", -1, snapshotField("pc"))
	k.op("MOVQ", -1, snapshotField("due"))
	k.dispatch()
	k.label("silent")
}
