package main

import (
	"fmt"
	"math"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// The layout of kernel.Rival.
const (
	rivalDrive = 32 * iota
	rivalPotential
	rivalStage
	rivalSum
	rivalRates
	_
	rivalSize
)

func competeKernel() {
	begin("competeAVX2", "func(cells *byte, pairs int, weights *float32, steps *float32, stepCount int)")
	cells, pairs, weights := argument("cells"), argument("pairs"), argument("weights")
	row := copyOf(pairs) // The bytes of one cell's weights.
	SHLQ(U8(6), row)
	zero, oneHalf, oneSixth, step := zeros(1)[0], splat(math.Float32bits(0.5)), splat(math.Float32bits(1.0/6)), argument("steps")
	repeat("step", argument("stepCount"), func() {
		whole, half, sixth := YMM(), YMM(), YMM()
		VBROADCASTSS(at(step, 0), whole)
		ADDQ(U8(4), step)
		VMULPS(whole, oneHalf, half)
		VMULPS(whole, oneSixth, sixth)
		for stage, ahead := range []reg.VecVirtual{half, half, whole, sixth} {
			cell, weight := copyOf(cells), copyOf(weights)
			repeat(fmt.Sprint("cell", stage), copyOf(pairs), func() {
				slopes, rival := [2]reg.VecVirtual{}, copyOf(cells)
				for i := range slopes {
					slopes[i] = loaded(at(cell, i*rivalSize+rivalDrive))
					VSUBPS(at(cell, i*rivalSize+rivalStage), slopes[i], slopes[i])
				}
				// Two cells by two rivals at a time share loads, and keep two chains of subtractions going.
				repeat(fmt.Sprint("rival", stage), copyOf(pairs), func() {
					for j := range 2 {
						rate, inhibition := loaded(at(rival, j*rivalSize+rivalRates+stage%2*32)), YMM()
						VMULPS(at(weight, 32*j), rate, inhibition)
						VSUBPS(inhibition, slopes[0], slopes[0])
						VMULPS(indexed(weight, row).Offset(32*j), rate, rate)
						VSUBPS(rate, slopes[1], slopes[1])
					}
					ADDQ(U8(64), weight)
					ADDQ(U32(2*rivalSize), rival)
				})
				for i, slope := range slopes {
					advanceRival(at(cell, i*rivalSize), stage, slope, ahead, zero)
				}
				ADDQ(row, weight)
				ADDQ(U32(2*rivalSize), cell)
			})
		}
	})
	end()
}

// advanceRival takes a cell to the next stage, and uses its slope v up.
func advanceRival(cell Mem, stage int, v, ahead, zero reg.VecVirtual) {
	sum := YMM()
	switch stage {
	case 0:
		VADDPS(zero, v, sum)
	case 3:
		VADDPS(cell.Offset(rivalSum), v, v)
		sum = zero
	default:
		VADDPS(v, v, sum)
		VADDPS(cell.Offset(rivalSum), sum, sum)
	}
	VMOVUPS(sum, cell.Offset(rivalSum))
	VMULPS(ahead, v, v)
	VADDPS(cell.Offset(rivalPotential), v, v)
	if stage == 3 {
		VMOVUPS(v, cell.Offset(rivalPotential))
	}
	VMOVUPS(v, cell.Offset(rivalStage))
	VMAXPS(zero, v, v)
	VMOVUPS(v, cell.Offset(rivalRates+(1-stage%2)*32))
}
