//go:build !purego

#include "textflag.h"
#include "neon.h"

#define PLACE(k, low, high) \
	MOVWU (4*k)(R3), R7 \
	ADD   R2, R7        \
	VLD1  (R7), [low.B16, high.B16]

// COST adds to the sums in V21 and V22 what a table gives for one code of each of 32 patches.
#define COST(table, low, high) \
	VTBL low.B16, [table.B16], V23.B16  \
	VTBL high.B16, [table.B16], V24.B16 \
	VADD V23.B16, V21.B16, V21.B16      \
	VADD V24.B16, V22.B16, V22.B16

// nearestVector keeps the patches' codes in V0 to V17, their least costs in V25 and V26, and the winners in V27 and V28.
TEXT ·nearestVector(SB), NOSPLIT, $0-56
	MOVD  best+0(FP), R0
	MOVD  distance+8(FP), R1
	MOVD  codes+16(FP), R2
	MOVD  offsets+24(FP), R3
	MOVD  blocks+32(FP), R4
	VMOVI $1, V30.B16

block:
	PLACE(0, V0, V1); PLACE(1, V2, V3); PLACE(2, V4, V5)
	PLACE(3, V6, V7); PLACE(4, V8, V9); PLACE(5, V10, V11)
	PLACE(6, V12, V13); PLACE(7, V14, V15); PLACE(8, V16, V17)
	VMOVI $255, V25.B16
	VMOVI $255, V26.B16
	ZERO(V27); ZERO(V28); ZERO(V29)
	MOVD  costs+40(FP), R5
	MOVD  prototypes+48(FP), R6

prototype:
	VLD1.P 48(R5), [V18.B16, V19.B16, V20.B16]
	VTBL   V0.B16, [V18.B16], V21.B16
	VTBL   V1.B16, [V18.B16], V22.B16
	COST(V19, V2, V3); COST(V20, V4, V5)
	VLD1.P 48(R5), [V18.B16, V19.B16, V20.B16]
	COST(V18, V6, V7); COST(V19, V8, V9); COST(V20, V10, V11)
	VLD1.P 48(R5), [V18.B16, V19.B16, V20.B16]
	COST(V18, V12, V13); COST(V19, V14, V15); COST(V20, V16, V17)
	CMHI16(21, 25, 23)
	CMHI16(22, 26, 24)
	VBIT   V23.B16, V29.B16, V27.B16
	VBIT   V24.B16, V29.B16, V28.B16
	VUMIN  V21.B16, V25.B16, V25.B16
	VUMIN  V22.B16, V26.B16, V26.B16
	VADD   V30.B16, V29.B16, V29.B16
	REPEAT(R6, prototype)

	VST1.P [V27.B16, V28.B16], 32(R0)
	VST1.P [V25.B16, V26.B16], 32(R1)
	ADD    $32, R2
	REPEAT(R4, block)
	RET
