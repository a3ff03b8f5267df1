package neurons

import (
	"math"

	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/neurons/internal/kernel"
)

// DomainWeights are the constants of Rybak's eq. 4, with k = 1 and every cell on the brink of excitation (eq. 8):
//
//	TauE dUE/dt = −UE + Excitation·Σ(8 neighbours) ZE − Inhibition·ZI + drive
//	TauI dUI/dt = −UI + Self·ZE + Lateral·Σ(Ω) ZE,       Z = max(U, 0)
type DomainWeights struct {
	Excitation, Inhibition, Self, Lateral float64
	TauE, TauI                            engine.Time
}

// LoopGains is Rybak's eq. 6.
func (w DomainWeights) LoopGains() (alpha, beta0, beta float64) {
	return kernel.Neighbours * w.Excitation, w.Self * w.Inhibition, w.Lateral * w.Inhibition
}

// Domain is the excitatory and the inhibitory sheet of an iso-orientation domain. Rows are kept end to end, with a
// silent gutter between them, so that cells off the sheet count 0 and the kernel needs no edge cases.
type Domain struct {
	weights              DomainWeights
	width, height, pitch int
	blocks               []kernel.SheetBlock
	rates, next          []float32 // ZE, after a silent margin.
	margin               int
	taps                 []uint32
}

// NewDomain returns a domain at rest.
func NewDomain(weights DomainWeights, omega Mask, width, height int) *Domain {
	reach := 1
	for _, o := range omega {
		reach = max(reach, o.X, -o.X, o.Y, -o.Y)
	}
	d := &Domain{weights: weights, width: width, height: height, pitch: width + reach}
	d.margin = reach*d.pitch + reach
	d.blocks = make([]kernel.SheetBlock, (d.pitch*height+kernel.SheetBlockCells-1)/kernel.SheetBlockCells)
	padded := len(d.blocks)*kernel.SheetBlockCells + 2*d.margin
	d.rates = make([]float32, padded)
	d.next = make([]float32, padded)
	for _, o := range append(append(eightNeighbours(), Offset{}), omega...) {
		d.taps = append(d.taps, uint32(d.margin+o.Y*d.pitch+o.X))
	}
	d.eachCell(func(b *kernel.SheetBlock, lane, _ int) { b.Inside[lane] = 1 })
	return d
}

func (d *Domain) eachCell(visit func(b *kernel.SheetBlock, lane, cell int)) {
	for y := range d.height {
		for x := range d.width {
			place := y*d.pitch + x
			visit(&d.blocks[place/kernel.SheetBlockCells], place%kernel.SheetBlockCells, y*d.width+x)
		}
	}
}

// Reset puts every potential and the drive at 0.
func (d *Domain) Reset() {
	for i := range d.blocks {
		d.blocks[i] = kernel.SheetBlock{Inside: d.blocks[i].Inside}
	}
	clear(d.rates)
}

// Drive sets each excitatory cell's input, in rows from the top.
func (d *Domain) Drive(input []float32) {
	d.eachCell(func(b *kernel.SheetBlock, lane, cell int) { b.Drive[lane] = input[cell] })
}

// Step advances by one step of the classical Runge–Kutta method. It returns the largest change of any potential,
// which is NaN if any is.
func (d *Domain) Step(step engine.Time) float64 {
	w := &d.weights
	stage := kernel.SheetStage{
		Excitation: float32(w.Excitation), Inhibition: float32(w.Inhibition), Self: float32(w.Self), Lateral: float32(w.Lateral),
		StepE: float32(float64(step) / float64(w.TauE)), StepI: float32(float64(step) / float64(w.TauI)),
	}
	var largest uint32
	for i, rule := range [4][2]float32{{1, 0.5}, {2, 0.5}, {2, 1}, {1, 1.0 / 6}} {
		stage.Weight, stage.Ahead = rule[0], rule[1]
		largest = kernel.AdvanceSheet(d.blocks, d.next[d.margin:], d.rates, d.taps, &stage, i == 3)
		d.rates, d.next = d.next, d.rates
	}
	return float64(math.Float32frombits(largest))
}

// Rate is the output ZE of one excitatory cell.
func (d *Domain) Rate(x, y int) float64 { return float64(d.rates[d.margin+y*d.pitch+x]) }

// Rates fills in the output of every excitatory cell, in rows from the top.
func (d *Domain) Rates(into []float64) {
	for y := range d.height {
		row := into[y*d.width:][:d.width]
		for x, rate := range d.rates[d.margin+y*d.pitch:][:len(row)] {
			row[x] = float64(rate)
		}
	}
}

// Tuning sums up responses R at orientations φ by ΣR·e^(2iφ). Its direction gives the preferred orientation, from 0°
// up to 180°. Its size over ΣR is the sharpness: 1 if one orientation responds, and 0 if all do alike, or none.
func Tuning(angles []engine.Angle, responses []float64) (preferred engine.Angle, sharpness float64) {
	var x, y, total float64
	for i, r := range responses {
		if r != 0 {
			sin, cos := math.Sincos(2 * angles[i].Radians())
			x += float64(r * cos)
			y += float64(r * sin)
			total += r
		}
	}
	if total == 0 {
		return 0, 0
	}
	return engine.Angle(math.Mod(math.Atan2(y, x)*90/math.Pi+180, 180)), math.Hypot(x, y) / total
}
