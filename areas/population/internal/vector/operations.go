package vector

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/ventral-sim/ventral/engine"
)

type op uint8

const (
	opConstant op = iota + 1
	opUniform
	opColumn

	opAdd
	opSub
	opMul
	opDiv
	opMulAdd
	opMin
	opMax
	opSqrt
	opFloor
	opLess
	opAtMost
	opEqual
	opUnequal
	opAnd
	opOr
	opXor
	opChoose
	// opExponent shifts a number's lowest bits into its exponent.
	opExponent
	opExp
	opExpm1

	// Machine code leaves these to Go.
	opCall
	opRand
	opNormal
	opPoisson
)

func (o op) draws() bool   { return o >= opRand }
func (o op) needsGo() bool { return o >= opCall }

// Function is one of Go's library.
type Function uint8

// Pow and Atan2 take two arguments, and the others one.
const (
	Log Function = iota
	Log10
	Log1p
	Sin
	Cos
	Tan
	Asin
	Acos
	Atan
	Pow
	Atan2
)

var (
	ofOne = [...]func(float64) float64{
		Log: math.Log, Log10: math.Log10, Log1p: math.Log1p, Sin: math.Sin, Cos: math.Cos, Tan: math.Tan, Asin: math.Asin, Acos: math.Acos, Atan: math.Atan,
	}
	ofTwo = [...]func(float64, float64) float64{Pow: power, Atan2: math.Atan2}
)

// power lets a NaN through, which math.Pow does not for a base of 1.
func power(a, b float64) float64 {
	if math.IsNaN(b) {
		return b
	}
	return math.Pow(a, b)
}

func truth(holds bool) float64 {
	var bits uint64
	if holds {
		bits = math.MaxUint64
	}
	return math.Float64frombits(bits)
}

func holds(x float64) bool { return int64(math.Float64bits(x)) < 0 }

func (n *node) applyOnce(a, b, c float64) float64 {
	cells := [4]float64{0, a, b, c}
	n.apply(cells[0:1], cells[1:2], cells[2:3], cells[3:4])
	return cells[0]
}

// apply defines each operation that draws nothing. Operands that it lacks are passed over, but are as long as out.
func (n *node) apply(out, a, b, c []float64) {
	a = a[:len(out)]
	b = b[:len(out)]
	c = c[:len(out)]
	switch n.op {
	case opAdd:
		for i := range out {
			out[i] = a[i] + b[i]
		}
	case opSub:
		for i := range out {
			out[i] = a[i] - b[i]
		}
	case opMul:
		mulAll(out, a, b)
	case opDiv:
		for i := range out {
			out[i] = a[i] / b[i]
		}
	case opMulAdd:
		mulAddAll(out, a, b, c)
	case opSqrt:
		for i := range out {
			out[i] = math.Sqrt(a[i])
		}
	case opFloor:
		for i := range out {
			out[i] = math.Floor(a[i])
		}
	case opExp, opExpm1:
		expAll(out, a, n.op == opExpm1)
	case opCall:
		Function(n.detail).apply(out, a, b)
	case opMin, opMax, opLess, opAtMost, opEqual, opUnequal:
		n.op.compare(out, a, b)
	default:
		n.op.applyToBits(out, a, b, c)
	}
}

// mulAddAll and mulAll are most of the work, and take four rows in a round.
func mulAddAll(out, a, b, c []float64) {
	a = a[:len(out)]
	b = b[:len(out)]
	c = c[:len(out)]
	i := 0
	for ; i < len(out)-3; i += 4 {
		out[i] = math.FMA(a[i], b[i], c[i])
		out[i+1] = math.FMA(a[i+1], b[i+1], c[i+1])
		out[i+2] = math.FMA(a[i+2], b[i+2], c[i+2])
		out[i+3] = math.FMA(a[i+3], b[i+3], c[i+3])
	}
	for ; i < len(out); i++ {
		out[i] = math.FMA(a[i], b[i], c[i])
	}
}

func mulAll(out, a, b []float64) {
	a = a[:len(out)]
	b = b[:len(out)]
	i := 0
	for ; i < len(out)-3; i += 4 {
		out[i] = a[i] * b[i]
		out[i+1] = a[i+1] * b[i+1]
		out[i+2] = a[i+2] * b[i+2]
		out[i+3] = a[i+3] * b[i+3]
	}
	for ; i < len(out); i++ {
		out[i] = a[i] * b[i]
	}
}

func (f Function) apply(out, a, b []float64) {
	for i := range out {
		if f < Pow {
			out[i] = ofOne[f](a[i])
		} else {
			out[i] = ofTwo[f](a[i], b[i])
		}
	}
}

func (o op) compare(out, a, b []float64) {
	a = a[:len(out)]
	b = b[:len(out)]
	switch o {
	case opMin:
		for i := range out {
			out[i] = pick(a[i] < b[i], a[i], b[i])
		}
	case opMax:
		for i := range out {
			out[i] = pick(a[i] > b[i], a[i], b[i])
		}
	case opLess:
		for i := range out {
			out[i] = truth(a[i] < b[i])
		}
	case opAtMost:
		for i := range out {
			out[i] = truth(a[i] <= b[i])
		}
	default:
		for i := range out {
			out[i] = truth((a[i] == b[i]) == (o == opEqual))
		}
	}
}

func pick(first bool, a, b float64) float64 {
	if first {
		return a
	}
	return b
}

func (o op) applyToBits(out, a, b, c []float64) {
	bits, number := math.Float64bits, math.Float64frombits
	a = a[:len(out)]
	b = b[:len(out)]
	c = c[:len(out)]
	switch o {
	case opAnd:
		for i := range out {
			out[i] = number(bits(a[i]) & bits(b[i]))
		}
	case opOr:
		for i := range out {
			out[i] = number(bits(a[i]) | bits(b[i]))
		}
	case opXor:
		for i := range out {
			out[i] = number(bits(a[i]) ^ bits(b[i]))
		}
	case opChoose:
		for i := range out {
			out[i] = pick(holds(a[i]), b[i], c[i])
		}
	default:
		for i := range out {
			out[i] = number(bits(a[i]) << mantissaBits)
		}
	}
}

// drawer gives each row a random stream of its own, so that draws do not depend on how rows are divided among runs.
type drawer struct {
	stream engine.Stream
	random *rand.Rand
}

func (d *drawer) draw(n *node, seed engine.Seed, firstRow int, out, means []float64) {
	if d.random == nil {
		d.random = rand.New(&d.stream)
	}
	site := seed.Nth(int(n.detail))
	for i := range out {
		d.stream = engine.Stream(site.Nth(firstRow + i))
		switch n.op {
		case opRand:
			out[i] = 1 - float64(d.stream.Float64())
		case opNormal:
			out[i] = d.random.NormFloat64()
		default:
			out[i] = DrawCount(means[i], &d.stream)
		}
	}
}

// DrawCount draws from a Poisson distribution. It gives NaN unless the mean lies between 0 and 1e15.
func DrawCount(mean float64, stream *engine.Stream) float64 {
	switch {
	case !(0 <= mean && mean <= 1e15):
		return math.NaN()
	case mean >= 10:
		return distuv.Poisson{Lambda: mean, Src: stream}.Rand()
	}
	count, limit := 0.0, math.Exp(-mean)
	for product := stream.Float64(); product > limit; product *= stream.Float64() {
		count++
	}
	return count
}
