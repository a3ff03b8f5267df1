package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func counterKernels() {
	countBits()
	countBitsWide()
	maxWords()
}

// countBits keeps 256 counters as eight bit planes, adds rows with carry-save adders, and then turns the planes
// into numbers.
func countBits() {
	begin("countBitsVector", "func(counts *uint16, stride int, bits *uint8, rows *uint32, eights, ahead int)")
	counts, stride, bits, rows := argument("counts"), argument("stride"), argument("bits"), argument("rows")
	planes, ahead := zeros(8), argument("ahead")
	ADDQ(bits, ahead)
	repeat("eight", argument("eights"), func() {
		next := 0
		var carryInto func(plane int) reg.VecVirtual
		carryInto = func(plane int) reg.VecVirtual {
			if plane > 0 {
				return addThree(planes[plane-1], carryInto(plane-1), carryInto(plane-1))
			}
			row, start := YMM(), offset(at(rows, 4*next))
			VMOVDQU(indexed(bits, start), row)
			PREFETCHT0(indexed(ahead, start))
			next++
			return row
		}
		carry := carryInto(3)
		for _, plane := range planes[3:] {
			higher := YMM()
			VPAND(carry, plane, higher)
			VPXOR(carry, plane, plane)
			carry = higher
		}
		ADDQ(U8(32), rows)
	})
	transposeBits(planes)
	for _, bytes := range planes {
		upper := XMM()
		VEXTRACTI128(U8(1), bytes, upper)
		for half, source := range []reg.Register{bytes.AsX(), upper} {
			words := YMM()
			VPMOVZXBW(source, words)
			VPADDW(at(counts, 32*half), words, words)
			VMOVDQU(words, at(counts, 32*half))
		}
		LEAQ(Mem{Base: counts, Index: stride, Scale: 2}, counts)
	}
	end()
}

// addThree leaves the low bit of sum + a + b in sum, and returns the carry.
func addThree(sum, a, b reg.VecVirtual) reg.VecVirtual {
	odd := YMM()
	VPXOR(a, b, odd)
	VPAND(a, b, a)
	VPAND(odd, sum, b)
	VPXOR(odd, sum, sum)
	VPOR(a, b, a)
	return a
}

// transposeBits swaps, in every byte, bit j of vector i with bit i of vector j.
func transposeBits(v []reg.VecVirtual) {
	for stage, pattern := range []uint32{0x55555555, 0x33333333, 0x0f0f0f0f} {
		step, mask := 1<<stage, splat(pattern)
		for i := range v {
			if i&step == 0 {
				differ := YMM()
				VPSRLW(U8(step), v[i], differ)
				VPXOR(v[i+step], differ, differ)
				VPAND(mask, differ, differ)
				VPXOR(differ, v[i+step], v[i+step])
				VPSLLW(U8(step), differ, differ)
				VPXOR(differ, v[i], v[i])
			}
		}
	}
}

// countBitsWide is countBits for 64 bytes. AVX-512 does any logic of three operands in one instruction.
func countBitsWide() {
	const parity, carryFromNewSum, firstWhereThird = 0x96, 0xb2, 0xd8
	begin("countBitsAVX512", "func(counts *uint16, stride int, bits *uint8, rows *uint32, eights, ahead int)")
	counts, stride, bits, rows, ahead := argument("counts"), argument("stride"), argument("bits"), argument("rows"), argument("ahead")
	ADDQ(bits, ahead)
	planes := make([]reg.VecVirtual, 8)
	for i := range planes {
		planes[i] = ZMM()
		VPXORD(planes[i], planes[i], planes[i])
	}
	repeat("eight", argument("eights"), func() {
		next := 0
		var carryInto func(plane int) reg.VecVirtual
		carryInto = func(plane int) reg.VecVirtual {
			if plane == 0 {
				start := offset(at(rows, 4*next))
				PREFETCHT0(indexed(ahead, start))
				next++
				return wideAt(indexed(bits, start))
			}
			a, b := carryInto(plane-1), carryInto(plane-1)
			VPTERNLOGD(U8(parity), a, b, planes[plane-1])
			VPTERNLOGD(U8(carryFromNewSum), b, planes[plane-1], a)
			return a
		}
		carry := carryInto(3)
		for _, plane := range planes[3:] {
			higher := wide(VPANDD, carry, plane)
			VPXORD(carry, plane, plane)
			carry = higher
		}
		advance(32, rows)
	})
	for stage, pattern := range []uint32{0x55555555, 0x33333333, 0x0f0f0f0f} {
		step, mask := 1<<stage, wide(VPBROADCASTD, splat(pattern).AsX())
		for i := range planes {
			if i&step == 0 {
				down, up := wide(VPSRLW, U8(step), planes[i]), wide(VPSLLW, U8(step), planes[i+step])
				VPTERNLOGD(U8(firstWhereThird), mask, down, planes[i+step])
				VPTERNLOGD(U8(firstWhereThird), mask, planes[i], up)
				planes[i] = up
			}
		}
	}
	for _, bytes := range planes {
		upper := YMM()
		VEXTRACTI64X4(U8(1), bytes, upper)
		for half, source := range []reg.Register{bytes.AsY(), upper} {
			VMOVDQU32(wide(VPADDW, at(counts, 64*half), wide(VPMOVZXBW, source)), at(counts, 64*half))
		}
		LEAQ(Mem{Base: counts, Index: stride, Scale: 2}, counts)
	}
	end()
}

func maxWords() {
	begin("maxWordsVector", "func(most, words *uint16, starts *uint32, n int)")
	words, starts, most := argument("words"), argument("starts"), zeros(1)[0]
	repeat("start", argument("n"), func() {
		VPMAXUW(Mem{Base: words, Index: offset(at(starts, 0)), Scale: 2}, most, most)
		ADDQ(U8(4), starts)
	})
	VMOVDQU(most, at(argument("most"), 0))
	end()
}

func productKernel() {
	begin("addProductsAVX2", "func(sums, values *int32, rows *uint32, factors *int32, n int)")
	values, rows, factors, sums := argument("values"), argument("rows"), argument("factors"), zeros(8)
	repeat("row", argument("n"), func() {
		factor, row := YMM(), offset(at(rows, 0))
		VPBROADCASTD(at(factors, 0), factor)
		for i, sum := range sums {
			product := YMM()
			VPMADDWD(Mem{Base: values, Index: row, Scale: 4, Disp: 32 * i}, factor, product)
			VPADDD(product, sum, sum)
		}
		ADDQ(U8(4), rows)
		ADDQ(U8(4), factors)
	})
	out := argument("sums")
	for i, sum := range sums {
		VMOVDQU(sum, at(out, 32*i))
	}
	end()
}
