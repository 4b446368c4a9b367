package main

// This file writes the stack operations. The top two rows are cached in a and b,
// so that a step need not wait for the previous step's store.

// afterSP sets a register to the address after SP.
func (k *kernel) afterSP(to string) {
	k.op("XORL", "CX", "CX")
	k.op("LEAQ", "1("+sp+")", to)
	k.op("CMPQ", to, last)
	k.op("CMOVQHI", "CX", to)
}

func (k *kernel) fetchA() {
	k.afterSP("AX")
	k.selectRow("AX")
	k.move(row(rows), a)
}

// fetchStack reads a and b after SP has jumped.
func (k *kernel) fetchStack() {
	k.selectRow(sp)
	k.move(row(rows), b)
	k.fetchA()
}

// pop drops b, and lets it decide NZ if setsNZ.
func (k *kernel) pop(setsNZ bool) {
	if setsNZ {
		k.move(b, nz)
	}
	k.afterSP(sp)
	k.move(a, b)
	k.fetchA()
}

// push pushes a vector other than b. The caller must update the shadow.
func (k *kernel) push(value vector) {
	k.op("DECQ", sp)
	k.op("CMOVQMI", last, sp)
	k.move(b, a)
	k.selectRow(sp)
	k.move(row(rows), b)
	k.merge(value, b)
	k.move(b, row(rows))
}

// replace stores a value in the row at an address, and in held, the register that caches that row.
func (k *kernel) replace(value, held vector, address string) {
	k.merge(value, held)
	k.selectRow(address)
	k.move(held, row(rows))
}

// updateShadow brings the shadow up to date with the selected row, which
// is at the address and in the register held. It leaves the shadow's byte in AX.
func (k *kernel) updateShadow(held vector, address string) {
	k.op("MOVBLZX", row(firstLane), "AX")
	k.op("VPBROADCASTB", row(firstLane), x)
	k.op("MOVL", "$const_varies", "CX")
	k.differ(x, held)
	k.op("CMOVLNE", "CX", "AX")
	k.op("MOVB", "AX", byteAt(shadow, address))
}

// address sets a register to b as an address, and splits the group if its lanes differ in b.
func (k *kernel) address(to string) {
	k.selectRow(sp)
	k.op("VPBROADCASTB", row(firstLane), t)
	k.equal(t, b, "DX")
	k.op("ANDQ", lanes, "DX")
	k.op("CMPQ", "DX", lanes)
	k.op("JNE", "split")
	k.op("MOVBLZX", row(firstLane), "AX")
	k.op("MOVBLZX", field("wrapped")+"(AX*1)", to)
}
