//go:build !noasm

// The operations of kernel.h, on 16 lanes.

#include "go_asm.h"
#include "textflag.h"

#define top Z0
#define active Z1
#define running Z2
#define zero Z3
#define ones Z4
#define t Z5
#define u Z6
#define v Z7
#define w Z8
#define x Z9
#define y Z10
#define z Z11
#define who Z12
#define spare Z13

#define MOVE VMOVDQU32
#define AND VPANDD
#define OR VPORD
#define XOR VPXORD
#define WITHOUT VPANDND

#define FILL(from, to) VPBROADCASTD from, to
#define EQUAL(a, b, to) VPCMPEQD a, b, K1; VPMOVM2D K1, to
#define LESS(a, b, to) VPCMPGTD a, b, K1; VPMOVM2D K1, to
#define BLEND(mask, from, to) VPTERNLOGD $0xb8, from, mask, to
#define ANY(mask) VPTESTMD mask, mask, K1; KORTESTW K1, K1

#define GATHER(mask, places, to) \
	VPMOVD2M   mask, K1; \
	VPXORD     to, to, to; \
	VPGATHERDD (rows)(places*4), K1, to

#define QUOTIENT(a, b, to) \
	VMOVDQU32     a, Z13; \
	VMOVDQU32     b, Z14; \
	VEXTRACTI64X4 $1, Z13, Y15; \
	VEXTRACTI64X4 $1, Z14, Y16; \
	VCVTDQ2PD     Y13, Z13; \
	VCVTDQ2PD     Y14, Z14; \
	VCVTDQ2PD     Y15, Z15; \
	VCVTDQ2PD     Y16, Z16; \
	VDIVPD        Z14, Z13, Z13; \
	VDIVPD        Z16, Z15, Z15; \
	VCVTTPD2DQ    Z13, Y13; \
	VCVTTPD2DQ    Z15, Y15; \
	VINSERTI64X4  $1, Y15, Z13, to

#include "kernel.h"

// func runAVX512(s *state)
TEXT ·runAVX512(SB), NOSPLIT|NOFRAME, $0-8
	MOVQ s+0(FP), DI
	JMP  start<>(SB)
