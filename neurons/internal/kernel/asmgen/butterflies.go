package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func butterflyKernel() {
	begin("butterfliesAVX2", "func(next, old, priors *float32, states int, offsets *uint32, table, costs *float32, width int, masks *uint32, groups int)")
	table := argument("table")
	branchCosts(table)
	next, old, priors, offsets := argument("next"), argument("old"), argument("priors"), argument("offsets")
	count := argument("states")
	half, oddPriors := copyOf(count), GP64()
	SHLQ(U8(1), half) // In bytes.
	LEAQ(Mem{Base: priors, Index: count, Scale: 4}, oddPriors)
	SHRQ(U8(5), count)
	// block does the ith eight butterflies from the pointers.
	block := func(i int, withPriors bool) {
		low, high, even, odd := YMM(), YMM(), YMM(), YMM()
		VMOVUPS(at(old, 64*i), low.AsX())
		VMOVUPS(at(old, 64*i+16), high.AsX())
		VINSERTF128(U8(1), at(old, 64*i+32), low, low)
		VINSERTF128(U8(1), at(old, 64*i+48), high, high)
		VSHUFPS(U8(0x88), high, low, even)
		VSHUFPS(U8(0xdd), high, low, odd)
		for input := range 2 {
			place := func(base reg.Register) Mem { return []Mem{at(base, 0), indexed(base, half)}[input].Offset(32 * i) }
			a, b := YMM(), YMM()
			VADDPS(indexed(table, offset(at(offsets, 16*i+8*input))), even, a)
			VADDPS(indexed(table, offset(at(offsets, 16*i+8*input+4))), odd, b)
			if withPriors {
				VADDPS(place(priors), a, a)
				VADDPS(place(oddPriors), b, b)
			}
			VMINPS(a, b, a)
			VMOVUPS(a, place(next))
		}
	}
	twoBlocks := func(withPriors bool) {
		block(0, withPriors)
		block(1, withPriors)
		ADDQ(U32(128), old)
		ADDQ(U8(64), next)
		ADDQ(U8(32), offsets)
	}
	TESTQ(priors, priors)
	JNZ(LabelRef("map"))
	repeat("mle", count, func() { twoBlocks(false) })
	end()
	repeat("map", count, func() {
		twoBlocks(true)
		ADDQ(U8(64), priors)
		ADDQ(U8(64), oddPriors)
	})
	end()
}

// branchCosts fills the table with the cost of each pattern of eight codewords, eight patterns at a time.
func branchCosts(table reg.Register) {
	row, costs, width, masks := copyOf(table), argument("costs"), argument("width"), argument("masks")
	repeat("group", argument("groups"), func() {
		sums, cost := zeros(8), copyOf(costs)
		repeat("bit", copyOf(width), func() {
			zero, one := YMM(), YMM()
			VBROADCASTSS(at(cost, 0), zero)
			VBROADCASTSS(at(cost, 4), one)
			for i, sum := range sums {
				chosen := YMM()
				VMOVUPS(at(masks, 32*i), chosen)
				VBLENDVPS(chosen, one, zero, chosen)
				VADDPS(chosen, sum, sum)
			}
			ADDQ(U8(8), cost)
			ADDQ(U32(256), masks)
		})
		for i, sum := range sums {
			VMOVUPS(sum, at(row, 32*i))
		}
		ADDQ(U32(256), row)
	})
}

func wide(instruction func(...Op), operands ...Op) reg.VecVirtual {
	v := ZMM()
	instruction(append(operands, v)...)
	return v
}

func wideAt(m Mem) reg.VecVirtual { return wide(VMOVDQU32, m) }

// wideButterflyKernel keeps the costs of all sixteen codewords in one register, and looks each branch's up there.
func wideButterflyKernel() {
	begin("butterfliesAVX512", "func(next, old, priors *float32, states int, lanes *uint32, costs *float32, width int)")
	lanes, cost, table := argument("lanes"), argument("costs"), ZMM()
	evens, odds, words := wideAt(at(lanes, 0)), wideAt(at(lanes, 64)), wideAt(at(lanes, 128))
	VPXORD(table, table, table)
	repeat("bit", argument("width"), func() {
		isOne, chosen := K(), ZMM()
		VPMOVD2M(words, isOne)
		VBROADCASTSS(at(cost, 0), chosen)
		VBROADCASTSS(at(cost, 4), isOne, chosen)
		VADDPS(chosen, table, table)
		VPADDD(words, words, words)
		advance(8, cost)
	})
	next, old, priors, count := argument("next"), argument("old"), argument("priors"), argument("states")
	half, oddPriors := copyOf(count), GP64()
	SHLQ(U8(1), half) // In bytes.
	LEAQ(Mem{Base: priors, Index: count, Scale: 4}, oddPriors)
	SHRQ(U8(5), count)
	sixteen := func(withPriors bool) {
		even, high := wideAt(at(old, 0)), wideAt(at(old, 64))
		odd := wide(VMOVDQA32, even)
		VPERMT2PS(high, evens, even)
		VPERMT2PS(high, odds, odd)
		for input := range 2 {
			place := func(base reg.Register) Mem { return []Mem{at(base, 0), indexed(base, half)}[input] }
			a := wide(VADDPS, wide(VPERMPS, table, wideAt(at(lanes, 192+128*input))), even)
			b := wide(VADDPS, wide(VPERMPS, table, wideAt(at(lanes, 256+128*input))), odd)
			if withPriors {
				VADDPS(place(priors), a, a)
				VADDPS(place(oddPriors), b, b)
			}
			VMOVUPS(wide(VPMINUD, a, b), place(next)) // Lengths are ordered as their bits are.
		}
		advance(128, old)
		advance(64, next)
		advance(256, lanes)
	}
	TESTQ(priors, priors)
	JNZ(LabelRef("map"))
	repeat("mle", count, func() { sixteen(false) })
	end()
	repeat("map", count, func() {
		sixteen(true)
		advance(64, priors, oddPriors)
	})
	end()
}
