//go:build !purego

#include "textflag.h"
#include "neon.h"

// PLACE sets the whole and the fractional part of a coordinate, for the numbers in V31.
#define PLACE(start, step, most, whole, fraction) \
	FMUL(step, 31, 0); FADD(0, start, 0); FMAXNM(29, 0, 0); FMIN(most, 0, 0) \
	FCVTZS(0, whole); SCVTF(whole, fraction); FSUB(fraction, 0, fraction)

// BETWEEN sets a to a + share·(b − a), and overwrites b.
#define BETWEEN(a, b, share) FSUB(a, b, b); FMUL(share, b, b); FADD(b, a, a)

// NEIGHBOURS reads the vectors at the offsets in R8 to R11 and those after them. It leaves their x in x and V2, and
// their y in y and V3.
#define NEIGHBOURS(from, x, y) \
	ADD from, R8, R6; VLD1 (R6), [V0.S4] \
	ADD from, R9, R6; VLD1 (R6), [V1.S4] \
	ADD from, R10, R6; VLD1 (R6), [V2.S4] \
	ADD from, R11, R6; VLD1 (R6), [V3.S4] \
	VZIP1 V1.S4, V0.S4, V4.S4  \
	VZIP2 V1.S4, V0.S4, V5.S4  \
	VZIP1 V3.S4, V2.S4, V6.S4  \
	VZIP2 V3.S4, V2.S4, V7.S4  \
	VZIP1 V6.D2, V4.D2, x.D2   \
	VZIP2 V6.D2, V4.D2, y.D2   \
	VZIP1 V7.D2, V5.D2, V2.D2  \
	VZIP2 V7.D2, V5.D2, V3.D2

// sampleVector keeps the fields of the Line in V20 to V28, in their order.
TEXT ·sampleVector(SB), NOSPLIT, $0-64
	MOVD    x+0(FP), R0
	MOVD    y+8(FP), R1
	MOVD    energy+16(FP), R2
	MOVD    from+24(FP), R3
	MOVD    rowBytes+32(FP), R4
	ADD     R3, R4
	MOVD    lanes+40(FP), R5
	VLD1    (R5), [V31.S4]
	MOVD    line+48(FP), R5
	VLD4R.P 16(R5), [V20.S4, V21.S4, V22.S4, V23.S4]
	VLD4R.P 16(R5), [V24.S4, V25.S4, V26.S4, V27.S4]
	VLD1R   (R5), [V28.S4]
	MOVD    blocks+56(FP), R5
	LSL     $1, R5
	ZERO(V29)
	SPLAT($0x40800000, V30) // 4

four:
	PLACE(20, 22, 26, 8, 9)
	PLACE(21, 23, 27, 10, 11)
	MLA4(28, 10, 8)
	VSHL $3, V8.S4, V8.S4
	VMOV V8.S[0], R8
	VMOV V8.S[1], R9
	VMOV V8.S[2], R10
	VMOV V8.S[3], R11
	NEIGHBOURS(R3, V12, V13)
	BETWEEN(12, 2, 9); BETWEEN(13, 3, 9)
	NEIGHBOURS(R4, V14, V15)
	BETWEEN(14, 2, 9); BETWEEN(15, 3, 9)
	BETWEEN(12, 14, 11); BETWEEN(13, 15, 11)
	FMUL(24, 12, 0); FMUL(25, 13, 2); FADD(2, 0, 0)
	FMUL(24, 13, 1); FMUL(25, 12, 2); FSUB(2, 1, 1)
	FMUL(0, 0, 2); FMUL(1, 1, 3); FADD(3, 2, 2)
	VST1.P [V0.S4], 16(R0)
	VST1.P [V1.S4], 16(R1)
	VST1.P [V2.S4], 16(R2)
	FADD(30, 31, 31)
	REPEAT(R5, four)
	RET

