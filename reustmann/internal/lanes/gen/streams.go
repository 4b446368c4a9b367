package main

// input is IN. Once all the group's inputs have ended, the position stays, so that the state can repeat.
func (k *kernel) input() {
	k.pushing(func() {
		k.op("MOVQ", groupField("read"), "AX")
		k.op("MOVQ", field("input+stream_rows"), "DX")
		k.selectRow("AX")
		k.move(row("DX"), nz)
		k.op("MOVQ", field("input+stream_present"), "DX")
		k.op("LEAQ", "1(AX)", "CX")
		k.op("TESTQ", lanes, "(DX)(AX*8)")
		k.op("CMOVQNE", "CX", "AX")
		k.op("MOVQ", "AX", groupField("read"))
	})()
}

// output is OUT. It notes the lanes that wrote a wrong byte.
func (k *kernel) output() {
	k.op("MOVQ", groupField("written"), cursor)
	k.op("INCQ", groupField("written"))
	k.op("MOVQ", field("wanted+stream_last"), "AX")
	k.op("CMPQ", cursor, "AX")
	k.op("CMOVQCS", cursor, "AX")
	k.op("MOVQ", field("wanted+stream_rows"), "DX")
	k.selectRow("AX")
	k.equal(row("DX"), b, "DX")
	k.op("MOVQ", field("wanted+stream_present"), "CX")
	k.op("ANDQ", "(CX)(AX*8)", "DX")
	k.op("ANDNQ", lanes, "DX", "DX")
	k.op("ORQ", "DX", field("wrong"))
	k.pop(true)
	k.op("MOVQ", field("record"), "AX")
	k.op("TESTQ", "AX", "AX")
	k.op("JNE", "record")
	k.advance(1)

	k.label("record")
	k.op("CMPQ", cursor, field("capacity"))
	k.op("JCC", "full")
	k.selectRow(cursor)
	k.move(row("AX"), t)
	k.merge(nz, t)
	k.move(t, row("AX"))
	k.expand("DX", t)
	k.op("VPADDB", field("wrongLeft"), t, t)
	k.move(t, field("wrongLeft"))
	k.equal(zero, t, "DX")
	k.op("ANDQ", field("giveUpMask"), "DX")
	k.op("ANDQ", lanes, "DX")
	k.op("JNE", "wrong")
	k.advance(1)

	k.label("wrong")
	k.op("INCQ", pc)
	k.op("DECQ", left)
	k.jump("StopWrong")
	k.label("full")
	k.jump("StopFull")
}
