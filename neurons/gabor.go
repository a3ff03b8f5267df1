package neurons

import (
	"math"
	"slices"
	"sync/atomic"

	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/neurons/internal/kernel"
)

// Quantise clips greys to 0…1, and rounds them to a number of evenly spaced levels.
func Quantise(dst, src []float32, levels int) { kernel.Quantise(dst, src, float32(levels-1)) }

// Gabor is the receptive field of a simple cell. Lengths are in pixels.
type Gabor struct {
	Size                      int // Odd.
	Sigma, Aspect, Wavelength float64
	Phase                     engine.Angle
}

// At is Tarasenko's eq. 1, with a phase. The bars are turned clockwise from vertical by theta.
func (g Gabor) At(x, y float64, theta engine.Angle) float64 {
	sin, cos := math.Sincos(theta.Radians())
	across, along := float64(x*cos)+float64(y*sin), float64(-x*sin)+float64(y*cos)
	return math.Exp(-(float64(across*across)+float64(g.Aspect*g.Aspect*along*along))/(2*g.Sigma*g.Sigma)) *
		math.Cos(2*math.Pi*across/g.Wavelength-g.Phase.Radians())
}

// Responses are summed in whole numbers, so that they are exact in any order. These scales keep the sum of a
// 25×25 field inside 32 bits.
const (
	pixelOne  = 10_000
	weightOne = 1 << 14
)

// weights is the field with zero mean and unit L2 norm, in fixed point. It is nil if the field is flat.
func (g Gabor) weights(theta engine.Angle) []int16 {
	field, mean, norm := make([]float64, g.Size*g.Size), 0.0, 0.0
	for i := range field {
		field[i] = g.At(float64(i%g.Size-g.Size/2), float64(i/g.Size-g.Size/2), theta)
		mean += field[i] / float64(len(field))
	}
	for _, v := range field {
		norm = math.Hypot(norm, v-mean)
	}
	if norm < 1e-9 {
		return nil
	}
	weights, sum := make([]int16, len(field)), int16(0)
	for i, v := range field {
		weights[i] = int16(math.Round((v - mean) / norm * weightOne))
		sum += weights[i]
	}
	weights[len(weights)/2] -= sum // After rounding too, a uniform patch must give exactly 0.
	return weights
}

// GaborBank is simple cells of four orientations over a picture, with lateral inhibition between them.
// It holds working memory, so each goroutine needs its own.
type GaborBank struct {
	Mosaic
	size    int
	weights [4][]int16

	width, height int // Of the padded picture for which pairs is laid out.
	pairs         []kernel.TapPair
	pixels        phases[int16]
	row           []int16
	codes         []uint8
}

// Mosaic says where the cells lie, and what is left of the four responses at a place.
type Mosaic struct {
	// Stride is the pixels from cell to cell, once the picture is padded by repeating its edges.
	Stride, Pad int
	// Blank is the size that the strongest response must exceed.
	Blank float64
	// Polar keeps its sign, by adding 4 to the code of a negative response.
	Polar bool
}

// NewGaborBank returns nil if the field is flat, so that it could respond to nothing.
func NewGaborBank(g Gabor, m Mosaic) *GaborBank {
	b := &GaborBank{Mosaic: m, size: g.Size}
	if last := lastBank.Load(); last != nil && last.field == g {
		b.weights = last.weights
		return b
	}
	for k := range b.weights {
		b.weights[k] = g.weights(engine.Angle(45 * k))
		if b.weights[k] == nil {
			return nil
		}
	}
	lastBank.Store(&bankWeights{g, b.weights})
	return b
}

// lastBank spares the variants of a sweep, which mostly share one field, from working its weights out again.
var lastBank atomic.Pointer[bankWeights]

type bankWeights struct {
	field   Gabor
	weights [4][]int16
}

// Cells is how many cells fit along a side of so many pixels.
func (b *GaborBank) Cells(pixels int) int { return max(0, (pixels+2*b.Pad-b.size+b.Stride)/b.Stride) }

// Strongest fills codes with each cell's winning orientation, from 1, or with 0. At least one cell must fit.
func (b *GaborBank) Strongest(codes []uint8, pixels []float32, width int) {
	height, pad := len(pixels)/width, b.Pad
	if b.width != width+2*pad || b.height != height+2*pad {
		b.layOut(width+2*pad, height+2*pad)
	}
	for y := range b.height {
		kernel.Fix(b.row[pad:], pixels[min(max(y-pad, 0), height-1)*width:][:width], pixelOne)
		for x := range pad {
			b.row[x], b.row[b.width-1-x] = b.row[pad], b.row[b.width-1-pad]
		}
		b.pixels.setRow(y, b.row)
	}
	var reversed int32
	if b.Polar {
		reversed = 4
	}
	// The kernel runs on through the ends of the rows; those places are dropped.
	columns, rows, pitch := b.Cells(width), b.Cells(height), b.pixels.pitch
	b.codes = sized(b.codes, (rows-1)*pitch+columns)
	kernel.Strongest(b.codes, b.pixels.values, b.pairs, int32(min(b.Blank*pixelOne*weightOne, math.MaxInt32)), reversed)
	for y := range rows {
		copy(codes[y*columns:][:columns], b.codes[y*pitch:])
	}
}

// layOut folds each tap with its mirror image where all four fields are even or all are odd there.
func (b *GaborBank) layOut(width, height int) {
	b.width = width
	b.height = height
	b.pairs = nil
	b.row = make([]int16, width)
	b.pixels.resize(width, height, b.Stride)
	offset := func(i int) uint32 { return uint32(b.pixels.offset(i%b.size, i/b.size)) }
	taps, last := 0, b.size*b.size-1
	add := func(i int, sign int16) {
		if taps%2 == 0 {
			b.pairs = append(b.pairs, kernel.TapPair{})
		}
		pair := &b.pairs[taps/2]
		pair.Taps[taps%2] = kernel.Tap{Offset: offset(i), Mirror: offset(last - i), Sign: [2]int16{sign, sign}}
		for k, weights := range b.weights {
			pair.Weights[k][taps%2] = weights[i]
		}
		taps++
	}
	always := func(holds func(w []int16) bool) bool {
		return !slices.ContainsFunc(b.weights[:], func(w []int16) bool { return !holds(w) })
	}
	for i := 0; 2*i <= last; i++ {
		switch {
		case always(func(w []int16) bool { return w[i] == 0 && w[last-i] == 0 }):
		case 2*i == last:
			add(i, 0)
		case always(func(w []int16) bool { return w[i] == w[last-i] }):
			add(i, 1)
		case always(func(w []int16) bool { return w[i] == -w[last-i] }):
			add(i, -1)
		default:
			add(i, 0)
			add(last-i, 0)
		}
	}
}
