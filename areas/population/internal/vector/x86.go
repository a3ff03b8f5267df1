package vector

import "encoding/binary"

// instructionSet is AVX2 with FMA, or AVX-512. They differ in width, and in how they keep truth values.
type instructionSet struct{ lanes, registers int }

var (
	avx2   = instructionSet{lanes: 4, registers: 16}
	avx512 = instructionSet{lanes: 8, registers: mostRegisters}
)

// register holds a vector.
type register int

const mostRegisters = 32

// general is a register for whole numbers, by its number in an instruction.
type general int

// The code is entered with these, and may overwrite them.
const (
	scratch  general = 0 // RAX
	offset   general = 1 // RCX: that of the rows at hand, in bytes.
	end      general = 2 // RDX: the offset at which to stop.
	masks    general = 3 // RBX: where the next mask goes.
	table    general = 6 // RSI
	pointers general = 7 // RDI: the address of each column.
	// R8 to R13 hold the first few of those.
	firstKept, keptPointers = 8, 6
)

const ret = 0xc3

// operand is a register, or the memory at base + displacement, or that at base + offset + displacement.
type operand struct {
	number       int
	inMemory     bool
	atOffset     bool
	displacement int32
}

func direct(r register) operand { return operand{number: int(r)} }

func (s instructionSet) inTable(place int) operand {
	return operand{number: int(table), inMemory: true, displacement: int32(8 * s.lanes * place)}
}

// opcode is an instruction in one of the maps 0F, 0F38 and 0F3A (Intel's manual, volume 2, §2.3 and §2.7).
type opcode struct {
	opcodeMap, code byte
	// wide sets the bit W under AVX2. Under AVX-512 all of these have it.
	wide bool
	// repeat gives it the prefix F3 in place of 66.
	repeat bool
}

var (
	vmovupdLoad  = opcode{opcodeMap: 1, code: 0x10}
	vmovupdStore = opcode{opcodeMap: 1, code: 0x11}
	vmovmskpd    = opcode{opcodeMap: 1, code: 0x50}
	vsqrtpd      = opcode{opcodeMap: 1, code: 0x51}
	vpsllq       = opcode{opcodeMap: 1, code: 0x73}
	vcmppd       = opcode{opcodeMap: 1, code: 0xc2}
	vpmovm2q     = opcode{opcodeMap: 2, code: 0x38, repeat: true}
	vpmovq2m     = opcode{opcodeMap: 2, code: 0x39, repeat: true}
	vblendmpd    = opcode{opcodeMap: 2, code: 0x65}
	vfmadd132pd  = opcode{opcodeMap: 2, code: 0x98, wide: true}
	vfmadd213pd  = opcode{opcodeMap: 2, code: 0xa8, wide: true}
	vroundpd     = opcode{opcodeMap: 3, code: 0x09}
	vblendvpd    = opcode{opcodeMap: 3, code: 0x4b}

	// binaryCodes are in the map 0F.
	binaryCodes = map[op]byte{opAnd: 0x54, opOr: 0x56, opXor: 0x57, opAdd: 0x58, opMul: 0x59, opSub: 0x5c, opMin: 0x5d, opDiv: 0x5e, opMax: 0x5f}
	// predicates are those of vcmppd.
	predicates = map[op]byte{opEqual: 0, opLess: 1, opAtMost: 2, opUnequal: 4}
)

// assembler writes the few instructions that loops need. None of them takes an address from the data.
type assembler struct {
	instructionSet
	code []byte
}

// k1 is the one mask register of AVX-512 that is used. Truth values pass through it, and are kept as vectors.
const k1 = 1

func (a *assembler) bytes(code ...byte) { a.code = append(a.code, code...) }

func (a *assembler) word(x int32) { a.code = binary.LittleEndian.AppendUint32(a.code, uint32(x)) }

// vector writes an instruction on whole vectors. One that lacks a second register is given 0.
func (a *assembler) vector(o opcode, first, second register, last operand) {
	a.masked(o, 0, first, second, last)
}

func (a *assembler) masked(o opcode, mask byte, first, second register, last operand) {
	// The prefixes hold the high bits of each register's number, inverted.
	inverted := func(number, bit int, to byte) byte { return byte(^number>>bit&1) << to }
	high := inverted(int(first), 3, 7) | inverted(last.number, 4, 6) | inverted(last.number, 3, 5) | o.opcodeMap
	rest := byte(^second&15)<<3 | 0b101
	if o.repeat {
		rest ^= 0b11
	}
	if o.wide || a.instructionSet == avx512 {
		rest |= 0x80
	}
	if a.instructionSet == avx512 {
		const evex, zmm = 0x62, 0x40
		a.bytes(evex, high|inverted(int(first), 4, 4), rest, zmm|inverted(int(second), 4, 3)|mask, o.code)
	} else {
		const vex = 0xc4
		a.bytes(vex, high, rest, o.code)
	}
	reg, rm := byte(first&7)<<3, byte(last.number&7)
	switch {
	case !last.inMemory:
		a.bytes(0xc0 | reg | rm)
	case last.atOffset:
		a.bytes(0x84|reg, byte(offset)<<3|rm)
		a.word(last.displacement)
	default:
		a.bytes(0x80 | reg | rm)
		a.word(last.displacement)
	}
}

