// Command asmgen writes the AVX2 kernels of neurons/internal/kernel. It is a module of its own, which keeps avo
// out of Ventral's dependencies. Run it with `go generate ./...`.
package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func main() {
	ConstraintExpr("!purego")
	pixelKernels()
	gaborKernel()
	nearestKernel()
	counterKernels()
	productKernel()
	butterflyKernel()
	wideButterflyKernel()
	domainKernels()
	leakKernels()
	filterKernels()
	windowKernels()
	Generate()
}

func begin(name, signature string) {
	TEXT(name, NOSPLIT, signature)
	Pragma("noescape")
}

func end() {
	VZEROUPPER()
	RET()
}

func argument(name string) reg.Register { return Load(Param(name), GP64()) }

func at(base reg.Register, offset int) Mem { return Mem{Base: base, Disp: offset} }

func indexed(base, index reg.Register) Mem { return Mem{Base: base, Index: index, Scale: 1} }

func copyOf(r reg.Register) reg.GPVirtual {
	c := GP64()
	MOVQ(r, c)
	return c
}

// offset loads an unsigned 32-bit offset.
func offset(m Mem) reg.Register {
	r := GP64()
	MOVL(m, r.As32())
	return r
}

// repeat runs body count times, which must be at least once, and uses count up.
func repeat(label string, count reg.Register, body func()) {
	Label(label)
	body()
	DECQ(count)
	JNZ(LabelRef(label))
}

func zeros(n int) []reg.VecVirtual {
	vectors := make([]reg.VecVirtual, n)
	for i := range vectors {
		vectors[i] = YMM()
		VPXOR(vectors[i], vectors[i], vectors[i])
	}
	return vectors
}

// splat fills a vector with a 32-bit constant.
func splat(value uint32) reg.VecVirtual {
	r, v := GP32(), YMM()
	MOVL(U32(value), r)
	VMOVD(r, v.AsX())
	VPBROADCASTD(v.AsX(), v)
	return v
}

// splatArgument fills a vector with a 32-bit argument.
func splatArgument(name string) reg.VecVirtual {
	basic, err := Param(name).Resolve()
	if err != nil {
		panic(err)
	}
	v := YMM()
	VBROADCASTSS(basic.Addr, v)
	return v
}

func loaded(m Mem) reg.VecVirtual {
	v := YMM()
	VMOVUPS(m, v)
	return v
}

// splatAt fills a vector with 32 bits from memory.
func splatAt(m Mem) reg.VecVirtual {
	v := YMM()
	VBROADCASTSS(m, v)
	return v
}

// apply returns a ∘ b in a new vector, for an instruction such as VSUBPS. Only b may be in memory.
func apply(instruction func(...Op), a reg.VecVirtual, b Op) reg.VecVirtual {
	v := YMM()
	instruction(b, a, v)
	return v
}

// advance moves each pointer on by some bytes.
func advance(bytes uint32, pointers ...reg.Register) {
	for _, pointer := range pointers {
		ADDQ(U32(bytes), pointer)
	}
}
