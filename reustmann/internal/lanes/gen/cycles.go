package main

// This file writes the search for a repeated state. Every cycle has a backward
// jump in it, so only backward jumps check for one.

// jumpedBack dispatches after a jump that may have gone backwards.
func (k *kernel) jumpedBack() {
	k.op("CMPQ", sp, snapshotField("sp"))
	k.op("JNE", "moved")
	k.op("CMPQ", pc, snapshotField("pc"))
	k.op("JNE", "moved")
	k.jump("Compare")
	k.label("moved")
	k.snapshotIfDue()
}

// snapshotIfDue dispatches, after taking a snapshot if one is due.
func (k *kernel) snapshotIfDue() {
	k.op("DECQ", snapshotField("due"))
	k.op("JEQ", "due")
	k.dispatch()
	k.label("due")
	k.jump("Snapshot")
}

func (k *kernel) cycles() {
	k.function("Snapshot")
	k.snapshot()
	k.function("Compare")
	k.compare()
}

// snapshot saves the state, and doubles the gap to the next time.
func (k *kernel) snapshot() {
	k.data.saveSnapshot()
	k.op("LEAQ", k.symbol("Handlers"), handlers) // the datapath may have borrowed it

	k.op("MOVQ", pc, snapshotField("pc"))
	k.op("MOVQ", sp, snapshotField("sp"))
	k.op("MOVQ", left, snapshotField("left"))
	for _, name := range []string{"read", "written"} {
		k.op("MOVQ", groupField(name), "AX")
		k.op("MOVQ", "AX", snapshotField(name))
	}
	k.op("MOVQ", snapshotField("gap"), "AX")
	k.op("LEAQ", "1(AX)(AX*1)", "AX")
	k.op("MOVQ", "AX", snapshotField("gap"))
	k.op("MOVQ", "AX", snapshotField("due"))
	k.dispatch()
}

// compare stops the kernel if the group is as it was at the snapshot. PC and SP are known to match.
func (k *kernel) compare() {
	k.op("MOVQ", groupField("read"), "AX")
	k.op("CMPQ", "AX", snapshotField("read"))
	k.op("JNE", "changed")
	k.data.compareSnapshot()
	k.jump("StopRepeat")

	k.label("changed")
	k.op("LEAQ", k.symbol("Handlers"), handlers)
	k.snapshotIfDue()
}
