package v4

import (
	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/neurons"
)

// sendBits describes a map of features by a bit for each region and orientation: 1 if the features there hold more
// edges of it than of the mean orientation. Features count by their patches and not by their numbers, so that the
// bits keep their meaning while the dictionary changes.
func (f *features) sendBits(d *dictionary, featureAt func(cell int) uint16) {
	kinds := areas.Orientations{Polar: f.polar}.Kinds()
	edges := make([][neurons.Codes]int, f.Regions*f.Regions)
	for cell := range f.matches {
		if number := featureAt(cell); number != 0 {
			row, column := cell/f.sheet.Columns*f.Regions/f.sheet.Rows, cell%f.sheet.Columns*f.Regions/f.sheet.Columns
			for _, code := range d.Features[number-1].Patch {
				edges[row*f.Regions+column][code]++
			}
		}
	}
	bits := make(areas.Bits, len(edges)*kinds)
	for region := range edges {
		counts, total := edges[region][1:1+kinds], 0
		for _, count := range counts {
			total += count
		}
		for kind, count := range counts {
			if count*kinds > total {
				bits[kind*len(edges)+region] = 1
			}
		}
	}
	f.Bits.Send(bits)
}
