//go:build !purego

#include "textflag.h"
#include "neon.h"

// ADD3 leaves the low bit of sum + a + b in sum, and the carry in a. It overwrites b.
#define ADD3(sum, a, b) \
	VEOR a.B16, b.B16, b.B16   \
	VBIT b.B16, sum.B16, a.B16 \
	VEOR b.B16, sum.B16, sum.B16

#define ROW(low, high) \
	MOVWU.P 4(R3), R5 \
	ADD     R2, R5    \
	VLD1    (R5), [low.B16, high.B16]

// TWO_ROWS adds them to the plane of ones, and leaves the carries in low and high.
#define TWO_ROWS(low, high) \
	ROW(low, high)     \
	ROW(V22, V23)      \
	ADD3(V0, low, V22) \
	ADD3(V1, high, V23)

// RIPPLE adds the carries a and b to a plane, and leaves the next in c and d.
#define RIPPLE(low, high, a, b, c, d) \
	VAND a.B16, low.B16, c.B16   \
	VEOR a.B16, low.B16, low.B16 \
	VAND b.B16, high.B16, d.B16  \
	VEOR b.B16, high.B16, high.B16

// SWAP exchanges the bits of high that the mask in V31 has with those of low that it lacks.
#define SWAP(step, low, high) \
	VUSHR $step, low.B16, V16.B16    \
	VSHL  $step, high.B16, V17.B16   \
	VBIT  V31.B16, V16.B16, high.B16 \
	VBIF  V31.B16, V17.B16, low.B16

#define SWAP_BOTH(step, a, b, c, d) SWAP(step, a, c); SWAP(step, b, d)

#define ADD_TO_COUNTS(low, high) \
	VLD1    (R0), [V16.H8, V17.H8, V18.H8, V19.H8] \
	VUADDW  low.B8, V16.H8, V16.H8                 \
	VUADDW2 low.B16, V17.H8, V17.H8                \
	VUADDW  high.B8, V18.H8, V18.H8                \
	VUADDW2 high.B16, V19.H8, V19.H8               \
	VST1    [V16.H8, V17.H8, V18.H8, V19.H8], (R0) \
	ADD     R1<<1, R0

// countBitsVector keeps 256 counters as eight planes of bits, in V0 to V15, and adds rows with carry-save adders.
TEXT ·countBitsVector(SB), NOSPLIT, $0-48
	MOVD counts+0(FP), R0
	MOVD stride+8(FP), R1
	MOVD bits+16(FP), R2
	MOVD rows+24(FP), R3
	MOVD eights+32(FP), R4
	ZERO(V0); ZERO(V1); ZERO(V2); ZERO(V3); ZERO(V4); ZERO(V5); ZERO(V6); ZERO(V7)
	ZERO(V8); ZERO(V9); ZERO(V10); ZERO(V11); ZERO(V12); ZERO(V13); ZERO(V14); ZERO(V15)

eight:
	TWO_ROWS(V16, V17)
	TWO_ROWS(V18, V19)
	ADD3(V2, V16, V18)
	ADD3(V3, V17, V19)
	TWO_ROWS(V18, V19)
	TWO_ROWS(V20, V21)
	ADD3(V2, V18, V20)
	ADD3(V3, V19, V21)
	ADD3(V4, V16, V18)
	ADD3(V5, V17, V19)
	RIPPLE(V6, V7, V16, V17, V18, V19)
	RIPPLE(V8, V9, V18, V19, V16, V17)
	RIPPLE(V10, V11, V16, V17, V18, V19)
	RIPPLE(V12, V13, V18, V19, V16, V17)
	VEOR V16.B16, V14.B16, V14.B16
	VEOR V17.B16, V15.B16, V15.B16
	REPEAT(R4, eight)

	// Swap, in every byte, bit j of plane i with bit i of plane j.
	VMOVI $0x55, V31.B16
	SWAP_BOTH(1, V0, V1, V2, V3)
	SWAP_BOTH(1, V4, V5, V6, V7)
	SWAP_BOTH(1, V8, V9, V10, V11)
	SWAP_BOTH(1, V12, V13, V14, V15)
	VMOVI $0x33, V31.B16
	SWAP_BOTH(2, V0, V1, V4, V5)
	SWAP_BOTH(2, V2, V3, V6, V7)
	SWAP_BOTH(2, V8, V9, V12, V13)
	SWAP_BOTH(2, V10, V11, V14, V15)
	VMOVI $0x0f, V31.B16
	SWAP_BOTH(4, V0, V1, V8, V9)
	SWAP_BOTH(4, V2, V3, V10, V11)
	SWAP_BOTH(4, V4, V5, V12, V13)
	SWAP_BOTH(4, V6, V7, V14, V15)

	ADD_TO_COUNTS(V0, V1)
	ADD_TO_COUNTS(V2, V3)
	ADD_TO_COUNTS(V4, V5)
	ADD_TO_COUNTS(V6, V7)
	ADD_TO_COUNTS(V8, V9)
	ADD_TO_COUNTS(V10, V11)
	ADD_TO_COUNTS(V12, V13)
	ADD_TO_COUNTS(V14, V15)
	RET

TEXT ·maxWordsVector(SB), NOSPLIT, $0-32
	MOVD most+0(FP), R0
	MOVD words+8(FP), R1
	MOVD starts+16(FP), R2
	MOVD n+24(FP), R3
	ZERO(V0); ZERO(V1)

start:
	MOVWU.P 4(R2), R4
	ADD     R4<<1, R1, R4
	VLD1    (R4), [V2.H8, V3.H8]
	VUMAX   V2.H8, V0.H8, V0.H8
	VUMAX   V3.H8, V1.H8, V1.H8
	REPEAT(R3, start)
	VST1 [V0.H8, V1.H8], (R0)
	RET
