package language

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"sync"

	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/scenarios/stimuli"
)

// listings has what the sets of a scenario's variants hold. It lists a set when an area first asks, and reads no picture.
type listings struct {
	sync.Mutex
	library stimuli.Library
	known   map[string]listing
}

type listing struct {
	labels  []string
	stimuli int
}

func (v *Variant) listingOf(set string) (listing, error) {
	v.listings.Lock()
	defer v.listings.Unlock()
	v.usesStimuli = true
	used := map[string]bool{}
	_ = v.WalkSets(set, used) // The variant has been checked.
	key := set
	for _, name := range slices.Sorted(maps.Keys(used)) {
		key += fmt.Sprintln(name, describe(v.root.Get("stimuli").Get(name)))
	}
	if known, ok := v.listings.known[key]; ok {
		return known, nil
	}
	all, err := v.listings.library.Select(v.Stimuli, set)
	if blamed, ok := errors.AsType[*param.Error](err); ok {
		return listing{}, &ListingError{blamed.Under("stimuli")}
	}
	l, seen := listing{stimuli: len(all)}, map[string]bool{}
	for _, s := range all {
		if !seen[s.Label] {
			seen[s.Label] = true
			l.labels = append(l.labels, s.Label)
		}
	}
	v.listings.known[key] = l
	return l, err
}

// ListingError is a fault of a set, which an area met when it asked for the labels.
type ListingError struct{ Err *param.Error }

func (e *ListingError) Error() string { return e.Err.Error() }

// LabelsOf lists those that a checked variant studies, or if it studies nothing, those that it shows.
func LabelsOf(v *Variant) (labels []string, err error) {
	studies := slices.ContainsFunc(v.Protocol, func(p Phase) bool { return p.Show != nil && p.Learn != Frozen })
	seen := map[string]bool{}
	for _, phase := range v.Protocol {
		if phase.Show == nil || studies && phase.Learn == Frozen {
			continue
		}
		listed, err := v.listingOf(*phase.Show)
		if err != nil {
			return nil, err
		}
		for _, label := range listed.labels {
			if !seen[label] {
				seen[label] = true
				labels = append(labels, label)
			}
		}
	}
	return labels, nil
}

// StudiesInOrder is true if a variant's areas learn only from whole sets, in their order, with labels, and before all else.
func StudiesInOrder(v *Variant) bool {
	for i, phase := range v.Protocol {
		isReordered := phase.Trials != nil || phase.Recur != nil || phase.Shuffle != nil && *phase.Shuffle
		if phase.Learn != Frozen && (phase.Learn == Unlabelled || isReordered || i >= v.LearningPhases()) {
			return false
		}
	}
	return v.Brain == nil && v.Folds == nil
}

// StudiedBy counts the trials that a checked variant learns from. It is 0 unless the variant StudiesInOrder.
func StudiedBy(v *Variant) (trials int) {
	for i := 0; i < v.LearningPhases() && StudiesInOrder(v); i++ {
		if phase := v.Protocol[i]; phase.Show != nil {
			listed, _ := v.listingOf(*phase.Show) // A fault is reported when the set is read.
			trials += listed.stimuli * phase.Repeats
		}
	}
	return trials
}
