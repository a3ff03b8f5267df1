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
	begin("competeAVX2", "func(cells *byte, count int, weights *float32, steps *float32, stepCount int)")
	cells, count, weights := argument("cells"), argument("count"), argument("weights")
	zero, oneHalf, oneSixth, step := zeros(1)[0], splat(math.Float32bits(0.5)), splat(math.Float32bits(1.0/6)), argument("steps")
	repeat("step", argument("stepCount"), func() {
		whole, half, sixth := YMM(), YMM(), YMM()
		VBROADCASTSS(at(step, 0), whole)
		ADDQ(U8(4), step)
		VMULPS(whole, oneHalf, half)
		VMULPS(whole, oneSixth, sixth)
		for stage, ahead := range []reg.VecVirtual{half, half, whole, sixth} {
			cell, weight := copyOf(cells), copyOf(weights)
			repeat(fmt.Sprint("cell", stage), copyOf(count), func() {
				v, rival, sum := loaded(at(cell, rivalDrive)), copyOf(cells), YMM()
				VSUBPS(at(cell, rivalStage), v, v)
				repeat(fmt.Sprint("rival", stage), copyOf(count), func() {
					inhibition := loaded(at(weight, 0))
					VMULPS(at(rival, rivalRates+stage%2*32), inhibition, inhibition)
					VSUBPS(inhibition, v, v)
					ADDQ(U8(32), weight)
					ADDQ(U32(rivalSize), rival)
				})
				switch stage {
				case 0:
					VADDPS(zero, v, sum)
				case 3:
					VADDPS(at(cell, rivalSum), v, v)
					sum = zero
				default:
					VADDPS(v, v, sum)
					VADDPS(at(cell, rivalSum), sum, sum)
				}
				VMOVUPS(sum, at(cell, rivalSum))
				VMULPS(ahead, v, v)
				VADDPS(at(cell, rivalPotential), v, v)
				if stage == 3 {
					VMOVUPS(v, at(cell, rivalPotential))
				}
				VMOVUPS(v, at(cell, rivalStage))
				VMAXPS(zero, v, v)
				VMOVUPS(v, at(cell, rivalRates+(1-stage%2)*32))
				ADDQ(U32(rivalSize), cell)
			})
		}
	})
	end()
}