func (a *assembler) load(to register, from operand)  { a.vector(vmovupdLoad, to, 0, from) }
func (a *assembler) store(to operand, from register) { a.vector(vmovupdStore, from, 0, to) }

func (a *assembler) unary(o op, result, from register) {
	const shiftLeft, downQuietly = 6, 9
	switch o {
	case opSqrt:
		a.vector(vsqrtpd, result, 0, direct(from))
	case opFloor:
		a.vector(vroundpd, result, 0, direct(from))
		a.bytes(downQuietly)
	default:
		a.vector(vpsllq, shiftLeft, result, direct(from))
		a.bytes(mantissaBits)
	}
}

func (a *assembler) binary(o op, result, left register, right operand) {
	switch predicate, compares := predicates[o]; {
	case !compares:
		a.vector(opcode{opcodeMap: 1, code: binaryCodes[o]}, result, left, right)
	case a.instructionSet == avx512:
		a.vector(vcmppd, k1, left, right)
		a.bytes(predicate)
		a.vector(vpmovm2q, result, 0, direct(k1))
	default:
		a.vector(vcmppd, result, left, right)
		a.bytes(predicate)
	}
}

func (a *assembler) blend(result, otherwise register, chosen operand, condition register) {
	if a.instructionSet == avx512 {
		a.vector(vpmovq2m, k1, 0, direct(condition))
		a.masked(vblendmpd, k1, result, otherwise, chosen)
		return
	}
	a.vector(vblendvpd, result, otherwise, chosen)
	a.bytes(byte(condition) << 4)
}

func (a *assembler) multiplyAndAddOperand(result, factor register, addend operand) {
	a.vector(vfmadd213pd, result, factor, addend)
}

func (a *assembler) multiplyByOperandAndAdd(result register, factor operand, addend register) {
	a.vector(vfmadd132pd, result, addend, factor)
}

// loadPointer is MOV to, [pointers + 8·number].
func (a *assembler) loadPointer(to general, number int) {
	a.bytes(0x48|byte(to&8)>>1, 0x8b, 0x80|byte(to&7)<<3|byte(pointers))
	a.word(int32(8 * number))
}

// secondVector, added to the number of a pointer, asks for the vector after the rows at hand.
const secondVector = 1 << 24

// column is the rows at hand of the column that a pointer leads to.
func (a *assembler) column(pointer int) operand {
	vector := pointer / secondVector
	pointer %= secondVector
	base := general(firstKept + pointer)
	if pointer >= keptPointers {
		base = scratch
		a.loadPointer(base, pointer)
	}
	return operand{number: int(base), inMemory: true, atOffset: true, displacement: int32(8 * a.lanes * vector)}
}

func (a *assembler) storeMask(condition register) {
	if a.instructionSet == avx512 {
		a.vector(vpmovq2m, k1, 0, direct(condition))
		a.bytes(0xc5, 0xf9, 0x93, 0xc0|byte(scratch)<<3|k1) // KMOVB scratch, k1
	} else {
		a.vector(vmovmskpd, register(scratch), 0, direct(condition))
	}
	a.bytes(0x88, byte(scratch)<<3|byte(masks)) // MOV [masks], AL
	a.bytes(0x48, 0xff, 0xc0|byte(masks))       // INC masks
}

func (a *assembler) beginLoop(pointerCount int) (top int) {
	for i := range min(pointerCount, keptPointers) {
		a.loadPointer(general(firstKept+i), i)
	}
	a.bytes(0x31, 0xc0|byte(offset)<<3|byte(offset)) // XOR offset, offset
	return len(a.code)
}

func (a *assembler) endLoop(top, vectors int) {
	a.bytes(0x48, 0x81, 0xc0|byte(offset)) // ADD offset, the bytes of a round
	a.word(int32(8 * a.lanes * vectors))
	a.bytes(0x48, 0x39, 0xc0|byte(end)<<3|byte(offset)) // CMP offset, end
	a.bytes(0x0f, 0x82)                                 // JB top
	a.word(int32(top - len(a.code) - 4))
	a.bytes(0xc5, 0xf8, 0x77) // VZEROUPPER
	a.bytes(ret)
}
