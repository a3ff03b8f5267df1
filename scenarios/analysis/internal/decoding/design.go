// Package decoding reads a class out of patterns of activity, bin by bin, as a physiologist would.
package decoding

import (
	"cmp"
	"slices"

	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/scenarios/internal/statistics"
)

// Design says, for each trial, what is to be decoded and what it is held out with.
type Design struct {
	classes, pictures, clusters []string
	// These have each trial's place in the lists above, and its fold.
	class, picture, cluster, fold []int
	folds                         int
}

// NewDesign takes each trial's class, its picture, and the cluster with which it stays in one fold.
func NewDesign(classes, pictures, clusters []string, folds int, shuffle bool) *Design {
	d := &Design{folds: folds}
	d.classes, d.class = numberInOrder(classes)
	d.pictures, d.picture = numberInOrder(pictures)
	d.clusters, d.cluster = numberInOrder(clusters)
	if shuffle {
		d.shuffle()
	}
	d.assignFolds()
	return d
}

// numberInOrder sorts the names, so that nothing depends on the order of the trials.
func numberInOrder(values []string) (names []string, numbers []int) {
	var groups statistics.Groups[string]
	for _, value := range slices.Sorted(slices.Values(values)) {
		groups.Number(value)
	}
	for _, value := range values {
		number, _ := groups.Find(value)
		numbers = append(numbers, number)
	}
	return groups.Keys, numbers
}

// valueOfEach has, for each group of trials, the value of its trials. Mixed is a group whose trials differ in it, or −1.
func valueOfEach(groupOf, valueOf []int) (values []int, mixed int) {
	values = make([]int, slices.Max(groupOf)+1)
	for trial, group := range groupOf {
		values[group] = max(values[group], valueOf[trial])
	}
	for trial, group := range groupOf {
		if values[group] != valueOf[trial] {
			return values, group
		}
	}
	return values, -1
}

// shuffle gives each cluster the class that another had, so that only chance is left to decode. Where a cluster has
// several classes it does that with the pictures, and failing those with the trials.
func (d *Design) shuffle() {
	trials := make([]int, len(d.class))
	for trial := range trials {
		trials[trial] = trial
	}
	for _, groupOf := range [][]int{d.cluster, d.picture, trials} {
		classOf, mixed := valueOfEach(groupOf, d.class)
		if mixed >= 0 {
			continue
		}
		other := engine.Seed(0).For("shuffle").Rand().Perm(len(classOf))
		for trial, group := range groupOf {
			d.class[trial] = classOf[other[group]]
		}
		return
	}
}

// assignFolds spreads each class's clusters over the folds, in a random order that depends only on their names.
func (d *Design) assignFolds() {
	classOf, _ := valueOfEach(d.cluster, d.class)
	order, randomKeys := make([]int, len(d.clusters)), make([]engine.Seed, len(d.clusters))
	for cluster, name := range d.clusters {
		order[cluster] = cluster
		randomKeys[cluster] = engine.Seed(0).For("fold").For(name)
	}
	slices.SortStableFunc(order, func(a, b int) int {
		return cmp.Or(cmp.Compare(classOf[a], classOf[b]), cmp.Compare(randomKeys[a], randomKeys[b]))
	})
	foldOf := make([]int, len(d.clusters))
	for i, cluster := range order {
		foldOf[cluster] = i % d.folds
	}
	for _, cluster := range d.cluster {
		d.fold = append(d.fold, foldOf[cluster])
	}
}

// Classes is how many there are.
func (d *Design) Classes() int { return len(d.classes) }

// SplitPicture finds one whose repeats lie in several clusters, and so would give each other away.
func (d *Design) SplitPicture() (name string, found bool) {
	if _, picture := valueOfEach(d.picture, d.cluster); picture >= 0 {
		return d.pictures[picture], true
	}
	return "", false
}

// LoneClass finds one that lies in a single fold, and so is never both learned and tested.
func (d *Design) LoneClass() (name string, found bool) {
	if class := slices.Index(d.countInEachClass(d.fold), 1); class >= 0 {
		return d.classes[class], true
	}
	return "", false
}

// countInEachClass counts the different values that its trials have.
func (d *Design) countInEachClass(valueOf []int) []int {
	var seen statistics.Groups[[2]int]
	counts := make([]int, len(d.classes))
	for trial, class := range d.class {
		if _, isNew := seen.Number([2]int{class, valueOf[trial]}); isNew {
			counts[class]++
		}
	}
	return counts
}
