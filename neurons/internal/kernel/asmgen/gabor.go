package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// The layout of kernel.TapPair.
const (
	tapSize     = 12
	tapWeights  = 2 * tapSize
	tapPairSize = tapWeights + 16
)

func gaborKernel() {
	begin("strongestVector", "func(codes *uint8, pixels *int16, blocks int, taps *byte, pairs int, blank, reversed int32)")
	codes, pixels, taps, pairs := argument("codes"), argument("pixels"), argument("taps"), argument("pairs")
	repeat("block", argument("blocks"), func() {
		sums, pair := zeros(8), copyOf(taps) // For each orientation, two halves of 16 places.
		repeat("pair", copyOf(pairs), func() {
			first, second := foldedTap(pixels, pair, 0), foldedTap(pixels, pair, tapSize)
			low, high := YMM(), YMM()
			VPUNPCKLWD(second, first, low)
			VPUNPCKHWD(second, first, high)
			for k := range 4 {
				weights, product := YMM(), YMM()
				VPBROADCASTD(at(pair, tapWeights+4*k), weights)
				VPMADDWD(weights, low, product)
				VPADDD(product, sums[2*k], sums[2*k])
				VPMADDWD(weights, high, weights)
				VPADDD(weights, sums[2*k+1], sums[2*k+1])
			}
			ADDQ(U8(tapPairSize), pair)
		})
		winners := zeros(2)
		for half, winner := range winners {
			best := splatArgument("blank")
			for k := range 4 {
				response, code, stronger := sums[2*k+half], YMM(), YMM()
				VPSRAD(U8(31), response, code)
				VPAND(splatArgument("reversed"), code, code)
				VPADDD(splat(uint32(k+1)), code, code)
				VPABSD(response, response)
				VPCMPGTD(best, response, stronger)
				VPMAXSD(best, response, best)
				VPBLENDVB(stronger, code, winner, winner)
			}
		}
		upper := XMM()
		VPACKSSDW(winners[1], winners[0], winners[0]) // Undoes the unpacking's order.
		VEXTRACTI128(U8(1), winners[0], upper)
		VPACKUSWB(upper, winners[0].AsX(), upper)
		VMOVDQU(upper, at(codes, 0))
		ADDQ(U8(16), codes)
		ADDQ(U8(32), pixels)
	})
	end()
}

// foldedTap is pixel + sign × mirror pixel, at 16 places.
func foldedTap(pixels, pair reg.Register, tap int) reg.VecVirtual {
	v, sign := YMM(), YMM()
	VPBROADCASTD(at(pair, tap+8), sign)
	VMOVDQU(Mem{Base: pixels, Index: offset(at(pair, tap+4)), Scale: 2}, v)
	VPSIGNW(sign, v, v)
	VPADDW(Mem{Base: pixels, Index: offset(at(pair, tap)), Scale: 2}, v, v)
	return v
}
