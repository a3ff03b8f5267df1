package main

import (
	"math"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// The layout of kernel.SheetBlock, in rows of 32 numbers.
const (
	sheetRow    = 128
	layerStage  = sheetRow
	layerSum    = 2 * sheetRow
	sheetI      = 3 * sheetRow
	sheetDrive  = 6 * sheetRow
	sheetInside = 7 * sheetRow
	sheetBlock  = 8 * sheetRow
)

// The fields of kernel.SheetStage.
const (
	stageExcitation = 4 * iota
	stageInhibition
	stageSelf
	stageLateral
	stageStepE
	stageStepI
	stageWeight
	stageAhead
)

func domainKernels() {
	sheetKernel("sheetStageAVX2", false)
	sheetKernel("sheetLastStageAVX2", true)
	competeKernel()
}

func sheetKernel(name string, last bool) {
	begin(name, "func(sheet *byte, blocks int, next, rates *float32, taps *uint32, omega int, stage *byte) uint32")
	sheet, next, rates, taps, omega, stage := argument("sheet"), argument("next"), argument("rates"), argument("taps"), argument("omega"), argument("stage")
	constant := func(field int) reg.VecVirtual {
		v := YMM()
		VBROADCASTSS(at(stage, field), v)
		return v
	}
	tapped := func(tap Mem) reg.Register {
		r := GP64()
		LEAQ(Mem{Base: rates, Index: offset(tap), Scale: 4}, r)
		return r
	}
	gather := func(sums []reg.VecVirtual, tap Mem) {
		from := tapped(tap)
		for k, sum := range sums {
			VADDPS(at(from, 32*k), sum, sum)
		}
	}
	zero, largest, weight, ahead := zeros(1)[0], zeros(1)[0], constant(stageWeight), constant(stageAhead)
	if last {
		weight = splat(math.MaxInt32) // The last stage has no use for a weight, but needs a mask for sizes.
	}
	// advance turns a cell's input into its potential at the next stage.
	advance := func(v, step reg.VecVirtual, cell int) {
		other := YMM()
		VSUBPS(at(sheet, cell+layerStage), v, v)
		VMULPS(step, v, v)
		if last {
			VADDPS(at(sheet, cell+layerSum), v, v)
			VMOVUPS(zero, at(sheet, cell+layerSum))
		} else {
			VMULPS(weight, v, other)
			VADDPS(at(sheet, cell+layerSum), other, other)
			VMOVUPS(other, at(sheet, cell+layerSum))
		}
		VMULPS(ahead, v, v)
		VADDPS(at(sheet, cell), v, v)
		if last {
			VSUBPS(at(sheet, cell), v, other)
			VPAND(weight, other, other)
			VPMAXUD(other, largest, largest)
			VMOVUPS(v, at(sheet, cell))
		}
		VMOVUPS(v, at(sheet, cell+layerStage))
	}
	repeat("block", argument("blocks"), func() {
		sums := zeros(4)
		for tap := range 8 {
			gather(sums, at(taps, 4*tap))
		}
		excitation, inhibition, step := constant(stageExcitation), constant(stageInhibition), constant(stageStepE)
		for k, v := range sums {
			inhibitor := loaded(at(sheet, sheetI+layerStage+32*k))
			VMAXPS(zero, inhibitor, inhibitor)
			VMULPS(inhibition, inhibitor, inhibitor)
			VMULPS(excitation, v, v)
			VSUBPS(inhibitor, v, v)
			VADDPS(at(sheet, sheetDrive+32*k), v, v)
			advance(v, step, 32*k)
			VMAXPS(zero, v, v)
			VMULPS(at(sheet, sheetInside+32*k), v, v)
			VMOVUPS(v, at(next, 32*k))
		}
		sums = zeros(4)
		tap := copyOf(taps)
		TESTQ(omega, omega)
		JZ(LabelRef("gathered"))
		repeat("tap", copyOf(omega), func() {
			gather(sums, at(tap, 4*9))
			ADDQ(U8(4), tap)
		})
		Label("gathered")
		own, self, lateral := tapped(at(taps, 4*8)), constant(stageSelf), constant(stageLateral)
		step = constant(stageStepI)
		for k, v := range sums {
			partner := YMM()
			VMULPS(at(own, 32*k), self, partner)
			VMULPS(lateral, v, v)
			VADDPS(partner, v, v)
			advance(v, step, sheetI+32*k)
		}
		ADDQ(U32(sheetBlock), sheet)
		ADDQ(U32(sheetRow), next)
		ADDQ(U32(sheetRow), rates)
	})
	half, result := XMM(), GP32()
	VEXTRACTI128(U8(1), largest, half)
	for _, order := range []uint8{0x4e, 0xb1} {
		VPMAXUD(half, largest.AsX(), largest.AsX())
		VPSHUFD(U8(order), largest.AsX(), half)
	}
	VPMAXUD(half, largest.AsX(), half)
	VMOVD(half, result)
	Store(result, ReturnIndex(0))
	end()
}
