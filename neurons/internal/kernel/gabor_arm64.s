//go:build !purego

#include "textflag.h"
#include "neon.h"

// FILTER adds the folded pixels in V2 and V3, times a lane of the weights in V0, to four vectors of sums.
#define FILTER(lane, sums) \
	SMLAL_LANE(0, 0, lane, 2, sums)     \
	SMLAL_LANE(1, 0, lane, 2, (sums+1)) \
	SMLAL_LANE(0, 0, lane, 3, (sums+2)) \
	SMLAL_LANE(1, 0, lane, 3, (sums+3))

// TAP reads the next Tap, which is the first or the second of its pair.
#define TAP(which) \
	LDPW.P  8(R3), (R5, R6)      \
	VLD1R.P 4(R3), [V1.S4]       \
	ADD     R5<<1, R1, R5        \
	ADD     R6<<1, R1, R6        \
	VLD1    (R5), [V2.H8, V3.H8] \
	VLD1    (R6), [V4.H8, V5.H8] \
	MLA8(1, 4, 2)                \
	MLA8(1, 5, 3)                \
	FILTER(which, 16)            \
	FILTER((2+which), 20)        \
	FILTER((4+which), 24)        \
	FILTER((6+which), 28)

// RIVAL lets a filter take the places at which it is stronger than the best so far, which is in V0.
#define RIVAL(response, code, winner) \
	CMLT0(response, 1)          \
	VAND V15.B16, V1.B16, V1.B16 \
	VADD code.S4, V1.S4, V1.S4  \
	ABS4(response, 2)           \
	CMGT4(0, 2, 3)              \
	SMAX4(0, 2, 0)              \
	VBIT V3.B16, V1.B16, winner.B16

#define WINNER(sums, winner) \
	VMOV V14.B16, V0.B16         \
	ZERO(winner)                 \
	RIVAL(sums, V10, winner)     \
	RIVAL((sums+4), V11, winner) \
	RIVAL((sums+8), V12, winner) \
	RIVAL((sums+12), V13, winner)

// strongestVector keeps the sums of four filters at 16 places in V16 to V31.
TEXT ·strongestVector(SB), NOSPLIT, $0-48
	MOVD codes+0(FP), R0
	MOVD pixels+8(FP), R1
	MOVD blocks+16(FP), R2
	SPLAT($1, V10); SPLAT($2, V11); SPLAT($3, V12); SPLAT($4, V13)
	SPLAT(blank+40(FP), V14)
	SPLAT(reversed+44(FP), V15)

block:
	ZERO(V16); ZERO(V17); ZERO(V18); ZERO(V19); ZERO(V20); ZERO(V21); ZERO(V22); ZERO(V23)
	ZERO(V24); ZERO(V25); ZERO(V26); ZERO(V27); ZERO(V28); ZERO(V29); ZERO(V30); ZERO(V31)
	MOVD taps+24(FP), R3
	MOVD pairs+32(FP), R4

pair:
	FMOVQ 24(R3), F0
	TAP(0)
	TAP(1)
	ADD   $16, R3
	REPEAT(R4, pair)

	WINNER(16, V4)
	WINNER(17, V5)
	WINNER(18, V6)
	WINNER(19, V7)
	VUZP1  V5.H8, V4.H8, V4.H8
	VUZP1  V7.H8, V6.H8, V6.H8
	VUZP1  V6.B16, V4.B16, V4.B16
	VST1.P [V4.B16], 16(R0)
	ADD    $32, R1
	REPEAT(R2, block)
	RET
