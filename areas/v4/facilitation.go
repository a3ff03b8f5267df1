package v4

import (
	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/engine"
)

// facilitate advances to the next wave the pending spikes that lie under a volley. The sender's sheet is stretched
// over V4's. If it has several maps, each acts on the feature of its number alone.
func (f *features) facilitate(t *areas.Trial, volley areas.Spikes) {
	if f.volleys.Pending() == 0 {
		return
	}
	from, next := volley.Shape, f.nextWave(t.Now())
	// covered is the cells of an axis that a sender's cell overlaps.
	covered := func(at, senders, cells int) (first, end int) {
		return at * cells / senders, ((at+1)*cells + senders - 1) / senders
	}
	var chosen []int32
	taken := map[int32]bool{}
	for _, neuron := range volley.Neurons {
		feature, place := int(neuron)/(from.Rows*from.Columns), int(neuron)%(from.Rows*from.Columns)
		top, bottom := covered(place/from.Columns, from.Rows, f.shape.Rows)
		left, right := covered(place%from.Columns, from.Columns, f.shape.Columns)
		for y := top; y < bottom; y++ {
			for x := left; x < right; x++ {
				i := int32(y*f.shape.Columns + x)
				if due, pending := f.volleys.When(i); pending && due > next && !taken[i] && (from.Maps == 1 || int(f.cells[i].neuron)/len(f.cells) == feature) {
					chosen = append(chosen, i)
					taken[i] = true
				}
			}
		}
	}
	f.advance(t, chosen, next)
}

// advance moves the chosen cells' spikes to a wave, as far as the bandwidth allows.
func (f *features) advance(t *areas.Trial, chosen []int32, wave engine.Time) {
	chosen = f.withInputBy(chosen, wave)
	late := f.lateAmong(chosen, wave)
	if f.perWave > 0 {
		f.overtake(t, chosen, wave)
	} else {
		f.volleys.Set(wave, chosen...)
		f.Moved.Add(float64(len(chosen)))
	}
	f.inTsunami += late - f.lateAmong(chosen, wave)
}
