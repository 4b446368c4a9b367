package main

// This file holds all that differs between AVX-512 and AVX2, and between the sizes of a lane.

import (
	"fmt"
	"slices"
)

// A vector is a vector register, or a pair of them where a row has two parts.
type vector int

// The pairs.
const (
	a        vector = 2 * iota // the row under the top of the stack
	b                          // the row on top
	nz                         // not 0 in the lanes where NZ is true
	group                      // with AVX2, all ones in the group's lanes; AVX-512 has a mask register for that
	t                          // scratch
	reserved                   // scratch for this file alone
)

// The registers that are the same for both parts. All but mask are scratch.
const (
	mask vector = reserved + 2 + iota // 2^W − 1 in each lane
	u
	v
	w
)

// A rowOperand is a row in memory. Its second part lies one vector behind the first.
type rowOperand string

// rowAt returns the operand for the row that a register points to.
func rowAt(pointer string) rowOperand { return rowOperand("(" + pointer + ")") }

// plus returns the operand that lies some bytes further on.
func (o rowOperand) plus(bytes int) rowOperand {
	if o[0] != '(' {
		o = "+" + o
	}
	return rowOperand(fmt.Sprint(bytes)) + o
}

// A simd writes vector instructions for rows of one shape.
type simd struct {
	out      *assembly
	avx512   bool
	size     int // bytes in a vector
	laneSize int // bytes in a lane
	parts    int // vectors in a row: 1 or 2
	part     int // the one that op works on
}

// simd returns the writer for rows of the shape.
func (set instructionSet) simd(out *assembly, shape rowShape) simd {
	rowSize := shape.lanes * shape.laneSize
	size := min(rowSize, set.vectorSize)
	return simd{out: out, avx512: set.vectorSize == 64, size: size, laneSize: shape.laneSize, parts: rowSize / size}
}

func (s simd) either(avx512, avx2 string) string {
	if s.avx512 {
		return avx512
	}
	return avx2
}

// sized adds the letter for the size of a lane to a mnemonic.
func (s simd) sized(mnemonic string) string {
	return mnemonic + map[int]string{1: "B", 2: "W", 4: "D"}[s.laneSize]
}

// bitwise returns the mnemonic for VPAND, VPANDN, VPOR or VPXOR.
func (s simd) bitwise(mnemonic string) string { return mnemonic + s.either("Q", "") }

// all returns the operand for a constant that is the same in each lane.
func (s simd) all(value uint64) string { return s.out.repeated(s.laneSize, value) }

// low returns the low 128 bits of a register.
func (r vector) low() string { return fmt.Sprint("X", int(r)) }

// op writes an instruction for one part. Besides those of assembly.op, an operand may be a vector or a rowOperand.
func (s simd) op(mnemonic string, operands ...any) {
	operands = slices.Clone(operands)
	for i, operand := range operands {
		switch o := operand.(type) {
		case vector:
			if o < mask {
				o += vector(s.part)
			}
			operands[i] = fmt.Sprint(map[int]string{32: "Y", 64: "Z"}[s.size], int(o))
		case rowOperand:
			operands[i] = string(o)
			if s.part > 0 {
				operands[i] = string(o.plus(s.size))
			}
		}
	}
	s.out.op(mnemonic, operands...)
}

// eachPart yields a writer for each part of a row.
func (s simd) eachPart(yield func(simd) bool) {
	for s.part = range s.parts {
		if !yield(s) {
			return
		}
	}
}

// each writes an instruction for every part.
func (s simd) each(mnemonic string, operands ...any) {
	for part := range s.eachPart {
		part.op(mnemonic, operands...)
	}
}

func (s simd) move(from, to any) { s.each(s.either("VMOVDQU64", "VMOVDQU"), from, to) }

func (s simd) clear(r vector) { s.each(s.bitwise("VPXOR"), r, r, r) }

// broadcast fills u, v, w or mask with a lane's worth of memory, or of an X register.
func (s simd) broadcast(from string, to vector) { s.op(s.sized("VPBROADCAST"), from, to) }

// groupMask is the mask register that holds the group's lanes of this part, and resultMask the one for a comparison.
func (s simd) groupMask() string  { return fmt.Sprint("K", 1+s.part) }
func (s simd) resultMask() string { return fmt.Sprint("K", 3+s.part) }

// chooseLanes prepares merge and differ for the lanes whose bits are set in a general register.
func (s simd) chooseLanes(bits string) {
	if !s.avx512 {
		s.expand(bits, group)
		return
	}
	s.op("KMOVQ", bits, "K1")
	if s.parts == 2 {
		s.op("KSHIFTRQ", s.size/s.laneSize, "K1", "K2")
	}
}

// merge copies the group's lanes only.
func (s simd) merge(from, to vector) {
	for part := range s.eachPart {
		if s.avx512 {
			part.op(fmt.Sprint("VMOVDQU", 8*s.laneSize), from, part.groupMask(), to)
		} else {
			part.op("VPBLENDVB", group, from, to, to)
		}
	}
}

// The conditions of AVX-512's comparisons.
const (
	isEqual  = 0
	isAtMost = 2
	differs  = 4
)

