package main

// This file writes the search for a repeated state. Every cycle has a backward
// jump in it, so only those look.

// turn dispatches after a jump that may have gone backwards.
func (k *kernel) turn() {
	k.op("CMPQ", sp, snapshotField("sp"))
	k.op("JNE", "moved")
	k.op("CMPQ", pc, snapshotField("pc"))
	k.op("JNE", "moved")
	k.jump("Compare")
	k.label("moved")
	k.countDown()
}

// countDown dispatches, after taking a snapshot if one is due.
func (k *kernel) countDown() {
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

// sweep goes through the shadow. It calls window with a vector of it in t and
// its address in the cursor, and then word for each word in it that varies,
// with the address in the register at and the row in u.
func (k *kernel) sweep(window func(), word func(at string)) {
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
	k.aim(at)
	k.move(row(rows), u)
	word(at)
	k.op("BLSRQ", "DX", "DX")
	k.op("JNE", "word")
	k.label("next")
	k.op("ADDQ", k.width, cursor)
	k.op("CMPQ", cursor, last)
	k.op("JLS", "window")
}

// snapshot copies the shadow and the rows that vary. Those on which a group
// agrees since it split are entered in the shadow first.
func (k *kernel) snapshot() {
	k.sweep(func() {
		k.op("MOVQ", snapshotField("shadow"), "AX")
		k.move(t, byteAt("AX", cursor))
	}, func(at string) {
		k.op("MOVQ", snapshotField("rows"), "AX")
		k.move(u, row("AX"))
		k.shade(u, at)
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

// compare stops the kernel if the group is as it was at the snapshot. PC and SP are known to be.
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
	k.sweep(func() {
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
	k.countDown()
}
