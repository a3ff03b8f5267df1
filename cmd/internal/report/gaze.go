package report

import (
	"fmt"
	"reflect"
	"slices"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/cmd/internal/figure"
	"github.com/ventral-sim/ventral/cmd/internal/replay"
	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/scenarios"
)

const (
	gazeStimuli = 4
	// These styles show on a grey picture.
	latestStyle, earlierStyle = 4, 5
)

// isSteered reports whether a link tells an area where to look.
func isSteered(variant *scenarios.Variant, area string) bool {
	for _, link := range variant.Links {
		sender := areaOf(link.From)
		if sender == stimulus || !slices.ContainsFunc(link.To, func(to string) bool { return areaOf(to) == area }) {
			continue
		}
		if slices.ContainsFunc(variant.Declaration(sender).Outputs, func(out areas.Named[engine.Output]) bool {
			return link.From == sender+"."+out.Name && out.Value.Signal().Implements(reflect.TypeFor[areas.Located]())
		}) {
			return true
		}
	}
	return false
}

// outlineOf is nil unless the frame's signal is Located, at finite places.
func outlineOf(f replay.Frame) []areas.Point {
	located, ok := f.Signal.(areas.Located)
	if !ok || slices.ContainsFunc(located.Outline(), func(p areas.Point) bool { return !isFinite(p.X + p.Y) }) {
		return nil
	}
	return located.Outline()
}

// sceneOf is the trial's largest picture, or nil.
func sceneOf(t *replay.Trial) (scene *replay.Track) {
	for _, track := range t.Tracks {
		if replay.Is[areas.Picture](track) && (scene == nil || track.Frames[0].Shape.Size() > scene.Frames[0].Shape.Size()) {
			scene = track
		}
	}
	return scene
}

// gazeSheet gathers where each condition looked, in a few of the viewer's stimuli.
type gazeSheet struct {
	conditions []string
	rows       map[string][]figure.Panel
	// windows says that the signals have corners, and are not fixations.
	windows bool
}

// add takes the trial of the nth stimulus.
func (g *gazeSheet) add(t *replay.Trial, n int) {
	scene, i := sceneOf(t), slices.IndexFunc(t.Tracks, replay.Is[areas.Located])
	if scene == nil || i < 0 || n >= gazeStimuli || showsCompanions(t) {
		return
	}
	if g.rows == nil {
		g.rows = map[string][]figure.Panel{}
	}
	if g.rows[t.Condition] == nil {
		g.conditions = append(g.conditions, t.Condition)
	}
	title := fmt.Sprintf("%.14s: %.14s", t.Condition, t.Stimulus)
	g.rows[t.Condition] = append(g.rows[t.Condition], greyTile(title, brightest(scene), g.paths(t.Tracks[i])...))
}

// showsCompanions is true if the scene changes within the trial. One picture cannot show that, and the viewer can.
func showsCompanions(t *replay.Trial) bool {
	return slices.ContainsFunc(t.Variant.Protocol, func(p scenarios.Phase) bool { return p.Name == t.Phase && len(p.With) > 0 })
}

func (g *gazeSheet) paths(track *replay.Track) (paths []figure.Path) {
	fixations := figure.Path{Style: latestStyle, Numbered: true}
	for _, f := range track.Frames {
		outline := pointsOf(outlineOf(f))
		if len(outline) == 1 {
			fixations.Points = append(fixations.Points, outline[0])
		} else if len(outline) > 1 {
			paths = append(paths, figure.Path{Points: append(outline, outline[0]), Style: earlierStyle})
		}
	}
	if paths == nil {
		return []figure.Path{fixations}
	}
	g.windows = true
	paths[len(paths)-1].Style = latestStyle
	return paths
}

// brightest is one frame of a scene, since a retina may take time to follow the screen.
func brightest(scene *replay.Track) areas.Field {
	best, most := scene.Frames[0], float32(0)
	for _, f := range scene.Frames {
		var light float32
		for _, value := range f.Values {
			light += value
		}
		if light > most {
			best, most = f, light
		}
	}
	return areas.Field{Shape: best.Shape, At: func(i int) float64 { return float64(best.Values[i]) }}
}

func (r *Report) drawGaze(g *gazeSheet, phase string) {
	sheet := figure.Sheet{Columns: gazeStimuli}
	for _, condition := range g.conditions {
		sheet.Panels = slices.Concat(sheet.Panels, g.rows[condition], make([]figure.Panel, gazeStimuli-len(g.rows[condition])))
	}
	at := ""
	if r.Viewer != nil && r.Viewer.Point != "" {
		at = " This is at " + r.Viewer.Point + "."
	}
	if !g.windows {
		sheet.Keys = []figure.Key{{Label: "fixations, numbered in their order", Mark: figure.LineAndDots, Style: latestStyle}}
		r.outcome("Where the eye looked").add(sheet, "Scan paths in "+phase, "Each row is one condition."+at)
		return
	}
	sheet.Keys = []figure.Key{{Label: "earlier windows", Mark: figure.Rule, Style: earlierStyle}, {Label: "the last window", Mark: figure.Rule, Style: latestStyle}}
	r.outcome("Where the window moved").add(sheet, "Windows over the picture in "+phase, "Each row is one condition. The window begins as the whole picture."+at)
}
