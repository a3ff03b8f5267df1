package vector

import "encoding/binary"

// register is one of AVX2's.
type register int

const registers = 16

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

const (
	vectorBytes = 8 * lanes
	ret         = 0xc3
)

// operand is a register, or the memory at base + displacement, or that at base + offset.
type operand struct {
	number       int
	inMemory     bool
	atOffset     bool
	displacement int32
}

func direct(r register) operand { return operand{number: int(r)} }

func inTable(place int) operand {
	return operand{number: int(table), inMemory: true, displacement: int32(vectorBytes * place)}
}

// opcode is an instruction with the prefix 66, in one of the maps 0F, 0F38 and 0F3A (Intel's manual, volume 2, §2.3).
type opcode struct {
	opcodeMap, code byte
	wide            bool
}

var (
	vmovupdLoad  = opcode{1, 0x10, false}
	vmovupdStore = opcode{1, 0x11, false}
	vmovmskpd    = opcode{1, 0x50, false}
	vsqrtpd      = opcode{1, 0x51, false}
	vpsllq       = opcode{1, 0x73, false}
	vcmppd       = opcode{1, 0xc2, false}
	vfmadd132pd  = opcode{2, 0x98, true}
	vfmadd213pd  = opcode{2, 0xa8, true}
	vroundpd     = opcode{3, 0x09, false}
	vblendvpd    = opcode{3, 0x4b, false}

	// binaryCodes are in the map 0F.
	binaryCodes = map[op]byte{opAnd: 0x54, opOr: 0x56, opXor: 0x57, opAdd: 0x58, opMul: 0x59, opSub: 0x5c, opMin: 0x5d, opDiv: 0x5e, opMax: 0x5f}
	// predicates are those of vcmppd.
	predicates = map[op]byte{opEqual: 0, opLess: 1, opAtMost: 2, opUnequal: 4}
)

// assembler writes the few instructions that loops need. None of them takes an address from the data.
type assembler struct{ code []byte }

func (a *assembler) bytes(code ...byte) { a.code = append(a.code, code...) }

func (a *assembler) word(x int32) { a.code = binary.LittleEndian.AppendUint32(a.code, uint32(x)) }

// vex writes an instruction on whole vectors. One that lacks a second register is given 0.
func (a *assembler) vex(o opcode, first, second register, last operand) {
	const threeBytes, noIndexBit, ymmAnd66 = 0xc4, 0x40, 0b101
	rest := byte(^second&15)<<3 | ymmAnd66
	if o.wide {
		rest |= 0x80
	}
	a.bytes(threeBytes, byte(^first&8)<<4|noIndexBit|byte(^last.number&8)<<2|o.opcodeMap, rest, o.code)
	reg, rm := byte(first&7)<<3, byte(last.number&7)
	switch {
	case !last.inMemory:
		a.bytes(0xc0 | reg | rm)
	case last.atOffset:
		a.bytes(0x44|reg, byte(offset)<<3|rm, 0)
	default:
		a.bytes(0x80 | reg | rm)
		a.word(last.displacement)
	}
}

func (a *assembler) load(to register, from operand)  { a.vex(vmovupdLoad, to, 0, from) }
func (a *assembler) store(to operand, from register) { a.vex(vmovupdStore, from, 0, to) }

func (a *assembler) unary(o op, result, from register) {
	const shiftLeft, downQuietly = 6, 9
	switch o {
	case opSqrt:
		a.vex(vsqrtpd, result, 0, direct(from))
	case opFloor:
		a.vex(vroundpd, result, 0, direct(from))
		a.bytes(downQuietly)
	default:
		a.vex(vpsllq, shiftLeft, result, direct(from))
		a.bytes(mantissaBits)
	}
}

func (a *assembler) binary(o op, result, left register, right operand) {
	if predicate, compares := predicates[o]; compares {
		a.vex(vcmppd, result, left, right)
		a.bytes(predicate)
		return
	}
	a.vex(opcode{1, binaryCodes[o], false}, result, left, right)
}

func (a *assembler) blend(result, otherwise register, chosen operand, condition register) {
	a.vex(vblendvpd, result, otherwise, chosen)
	a.bytes(byte(condition) << 4)
}

func (a *assembler) multiplyAndAddOperand(result, factor register, addend operand) {
	a.vex(vfmadd213pd, result, factor, addend)
}

func (a *assembler) multiplyByOperandAndAdd(result register, factor operand, addend register) {
	a.vex(vfmadd132pd, result, addend, factor)
}

// loadPointer is MOV to, [pointers + 8·number].
func (a *assembler) loadPointer(to general, number int) {
	a.bytes(0x48|byte(to&8)>>1, 0x8b, 0x80|byte(to&7)<<3|byte(pointers))
	a.word(int32(8 * number))
}

// column is the rows at hand of the column that a pointer leads to.
func (a *assembler) column(pointer int) operand {
	base := general(firstKept + pointer)
	if pointer >= keptPointers {
		base = scratch
		a.loadPointer(base, pointer)
	}
	return operand{number: int(base), inMemory: true, atOffset: true}
}

func (a *assembler) storeMask(condition register) {
	a.vex(vmovmskpd, register(scratch), 0, direct(condition))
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

func (a *assembler) endLoop(top int) {
	a.bytes(0x48, 0x83, 0xc0|byte(offset), vectorBytes) // ADD offset, vectorBytes
	a.bytes(0x48, 0x39, 0xc0|byte(end)<<3|byte(offset)) // CMP offset, end
	a.bytes(0x0f, 0x82)                                 // JB top
	a.word(int32(top - len(a.code) - 4))
	a.bytes(0xc5, 0xf8, 0x77) // VZEROUPPER
	a.bytes(ret)
}
