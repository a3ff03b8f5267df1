//go:build !purego

#include "textflag.h"
#include "neon.h"

// ROUND clips four pixels to 0…1, and rounds pixel × scale to whole steps. It needs ROUNDING.
#define ROUND(v) FMAXNM(28, v, v); FMIN(29, v, v); FMUL(31, v, v); FADD(30, v, v); FCVTZS(v, v)
#define ROUNDING ZERO(V28); SPLAT(ONE, V29); SPLAT(HALF, V30)

TEXT ·quantiseVector(SB), NOSPLIT, $0-28
	MOVD dst+0(FP), R0
	MOVD src+8(FP), R1
	MOVD blocks+16(FP), R2
	SPLAT(scale+24(FP), V31)
	ROUNDING

block:
	VLD1.P 32(R1), [V0.S4, V1.S4]
	ROUND(0); SCVTF(0, 0); FDIV(31, 0, 0)
	ROUND(1); SCVTF(1, 1); FDIV(31, 1, 1)
	VST1.P [V0.S4, V1.S4], 32(R0)
	REPEAT(R2, block)
	RET

TEXT ·fixVector(SB), NOSPLIT, $0-28
	MOVD dst+0(FP), R0
	MOVD src+8(FP), R1
	MOVD blocks+16(FP), R2
	SPLAT(scale+24(FP), V31)
	ROUNDING

block:
	VLD1.P 32(R1), [V0.S4, V1.S4]
	ROUND(0)
	ROUND(1)
	VUZP1  V1.H8, V0.H8, V0.H8
	VST1.P [V0.H8], 16(R0)
	REPEAT(R2, block)
	RET

TEXT ·expandVector(SB), NOSPLIT, $0-28
	MOVD dst+0(FP), R0
	MOVD src+8(FP), R1
	MOVD blocks+16(FP), R2
	SPLAT(step+24(FP), V31)

block:
	VLD1.P 8(R1), [V2.B8]
	VUXTL  V2.B8, V2.H8
	VUXTL  V2.H4, V0.S4
	VUXTL2 V2.H8, V1.S4
	SCVTF(0, 0); FMUL(31, 0, 0)
	SCVTF(1, 1); FMUL(31, 1, 1)
	VST1.P [V0.S4, V1.S4], 32(R0)
	REPEAT(R2, block)
	RET

// FOLD sets V0 to from ^ from>>shift.
#define FOLD(shift, from) VUSHR $shift, from.S4, V1.S4; VEOR from.B16, V1.B16, V0.B16

// LOOK_UP reads the two entries that one lane of the hash picks, into V2 and V3.
#define LOOK_UP(lane) \
	VMOV V0.S[lane], R4   \
	AND  $2047, R4, R5    \
	LSR  $21, R4          \
	ADD  R5<<2, R1, R5    \
	ADD  R4<<2, R1, R4    \
	VLD1 (R5), V2.S[lane] \
	VLD1 (R4), V3.S[lane]

// addNoiseVector keeps the pixels' numbers, plus the first key, in V24.
TEXT ·addNoiseVector(SB), NOSPLIT, $0-44
	MOVD pixels+0(FP), R0
	MOVD table+8(FP), R1
	MOVD lanes+16(FP), R2
	MOVD blocks+24(FP), R3
	LSL  $1, R3
	VLD1 (R2), [V0.S4]
	SPLAT(key0+36(FP), V24)
	VADD V0.S4, V24.S4, V24.S4
	SPLAT($4, V23)
	SPLAT(key1+40(FP), V25)
	SPLAT($0x7feb352d, V26)
	SPLAT($0x846ca68b, V27)
	ZERO(V28)
	SPLAT(ONE, V29)
	SPLAT(sigma+32(FP), V31)

four:
	FOLD(16, V24); MUL4(26, 0, 0)
	VEOR V25.B16, V0.B16, V0.B16
	FOLD(15, V0); MUL4(27, 0, 0)
	FOLD(16, V0); MUL4(26, 0, 0)
	FOLD(15, V0)
	LOOK_UP(0); LOOK_UP(1); LOOK_UP(2); LOOK_UP(3)
	FADD(3, 2, 2)
	FMUL(31, 2, 2)
	VLD1   (R0), [V0.S4]
	FADD(2, 0, 0)
	FMAXNM(28, 0, 0)
	FMIN(29, 0, 0)
	VST1.P [V0.S4], 16(R0)
	VADD   V23.S4, V24.S4, V24.S4
	REPEAT(R3, four)
	RET
