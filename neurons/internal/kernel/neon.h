// Go's assembler lacks these NEON instructions, so they are spelt as words (Arm Architecture Reference Manual, C7.2).
// Registers are given by number, with the result last, as in Go's own: FSUB(m, n, d) is Vd = Vn − Vm.

#define THREE(code, m, n, d) WORD $((code) | (m)<<16 | (n)<<5 | (d))

// On four floats. FMAXNM passes over a NaN. FCMGT sets all bits where Vn > Vm.
#define FADD(m, n, d)   THREE(0x4e20d400, m, n, d)
#define FSUB(m, n, d)   THREE(0x4ea0d400, m, n, d)
#define FMUL(m, n, d)   THREE(0x6e20dc00, m, n, d)
#define FDIV(m, n, d)   THREE(0x6e20fc00, m, n, d)
#define FMIN(m, n, d)   THREE(0x4ea0f400, m, n, d)
#define FMAXNM(m, n, d) THREE(0x4e20c400, m, n, d)
#define FCMGT(m, n, d)  THREE(0x6ea0e400, m, n, d)
#define FSQRT(n, d)     THREE(0x6ea1f800, 0, n, d)
#define FABS(n, d)      THREE(0x4ea0f800, 0, n, d)
#define FCVTZS(n, d)    THREE(0x4ea1b800, 0, n, d)
#define SCVTF(n, d)     THREE(0x4e21d800, 0, n, d)

// FMUL_LANE multiplies by one lane of Vm.
#define FMUL_LANE(m, lane, n, d) THREE(0x4f809000 | ((lane)&1)<<21 | ((lane)>>1)<<11, m, n, d)

// On four signed words. CMLT0 sets all bits where Vn < 0.
#define MUL4(m, n, d)  THREE(0x4ea09c00, m, n, d)
#define MLA4(m, n, d)  THREE(0x4ea09400, m, n, d)
#define SMAX4(m, n, d) THREE(0x4ea06400, m, n, d)
#define CMGT4(m, n, d) THREE(0x4ea03400, m, n, d)
#define ABS4(n, d)     THREE(0x4ea0b800, 0, n, d)
#define CMLT0(n, d)    THREE(0x4ea0a800, 0, n, d)

// On eight halfwords. SMLAL_LANE widens the low or the high four, and multiplies them by one lane of Vm.
#define MLA8(m, n, d) THREE(0x4e609400, m, n, d)
#define SMLAL_LANE(high, m, lane, n, d) THREE(0x0f402000 | (high)<<30 | ((lane)&3)<<20 | ((lane)>>2)<<11, m, n, d)

// On sixteen bytes. CMHI16 sets all bits where Vn > Vm.
#define CMHI16(m, n, d) THREE(0x6e203400, m, n, d)

#define ZERO(v) VEOR v.B16, v.B16, v.B16

// SPLAT fills a vector with 32 bits, by way of R19.
#define SPLAT(bits, v) MOVW bits, R19; VDUP R19, v.S4

// REPEAT ends a loop that runs as often as a register says, and at least once.
#define REPEAT(count, label) SUBS $1, count; BNE label

#define ONE  $0x3f800000
#define HALF $0x3f000000
