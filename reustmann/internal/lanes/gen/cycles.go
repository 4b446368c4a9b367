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

// scanShadow writes a loop over the shadow. The code from window runs for each vector
// of it, which is in t, with its address in the cursor. The code from word then runs for
// each word there that varies, with its address in the register at and its row in u.
func (k *kernel) scanShadow(window func(), word func(at string)) {
	const at = handlers // borrowed, and restored by the caller
	k.op("XORL", cursor, cursor)
	k.label("window")
	k.move(byteAt(shadow, cursor), t)
	window()
	k.equal(t, varies, "DX")
	k.op("TESTQ", "DX", "DX")
	k.op("JEQ", "next")
	k.label("word")
	k.op("TZCNTQ", "DX", at)
	k.op("ADDQ", cursor, at)
	k.op("CMPQ", at, last)
	k.op("JHI", "next")
	k.selectRow(at)
	k.move(row(rows), u)
	word(at)
	k.op("BLSRQ", "DX", "DX")
	k.op("JNE", "word")
	k.label("next")
	k.op("ADDQ", k.width, cursor)
	k.op("CMPQ", cursor, last)
	k.op("JLS", "window")
}

// snapshot copies the shadow and the rows that vary. After a split the remaining
// lanes may agree on such a row, so its shadow byte is brought up to date too.
func (k *kernel) snapshot() {
	k.scanShadow(func() {
		k.op("MOVQ", snapshotField("shadow"), "AX")
		k.move(t, byteAt("AX", cursor))
	}, func(at string) {
		k.op("MOVQ", snapshotField("rows"), "AX")
		k.move(u, row("AX"))
		k.updateShadow(u, at)
		k.op("MOVQ", snapshotField("shadow"), "CX")
		k.op("MOVB", "AX", byteAt("CX", at))
	})
	k.op("LEAQ", k.symbol("Handlers"), handlers)

	k.op("MOVQ", pc, snapshotField("pc"))
	k.op("MOVQ", sp, snapshotField("sp"))
	k.op("MOVQ", left, snapshotField("left"))
	k.equal(zero, nz, "AX")
	k.op("MOVQ", "AX", snapshotField("nz"))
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
	k.op("MOVQ", snapshotField("shadow"), "AX")
	k.op("MOVBLZX", byteAt(shadow, sp), "CX")
	k.op("CMPB", "CX", byteAt("AX", sp)) // the likeliest word to differ
	k.op("JNE", "changed")
	k.op("MOVQ", groupField("read"), "AX")
	k.op("CMPQ", "AX", snapshotField("read"))
	k.op("JNE", "changed")
	k.equal(zero, nz, "AX")
	k.op("XORQ", snapshotField("nz"), "AX")
	k.op("TESTQ", lanes, "AX")
	k.op("JNE", "changed")
	k.scanShadow(func() {
		k.op("MOVQ", snapshotField("shadow"), "AX")
		k.equal(byteAt("AX", cursor), t, "AX")
		k.op(k.either("INCQ", "INCL"), "AX") // 0 if all were equal
		k.op("JNE", "changed")
	}, func(string) {
		k.op("MOVQ", snapshotField("rows"), "AX")
		k.differ(row("AX"), u)
		k.op("JNE", "changed")
	})
	k.jump("StopRepeat")

	k.label("changed")
	k.op("LEAQ", k.symbol("Handlers"), handlers)
	k.snapshotIfDue()
}
