package neurons

import (
	"math"
	"math/rand/v2"

	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/neurons/internal/kernel"
)

// EdgeField has a vector for each cell of a sheet. It points across the edge there, from dark to light, with y downward.
type EdgeField struct {
	Rows, Columns int
	// memory has the values, and then the spare room that the kernels need, so that a saved copy has it too.
	memory []float32
}

// NewEdgeField makes a field in memory that take lends. Its vectors are yet to be filled in.
func NewEdgeField(rows, columns int, take func(n int) []float32) EdgeField {
	f := EdgeField{Rows: rows, Columns: columns}
	f.memory = take(2*f.plane() + kernel.Slack)
	return f
}

// values has all x and then all y, each with a rim of zeros, so that a window may reach outside the sheet.
func (f EdgeField) values() []float32 { return f.memory[:2*f.plane()] }

func (f EdgeField) pitch() int { return f.Columns + 2 }

func (f EdgeField) plane() int { return f.pitch() * (f.Rows + 2) }

func (f EdgeField) index(cell int) int { return (cell/f.Columns+1)*f.pitch() + cell%f.Columns + 1 }

// At is the vector of a cell, counted in rows.
func (f EdgeField) At(cell int) (x, y float32) {
	i := f.index(cell)
	return f.values()[i], f.values()[f.plane()+i]
}

// Set gives a cell its vector.
func (f EdgeField) Set(cell int, x, y float32) {
	i := f.index(cell)
	f.values()[i], f.values()[f.plane()+i] = x, y
}

// Cleared is a field of zeros, in this one's memory if that is large enough.
func (f EdgeField) Cleared(rows, columns int) EdgeField {
	cleared := NewEdgeField(rows, columns, func(n int) []float32 { return sized(f.memory, n) })
	clear(cleared.memory)
	return cleared
}

// Multiply scales the vector of one cell.
func (f EdgeField) Multiply(cell int, factor float32) {
	i := f.index(cell)
	f.values()[i] *= factor
	f.values()[f.plane()+i] *= factor
}

// Scale scales every vector.
func (f EdgeField) Scale(factor float32) { kernel.Blend(f.values(), f.values(), factor, 0) }

// MeanDot is the mean, over the cells, of the dot product with a field of the same size.
func (f EdgeField) MeanDot(other EdgeField) float64 {
	return kernel.Dot(f.values(), other.values()) / float64(f.Rows*f.Columns)
}

// AddNoise adds Gaussian noise to each x and y.
func (f EdgeField) AddNoise(sigma float32, random *rand.Rand) {
	addRunsOfNoise(f.values(), sigma, random)
	f.clearRim()
}

func (f EdgeField) clearRim() {
	pitch := f.pitch()
	for _, plane := range [][]float32{f.values()[:f.plane()], f.values()[f.plane():]} {
		clear(plane[:pitch])
		for row := 1; row <= f.Rows+1; row++ {
			plane[row*pitch-1], plane[row*pitch] = 0, 0
		}
		clear(plane[len(plane)-pitch:])
	}
}

// softLength is the length of a vector that saturation brings to 1/√2.
const softLength = 0.2

// saturated blurs the field by [1 2 1]/4 on each axis to b, and returns b/√(|b|² + softLength²). So a faint edge counts
// almost as a strong one does. It reuses the memory of room.
func (f EdgeField) saturated(room EdgeField) EdgeField {
	u := NewEdgeField(f.Rows, f.Columns, func(n int) []float32 { return sized(room.memory, n) })
	var blur [9]kernel.Weighted
	for k := range blur {
		weights := [3]float32{0.25, 0.5, 0.25}
		blur[k] = kernel.Weighted{Offset: uint32(k/3*f.pitch() + k%3), Weight: weights[k/3] * weights[k%3]}
	}
	first := f.pitch() + 1
	kernel.Filter(u.values()[first:len(u.values())-first], f.values(), blur[:])
	u.clearRim()
	kernel.Saturate(u.values()[:u.plane()], u.values()[u.plane():], softLength*softLength)
	return u
}

// EdgeBank is Gabor cells of four orientations over a picture, whose responses r are summed to g = ½ Σ r·e^(iθ). That is
// linear, so it takes two filters. The bank holds working memory, so each goroutine needs its own.
type EdgeBank struct {
	size, stride, pad int
	weights           [2][]float32

	pixels   phases[float32]
	row, run []float32
	// terms are the weights that are not 0, laid out for pictures of one size.
	terms         [2][]kernel.Weighted
	width, height int
}

// NewEdgeBank pads a picture by half a field. It returns nil if the field is flat.
func NewEdgeBank(g Gabor, stride int) *EdgeBank {
	b := &EdgeBank{size: g.Size, stride: stride, pad: g.Size / 2}
	b.weights = [2][]float32{make([]float32, g.Size*g.Size), make([]float32, g.Size*g.Size)}
	for k := range 4 {
		theta := engine.Angle(45 * k)
		weights := g.weights(theta)
		if weights == nil {
			return nil
		}
		sin, cos := math.Sincos(theta.Radians())
		for i, w := range weights {
			b.weights[0][i] += float32(float64(w) * cos / 2 / weightOne)
			b.weights[1][i] += float32(float64(w) * sin / 2 / weightOne)
		}
	}
	return b
}

// Cells is how many cells lie along a side of so many pixels.
func (b *EdgeBank) Cells(pixels int) int { return (pixels + b.stride - 1) / b.stride }

// Respond fills in a field of the size that Cells gives.
func (b *EdgeBank) Respond(f EdgeField, pixels []float32, width int) {
	b.load(pixels, width)
	// The filter runs on through the ends of the rows; those places are dropped.
	pitch := b.pixels.pitch
	b.run = sized(b.run, (f.Rows-1)*pitch+f.Columns)
	for axis, terms := range b.terms {
		kernel.Filter(b.run, b.pixels.values, terms)
		for y := range f.Rows {
			copy(f.values()[axis*f.plane()+f.index(y*f.Columns):][:f.Columns], b.run[y*pitch:])
		}
	}
	f.clearRim()
}

// load pads the picture by repeating its edges.
func (b *EdgeBank) load(pixels []float32, width int) {
	height := len(pixels) / width
	if width != b.width || height != b.height {
		b.layOut(width, height)
	}
	for y := range height + 2*b.pad {
		source := pixels[min(max(y-b.pad, 0), height-1)*width:][:width]
		copy(b.row[b.pad:], source)
		for x := range b.pad {
			b.row[x], b.row[len(b.row)-1-x] = source[0], source[width-1]
		}
		b.pixels.setRow(y, b.row)
	}
}

func (b *EdgeBank) layOut(width, height int) {
	b.width, b.height = width, height
	b.row = make([]float32, width+2*b.pad)
	b.pixels.resize(len(b.row), height+2*b.pad, b.stride)
	for axis, weights := range b.weights {
		b.terms[axis] = nil
		for i, weight := range weights {
			if math.Abs(float64(weight)) > 1e-7 {
				b.terms[axis] = append(b.terms[axis], kernel.Weighted{Offset: uint32(b.pixels.offset(i%b.size, i/b.size)), Weight: weight})
			}
		}
	}
}
