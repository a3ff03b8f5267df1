package decoding

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/ventral-sim/ventral/cmd/internal/trials"
	"github.com/ventral-sim/ventral/engine"
)

// design says, for each trial of a recording, what is to be decoded and what it is held out with.
type design struct {
	classes, pictures, clusters []string
	// These have each trial's place in the lists above, and its fold.
	class, picture, cluster, fold []int
	folds                         int
}

// numbered lists the values in order, and gives each its place.
func numbered(values []string) (names []string, places []int) {
	names = slices.Compact(slices.Sorted(slices.Values(values)))
	for _, value := range values {
		place, _ := slices.BinarySearch(names, value)
		places = append(places, place)
	}
	return names, places
}

// newDesign takes the class from a trial's first cell, and the cluster that stays in one fold from its second.
func newDesign(all []trials.Trial, o Options) *design {
	var classes, pictures, clusters []string
	for _, t := range all {
		classes = append(classes, t.Cells[0])
		pictures = append(pictures, t.Stimulus)
		clusters = append(clusters, t.Cells[1])
	}
	d := &design{folds: o.Folds}
	d.classes, d.class = numbered(classes)
	d.pictures, d.picture = numbered(pictures)
	d.clusters, d.cluster = numbered(clusters)
	if o.Shuffle {
		d.shuffle()
	}
	d.deal()
	return d
}

// shuffle gives each cluster the class that another had, so that only chance is left to decode. Where a cluster has
// several classes it does that with the pictures, and failing those with the trials.
func (d *design) shuffle() {
	each := make([]int, len(d.class))
	for trial := range each {
		each[trial] = trial
	}
	for _, unitOf := range [][]int{d.cluster, d.picture, each} {
		classOf := make([]int, slices.Max(unitOf)+1)
		for trial, unit := range unitOf {
			classOf[unit] = d.class[trial]
		}
		if !slices.EqualFunc(unitOf, d.class, func(unit, class int) bool { return classOf[unit] == class }) {
			continue
		}
		other := engine.Seed(0).For("shuffle").Rand().Perm(len(classOf))
		for trial, unit := range unitOf {
			d.class[trial] = classOf[other[unit]]
		}
		return
	}
}

// deal spreads each class's clusters over the folds, in an order that depends only on their names.
func (d *design) deal() {
	classOf := map[int]int{}
	for trial, cluster := range d.cluster {
		classOf[cluster] = max(classOf[cluster], d.class[trial])
	}
	lot := func(cluster int) engine.Seed { return engine.Seed(0).For("fold").For(d.clusters[cluster]) }
	foldOf := make([]int, len(d.clusters))
	for i, cluster := range slices.SortedFunc(maps.Keys(classOf), func(a, b int) int { return cmp.Or(classOf[a]-classOf[b], cmp.Compare(lot(a), lot(b)), a-b) }) {
		foldOf[cluster] = i % d.folds
	}
	for _, cluster := range d.cluster {
		d.fold = append(d.fold, foldOf[cluster])
	}
}

// loneClass is one that lies in a single fold, and so is never both learned and tested. It is −1 if there is none.
func (d *design) loneClass() int {
	folds := make([]map[int]bool, len(d.classes))
	for trial, class := range d.class {
		if folds[class] == nil {
			folds[class] = map[int]bool{}
		}
		folds[class][d.fold[trial]] = true
	}
	return slices.IndexFunc(folds, func(own map[int]bool) bool { return len(own) < 2 })
}

// classify gives each trial the class whose mean pattern, over the other folds, is nearest to its own. It returns how
// right each is, where classes that tie share the answer.
func (d *design) classify(patterns [][]float64) []float64 {
	right := make([]float64, len(patterns))
	means, counts, closeness := make([][]float64, len(d.classes)), make([]float64, len(d.classes)), make([]float64, len(d.classes))
	halfSquares := make([]float64, len(d.classes))
	for fold := range d.folds {
		clear(counts)
		for class := range means {
			means[class] = make([]float64, len(patterns[0]))
		}
		for trial, pattern := range patterns {
			if d.fold[trial] != fold {
				floats.Add(means[d.class[trial]], pattern)
				counts[d.class[trial]]++
			}
		}
		for class, mean := range means {
			floats.Scale(1/counts[class], mean)
			halfSquares[class] = floats.Dot(mean, mean) / 2
		}
		for trial, pattern := range patterns {
			if d.fold[trial] != fold {
				continue
			}
			for class, mean := range means {
				closeness[class] = floats.Dot(mean, pattern) - halfSquares[class] // −|x − m|²/2, but for a constant.
			}
			right[trial] = shareOfBest(closeness, d.class[trial])
		}
	}
	return right
}

func shareOfBest(closeness []float64, class int) float64 {
	const rounding = 1e-9
	best := floats.Max(closeness)
	isBest := func(value float64) bool { return best-value <= rounding*math.Abs(best) }
	if !isBest(closeness[class]) {
		return 0
	}
	return 1 / float64(floats.Count(isBest, closeness))
}
