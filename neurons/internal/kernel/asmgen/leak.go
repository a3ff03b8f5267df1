package main

import (
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func leakKernels() {
	leak("leakAVX2", false)
	leak("leakCurrentsAVX2", true)
	begin("deliverAVX2", "func(cells *float64, weight float64, posts *uint16, n int, later *uint16)")
	cells, weight := argument("cells"), Load(Param("weight"), XMM())
	eachPost(func(post reg.Register) {
		sum := XMM()
		VADDSD(Mem{Base: cells, Index: post, Scale: 8}, weight, sum)
		VMOVSD(sum, Mem{Base: cells, Index: post, Scale: 8})
	})
	begin("tallyAVX2", "func(counts *uint8, posts *uint16, n int, later *uint16)")
	counts := argument("counts")
	eachPost(func(post reg.Register) { INCB(indexed(counts, post)) })
	addTallies()
}

func splatDouble(m Mem) reg.VecVirtual {
	v := YMM()
	VBROADCASTSD(m, v)
	return v
}

func argumentAt(name string) Mem {
	basic, err := Param(name).Resolve()
	if err != nil {
		panic(err)
	}
	return basic.Addr
}

// leak takes sixteen cells at a time, and looks closer only if one of them has reached the threshold.
func leak(name string, currents bool) {
	begin(name, "func(v, e, i *float64, n int, step *float64, drive, threshold float64, crossed *int32) int")
	v, e, i, n, step, crossed := argument("v"), argument("e"), argument("i"), argument("n"), argument("step"), argument("crossed")
	vv, ve, vi := splatDouble(at(step, 0)), splatDouble(at(step, 8)), splatDouble(at(step, 16))
	drive, threshold := splatDouble(argumentAt("drive")), splatDouble(argumentAt("threshold"))
	cell, found := GP64(), GP64()
	XORQ(cell, cell)
	XORQ(found, found)
	of := func(base reg.Register, vector int) Mem {
		return Mem{Base: base, Index: cell, Scale: 8, Disp: 32 * vector}
	}

	Label("sixteen")
	before, highest, mask := []reg.VecVirtual{YMM(), YMM(), YMM(), YMM()}, YMM(), GP64()
	for k, old := range before {
		x := YMM()
		VMOVUPD(of(v, k), old)
		VMULPD(vv, old, x)
		VADDPD(drive, x, x)
		if currents {
			excite, inhibit := YMM(), YMM()
			VMULPD(of(e, k), ve, excite)
			VMULPD(of(i, k), vi, inhibit)
			VADDPD(inhibit, excite, excite)
			VADDPD(excite, x, x)
		}
		VMOVUPD(x, of(v, k))
	}
	VMAXPD(before[0], before[1], highest)
	VMAXPD(before[2], highest, highest)
	VMAXPD(before[3], highest, highest)
	const atLeast = 0x1d
	VCMPPD(U8(atLeast), threshold, highest, highest)
	VMOVMSKPD(highest, mask.As32())
	TESTL(mask.As32(), mask.As32())
	JZ(LabelRef("next"))
	XORL(mask.As32(), mask.As32())
	for k, old := range before {
		bits := GP32()
		VCMPPD(U8(atLeast), threshold, old, old)
		VMOVMSKPD(old, bits)
		SHLL(U8(4*k), bits)
		ORL(bits, mask.As32())
	}
	Label("crossing")
	lane := GP64()
	BSFL(mask.As32(), lane.As32())
	ADDL(cell.As32(), lane.As32())
	MOVL(lane.As32(), Mem{Base: crossed, Index: found, Scale: 4})
	INCQ(found)
	LEAL(at(mask, -1), lane.As32())
	ANDL(lane.As32(), mask.As32())
	JNZ(LabelRef("crossing"))
	Label("next")
	ADDQ(U8(16), cell)
	CMPQ(cell, n)
	JLT(LabelRef("sixteen"))
	Store(found, ReturnIndex(0))
	end()
}

// eachPost walks one row of targets, and meanwhile fetches a later row, which is seldom in the cache.
func eachPost(reach func(post reg.Register)) {
	posts, n, later := argument("posts"), argument("n"), argument("later")
	PREFETCHT0(at(later, 0))
	for _, width := range []int{16, 4, 1} {
		loop, done := fmt.Sprint("by", width), fmt.Sprint("after", width)
		Label(loop)
		CMPQ(n, U8(width))
		JLT(LabelRef(done))
		if width == 16 {
			PREFETCHT0(at(later, 64))
			ADDQ(U8(32), later)
		}
		for k := range width {
			post := GP64()
			MOVWQZX(at(posts, 2*k), post)
			reach(post)
		}
		ADDQ(U8(2*width), posts)
		SUBQ(U8(width), n)
		JMP(LabelRef(loop))
		Label(done)
	}
	RET()
}

func addTallies() {
	begin("addTalliesAVX2", "func(cells *float64, counts *uint8, sixteens int, weight float64)")
	cells, counts, weight, zero := argument("cells"), argument("counts"), splatDouble(argumentAt("weight")), zeros(1)[0]
	repeat("sixteen", argument("sixteens"), func() {
		for k := range 4 {
			x := YMM()
			VPMOVZXBD(at(counts, 4*k), x.AsX())
			VCVTDQ2PD(x.AsX(), x)
			VMULPD(weight, x, x)
			VADDPD(at(cells, 32*k), x, x)
			VMOVUPD(x, at(cells, 32*k))
		}
		VMOVDQU(zero.AsX(), at(counts, 0))
		ADDQ(U8(16), counts)
		ADDQ(U32(128), cells)
	})
	end()
}
