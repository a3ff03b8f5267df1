package scoring

import (
	"cmp"
	"math"
	"slices"

	"github.com/ventral-sim/ventral/cmd/internal/bootstrap"
	"github.com/ventral-sim/ventral/cmd/internal/trials"
	"github.com/ventral-sim/ventral/scenarios"
	"github.com/ventral-sim/ventral/scenarios/experiment"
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
	shown   string
	figures []bootstrap.Figure
}

func (p *pixelScorer) score(g *trials.Group) ([]bootstrap.Figure, error) {
	folds, shown := p.run.planOf(g.Where), g.Phase
	for _, fold := range folds {
		for _, phase := range fold {
			shown += stimuli.Hash(phase.Shown)
		}
	}
	if shown == p.shown {
		return p.figures, nil
	}
	named := map[string]trials.Trial{}
	for _, fold := range folds {
		if err := nearestNeighbours(fold, g.Phase, named); err != nil {
			return nil, err
		}
	}
	var answers []trials.Trial
	for _, t := range g.Trials {
		if own, answered := named[t.Stimulus]; answered {
			t.Decision, t.Ms = own.Decision, own.Ms
			t.Correct = t.Decision == t.Expected
			answers = append(answers, t)
		}
	}
	p.shown = shown
	p.figures = p.scorer.score(p.observerOf(answers))
	return p.figures, nil
}

// nearestNeighbours answers each picture of a phase as its nearest studied one would be. In place of a time it takes
// how near the next best answer came, as the ratio of their distances.
func nearestNeighbours(fold []experiment.Group, phase string, named map[string]trials.Trial) error {
	var studied []stimuli.Stimulus
	for _, g := range fold {
		if g.Phase.Learn != scenarios.Frozen {
			studied = append(studied, g.Shown...)
		}
	}
	test := phaseIn(fold, phase)
	stored, unstored := pixelsOf(studied)
	shown, unshown := pixelsOf(test.Shown)
	if err := cmp.Or(unstored, unshown); err != nil {
		return err
	}
	for i, pixels := range shown {
		response, nearest, next := "", math.Inf(1), math.Inf(1)
		for j, other := range stored {
			if len(other) != len(pixels) {
				continue
			}
			distance, own := distanceBetween(pixels, other), responseTo(test.Phase, studied[j].Label)
			if own != response {
				next = min(next, max(distance, nearest))
			}
			if distance < nearest {
				response, nearest = own, distance
			}
		}
		if response != "" {
			named[test.Shown[i].Name] = trials.Trial{Decision: response, Ms: nearest / next}
		}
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
