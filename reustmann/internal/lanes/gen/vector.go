package main

// This file holds all that differs between AVX-512 and AVX2.

import (
	"bytes"
	"fmt"
)

func (k *kernel) wide() bool { return k.width == 64 }

func (k *kernel) either(avx512, avx2 string) string {
	if k.wide() {
		return avx512
	}
	return avx2
}

// low returns the low 128 bits of a register.
func (r vector) low() string { return fmt.Sprint("X", int(r)) }

func (k *kernel) move(from, to any) { k.op(k.either("VMOVDQU64", "VMOVDQU"), from, to) }

// bitwise writes VPAND, VPANDN, VPOR or VPXOR.
func (k *kernel) bitwise(mnemonic string, p, q, to vector) {
	k.op(mnemonic+k.either("Q", ""), p, q, to)
}

// splat fills a vector with a constant byte.
func (k *kernel) splat(value int, to vector) {
	k.op("VPBROADCASTB", fmt.Sprintf("bytes<>+%d(SB)", value), to)
}

// chooseLanes prepares merge and differ for the group's lanes.
func (k *kernel) chooseLanes() {
	if k.wide() {
		k.op("KMOVQ", lanes, "K1")
	} else {
		k.expand(lanes, group)
	}
}

// merge copies the group's lanes only.
func (k *kernel) merge(from, to vector) {
	if k.wide() {
		k.op("VMOVDQU8", from, "K1", to)
	} else {
		k.op("VPBLENDVB", group, from, to, to)
	}
}

// equal sets a bit of a general register for each lane in which p = q.
func (k *kernel) equal(p any, q vector, bits string) {
	if k.wide() {
		k.op("VPCMPEQB", p, q, "K2")
		k.op("KMOVQ", "K2", bits)
	} else {
		k.op("VPCMPEQB", p, q, reserved)
		k.op("VPMOVMSKB", reserved, bits)
	}
}

// atLeast is like equal, for p ≥ q without sign.
func (k *kernel) atLeast(p, q vector, bits string) {
	if k.wide() {
		k.op("VPCMPUB", 5, q, p, "K2")
		k.op("KMOVQ", "K2", bits)
	} else {
		k.op("VPMAXUB", p, q, reserved)
		k.equal(reserved, p, bits)
	}
}

// differ clears the zero flag if p and q differ in one of the group's lanes, and otherwise sets it.
func (k *kernel) differ(p any, q vector) {
	if k.wide() {
		k.op("VPCMPUB", 4, p, q, "K1", "K2")
		k.op("KORTESTQ", "K2", "K2")
	} else {
		k.op("VPXOR", p, q, reserved)
		k.op("VPTEST", group, reserved)
	}
}

// expand turns each bit of a general register into a lane of 0 or 255.
func (k *kernel) expand(bits string, to vector) {
	if k.wide() {
		k.op("KMOVQ", bits, "K2")
		k.op("VPMOVM2B", "K2", to)
		return
	}
	k.op("VMOVD", bits, to.low())
	k.op("VPBROADCASTD", to.low(), to)
	k.op("VPSHUFB", "byteOfLane<>(SB)", to, to)
	k.op("VPAND", "bitOfLane<>(SB)", to, to)
	k.op("VPCMPEQB", "bitOfLane<>(SB)", to, to)
}

// constants writes the tables for splat and expand.
func constants(out *bytes.Buffer) {
	table := func(name string, size int, at func(i int) int) {
		fmt.Fprintf(out, "\nGLOBL %s<>(SB), RODATA|NOPTR, $%d\n", name, size)
		for first := 0; first < size; first += 8 {
			var word uint64
			for i := range 8 {
				word |= uint64(at(first+i)) << (8 * i)
			}
			fmt.Fprintf(out, "DATA %s<>+%d(SB)/8, $%#016x\n", name, first, word)
		}
	}
	table("bytes", 256, func(i int) int { return i })
	table("byteOfLane", 32, func(i int) int { return i / 8 })
	table("bitOfLane", 32, func(i int) int { return 1 << (i % 8) })
}