// INDEX leaves the index into the table for the next four vectors. One of 16 looks up 0.
#define INDEX(index) \
	VLD1.P 16(R1), [V0.S4]                \
	VLD1.P 16(R2), [V1.S4]                \
	VLD1.P 16(R3), [V2.S4]                \
	VUSHR  $31, V0.S4, index.S4           \
	CMLT0(1, 3)                           \
	VBIT   V26.B16, V3.B16, index.B16     \
	FABS(0, 0); FABS(1, 1)                \
	FMUL(31, 0, 3); FCMGT(1, 3, 3)        \
	VBIT   V27.B16, V3.B16, index.B16     \
	FMUL(31, 1, 3); FCMGT(0, 3, 3)        \
	VBIT   V28.B16, V3.B16, index.B16     \
	FCMGT(30, 2, 3)                       \
	VBIF   V3.B16, V29.B16, index.B16

TEXT ·directionsVector(SB), NOSPLIT, $0-56
	MOVD codes+0(FP), R0
	MOVD x+8(FP), R1
	MOVD y+16(FP), R2
	MOVD energy+24(FP), R3
	MOVD table+32(FP), R4
	VLD1 (R4), [V25.B16]
	MOVD blocks+40(FP), R4
	SPLAT($2, V26); SPLAT($4, V27); SPLAT($8, V28); SPLAT($16, V29)
	SPLAT(least+48(FP), V30)
	SPLAT(tan+52(FP), V31)

block:
	INDEX(V4)
	INDEX(V5)
	VUZP1  V5.H8, V4.H8, V4.H8
	VUZP1  V4.B16, V4.B16, V4.B16
	VTBL   V4.B16, [V25.B16], V4.B16
	VST1.P [V4.B8], 8(R0)
	REPEAT(R4, block)
	RET

// COLUMN adds one vector of the block, whose x is in a lane of the register, to the C of a row in V0 and V1.
#define COLUMN(offset, register, lane) \
	FMOVQ offset(R8), F2; FMOVQ (offset+16)(R8), F3                  \
	FMOVQ offset(R9), F4; FMOVQ (offset+16)(R9), F5                  \
	FMUL_LANE(register, lane, 2, 2); FMUL_LANE(register, lane, 3, 3) \
	FMUL_LANE(register, (lane+1), 4, 4)                              \
	FMUL_LANE(register, (lane+1), 5, 5)                              \
	FADD(4, 2, 2); FADD(5, 3, 3); FADD(2, 0, 0); FADD(3, 1, 1)

#define BLOCK_ROW(register) \
	COLUMN(0, register, 0); COLUMN(4, register, 2)          \
	COLUMN(8, (register+1), 0); COLUMN(12, (register+1), 2) \
	ADD R5, R8; ADD R5, R9

// FIT turns C into m.
#define FIT(c, energy) FMAXNM(30, c, c); FMUL(c, c, c); FMUL(24, c, c); FADD(25, energy, energy); FDIV(energy, c, c)

// SPREAD raises into to weight × the greater of a and b. It overwrites a.
#define SPREAD(weight, a, b, into) FMAXNM(b, a, a); FMUL(weight, a, a); FMAXNM(a, into, into)

// ACROSS spreads the m in V0 and V1 from so many bytes to either side, into V6 and V7.
#define ACROSS(bytes, weight) \
	VEXT $bytes, V1.B16, V0.B16, V2.B16       \
	VEXT $bytes, V30.B16, V1.B16, V3.B16      \
	VEXT $(16-bytes), V0.B16, V30.B16, V4.B16 \
	VEXT $(16-bytes), V1.B16, V0.B16, V5.B16  \
	SPREAD(weight, 2, 4, 6); SPREAD(weight, 3, 5, 7)