// equal sets a bit of a general register for each lane in which p = q.
func (s simd) equal(p vector, q any, bits string) {
	for part := range s.eachPart {
		if s.avx512 {
			part.op(s.sized("VPCMPU"), isEqual, q, p, part.resultMask())
		} else {
			part.op(s.sized("VPCMPEQ"), q, p, reserved)
		}
	}
	s.collect(bits)
}

// atMost is like equal, for p ≤ q without sign.
func (s simd) atMost(p vector, q any, bits string) {
	for part := range s.eachPart {
		if s.avx512 {
			part.op(s.sized("VPCMPU"), isAtMost, q, p, part.resultMask())
		} else {
			part.op(s.sized("VPMINU"), q, p, reserved)
			part.op(s.sized("VPCMPEQ"), reserved, p, reserved)
		}
	}
	s.collect(bits)
}

// between is like equal, for 1 ≤ p ≤ high. It changes p.
func (s simd) between(p vector, high uint64, bits string) {
	s.each(s.sized("VPSUB"), s.all(1), p, p)
	s.atMost(p, s.all(high-1), bits)
}

// collect moves the result of a comparison to a general register, with a bit for each lane.
func (s simd) collect(bits string) {
	const quartersInOrder = 0b11_01_10_00 // packing works within each half of a vector
	switch {
	case s.avx512 && s.parts == 1:
		s.op("KMOVQ", "K3", bits)
	case s.avx512:
		s.op(map[int]string{2: "KUNPCKDQ", 4: "KUNPCKWD"}[s.laneSize], "K3", "K4", "K3")
		s.op("KMOVQ", "K3", bits)
	case s.laneSize == 1:
		s.op("VPMOVMSKB", reserved, bits)
	case s.laneSize == 2:
		s.op("VPACKSSWB", reserved+1, reserved, reserved)
		s.op("VPERMQ", quartersInOrder, reserved, reserved)
		s.op("VPMOVMSKB", reserved, bits)
	default:
		s.op("VPACKSSDW", reserved+1, reserved, reserved)
		s.op("VPERMQ", quartersInOrder, reserved, reserved)
		s.op("VEXTRACTI128", 1, reserved, (reserved + 1).low())
		s.op("VPACKSSWB", (reserved + 1).low(), reserved.low(), reserved.low())
		s.op("VPMOVMSKB", reserved.low(), bits)
	}
}

// differ clears the zero flag if p and q differ in one of the group's lanes, and otherwise sets it.
func (s simd) differ(p vector, q any) {
	if s.avx512 {
		for part := range s.eachPart {
			part.op(s.sized("VPCMPU"), differs, q, p, part.groupMask(), part.resultMask())
		}
		s.op("KORTESTQ", "K3", fmt.Sprint("K", 2+s.parts))
		return
	}
	s.each("VPXOR", q, p, reserved)
	if s.parts == 1 {
		s.op("VPTEST", group, reserved)
		return
	}
	s.each("VPAND", group, reserved, reserved)
	s.op("VPOR", reserved+1, reserved, reserved)
	s.op("VPTEST", reserved, reserved)
}

// testZero sets the zero flag if the first part of p is all zeros, and otherwise clears it.
func (s simd) testZero(p vector) {
	if s.avx512 {
		s.op("VPTESTMD", p, p, "K3")
		s.op("KORTESTW", "K3", "K3")
	} else {
		s.op("VPTEST", p, p)
	}
}

// expand turns each bit of a general register into a lane of all zeros or all ones.
func (s simd) expand(bits string, to vector) {
	if s.avx512 {
		s.op("KMOVQ", bits, "K3")
		if s.parts == 2 {
			s.op("KSHIFTRQ", s.size/s.laneSize, "K3", "K4")
		}
		for part := range s.eachPart {
			part.op(s.sized("VPMOVM2"), part.resultMask(), to)
		}
		return
	}
	s.op("VMOVD", bits, reserved.low())
	s.op("VPBROADCASTD", reserved.low(), reserved)
	for part := range s.eachPart {
		lane := func(i int) uint64 { return uint64((part.part*s.size + i) / s.laneSize) }
		byteOfLane := s.out.constant(1, func(i int) uint64 { return lane(i) / 8 })
		bitOfLane := s.out.constant(1, func(i int) uint64 { return 1 << (lane(i) % 8) })
		part.op("VPSHUFB", byteOfLane, fmt.Sprint("Y", int(reserved)), to)
		part.op("VPAND", bitOfLane, to, to)
		part.op("VPCMPEQB", bitOfLane, to, to)
	}
}

// loadSome reads 32-bit lanes from memory where number < count, and makes the other lanes 0.
// It does not touch the memory of those others.
func (s simd) loadSome(from, number string, count, to vector) {
	if s.avx512 {
		s.op("VPCMPGTD", number, count, "K3")
		s.op("VMOVDQU32.Z", from, "K3", to)
	} else {
		s.op("VPCMPGTD", number, count, reserved)
		s.op("VPMASKMOVD", from, reserved, to)
	}
}
