//go:build !noasm

// The operations of kernel.h, on 8 lanes.

#include "go_asm.h"
#include "textflag.h"

#define top Y0
#define active Y1
#define running Y2
#define zero Y3
#define ones Y4
#define t Y5
#define u Y6
#define v Y7
#define w Y8
#define x Y9
#define y Y10
#define z Y11
#define who Y12
#define spare Y13

#define MOVE VMOVDQU
#define AND VPAND
#define OR VPOR
#define XOR VPXOR
#define WITHOUT VPANDN

#define FILL(from, to) VMOVD from, X13; VPBROADCASTD X13, to
#define EQUAL(a, b, to) VPCMPEQD a, b, to
#define LESS(a, b, to) VPCMPGTD a, b, to
#define BLEND(mask, from, to) VPBLENDVB mask, from, to, to
#define ANY(mask) VPTEST mask, mask

#define GATHER(mask, places, to) \
	VMOVDQU    mask, Y13; \
	VPXOR      to, to, to; \
	VPGATHERDD Y13, (rows)(places*4), to

#define QUOTIENT(a, b, to) \
	VEXTRACTI128 $0, a, X13; \
	VEXTRACTI128 $0, b, X14; \
	VCVTDQ2PD    X13, Y13; \
	VCVTDQ2PD    X14, Y14; \
	VDIVPD       Y14, Y13, Y13; \
	VCVTTPD2DQY  Y13, X13; \
	VEXTRACTI128 $1, a, X14; \
	VEXTRACTI128 $1, b, X15; \
	VCVTDQ2PD    X14, Y14; \
	VCVTDQ2PD    X15, Y15; \
	VDIVPD       Y15, Y14, Y14; \
	VCVTTPD2DQY  Y14, X14; \
	VINSERTI128  $1, X14, Y13, to

#include "kernel.h"

// func runAVX2(s *state)
TEXT ·runAVX2(SB), NOSPLIT|NOFRAME, $0-8
	MOVQ s+0(FP), DI
	JMP  start<>(SB)
