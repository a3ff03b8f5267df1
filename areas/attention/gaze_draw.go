package attention

import (
	"math"
	"slices"

	"github.com/ventral-sim/ventral/areas"
)

// drawnSaccades is how many of the first saccades are drawn as lines. More would hide the scene.
const drawnSaccades = 30

type point struct{ x, y float64 }

// stroke darkens a square picture along a line between points given as shares of it. The width is in pixels.
func stroke(p areas.Picture, from, to point, width, darkness float64) {
	side, reach := float64(p.Width), float64(width/2)+0.5
	x0, y0 := float64(from.x*side), float64(from.y*side)
	dx, dy := float64((to.x-from.x)*side), float64((to.y-from.y)*side)
	for y := max(0, int(min(y0, y0+dy)-reach)); y <= min(p.Height-1, int(max(y0, y0+dy)+reach)); y++ {
		for x := max(0, int(min(x0, x0+dx)-reach)); x <= min(p.Width-1, int(max(x0, x0+dx)+reach)); x++ {
			px, py := float64(x)+0.5-x0, float64(y)+0.5-y0
			along := min(max((float64(px*dx)+float64(py*dy))/max(float64(dx*dx)+float64(dy*dy), 1e-12), 0), 1)
			if cover := min(reach-math.Hypot(px-float64(along*dx), py-float64(along*dy)), 1); cover > 0 {
				p.Pixels[y*p.Width+x] = min(p.Pixels[y*p.Width+x], float32(1-float64(cover*darkness)))
			}
		}
	}
}

func (g *gaze) whiteCanvas() areas.Picture {
	return areas.Picture{Width: g.Canvas, Height: g.Canvas, Pixels: slices.Repeat([]float32{1}, g.Canvas*g.Canvas)}
}

// drawSketch draws each segment the darker the stronger it is among those of its level. Like an artist's auxiliary
// lines, those that finer ones have refined are faint.
func (g *gaze) drawSketch() areas.Picture {
	const faint = 0.15
	canvas, refined, strengths := g.whiteCanvas(), make([]bool, len(g.outline.segments)), make([][]float64, g.Finest+1)
	for _, s := range g.outline.segments {
		strengths[s.Level] = append(strengths[s.Level], s.Strength)
		if len(s.Relations) > 0 && s.Relations[0].Parent {
			refined[s.Relations[0].Other] = true
		}
	}
	for _, level := range strengths {
		slices.Sort(level)
	}
	for i, s := range g.outline.segments {
		strong := strengths[s.Level][len(strengths[s.Level])*3/4]
		darkness := min(s.Strength/strong, 1)
		if refined[i] {
			darkness *= faint
		}
		sin, cos := math.Sincos(s.Orientation.Radians())
		dx, dy := float64(sin*s.Length/2), float64(-cos*s.Length/2)
		stroke(canvas, point{s.X - dx, s.Y - dy}, point{s.X + dx, s.Y + dy}, max(1, float64(g.Canvas)/243), darkness)
	}
	return canvas
}

// drawPath puts a dot at each fixation on a pale copy of the scene, and joins the first ones from a larger dot on.
func (g *gaze) drawPath() areas.Picture {
	canvas, unit := g.whiteCanvas(), max(1, float64(g.Canvas)/486)
	for i, grey := range g.scene.Resize(g.Canvas, g.Canvas).Pixels {
		canvas.Pixels[i] = 0.6 + float32(0.4*grey)
	}
	var before point
	for i, f := range g.fixations {
		var at point
		at.x, at.y, _ = f.place()
		switch {
		case i == 0:
			stroke(canvas, at, at, 12*unit, 1)
		case i <= drawnSaccades:
			stroke(canvas, before, at, 1.5*unit, 1)
			stroke(canvas, at, at, 6*unit, 1)
		default:
			stroke(canvas, at, at, 2.5*unit, 0.7)
		}
		before = at
	}
	return canvas
}