// matchBlockVector keeps the block in V16 to V23, and the BlockWeights in V24 to V27. Its frame holds the rows as they
// are spread across, between two rows of zeros on either side.
TEXT ·matchBlockVector(SB), NOSPLIT, $352-64
	MOVD   fits+0(FP), R0
	MOVD   block+8(FP), R1
	VLD1.P 64(R1), [V16.S4, V17.S4, V18.S4, V19.S4]
	VLD1   (R1), [V20.S4, V21.S4, V22.S4, V23.S4]
	MOVD   x+16(FP), R2
	MOVD   y+24(FP), R3
	MOVD   energy+32(FP), R4
	MOVD   pitch+40(FP), R5
	MOVD   weights+48(FP), R1
	VLD4R  (R1), [V24.S4, V25.S4, V26.S4, V27.S4]
	MOVD   lanes+56(FP), R1
	FMOVQ  144(R1), F28                              // All but the last lane.
	ZERO(V30); ZERO(V31)
	MOVD   $across-352(SP), R6
	VST1.P [V30.S4, V31.S4], 32(R6)
	VST1.P [V30.S4, V31.S4], 32(R6)
	MOVD   $7, R7

row:
	ZERO(V0); ZERO(V1)
	MOVD   R2, R8
	MOVD   R3, R9
	BLOCK_ROW(16); BLOCK_ROW(18); BLOCK_ROW(20); BLOCK_ROW(22)
	VLD1   (R4), [V2.S4, V3.S4]
	FIT(0, 2); FIT(1, 3)
	VAND   V28.B16, V1.B16, V1.B16
	VMOV   V0.B16, V6.B16
	VMOV   V1.B16, V7.B16
	ACROSS(4, 26)
	ACROSS(8, 27)
	VAND   V28.B16, V7.B16, V7.B16
	VST1.P [V6.S4, V7.S4], 32(R6)
	ADD    R5, R2
	ADD    R5, R3
	ADD    R5, R4
	REPEAT(R7, row)

	VST1.P [V30.S4, V31.S4], 32(R6)
	VST1   [V30.S4, V31.S4], (R6)
	MOVD   $across-352(SP), R6
	MOVD   $7, R7

down:
	MOVD   R6, R8
	VLD1.P 64(R8), [V0.S4, V1.S4, V2.S4, V3.S4]
	VLD1.P 32(R8), [V4.S4, V5.S4]
	VLD1   (R8), [V6.S4, V7.S4, V8.S4, V9.S4]
	SPREAD(26, 2, 6, 4); SPREAD(26, 3, 7, 5)
	SPREAD(27, 0, 8, 4); SPREAD(27, 1, 9, 5)
	VST1   [V4.S4, V5.S4], (R0)
	ADD    $64, R0
	ADD    $32, R6
	REPEAT(R7, down)
	RET

#define VOTE(row) FLDPQ (64*row)(R4), (F0, F1); FADD(0, (16+2*row), (16+2*row)); FADD(1, (17+2*row), (17+2*row))
#define MOST(row) FMAXNM((16+2*row), 30, 30); FMAXNM((17+2*row), 31, 31)

// voteVector keeps the Votes in V16 to V31.
TEXT ·voteVector(SB), NOSPLIT, $0-32
	MOVD votes+0(FP), R0
	MOVD fits+8(FP), R1
	MOVD offsets+16(FP), R2
	MOVD count+24(FP), R3
	ZERO(V16); ZERO(V17); ZERO(V18); ZERO(V19); ZERO(V20); ZERO(V21); ZERO(V22); ZERO(V23)
	ZERO(V24); ZERO(V25); ZERO(V26); ZERO(V27); ZERO(V28); ZERO(V29); ZERO(V30); ZERO(V31)

block:
	MOVWU.P 4(R2), R4
	ADD     R4<<2, R1, R4
	VOTE(0); VOTE(1); VOTE(2); VOTE(3); VOTE(4); VOTE(5); VOTE(6)
	REPEAT(R3, block)

	MOST(0); MOST(1); MOST(2); MOST(3); MOST(4); MOST(5); MOST(6)
	VST1.P [V16.S4, V17.S4, V18.S4, V19.S4], 64(R0)
	VST1.P [V20.S4, V21.S4, V22.S4, V23.S4], 64(R0)
	VST1.P [V24.S4, V25.S4, V26.S4, V27.S4], 64(R0)
	VST1   [V28.S4, V29.S4, V30.S4, V31.S4], (R0)
	RET
