package scoring

import (
	"bytes"
	"cmp"
	"crypto/sha256"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/ventral-sim/ventral/scenarios"
	"github.com/ventral-sim/ventral/scenarios/analysis/internal/trials"
	"github.com/ventral-sim/ventral/scenarios/experiment"
	"github.com/ventral-sim/ventral/scenarios/internal/statistics"
	"github.com/ventral-sim/ventral/scenarios/stimuli"
)

// pixelSide is the width and height at which the pixel baseline sees a picture.
const pixelSide = 32

func pixelsOf(set []stimuli.Stimulus) ([][]float64, error) {
	all := make([][]float64, len(set))
	for i, s := range set {
		greys, err := s.Clean(stimuli.Size{Width: pixelSide, Height: pixelSide})
		if err != nil {
			return nil, err
		}
		for _, grey := range greys {
			all[i] = append(all[i], float64(grey))
		}
	}
	return all, nil
}

// pixelScorer scores a nearest neighbour in pixels. It keeps the latest figures, since conditions mostly share them.
type pixelScorer struct {
	run Run
	*scorer
	asked   []byte
	figures []statistics.Resampled
}

func (p *pixelScorer) score(g *trials.Group) ([]statistics.Resampled, error) {
	folds, asked := p.run.planOf(g.Where), sha256.New()
	for _, fold := range folds {
		for _, phase := range fold {
			fmt.Fprintln(asked, phase.Phase.Learn, stimuli.Hash(phase.Shown()))
		}
	}
	for _, t := range g.Trials {
		fmt.Fprintf(asked, "%q %q %q %q\n", t.Stimulus, t.Expected, t.Choices, t.Cells)
	}
	if bytes.Equal(asked.Sum(nil), p.asked) {
		return p.figures, nil
	}
	distances := map[string]map[string]float64{}
	for _, fold := range folds {
		if err := nearestOfEachResponse(fold, g.Phase, distances); err != nil {
			return nil, err
		}
	}
	var answers []trials.Trial
	for _, t := range g.Trials {
		t.Decision, t.Ms = choose(distances[t.Stimulus], t.Choices)
		t.Correct = t.Decision == t.Expected
		if t.Decision != "" {
			answers = append(answers, t)
		}
	}
	p.asked = asked.Sum(nil)
	p.figures = p.scorer.score(p.observerOf(answers))
	return p.figures, nil
}

// choose takes the nearest response on offer. In place of a time it gives how near the next came, as a ratio.
func choose(distances map[string]float64, choices string) (response string, closeness float64) {
	offered := slices.Sorted(maps.Keys(distances))
	if choices != "" {
		offered = slices.DeleteFunc(offered, func(own string) bool { return !strings.Contains("|"+choices+"|", "|"+own+"|") })
	}
	if len(offered) < 2 {
		return "", 0
	}
	slices.SortStableFunc(offered, func(a, b string) int { return cmp.Compare(distances[a], distances[b]) })
	return offered[0], distances[offered[0]] / distances[offered[1]]
}

// nearestOfEachResponse gives each picture of a phase its distance to the nearest studied one of each response.
func nearestOfEachResponse(fold []experiment.Group, phase string, distances map[string]map[string]float64) error {
	test := phaseIn(fold, phase)
	var studied []stimuli.Stimulus
	var responses []string
	for _, g := range fold {
		for i := 0; i < len(g.Shown()) && g.Phase.Learn != scenarios.Frozen; i++ {
			studied = append(studied, g.Shown()[i])
			responses = append(responses, responseTo(test.Phase, g.Shown()[i].Label))
		}
	}
	stored, unstored := pixelsOf(studied)
	shown, unshown := pixelsOf(test.Set())
	if err := cmp.Or(unstored, unshown); err != nil {
		return err
	}
	inFold := map[string]bool{}
	for _, s := range test.Shown() {
		inFold[s.Name] = true
	}
	for i, s := range test.Set() {
		if !inFold[s.Name] {
			continue
		}
		own := map[string]float64{}
		for j, other := range stored {
			if len(other) != len(shown[i]) {
				continue
			}
			distance := distanceBetween(shown[i], other)
			if nearest, found := own[responses[j]]; !found || distance < nearest {
				own[responses[j]] = distance
			}
		}
		distances[s.Name] = own
	}
	return nil
}

func distanceBetween(a, b []float64) float64 {
	squares := 0.0
	for i, value := range a {
		squares += (value - b[i]) * (value - b[i])
	}
	return math.Sqrt(squares)
}

func responseTo(phase *scenarios.Phase, label string) string {
	if phase.Task == nil || phase.Task.Responses == nil {
		return label
	}
	for response, labels := range phase.Task.Responses {
		if slices.Contains(labels, label) {
			return response
		}
	}
	return *cmp.Or(phase.Task.Otherwise, &label)
}
