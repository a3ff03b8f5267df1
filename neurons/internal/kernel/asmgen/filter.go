package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func filterKernels() {
	filter()
	blend()
	saturate()
	dot()
}

func filter() {
	begin("filterVector", "func(dst, src *float32, blocks int, terms *byte, count int)")
	dst, src, terms, count := argument("dst"), argument("src"), argument("terms"), argument("count")
	repeat("block", argument("blocks"), func() {
		sums, term := zeros(8), copyOf(terms)
		repeat("term", copyOf(count), func() {
			from, weight := GP64(), splatAt(at(term, 4))
			LEAQ(Mem{Base: src, Index: offset(at(term, 0)), Scale: 4}, from)
			for i, sum := range sums {
				VADDPS(apply(VMULPS, weight, at(from, 32*i)), sum, sum)
			}
			advance(8, term)
		})
		for i, sum := range sums {
			VMOVUPS(sum, at(dst, 32*i))
		}
		advance(256, dst, src)
	})
	end()
}

func blend() {
	begin("blendVector", "func(dst, src *float32, blocks int, keep, add float32)")
	dst, src, keep, add := argument("dst"), argument("src"), splatArgument("keep"), splatArgument("add")
	repeat("block", argument("blocks"), func() {
		VMOVUPS(apply(VADDPS, apply(VMULPS, keep, at(dst, 0)), apply(VMULPS, add, at(src, 0))), at(dst, 0))
		advance(32, dst, src)
	})
	end()
}

func squaredLength(x, y reg.VecVirtual) reg.VecVirtual {
	return apply(VADDPS, apply(VMULPS, x, x), apply(VMULPS, y, y))
}

func saturate() {
	begin("saturateVector", "func(x, y *float32, blocks int, soft float32)")
	xs, ys, soft := argument("x"), argument("y"), splatArgument("soft")
	repeat("block", argument("blocks"), func() {
		x, y := loaded(at(xs, 0)), loaded(at(ys, 0))
		length := apply(VADDPS, squaredLength(x, y), soft)
		VSQRTPS(length, length)
		VMOVUPS(apply(VDIVPS, x, length), at(xs, 0))
		VMOVUPS(apply(VDIVPS, y, length), at(ys, 0))
		advance(32, xs, ys)
	})
	end()
}

func dot() {
	begin("dotVector", "func(sums, a, b *float32, blocks int)")
	a, b, sums := argument("a"), argument("b"), zeros(4)
	repeat("block", argument("blocks"), func() {
		for i, sum := range sums {
			VADDPS(apply(VMULPS, loaded(at(a, 32*i)), at(b, 32*i)), sum, sum)
		}
		advance(128, a, b)
	})
	into := argument("sums")
	for i, sum := range sums {
		VMOVUPS(sum, at(into, 32*i))
	}
	end()
}
