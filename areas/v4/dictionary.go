package v4

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/areas/waves"
	"github.com/ventral-sim/ventral/neurons"
)

// dictionary is the features, oldest first.
type dictionary struct {
	Features []feature `json:"features"`
	Pictures int       `json:"pictures"`
	Polar    bool      `json:"polar"`

	prototypes *neurons.Prototypes
	// sizes is Tarasenko's eq. 3, ΣP², for each feature.
	sizes []int
}

type feature struct {
	Patch neurons.Patch `json:"patch"`
	// Uses is the paper's τ, which is never reset.
	Uses int `json:"uses"`
	// Born is the number of the picture that it came from, from 0.
	Born int `json:"born"`
}

func (d *dictionary) compile(metricFor func(polar bool) *neurons.Metric) error {
	metric := metricFor(d.Polar)
	d.prototypes = neurons.NewPrototypes(metric)
	d.sizes = nil
	for _, f := range d.Features {
		if slices.Max(f.Patch[:]) >= neurons.Codes || metric.Distance(f.Patch, neurons.Patch{}) == 0 || len(d.sizes) == neurons.MostFeatures {
			return errors.New("a feature is not a patch of orientation codes")
		}
		d.prototypes.Add(f.Patch)
		d.sizes = append(d.sizes, metric.Distance(f.Patch, neurons.Patch{}))
	}
	return nil
}

// growth is the rule by which a dictionary learns.
type growth struct {
	limit     float64
	relative  bool
	keep      int
	metricFor func(polar bool) *neurons.Metric
}

// sizeBeforeDisposal counts the features once a picture has added its own.
type sizeBeforeDisposal struct{ all, fromFirstPicture float64 }

// learn grows the dictionary from the picture on the sheet, counts, and disposes. It overwrites the matches.
func (d *dictionary) learn(sheet *neurons.Sheet, matches []neurons.Match, rule growth) (waves.Disposals, sizeBeforeDisposal) {
	known, metric := len(d.Features), rule.metricFor(d.Polar)
	if known == 0 {
		d.prototypes = neurons.NewPrototypes(metric)
	}
	d.grow(sheet, matches, rule)
	d.prototypes.Match(sheet, 0, sheet.Rows, matches)
	for _, m := range matches {
		if m.Feature != 0 {
			d.Features[m.Feature-1].Uses++
		}
	}
	grown := sizeBeforeDisposal{float64(len(d.Features)), d.fromFirstPicture()}
	renumber := d.dispose(d.survivors(rule.keep), metric)
	d.Pictures++
	_ = d.compile(rule.metricFor) // Every feature came from the sheet.

	picture := neurons.FeatureMap{Rows: sheet.Rows, Columns: sheet.Columns, Features: make([]uint16, len(matches))}
	for cell, m := range matches {
		picture.Features[cell] = renumber[m.Feature]
	}
	return waves.Disposals{Renumber: slices.Clone(renumber[:known+1]), Features: len(d.Features), Picture: picture}, grown
}

// grow appends, in raster order, each patch that is far from every feature, those just appended too.
func (d *dictionary) grow(sheet *neurons.Sheet, matches []neurons.Match, rule growth) {
	metric := rule.metricFor(d.Polar)
	for row := range sheet.Rows {
		d.prototypes.Match(sheet, row, row+1, matches)
		matched := len(d.Features)
		for cell := row * sheet.Columns; cell < (row+1)*sheet.Columns && len(d.Features) < neurons.MostFeatures; cell++ {
			patch, limit := sheet.Patch(cell), rule.limit
			if rule.relative {
				limit *= float64(metric.Distance(patch, neurons.Patch{}))
			}
			near := func(other feature) bool { return float64(metric.Distance(patch, other.Patch)) <= limit }
			if nearest := matches[cell].Distance; (nearest == neurons.NoMatch || float64(nearest) > limit) && !slices.ContainsFunc(d.Features[matched:], near) {
				d.Features = append(d.Features, feature{Patch: patch, Born: d.Pictures})
				d.prototypes.Add(patch)
			}
		}
	}
}

// survivors lists the indices of the features to keep, oldest first.
func (d *dictionary) survivors(keep int) []int {
	all, total := make([]int, len(d.Features)), 0
	for i, each := range d.Features {
		all[i], total = i, total+each.Uses
	}
	if keep > 0 {
		slices.SortFunc(all, func(a, b int) int { return cmp.Or(d.Features[b].Uses-d.Features[a].Uses, a-b) })
		return slices.Sorted(slices.Values(all[:min(keep, len(all))]))
	}
	if frequent := slices.DeleteFunc(slices.Clone(all), func(i int) bool { return !aboveChance(d.Features[i].Uses, total, len(all)) }); len(frequent) > 0 {
		return frequent
	}
	return all
}

// aboveChance is Tarasenko's eq. 8: τ/Στ > 1/F.
func aboveChance(uses, total, features int) bool { return uses*features > total }

// dispose keeps the survivors, and returns at each old number that of the nearest survivor.
func (d *dictionary) dispose(survivors []int, metric *neurons.Metric) []uint16 {
	kept, prototypes := make([]feature, len(survivors)), neurons.NewPrototypes(metric)
	for i, old := range survivors {
		kept[i] = d.Features[old]
		prototypes.Add(kept[i].Patch)
	}
	// Side by side, the patches form a map three codes high, with a cell on each.
	width, codes := 3*len(d.Features), make([]uint8, 9*len(d.Features))
	for i, each := range d.Features {
		for k, code := range each.Patch {
			codes[k/3*width+3*i+k%3] = code
		}
	}
	var sheet neurons.Sheet
	sheet.Load(codes, width, 3)
	matches, renumber := make([]neurons.Match, len(d.Features)), make([]uint16, 1, len(d.Features)+1)
	prototypes.Match(&sheet, 0, sheet.Rows, matches)
	for _, m := range matches {
		renumber = append(renumber, m.Feature)
	}
	d.Features = kept
	return renumber
}

// mosaic lays the patches out in rows, with a blank between them.
func (d *dictionary) mosaic() areas.Orientations {
	across := int(math.Ceil(math.Sqrt(2 * float64(len(d.Features)))))
	m := areas.Orientations{Width: 4*across + 1, Height: 4*((len(d.Features)+across-1)/across) + 1, Polar: d.Polar}
	m.Codes = make([]uint8, m.Width*m.Height)
	for i, f := range d.Features {
		for k, code := range f.Patch {
			m.Codes[(1+i/across*4+k/3)*m.Width+1+i%across*4+k%3] = code
		}
	}
	return m
}

func (d *dictionary) fromFirstPicture() (count float64) {
	for _, f := range d.Features {
		if f.Born == 0 {
			count++
		}
	}
	return count
}
