//go:build unix && !purego

#include "textflag.h"

// func enter(code *byte, pointers **float64, table *float64, end int, masks *byte)
TEXT ·enter(SB), NOSPLIT, $0-40
	MOVQ code+0(FP), AX
	MOVQ pointers+8(FP), DI
	MOVQ table+16(FP), SI
	MOVQ end+24(FP), DX
	MOVQ masks+32(FP), BX
	JMP  AX
