package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func nearestKernel() {
	begin("nearestVector", "func(best, distance, codes *uint8, offsets *uint32, blocks int, costs *uint8, prototypes int)")
	best, distance, codes, offsets := argument("best"), argument("distance"), argument("codes"), argument("offsets")
	costs, prototypes := argument("costs"), argument("prototypes")
	repeat("block", argument("blocks"), func() {
		patch := make([]reg.VecVirtual, 9) // One code of 32 patches in each.
		for k := range patch {
			patch[k] = YMM()
			VMOVDQU(indexed(codes, offset(at(offsets, 4*k))), patch[k])
		}
		winner, number, least, minusOne := zeros(1)[0], zeros(1)[0], splat(^uint32(0)), splat(^uint32(0))
		table := copyOf(costs)
		repeat("prototype", copyOf(prototypes), func() {
			sum := YMM()
			for k, code := range patch {
				cost := YMM()
				if k == 0 {
					cost = sum
				}
				VBROADCASTI128(at(table, 16*k), cost)
				VPSHUFB(code, cost, cost)
				if k > 0 {
					VPADDB(cost, sum, sum)
				}
			}
			unbeaten := YMM()
			VPMINUB(sum, least, sum)
			VPCMPEQB(sum, least, unbeaten)
			VMOVDQA(sum, least)
			VPANDN(number, unbeaten, unbeaten)
			VPMAXUB(unbeaten, winner, winner)
			VPSUBB(minusOne, number, number)
			ADDQ(U32(9*16), table)
		})
		VMOVDQU(winner, at(best, 0))
		VMOVDQU(least, at(distance, 0))
		for _, pointer := range []reg.Register{best, distance, codes} {
			ADDQ(U8(32), pointer)
		}
	})
	end()
}
