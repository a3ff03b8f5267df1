package v4

import (
	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/neurons"
)

// learn has the dictionary learn the picture on the sheet, and tells IT. The picture's spikes came from the dictionary
// as it was: a picture matched to features just copied from it would always look novel.
func (f *features) learn() {
	d := f.Dictionary.Get()
	f.learned, d.Polar = true, f.polar
	disposals, grown := d.learn(&f.sheet, f.matches, growth{limit: f.Limit, relative: f.Relative, keep: f.Keep, metricFor: f.metric})
	f.Disposals.Send(disposals)
	f.Grown.Set(grown.all)
	f.FirstBefore.Set(grown.fromFirstPicture)
	f.report(d)
	if f.Bits.Heard() {
		f.sendBits(d, func(cell int) uint16 { return disposals.Picture.Features[cell] })
	}
}

func (f *features) report(d *dictionary) {
	f.Kept.Set(float64(len(d.Features)))
	f.FirstKept.Set(d.fromFirstPicture())
	f.Neurons.Set(float64(len(d.Features) * len(f.matches)))
	f.Connections.Set(float64(len(neurons.Patch{}) * len(d.Features) * len(f.matches)))
	ages := make([]float64, len(d.Features))
	for i, each := range d.Features {
		ages[i] = float64(d.Pictures - each.Born)
	}
	f.Ages.Send(areas.List(ages...))
}
