package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/ventral-sim/ventral/cmd/internal/figure"
	"github.com/ventral-sim/ventral/cmd/internal/findings"
	"github.com/ventral-sim/ventral/cmd/internal/lists"
	"github.com/ventral-sim/ventral/scenarios/analysis"
)

// pointOf has a Y of NaN, which is not drawn, where the figure is not defined.
func pointOf(x float64, f analysis.Figure, scale float64) figure.Point {
	p := withInterval(*cmp.Or(f.Estimate, new(math.NaN())), f.Interval, scale)
	p.X = x
	return p
}

func (r *Report) drawDecoding(result *analysis.Decoding) Section {
	title := "Decoding of " + result.Column + " from " + result.Signal
	if result.Folds != analysis.UsualFolds {
		title += fmt.Sprintf(", in %d folds", result.Folds)
	}
	if result.Shuffle {
		title += ", shuffled"
	}
	sheet := figure.Sheet{Columns: 2, Legend: r.conditions()}
	place := func(c *analysis.DecodingCurve) string { return findings.Place(result.Swept, c.Where) }
	for _, curves := range some(r, lists.Split(result.Curves, place), mostPoints, "panels of decoding") {
		accuracy := figure.NewPanel(place(curves[0]), "Time (ms)", "Decoded rightly (%)")
		solved := figure.NewPanel(place(curves[0]), "Time (ms)", "Pictures solved (%)")
		for _, c := range curves {
			if style := slices.Index(sheet.Legend, c.Condition); style >= 0 {
				course, solutions := coursesOf(c, result.Times)
				accuracy.Add(style, figure.Band, course)
				solved.Add(style, figure.Steps, solutions)
			}
		}
		accuracy.Level(100 * curves[0].Chance)
		for _, p := range []figure.Panel{accuracy, solved} {
			p.Y.Min, p.Y.Max = 0, 100
			sheet.Panels = append(sheet.Panels, p)
		}
	}
	s := Section{Heading: title}
	s.add(sheet, title, "Each point is at the end of its bin, and is scored on pictures that the decoder has not seen. Bands are 95% intervals, and the grey line is chance.")
	return s
}

func coursesOf(c *analysis.DecodingCurve, times []float64) (accuracy, solved []figure.Point) {
	for bin, f := range c.Accuracy[:min(len(c.Accuracy), len(times))] {
		accuracy = append(accuracy, pointOf(times[bin], f, 100))
		solved = append(solved, figure.Point{X: times[bin]})
		for _, s := range c.Solutions {
			if s.Ms != nil && *s.Ms <= times[bin] {
				solved[bin].Y += 100 / float64(len(c.Solutions))
			}
		}
	}
	return accuracy, solved
}

func (r *Report) drawScores(result *analysis.Scoring) Section {
	s := Section{Heading: "Beside " + findings.DataName(result)}
	sheet, caption := figure.Sheet{Columns: 2}, "Bars are 95% intervals over the pictures. A grey line is the noise ceiling."
	key := func(score *analysis.Likeness) string {
		return score.Measure + " in " + findings.Place(result.Swept, score.Where)
	}
	for _, scores := range some(r, lists.Split(result.Scores, key), 2*mostPoints, "panels of scores") {
		if result.Signal == "" {
			sheet.Panels = append(sheet.Panels, r.scorePanel(key(scores[0]), scores))
			continue
		}
		sheet.Legend = r.conditions()
		caption = "Each point is at the end of its bin. Bands and bars are 95% intervals over the pictures. Grey lines are the noise ceiling."
		course := figure.NewPanel(result.Signal+" in "+findings.Place(result.Swept, scores[0].Where), "Time (ms)", "Spearman's ρ")
		for _, score := range scores {
			var points []figure.Point
			for _, m := range score.OverTime {
				points = append(points, pointOf(m.Ms, m.Figure, 1))
			}
			if style := slices.Index(sheet.Legend, score.Condition); style >= 0 {
				course.Add(style, figure.Band, points)
			}
		}
		addCeiling(course, scores[0])
		sheet.Panels = append(sheet.Panels, course, r.scorePanel("Over the whole trial", scores))
	}
	s.add(sheet, "Scores against "+findings.DataName(result), caption)
	return s
}

func (r *Report) scorePanel(title string, scores []*analysis.Likeness) figure.Panel {
	p, names := figure.NewPanel(title, "", scores[0].Measure), []string{}
	for _, score := range scores {
		if style := slices.Index(r.conditions(), score.Condition); style >= 0 {
			p.Add(style, figure.Dots, []figure.Point{pointOf(float64(len(names)), score.Figure, 1)})
			names = append(names, score.Condition)
		}
	}
	p.Add(figure.Grey, figure.Dots, []figure.Point{pointOf(float64(len(names)), scores[0].Pixels, 1)})
	figure.Named(&p.X, append(names, "pixels"))
	p.X.Tick.Label.Font.Size = 6.5
	addCeiling(p, scores[0])
	return p
}

func addCeiling(p figure.Panel, score *analysis.Likeness) {
	p.Y.Min = min(p.Y.Min, 0)
	p.Y.Max = max(p.Y.Max, 0.1)
	if score.Ceiling != nil {
		p.Level(score.Ceiling[0])
		p.Level(score.Ceiling[1])
	}
}
