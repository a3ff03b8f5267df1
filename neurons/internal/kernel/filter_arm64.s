//go:build !purego

#include "textflag.h"
#include "neon.h"

// SIXTEEN adds the next sixteen values, times the weight in V4, to four vectors of sums.
#define SIXTEEN(sums) \
	VLD1.P 64(R5), [V0.S4, V1.S4, V2.S4, V3.S4] \
	FMUL(4, 0, 0); FADD(0, sums, sums)          \
	FMUL(4, 1, 1); FADD(1, (sums+1), (sums+1))  \
	FMUL(4, 2, 2); FADD(2, (sums+2), (sums+2))  \
	FMUL(4, 3, 3); FADD(3, (sums+3), (sums+3))

// filterVector keeps 64 sums in V16 to V31.
TEXT ·filterVector(SB), NOSPLIT, $0-40
	MOVD dst+0(FP), R0
	MOVD src+8(FP), R1
	MOVD blocks+16(FP), R2

block:
	ZERO(V16); ZERO(V17); ZERO(V18); ZERO(V19); ZERO(V20); ZERO(V21); ZERO(V22); ZERO(V23)
	ZERO(V24); ZERO(V25); ZERO(V26); ZERO(V27); ZERO(V28); ZERO(V29); ZERO(V30); ZERO(V31)
	MOVD terms+24(FP), R3
	MOVD count+32(FP), R4

term:
	MOVWU.P 4(R3), R5
	VLD1R.P 4(R3), [V4.S4]
	ADD     R5<<2, R1, R5
	SIXTEEN(16)
	SIXTEEN(20)
	SIXTEEN(24)
	SIXTEEN(28)
	REPEAT(R4, term)

	VST1.P [V16.S4, V17.S4, V18.S4, V19.S4], 64(R0)
	VST1.P [V20.S4, V21.S4, V22.S4, V23.S4], 64(R0)
	VST1.P [V24.S4, V25.S4, V26.S4, V27.S4], 64(R0)
	VST1.P [V28.S4, V29.S4, V30.S4, V31.S4], 64(R0)
	ADD    $256, R1
	REPEAT(R2, block)
	RET

TEXT ·blendVector(SB), NOSPLIT, $0-32
	MOVD dst+0(FP), R0
	MOVD src+8(FP), R1
	MOVD blocks+16(FP), R2
	SPLAT(keep+24(FP), V30)
	SPLAT(add+28(FP), V31)

block:
	VLD1   (R0), [V0.S4, V1.S4]
	VLD1.P 32(R1), [V2.S4, V3.S4]
	FMUL(30, 0, 0); FMUL(31, 2, 2); FADD(2, 0, 0)
	FMUL(30, 1, 1); FMUL(31, 3, 3); FADD(3, 1, 1)
	VST1.P [V0.S4, V1.S4], 32(R0)
	REPEAT(R2, block)
	RET

#define SATURATE(x, y) \
	FMUL(x, x, 4); FMUL(y, y, 5); FADD(5, 4, 4); FADD(31, 4, 4) \
	FSQRT(4, 4); FDIV(4, x, x); FDIV(4, y, y)

TEXT ·saturateVector(SB), NOSPLIT, $0-28
	MOVD x+0(FP), R0
	MOVD y+8(FP), R1
	MOVD blocks+16(FP), R2
	SPLAT(soft+24(FP), V31)

block:
	VLD1   (R0), [V0.S4, V1.S4]
	VLD1   (R1), [V2.S4, V3.S4]
	SATURATE(0, 2)
	SATURATE(1, 3)
	VST1.P [V0.S4, V1.S4], 32(R0)
	VST1.P [V2.S4, V3.S4], 32(R1)
	REPEAT(R2, block)
	RET

#define PRODUCTS(sums) \
	VLD1.P 64(R1), [V0.S4, V1.S4, V2.S4, V3.S4] \
	VLD1.P 64(R2), [V4.S4, V5.S4, V6.S4, V7.S4] \
	FMUL(4, 0, 0); FADD(0, sums, sums)          \
	FMUL(5, 1, 1); FADD(1, (sums+1), (sums+1))  \
	FMUL(6, 2, 2); FADD(2, (sums+2), (sums+2))  \
	FMUL(7, 3, 3); FADD(3, (sums+3), (sums+3))

TEXT ·dotVector(SB), NOSPLIT, $0-32
	MOVD sums+0(FP), R0
	MOVD a+8(FP), R1
	MOVD b+16(FP), R2
	MOVD blocks+24(FP), R3
	ZERO(V16); ZERO(V17); ZERO(V18); ZERO(V19); ZERO(V20); ZERO(V21); ZERO(V22); ZERO(V23)

block:
	PRODUCTS(16)
	PRODUCTS(20)
	REPEAT(R3, block)
	VST1.P [V16.S4, V17.S4, V18.S4, V19.S4], 64(R0)
	VST1   [V20.S4, V21.S4, V22.S4, V23.S4], (R0)
	RET
