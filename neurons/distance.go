package neurons

import (
	"fmt"
	"math"

	"github.com/ventral-sim/ventral/neurons/internal/kernel"
)

// distanceUnits are the paper's radial basis units, which treat feature numbers as coordinates.
type distanceUnits struct {
	lattice
	features int
	// numbers holds the stored maps as [padded cell][view].
	numbers []int32
	// squares is Tarasenko's eq. 5, ΣO², for each view.
	squares []int64
	active  []int
}

// NewDistanceUnits returns the units of the paper reading.
func NewDistanceUnits(shift int) ViewUnits { return &distanceUnits{lattice: lattice{shift: shift}} }

func (u *distanceUnits) Connections(view int) int { return u.active[view] }

func (u *distanceUnits) Update(views []FeatureMap, features int) error {
	u.features = features
	if len(views) == len(u.squares) {
		return nil
	}
	u.fit(views[0])
	if 4*u.size()*len(views) > mostBankBytes {
		return fmt.Errorf("%d views of %d×%d cells are too many for this match; store fewer, or use match: pooled", len(views), u.columns, u.rows)
	}
	u.numbers = make([]int32, u.size()*len(views)+kernel.Slack)
	u.squares = make([]int64, len(views))
	u.active = make([]int, len(views))
	for v, view := range views {
		for cell, feature := range view.Features {
			u.numbers[(int(u.corner[cell])+u.shifted(0, 0))*len(views)+v] = int32(feature)
			u.squares[v] += int64(feature) * int64(feature)
			u.active[v] += int(min(feature, 1))
		}
	}
	return nil
}

func (u *distanceUnits) Predict(view, shiftX, shiftY int, neurons []int32, votes []uint8) {
	for i, neuron := range neurons {
		if feature, corner := u.split(neuron); u.numbers[(int(corner)+u.shifted(shiftX, shiftY))*len(u.squares)+view] == int32(feature+1) {
			votes[i]++
		}
	}
}

func (u *distanceUnits) NewResponse() ViewResponse { return &distanceResponse{distanceUnits: u} }

// distanceResponse expands ‖X − O‖² into ΣX² − 2ΣXO + ΣO², of which only the middle term depends on the unit.
type distanceResponse struct {
	*distanceUnits
	input    int64
	products []int64 // As [shift][view].
	rows     []uint32
	factors  []int32
}

func (r *distanceResponse) Reset() {
	r.input = 0
	r.products = sized(r.products, r.side()*r.side()*len(r.squares))
	clear(r.products)
}

func (r *distanceResponse) Add(neurons []int32) error {
	views := len(r.squares)
	r.rows, r.factors = r.rows[:0], r.factors[:0]
	for i := 0; i < len(neurons) && views > 0; i++ {
		feature, corner := r.split(neurons[i])
		r.rows = append(r.rows, corner*uint32(views))
		r.factors = append(r.factors, int32(feature+1))
		r.input += int64(feature+1) * int64(feature+1)
	}
	batch, line := min(512, math.MaxInt32/max(1, r.features*r.features)), r.side()*views
	for first := 0; first < len(r.rows); first += batch {
		end := min(first+batch, len(r.rows))
		for y := range r.side() {
			kernel.AddProducts(r.products[y*line:][:line], r.numbers[y*r.pitch()*views:], r.rows[first:end], r.factors[first:end])
		}
	}
	return nil
}

// activation is Tarasenko's eq. 4, with β = 1/ΣO².
func (r *distanceResponse) activation(view int, product int64) float64 {
	if r.squares[view] == 0 {
		return 0
	}
	return RBF(1/float64(r.squares[view]), float64(r.input-2*product+r.squares[view]))
}

func (r *distanceResponse) Best(_ int, activations []float64) {
	for view := range r.squares {
		var most int64
		for i := view; i < len(r.products); i += len(r.squares) {
			most = max(most, r.products[i])
		}
		activations[view] = r.activation(view, most)
	}
}

func (r *distanceResponse) Grid(view, _ int, activations []float64) {
	for s := range r.side() * r.side() {
		activations[s] = r.activation(view, r.products[s*len(r.squares)+view])
	}
}
