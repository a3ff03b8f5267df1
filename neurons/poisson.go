package neurons

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/ventral-sim/ventral/engine"
)

// PoissonGap draws the time to the next event of a Poisson process, at least a picosecond, given its mean.
func PoissonGap(random *engine.Stream, mean float64) engine.Time {
	return wholeGap(-mean * quickLog(random.Float64()))
}

func wholeGap(gap float64) engine.Time {
	const never = float64(engine.Forever / 4)
	if !(gap < never) {
		gap = never
	}
	return max(1, engine.Time(gap+0.5))
}

// PoissonEvent is an event of the merged Poisson input of many cells, with the time from it to the next.
type PoissonEvent struct {
	Cell int
	Gap  engine.Time
	// Growth is exp(Gap/τ) − 1.
	Growth float64
}

// DrawEvents draws events that fall on any cell alike, with a mean gap. Short loops let the processor overlap
// their rounds, which makes this several times faster than drawing each event when it is due.
func DrawEvents(events []PoissonEvent, random *engine.Stream, cells int, gap float64, tau engine.Time) {
	stream, rate := *random, 1/float64(tau)
	for i := range events {
		events[i].Cell = stream.Below(cells)
		events[i].Growth = stream.Float64()
	}
	*random = stream
	for i := range events {
		events[i].Gap = wholeGap(-gap * quickLog(events[i].Growth))
	}
	for i := range events {
		if s := float64(events[i].Gap) * rate; s < 1e-4 {
			events[i].Growth = s * (1 + float64(s*(1./2+float64(s*(1./6)))))
		} else {
			events[i].Growth = math.Expm1(s)
		}
	}
}

const logBits = 8

// logTable has the inverse and the logarithm of the middle of each of 256 equal parts of 1…2.
var logTable = func() (table [1 << logBits]struct{ inverse, log float64 }) {
	for i := range table {
		middle := 1 + float64((float64(i)+0.5)/(1<<logBits))
		table[i].inverse = 1 / middle
		table[i].log = math.Log(middle)
	}
	return table
}()

// quickLog is the logarithm of a positive normal number to within 4e-12, in a fraction of math.Log's time.
func quickLog(x float64) float64 {
	bits := math.Float64bits(x)
	near := &logTable[uint8(bits>>(52-logBits))]
	r := float64(math.Float64frombits(bits&(1<<52-1)|1023<<52)*near.inverse) - 1
	return float64(float64(int64(bits>>52)-1023)*math.Ln2) + near.log + float64(r*(1+float64(r*(float64(r*(1./3))-0.5))))
}

const poissonBits = 10

// PoissonInput draws the summed weight of one step's Poisson events, by inverting their distribution. A table
// settles nearly every draw from its first ten bits; the rest draw further bits, so the tails are whole.
type PoissonInput struct {
	weight     float64
	cumulative []float64
	table      [1 << poissonBits]float64 // NaN where the bits do not settle the count.
}

// NewPoissonInput takes the mean number of events in a step, which is positive, and the weight of each.
func NewPoissonInput(mean, weight float64) *PoissonInput {
	p := &PoissonInput{weight: weight}
	for k := 0.0; k < mean+float64(10*math.Sqrt(mean))+20; k++ {
		p.cumulative = append(p.cumulative, distuv.Poisson{Lambda: mean}.CDF(k))
	}
	for bin := range p.table {
		p.table[bin] = p.at(uint64(bin), 0x1p-40)
		if p.table[bin] != p.at(uint64(bin), 1) {
			p.table[bin] = math.NaN()
		}
	}
	return p
}

func (p *PoissonInput) at(bin uint64, within float64) float64 {
	count, _ := slices.BinarySearch(p.cumulative, (float64(bin)+float64(within))/(1<<poissonBits))
	return float64(count) * p.weight
}

// Add adds a draw, times scale, to each of the cells, of which there are a multiple of four.
func (p *PoissonInput) Add(cells []float64, scale float64, random *engine.Stream) {
	const mask = 1<<poissonBits - 1
	stream, table := *random, &p.table
	for ; len(cells) >= 4; cells = cells[4:] {
		bits := stream.Uint64()
		a, b, c, d := table[bits&mask], table[bits>>16&mask], table[bits>>32&mask], table[bits>>(64-poissonBits)]
		if math.IsNaN(a + b + (c + d)) {
			*random = stream
			a = p.settle(bits&mask, random)
			b = p.settle(bits>>16&mask, random)
			c = p.settle(bits>>32&mask, random)
			d = p.settle(bits>>(64-poissonBits), random)
			stream = *random
		}
		cells[0] += float64(a * scale)
		cells[1] += float64(b * scale)
		cells[2] += float64(c * scale)
		cells[3] += float64(d * scale)
	}
	*random = stream
}

func (p *PoissonInput) settle(bin uint64, random *engine.Stream) float64 {
	if known := p.table[bin]; !math.IsNaN(known) {
		return known
	}
	return p.at(bin, random.Float64())
}
