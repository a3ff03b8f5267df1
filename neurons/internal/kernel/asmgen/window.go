package main

import (
	"math"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// The layout of kernel.Line.
const (
	lineX = 4 * iota
	lineY
	lineStepX
	lineStepY
	lineCos
	lineSin
	lineMostX
	lineMostY
	linePitch
)

// The layout of kernel.BlockWeights.
const (
	weightScale = 4 * iota
	weightSoft
	weightNear
	weightFar
)

// As in package kernel. A row of fits is counted in bytes.
const (
	blockSide     = 4
	displacements = 7
	fitRow        = 4 * 16
)

func windowKernels() {
	sample()
	directions()
	matchBlock()
	vote()
}

func sample() {
	begin("sampleVector", "func(x, y, energy, from *float32, rowBytes int, lanes *float32, line *byte, blocks int)")
	xs, ys, energy, line := argument("x"), argument("y"), argument("energy"), argument("line")
	above, below, indices := argument("from"), argument("rowBytes"), AllocLocal(32)
	ADDQ(above, below)
	number, eight := loaded(at(argument("lanes"), 0)), splat(math.Float32bits(8))
	// place returns the whole and the fractional part of a coordinate.
	place := func(start, step, most int) (whole, fraction reg.VecVirtual) {
		v := apply(VADDPS, splatAt(at(line, start)), apply(VMULPS, number, splatAt(at(line, step))))
		v = apply(VMINPS, apply(VMAXPS, v, zeros(1)[0]), splatAt(at(line, most))) // NaN becomes 0.
		whole = YMM()
		fraction = YMM()
		VCVTTPS2DQ(v, whole)
		VCVTDQ2PS(whole, fraction)
		return whole, apply(VSUBPS, v, fraction)
	}
	between := func(a, b, share reg.VecVirtual) reg.VecVirtual {
		return apply(VADDPS, a, apply(VMULPS, share, apply(VSUBPS, b, a)))
	}
	repeat("block", argument("blocks"), func() {
		column, across := place(lineX, lineStepX, lineMostX)
		row, down := place(lineY, lineStepY, lineMostY)
		VMOVDQU(apply(VPADDD, apply(VPMULLD, row, splatAt(at(line, linePitch))), column), indices)
		interpolate := func(from reg.Register) (x, y reg.VecVirtual) {
			v := neighbours(from, indices)
			return between(v[0], v[2], across), between(v[1], v[3], across)
		}
		upperX, upperY := interpolate(above)
		lowerX, lowerY := interpolate(below)
		u, v := between(upperX, lowerX, down), between(upperY, lowerY, down)
		cos, sin := splatAt(at(line, lineCos)), splatAt(at(line, lineSin))
		x := apply(VADDPS, apply(VMULPS, u, cos), apply(VMULPS, v, sin))
		y := apply(VSUBPS, apply(VMULPS, v, cos), apply(VMULPS, u, sin))
		VMOVUPS(x, at(xs, 0))
		VMOVUPS(y, at(ys, 0))
		VMOVUPS(squaredLength(x, y), at(energy, 0))
		VADDPS(eight, number, number)
		advance(32, xs, ys, energy)
	})
	end()
}

// neighbours returns x and y of the vectors at eight indices, and then x and y of those after them. Loading the four
// at once and transposing is several times faster than gathering each.
func neighbours(from reg.Register, indices Mem) [4]reg.VecVirtual {
	row := func(i int) reg.VecVirtual {
		v := YMM()
		VBROADCASTF128(Mem{Base: from, Index: offset(indices.Offset(4 * i)), Scale: 8}, v)
		VINSERTF128(U8(1), Mem{Base: from, Index: offset(indices.Offset(4*i + 16)), Scale: 8}, v, v)
		return v
	}
	var firsts, seconds [2]reg.VecVirtual
	for half := range firsts {
		a, b := row(2*half), row(2*half+1)
		firsts[half] = apply(VUNPCKLPS, a, b)
		seconds[half] = apply(VUNPCKHPS, a, b)
	}
	return [4]reg.VecVirtual{
		apply(VUNPCKLPD, firsts[0], firsts[1]), apply(VUNPCKHPD, firsts[0], firsts[1]),
		apply(VUNPCKLPD, seconds[0], seconds[1]), apply(VUNPCKHPD, seconds[0], seconds[1]),
	}
}

// isLess sets all bits where a < b.
func isLess(a, b reg.VecVirtual) reg.VecVirtual {
	v := YMM()
	VCMPPS(U8(1), b, a, v)
	return v
}

func directions() {
	begin("directionsVector", "func(codes *uint8, x, y, energy *float32, table *uint8, blocks int, least, tan float32)")
	codes, xs, ys, energy := argument("codes"), argument("x"), argument("y"), argument("energy")
	least, tan, size := splatArgument("least"), splatArgument("tan"), splat(1<<31-1)
	two, four, eight, table := splat(2), splat(4), splat(8), XMM()
	VMOVDQU(at(argument("table"), 0), table)
	// A byte with its top bit set makes VPSHUFB give 0.
	blank := splat(0x80)
	repeat("block", argument("blocks"), func() {
		x, y, index, negativeY := loaded(at(xs, 0)), loaded(at(ys, 0)), YMM(), YMM()
		VPSRLD(U8(31), x, index)
		VPSRAD(U8(31), y, negativeY)
		VPAND(size, x, x)
		VPAND(size, y, y)
		for _, flag := range [][2]reg.VecVirtual{
			{negativeY, two}, {isLess(y, apply(VMULPS, tan, x)), four}, {isLess(x, apply(VMULPS, tan, y)), eight},
		} {
			VPAND(flag[1], flag[0], flag[0])
			VPOR(flag[0], index, index)
		}
		strong, upper := isLess(least, loaded(at(energy, 0))), XMM()
		VPBLENDVB(strong, index, blank, index)
		VEXTRACTI128(U8(1), index, upper)
		VPACKSSDW(upper, index.AsX(), upper)
		VPACKUSWB(upper, upper, upper)
		VPSHUFB(upper, table, upper)
		VMOVQ(upper, at(codes, 0))
		advance(8, codes)
		advance(32, xs, ys, energy)
	})
	end()
}

func matchBlock() {
	begin("matchBlockVector", "func(fits, block, x, y, energy *float32, pitch int, weights *byte, lanes *int32)")
	pitch, weights, lanes := argument("pitch"), argument("weights"), argument("lanes")
	m := correlate(pitch)
	near, far := splatAt(at(weights, weightNear)), splatAt(at(weights, weightFar))
	spread := func(own reg.VecVirtual, neighbours func(distance int) reg.VecVirtual) reg.VecVirtual {
		return apply(VMAXPS, apply(VMAXPS, own, apply(VMULPS, near, neighbours(1))), apply(VMULPS, far, neighbours(2)))
	}
	energy := argument("energy")
	for row, c := range m {
		c = apply(VMAXPS, c, zeros(1)[0])
		c = apply(VMULPS, apply(VMULPS, c, c), splatAt(at(weights, weightScale)))
		c = apply(VDIVPS, c, apply(VADDPS, splatAt(at(weights, weightSoft)), at(energy, 0)))
		VPAND(at(lanes, 4*32), c, c)
		m[row] = spread(c, func(distance int) reg.VecVirtual {
			side := func(i int) reg.VecVirtual { return apply(VPERMPS, loaded(at(lanes, 32*i)), c) }
			return apply(VMAXPS, side(2*distance-2), side(2*distance-1))
		})
		ADDQ(pitch, energy)
	}
	fits := argument("fits")
	for row := range m {
		fit := spread(m[row], func(distance int) reg.VecVirtual {
			switch {
			case row < distance:
				return m[row+distance]
			case row+distance >= len(m):
				return m[row-distance]
			}
			return apply(VMAXPS, m[row-distance], m[row+distance])
		})
		VMOVUPS(fit, at(fits, row*fitRow))
	}
	end()
}

// correlate returns C for each row of displacements. Each row of the maps is loaded once for all that it serves.
func correlate(pitch reg.Register) []reg.VecVirtual {
	block, xs, ys, sums := argument("block"), argument("x"), argument("y"), zeros(displacements)
	for row := range blockSide + displacements - 1 {
		for column := range blockSide {
			x, y := loaded(at(xs, 4*column)), loaded(at(ys, 4*column))
			for own := max(0, row-displacements+1); own <= min(row, blockSide-1); own++ {
				vector := 8 * (own*blockSide + column)
				product := apply(VADDPS, apply(VMULPS, splatAt(at(block, vector)), x), apply(VMULPS, splatAt(at(block, vector+4)), y))
				VADDPS(product, sums[row-own], sums[row-own])
			}
		}
		ADDQ(pitch, xs)
		ADDQ(pitch, ys)
	}
	return sums
}

func vote() {
	begin("voteVector", "func(votes, fits *float32, offsets *uint32, count int)")
	fits, offsets, sums := argument("fits"), argument("offsets"), zeros(displacements)
	repeat("block", argument("count"), func() {
		from := GP64()
		LEAQ(Mem{Base: fits, Index: offset(at(offsets, 0)), Scale: 4}, from)
		for row, sum := range sums {
			VADDPS(at(from, row*fitRow), sum, sum)
		}
		advance(4, offsets)
	})
	votes, most := argument("votes"), zeros(1)[0]
	for row, sum := range sums {
		VMOVUPS(sum, at(votes, 32*row))
		VMAXPS(sum, most, most)
	}
	VMOVUPS(most, at(votes, 32*displacements))
	end()
}
