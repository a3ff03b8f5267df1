package neurons

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/neurons/internal/kernel"
)

// FragmentSide is the width and height of a screen-type neuron-like structure (SNS).
const FragmentSide = 5

// Fragment is a value for each cell of an SNS, in rows from the top.
type Fragment [FragmentSide * FragmentSide]float32

// Central is the sum of the outputs max(U, 0) over the operation area, the central 3×3.
func (f *Fragment) Central() (sum float64) {
	for _, cell := range [...]int{6, 7, 8, 11, 12, 13, 16, 17, 18} {
		if f[cell] > 0 {
			sum += float64(f[cell])
		}
	}
	return sum
}

// CentreSurround is Rybak's eq. 9–11: each pixel less the mean of those of its eight neighbours that are in the picture.
func CentreSurround(contrast, pixels []float32, width int) {
	height := len(pixels) / width
	for y := range height {
		above, below := max(y-1, 0), min(y+1, height-1)
		column := func(x int) (sum float64) {
			for row := above; row <= below && x < width; row++ {
				sum += float64(pixels[row*width+x])
			}
			return sum
		}
		left, middle := 0.0, column(0)
		for x := range width {
			own, right := float64(pixels[y*width+x]), column(x+1)
			neighbours := (below-above+1)*(min(x+1, width-1)-max(x-1, 0)+1) - 1
			contrast[y*width+x] = float32(own - (left+middle+right-own)/float64(max(neighbours, 1)))
			left, middle = middle, right
		}
	}
}

// SNSAngles lists the orientations of the six structures.
func SNSAngles() []engine.Angle { return []engine.Angle{0, 30, 60, 90, 120, 150} }

// snsMasks is Rybak's eq. 13, in the order of SNSAngles.
func snsMasks() []Mask {
	return []Mask{
		maskOf("10001 11011 11011 11011 10001"), maskOf("11100 11001 11011 10011 00111"), maskOf("11110 11100 10001 00111 01111"),
		maskOf("11111 01110 00000 01110 11111"), maskOf("01111 00111 10001 11100 11110"), maskOf("00111 10011 11011 11001 11100"),
	}
}

// SNSBank is the six structures. It holds working memory, so each goroutine needs its own.
//
// Inhibition only lowers a potential, so a cell that starts at or below 0 never has an output. Each structure on
// each fragment is therefore a small network of the other cells, and networks of like size are solved side by side.
type SNSBank struct {
	inhibition float32
	steps      []float32
	inhibitors [][len(Fragment{})]cellSet // By structure and cell.

	networks []snsNetwork
	cells    []kernel.Rival
	weights  [][kernel.Lanes]float32
	later    Fragment
}

// cellSet has a bit for each cell of a fragment.
type cellSet uint32

func (s cellSet) size() int  { return bits.OnesCount32(uint32(s)) }
func (s cellSet) first() int { return bits.TrailingZeros32(uint32(s)) }

type snsNetwork struct {
	fragment, structure int
	rivals              cellSet
}

// NewSNSBank returns structures with the weight bI of eq. 12, which run for a span of so many time constants.
// Step k ends at span·(k/steps)², since cells cross their threshold fastest at first, and that is what costs accuracy.
func NewSNSBank(inhibition, span float64, steps int) *SNSBank {
	b := &SNSBank{inhibition: float32(inhibition), steps: make([]float32, steps)}
	const most = len(Fragment{}) + 1
	b.cells = make([]kernel.Rival, most)
	b.weights = make([][kernel.Lanes]float32, most*most)
	for k := range b.steps {
		b.steps[k] = float32(span * float64(2*k+1) / float64(steps*steps))
	}
	for _, mask := range snsMasks() {
		var inhibitors [len(Fragment{})]cellSet
		for cell := range inhibitors {
			for _, o := range mask {
				if x, y := cell%FragmentSide+o.X, cell/FragmentSide+o.Y; min(x, y) >= 0 && max(x, y) < FragmentSide {
					inhibitors[cell] |= 1 << (y*FragmentSide + x)
				}
			}
		}
		b.inhibitors = append(b.inhibitors, inhibitors)
	}
	return b
}

// Settle solves Rybak's eq. 12 and 14 from the initial potentials of eq. 15, XS − h. It calls each, in no stated
// order, with the later outputs of every structure on every fragment. It returns false if a solution diverged.
func (b *SNSBank) Settle(initial []Fragment, each func(fragment, structure int, later *Fragment)) bool {
	b.networks = b.networks[:0]
	for f := range initial {
		var excited cellSet
		for cell, u := range initial[f] {
			if u > 0 {
				excited |= 1 << cell
			}
		}
		for s := range b.inhibitors {
			// The masks are symmetric, so a cell that no other inhibits plays no part, and stays as it began.
			var rivals cellSet
			for rest := excited; rest != 0; rest &= rest - 1 {
				rivals |= b.inhibitors[s][rest.first()] & excited
			}
			b.networks = append(b.networks, snsNetwork{f, s, rivals})
		}
	}
	slices.SortFunc(b.networks, func(x, y snsNetwork) int { return cmp.Compare(y.rivals.size(), x.rivals.size()) })
	for batch := range slices.Chunk(b.networks, kernel.Lanes) {
		b.solve(batch, initial)
		for lane, n := range batch {
			if !b.read(lane, n.rivals, &initial[n.fragment]) {
				return false
			}
			each(n.fragment, n.structure, &b.later)
		}
	}
	return true
}

// solve takes the largest network first, and pads all with silent cells to one even size.
func (b *SNSBank) solve(batch []snsNetwork, initial []Fragment) {
	size := (batch[0].rivals.size() + 1) &^ 1
	if size == 0 {
		return
	}
	clear(b.cells[:size])
	clear(b.weights[:size*size])
	for lane, n := range batch {
		for i, rest := 0, n.rivals; rest != 0; i, rest = i+1, rest&(rest-1) {
			b.cells[i].Drive[lane] = initial[n.fragment][rest.first()]
			for from := b.inhibitors[n.structure][rest.first()] & n.rivals; from != 0; from &= from - 1 {
				j := (n.rivals & (1<<from.first() - 1)).size()
				b.weights[i*size+j][lane] = b.inhibition
			}
		}
	}
	kernel.Compete(b.cells[:size], b.weights[:size*size], len(batch), b.steps)
}

// read puts a lane's outputs in b.later. It returns false if a potential is outside the range of the true solution.
func (b *SNSBank) read(lane int, rivals cellSet, initial *Fragment) bool {
	const slack = 1e-2
	total := float32(0)
	for cell, u := range initial {
		b.later[cell] = 0
		if u > 0 {
			b.later[cell], total = u, total+u
		}
	}
	for i, rest := 0, rivals; rest != 0; i, rest = i+1, rest&(rest-1) {
		u := b.cells[i].Potential[lane]
		if !(float32(-b.inhibition*total)-slack <= u && u <= initial[rest.first()]+slack) {
			return false
		}
		b.later[rest.first()] = max(u, 0)
	}
	return true
}
