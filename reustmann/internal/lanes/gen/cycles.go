package main

// This file writes the search for a repeated state, and for a loop that drifts down the stack:
// see cycles.go in package lanes. Every loop has a backward jump in it, so only backward jumps check.

// beforeJump notes how far PC has come, before a jump that may go backwards. It changes CX.
func (k *kernel) beforeJump() { k.raise(snapshotField("furthestPC"), pc) }

// popped notes how high SP has come. It changes CX.
func (k *kernel) popped() { k.raise(snapshotField("highestSP"), sp) }

// raise makes a field at least as large as a register. It changes CX.
func (k *kernel) raise(field, register string) {
	k.op("MOVQ", field, "CX")
	k.op("CMPQ", "CX", register)
	k.op("CMOVQCS", register, "CX")
	k.op("MOVQ", "CX", field)
}

// ruleOutDrift stops the search for a drift until the next snapshot.
func (k *kernel) ruleOutDrift() { k.op("MOVQ", "$const_noDrift", snapshotField("highestSP")) }

// jumpedBack dispatches after a jump that may have gone backwards.
func (k *kernel) jumpedBack() {
	k.op("CMPQ", pc, snapshotField("pc"))
	k.op("JNE", "moved")
	k.op("CMPQ", sp, snapshotField("sp"))
	k.op("JEQ", "same")
	k.op("CMPQ", snapshotField("highestSP"), "$const_noDrift")
	k.op("JNE", "drift")
	k.label("moved")
	k.snapshotIfDue()
	k.label("same")
	k.jump("Compare")
	k.label("drift")
	k.jump("Drift")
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
	k.function("Drift")
	k.drift()
}

// snapshot saves the state, and doubles the gap to the next time.
func (k *kernel) snapshot() {
	k.data.saveMemory()
	k.op("LEAQ", k.symbol("Handlers"), handlers) // the datapath may have borrowed it

	k.data.lanesWithNZ("AX")
	k.op("MOVQ", "AX", snapshotField("nz"))
	k.op("MOVQ", pc, snapshotField("pc"))
	k.op("MOVQ", pc, snapshotField("furthestPC"))
	k.op("MOVQ", sp, snapshotField("sp"))
	k.op("MOVQ", sp, snapshotField("highestSP"))
	k.op("MOVQ", left, snapshotField("left"))
	for _, name := range []string{"read", "written"} {
		k.op("MOVQ", groupField(name), "AX")
		k.op("MOVQ", "AX", snapshotField(name))
	}
	k.op("MOVQ", snapshotField("gap"), "AX")
	k.op("MOVQ", "AX", snapshotField("due"))
	k.op("ADDQ", "AX", snapshotField("gap"))
	k.dispatch()
}

// compareRegisters jumps to "changed" unless NZ and the place in the input are as they were at the snapshot.
func (k *kernel) compareRegisters() {
	k.op("MOVQ", groupField("read"), "AX")
	k.op("CMPQ", "AX", snapshotField("read"))
	k.op("JNE", "changed")
	k.data.lanesWithNZ("AX")
	k.op("XORQ", snapshotField("nz"), "AX")
	k.op("TESTQ", "AX", groupField("lanes"))
	k.op("JNE", "changed")
}

// compare stops the kernel if the group is as it was at the snapshot. PC and SP are known to match.
func (k *kernel) compare() {
	k.data.compareTop()
	k.compareRegisters()
	k.data.compareMemory()
	k.jump("StopRepeat")

	k.label("changed")
	k.op("LEAQ", k.symbol("Handlers"), handlers)
	k.snapshotIfDue()
}

// drift stops the kernel if the group may be as it was at the snapshot, only further down the stack. PC is known to match.
func (k *kernel) drift() {
	k.op("CMPQ", sp, snapshotField("sp"))
	k.op("JHI", "changed")
	k.op("CMPQ", sp, snapshotField("furthestPC"))
	k.op("JLS", "changed")
	k.data.compareTop()
	k.compareRegisters()
	k.jump("StopDrift")

	k.label("changed")
	k.ruleOutDrift()
	k.snapshotIfDue()
}
