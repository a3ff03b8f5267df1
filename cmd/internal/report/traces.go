package report

import (
	"fmt"
	"image/color"
	"math"
	"slices"

	"github.com/ventral-sim/ventral/cmd/internal/figure"
	"github.com/ventral-sim/ventral/cmd/internal/lists"
)

const (
	// A signal of at most fewIndices is drawn against time. One of at most mostIndices, in a phase of at least
	// fewTrials, is drawn as a kymograph, and with fewer trials as a profile.
	fewIndices, mostIndices, fewTrials = 2, 256, 10
	mostKymographTrials                = 500
)

// drawTraces draws from traces.csv what one simulated trial cannot show.
func (r *Report) drawTraces() error {
	all, err := r.readTraces()
	all = slices.DeleteFunc(all, func(c *recording) bool {
		return c.courses == nil && (c.trials < fewTrials && r.drawn[c.signal] || c.indices > mostIndices || c.indices <= 3)
	})
	for _, same := range some(r, lists.Split(all, func(c *recording) string { return c.signal + "\x00" + c.group.Phase }), 16, "recorded signals and phases") {
		title := same[0].signal + " in " + same[0].group.Phase
		switch {
		case len(same[0].courses) > 0:
			r.Signals.add(r.timeCourses(same), "Time course of "+title, "The first trial of each variant.")
		case same[0].trials < fewTrials:
			r.Signals.add(r.profiles(same), "Profile of "+title, "The signal's last values in the first trial of each variant.")
		default:
			r.Signals.add(r.kymographs(same), "Kymograph of "+title, "The signal's last values in each trial. White is where it had none. For a time course, record one cell with at.")
		}
	}
	return err
}

func (r *Report) timeCourses(recordings []*recording) figure.Sheet {
	var sheet figure.Sheet
	recordings = some(r, recordings, figure.MostSeries, "variants' time courses")
	for i := range recordings[0].courses {
		p := figure.NewPanel("", "Time (ms)", recordings[0].signal)
		if len(recordings[0].courses) > 1 {
			p.Title.Text = fmt.Sprint("Value ", i)
		}
		for style, c := range recordings {
			if i < len(c.courses) {
				p.Add(style, figure.Line, c.courses[i])
			}
			if i == 0 && len(recordings) > 1 {
				sheet.Legend = append(sheet.Legend, r.variantName(c.group.Condition, c.group.Point))
			}
		}
		sheet.Panels = append(sheet.Panels, p)
		sheet.Columns = i + 1
	}
	figure.ShareAxes(sheet.Panels)
	return sheet
}

func (r *Report) profiles(recordings []*recording) figure.Sheet {
	var groups []group
	for _, c := range recordings {
		groups = append(groups, *c.group)
	}
	return r.byCondition(groups, "Cell", recordings[0].signal, func(p figure.Panel, style int, g group) {
		c := recordings[slices.IndexFunc(recordings, func(c *recording) bool { return c.group.Group == g.Group })]
		var profile []figure.Point
		for cell, value := range c.rows[0] {
			profile = append(profile, figure.Point{X: float64(cell), Y: float64(value)})
		}
		p.Add(style, figure.Line, profile)
		p.Y.Min = min(p.Y.Min, 0)
	})
}

func (r *Report) kymographs(recordings []*recording) figure.Sheet {
	sheet := figure.Sheet{Columns: 3, Scale: figure.NewScale(recordings[0].signal)}
	recordings = some(r, recordings, mostRows, "variants' kymographs")
	for _, c := range recordings {
		for _, row := range c.rows {
			sheet.Scale.Cover(row)
		}
	}
	for _, c := range recordings {
		if len(c.rows) < c.trials {
			r.note("Kymographs show at most %d evenly spaced trials.", mostKymographTrials)
		}
		p := figure.NewPanel("", "Index", "Trial")
		if len(recordings) > 1 {
			p.Title.Text = fmt.Sprintf("%.30s", r.variantName(c.group.Condition, c.group.Point))
		}
		p.Fill(figure.Image(c.indices, len(c.rows), func(x, y int) color.RGBA {
			if x >= len(c.rows[y]) {
				return sheet.Scale.Colour(math.NaN())
			}
			return sheet.Scale.Colour(float64(c.rows[y][x]))
		}))
		p.X.Min = -0.5
		p.X.Max = float64(c.indices) - 0.5
		p.Y.Min = 0.5
		p.Y.Max = float64(c.trials) + 0.5
		p.Downwards()
		figure.Counted(&p.X)
		figure.Counted(&p.Y)
		sheet.Panels = append(sheet.Panels, p)
	}
	return sheet
}
