package analysis

import (
	"fmt"
	"slices"
	"strings"
)

// Questions lists every Question.
func Questions() []Question { return []Question{WhichLabel, KnownByStrength, Known, Accuracy} }

// Asked is the question in words.
func (q Question) Asked() string {
	switch q {
	case KnownByStrength:
		return "known or novel, by strength alone?"
	case Known:
		return "known or novel, by strength or margin?"
	case Accuracy:
		return "does the right label lead?"
	default:
		return "which object?"
	}
}

// ShortPaths keeps the last two keys of each swept path, if that still tells them apart.
func (s *Summary) ShortPaths() (short []string) {
	for _, path := range s.Swept {
		keys := strings.Split(strings.TrimPrefix(path, "params."), ".")
		tail := strings.Join(keys[max(0, len(keys)-2):], ".")
		if slices.Contains(short, tail) {
			return s.Swept
		}
		short = append(short, tail)
	}
	return short
}

// PointName words a point of the sweep: "probe.noise 0.1". It is empty without a sweep.
func (s *Summary) PointName(point []string) string {
	var parts []string
	for i, path := range s.ShortPaths() {
		if point[i] != fittedOver {
			parts = append(parts, path+" "+point[i])
		}
	}
	return strings.Join(parts, ", ")
}

// describeScopes says what the intervals of a summary speak of.
func describeScopes(used map[Scope]bool) string {
	var sentences []string
	if used[OtherLabels] {
		sentences = append(sentences, "Intervals for other labels resample the labels, each with its stimuli, so they speak of other objects like these.")
	}
	if used[OtherStimuli] {
		sentences = append(sentences, fmt.Sprintf("Intervals for other stimuli of these labels resample the stimuli alone, "+
			"since there are not %d labels with about as many each, so they do not speak of other objects.", fewestLabels))
	}
	return strings.Join(sentences, " ")
}
