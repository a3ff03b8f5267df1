package neurons

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/ventral-sim/ventral/neurons/internal/kernel"
)

const (
	// bankViews is how many views share a bank: sixteen bytes of bits.
	bankViews     = 128
	mostBankBytes = 1 << 30
)

// pooledUnits count the spikes that arrive on binary synapses W(f, q), which exist wherever the view has feature f
// near q.
type pooledUnits struct {
	lattice
	pool     int
	banks    []*bank
	synapses []int // ΣW of each view.
}

// bank holds W as bits[feature][padded cell][view], a bit a view, so that one spike reads one run of bytes for
// each row of shifts. A last plane of zeros fills up short batches.
type bank struct {
	bits            []uint8
	features, width int
	window          kernel.Window
	// starts has the place of each shift's first counter.
	starts []uint32
	// origin is where the most negative shift begins.
	origin int
}

// NewPooledUnits returns the units of the robust reading. A feature at p reaches each q with |q − p|² ≤ pool·(pool + 1):
// the eight neighbours for a pool of 1, and a disc for more.
func NewPooledUnits(shift, pool int) ViewUnits {
	return &pooledUnits{lattice: lattice{shift: shift}, pool: pool}
}

func (u *pooledUnits) Connections(view int) int { return u.synapses[view] }

func (u *pooledUnits) Update(views []FeatureMap, features int) error {
	if len(u.synapses) == 0 && len(views) > 0 {
		u.fit(views[0])
	}
	wired := len(u.synapses)
	u.synapses = append(u.synapses, make([]int, len(views)-wired)...)
	for first := 0; first < len(views); first += bankViews {
		end, number := min(first+bankViews, len(views)), first/bankViews
		if number == len(u.banks) {
			u.banks = append(u.banks, new(bank))
		}
		b, from := u.banks[number], max(first, wired)
		if width := (end - first + 7) / 8; b.width < width || b.features < features {
			if (features+1)*u.size()*width > mostBankBytes {
				return fmt.Errorf("%d features on %d×%d cells need too many synapses; use a smaller retina or fewer features", features, u.columns, u.rows)
			}
			*b = u.newBank(features, width)
			from = first
		}
		for view := from; view < end; view++ {
			u.synapses[view] = u.wire(b, view-first, views[view])
		}
	}
	return nil
}

func (u *pooledUnits) newBank(features, width int) bank {
	b := bank{bits: make([]uint8, (features+1)*u.size()*width+kernel.Slack), features: features, width: width}
	u.span(&b, u.shift)
	return b
}

// span makes a bank count at the shifts up to a size.
func (u *pooledUnits) span(b *bank, shift int) {
	side := 2*shift + 1
	b.window = kernel.Window{Lines: side, Width: (side*b.width + 31) / 32 * 32, Pitch: u.pitch() * b.width}
	b.origin = u.shifted(-shift, -shift) * b.width
	b.starts = nil
	for y := range side {
		for x := range side {
			b.starts = append(b.starts, uint32(8*y*b.window.Width+x*b.width))
		}
	}
}

// NarrowedResponse is a response of those pooled units alone whose shifts are at most so large. It is valid until the
// units are next updated.
func NarrowedResponse(pooled ViewUnits, shift int) ViewResponse {
	narrow := *pooled.(*pooledUnits)
	narrow.banks = slices.Clone(narrow.banks)
	for i, whole := range narrow.banks {
		narrow.banks[i] = new(*whole)
		narrow.span(narrow.banks[i], min(shift, narrow.shift))
	}
	return narrow.NewResponse()
}

// wire sets one view's synapses, those in the margin too, and returns how many there are.
func (u *pooledUnits) wire(b *bank, place int, view FeatureMap) (synapses int) {
	bit := uint(place % 8)
	for down := -u.pool; down <= u.pool; down++ {
		reach := int(math.Sqrt(float64(u.pool*(u.pool+1) - down*down)))
		for cell, feature := range view.Features {
			y, x := cell/u.columns+u.shift+down, cell%u.columns+u.shift
			if feature == 0 || y < 0 || y >= u.rows+2*u.shift {
				continue
			}
			row := b.bits[((int(feature)-1)*u.size()+y*u.pitch())*b.width+place/8:]
			for i := max(0, x-reach) * b.width; i <= min(u.pitch()-1, x+reach)*b.width; i += b.width {
				synapses += int(^row[i] >> bit & 1)
				row[i] |= 1 << bit
			}
		}
	}
	return synapses
}

func (u *pooledUnits) Predict(view, shiftX, shiftY int, neurons []int32, votes []uint8) {
	b, size := u.banks[view/bankViews], u.size()
	bits, bit := b.bits[u.shifted(shiftX, shiftY)*b.width+view%bankViews/8:], uint(view%8)
	for i, neuron := range neurons {
		feature, corner := u.split(neuron)
		votes[i] += bits[(int(feature)*size+int(corner))*b.width] >> bit & 1
	}
}

func (u *pooledUnits) NewResponse() ViewResponse { return &pooledResponse{pooledUnits: u} }

type pooledResponse struct {
	*pooledUnits
	hits   [][]uint16 // H for each bank, as kernel.CountBits lays it out.
	spikes int
}

func (r *pooledResponse) Reset() {
	r.spikes = 0
	r.hits = append(r.hits, make([][]uint16, len(r.banks)-len(r.hits))...)
	for i, b := range r.banks {
		r.hits[i] = sized(r.hits[i], 8*b.window.Lines*b.window.Width+16)
		clear(r.hits[i])
	}
}

func (r *pooledResponse) Add(neurons []int32) error {
	r.spikes += len(neurons)
	if r.spikes > math.MaxUint16 {
		return errors.New("a unit counts at most 65,535 spikes in a trial; use a smaller retina or a larger stride")
	}
	var buffer [kernel.MostRows]uint32
	size := uint32(r.size())
	for i, b := range r.banks {
		for first := 0; first < len(neurons); first += len(buffer) {
			rows := buffer[:0]
			for _, neuron := range neurons[first:min(first+len(buffer), len(neurons))] {
				feature, corner := r.split(neuron)
				rows = append(rows, (feature*size+corner)*uint32(b.width))
			}
			for len(rows)%8 != 0 {
				rows = append(rows, uint32(b.features)*size*uint32(b.width))
			}
			kernel.CountBits(r.hits[i], b.bits[b.origin:], rows, b.window)
		}
	}
	return nil
}

// activation is H/√(ΣW·N), the robust reading's stand-in for Tarasenko's eq. 4: the cosine between the spikes and
// the synapses.
func (r *pooledResponse) activation(view int, hits uint16, total int) float64 {
	return float64(hits) / r.norm(view, total)
}

func (r *pooledResponse) norm(view, total int) float64 {
	return math.Sqrt(float64(max(r.synapses[view], 1) * max(total, 1)))
}

func (r *pooledResponse) Best(total int, activations []float64) {
	for i, b := range r.banks {
		for bit := range 8 {
			most := kernel.MaxWords(r.hits[i][bit*b.window.Width:], b.starts)
			for view := i*bankViews + bit; view < min((i+1)*bankViews, len(r.synapses)); view += 8 {
				activations[view] = r.activation(view, most[view%bankViews/8], total)
			}
		}
	}
}

func (r *pooledResponse) Grid(view, total int, activations []float64) {
	b := r.banks[view/bankViews]
	hits := r.hits[view/bankViews][view%8*b.window.Width+view%bankViews/8:]
	norm := r.norm(view, total)
	for s, start := range b.starts {
		activations[s] = float64(hits[start]) / norm
	}
}
