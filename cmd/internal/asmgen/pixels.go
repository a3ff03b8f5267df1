package main

import (
	"math"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func pixelKernels() {
	pixelLoop("quantiseAVX2", "float32", func(steps, scale reg.VecVirtual, dst reg.Register) {
		VCVTDQ2PS(steps, steps)
		VDIVPS(scale, steps, steps)
		VMOVUPS(steps, at(dst, 0))
		ADDQ(U8(32), dst)
	})
	pixelLoop("fixAVX2", "int16", func(steps, _ reg.VecVirtual, dst reg.Register) {
		high := XMM()
		VEXTRACTI128(U8(1), steps, high)
		VPACKSSDW(high, steps.AsX(), high)
		VMOVDQU(high, at(dst, 0))
		ADDQ(U8(16), dst)
	})
}

// pixelLoop clips eight pixels at a time to 0…1, rounds pixel × scale to whole steps, and leaves the rest to store.
func pixelLoop(name, element string, store func(steps, scale reg.VecVirtual, dst reg.Register)) {
	begin(name, "func(dst *"+element+", src *float32, blocks int, scale float32)")
	dst, src := argument("dst"), argument("src")
	scale, zero, half, one := splatArgument("scale"), zeros(1)[0], splat(math.Float32bits(0.5)), splat(math.Float32bits(1))
	repeat("block", argument("blocks"), func() {
		v := YMM()
		VMOVUPS(at(src, 0), v)
		VMAXPS(zero, v, v) // NaN becomes 0.
		VMINPS(one, v, v)
		VMULPS(scale, v, v)
		VADDPS(half, v, v)
		VCVTTPS2DQ(v, v)
		store(v, scale, dst)
		ADDQ(U8(32), src)
	})
	end()
}
