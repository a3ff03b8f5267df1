package main

import (
	"math"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func pixelKernels() {
	expand()
	addNoise()
	pixelLoop("quantiseVector", "float32", func(steps, scale reg.VecVirtual, dst reg.Register) {
		VCVTDQ2PS(steps, steps)
		VDIVPS(scale, steps, steps)
		VMOVUPS(steps, at(dst, 0))
		ADDQ(U8(32), dst)
	})
	pixelLoop("fixVector", "int16", func(steps, _ reg.VecVirtual, dst reg.Register) {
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

func expand() {
	begin("expandVector", "func(dst *float32, src *uint8, blocks int, step float32)")
	dst, src, step := argument("dst"), argument("src"), splatArgument("step")
	repeat("block", argument("blocks"), func() {
		v := YMM()
		VPMOVZXBD(at(src, 0), v)
		VCVTDQ2PS(v, v)
		VMULPS(step, v, v)
		VMOVUPS(v, at(dst, 0))
		ADDQ(U8(8), src)
		ADDQ(U8(32), dst)
	})
	end()
}

func addNoise() {
	begin("addNoiseVector", "func(pixels, table *float32, lanes *uint32, blocks int, sigma float32, key0, key1 uint32)")
	pixels, table, counter, key1 := argument("pixels"), argument("table"), splatArgument("key0"), splatArgument("key1")
	VPADDD(at(argument("lanes"), 0), counter, counter)
	first, second, eight, low := splat(0x7feb352d), splat(0x846ca68b), splat(8), splat(1<<11-1)
	sigma, zero, one := splatArgument("sigma"), zeros(1)[0], splat(math.Float32bits(1))
	fold := func(v reg.VecVirtual, shift uint8) reg.VecVirtual {
		folded := YMM()
		VPSRLD(U8(shift), v, folded)
		VPXOR(v, folded, folded)
		return folded
	}
	lookUp := func(index reg.VecVirtual) reg.VecVirtual {
		v, all := zeros(1)[0], YMM()
		VPCMPEQD(zero, zero, all)
		VGATHERDPS(all, Mem{Base: table, Index: index, Scale: 4}, v)
		return v
	}
	repeat("block", argument("blocks"), func() {
		h := fold(counter, 16)
		VPMULLD(first, h, h)
		VPXOR(key1, h, h)
		h = fold(h, 15)
		VPMULLD(second, h, h)
		h = fold(h, 16)
		VPMULLD(first, h, h)
		h = fold(h, 15)
		high := YMM()
		VPSRLD(U8(21), h, high)
		VPAND(low, h, h)
		v := lookUp(h)
		VADDPS(lookUp(high), v, v)
		VMULPS(sigma, v, v)
		VADDPS(at(pixels, 0), v, v)
		VMAXPS(zero, v, v)
		VMINPS(one, v, v)
		VMOVUPS(v, at(pixels, 0))
		VPADDD(eight, counter, counter)
		ADDQ(U8(32), pixels)
	})
	end()
}
