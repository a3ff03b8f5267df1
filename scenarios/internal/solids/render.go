package solids

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/ventral-sim/ventral/areas"
)

// Draw renders one of count views on black. The views turn from 75° left to 75° right in order, while the solid
// nods, leans and comes nearer, and the lamp moves, as when someone shows it by hand.
func (s Solid) Draw(view, count, size int) areas.Picture {
	const degree = math.Pi / 180
	wander := func(rate float64) float64 { return math.Sin(rate * float64(view+s.phase)) }
	turn := r3.NewRotation(150*degree*((float64(view)+0.5)/float64(count)-0.5), v(0, 1, 0)).Mat()
	var nodded, pose r3.Mat
	nodded.Mul(r3.NewRotation((15+float64(10*wander(1.3)))*degree, v(1, 0, 0)).Mat(), turn)
	pose.Mul(r3.NewRotation(10*wander(2.1)*degree, v(0, 0, 1)).Mat(), &nodded)
	lamp := r3.Unit(v(-0.4+float64(0.4*wander(0.7)), 0.5, 0.8))

	side := 3 * size / 2 // Drawn larger, for smooth edges.
	c := canvas{areas.NewPicture(side, side), make([]float32, side*side)}
	scale := float64(side) * (0.44 + float64(0.03*wander(2.9)))
	var corners []corner
	for _, part := range s.surfaces {
		corners = corners[:0]
		for i := range part.points {
			p, normal := pose.MulVec(part.points[i]), pose.MulVec(part.normals[i])
			lit := max(0, math.Copysign(1, normal.Z)*dot(normal, lamp))
			corners = append(corners, corner{
				float32(float64(float64(side)/2) + float64(scale*p.X)), float32(float64(float64(side)/2) - float64(scale*p.Y)), float32(p.Z + 10), float32(part.albedo * (0.2 + float64(0.8*lit))),
			})
		}
		for i := part.columns + 1; i < len(corners); i++ {
			above := i - part.columns
			if i%part.columns > 0 {
				c.fill(corners[above-1], corners[above], corners[i])
				c.fill(corners[above-1], corners[i], corners[i-1])
			}
		}
	}
	return c.Resize(size, size)
}

type corner struct{ x, y, nearness, shade float32 }

type canvas struct {
	areas.Picture
	nearness []float32
}

// fill paints a smoothly shaded triangle wherever it is the nearest so far.
func (c canvas) fill(p, q, r corner) {
	area := float32((q.x-p.x)*(r.y-p.y)) - float32((q.y-p.y)*(r.x-p.x))
	if area == 0 {
		return
	}
	const seam = -1e-4 // Rounding must not leave holes between triangles.
	left, right := max(0, int(min(p.x, q.x, r.x)+1)), min(c.Width-1, int(max(p.x, q.x, r.x)))
	for y, bottom := max(0, int(min(p.y, q.y, r.y)+1)), min(c.Height-1, int(max(p.y, q.y, r.y))); y <= bottom; y++ {
		for x := left; x <= right; x++ {
			dx, dy := float32(x)-p.x, float32(y)-p.y
			toQ, toR := (float32(dx*(r.y-p.y))-float32(dy*(r.x-p.x)))/area, (float32(dy*(q.x-p.x))-float32(dx*(q.y-p.y)))/area
			if toQ < seam || toR < seam || 1-toQ-toR < seam {
				continue
			}
			if i, near := y*c.Width+x, p.nearness+float32(toQ*(q.nearness-p.nearness))+float32(toR*(r.nearness-p.nearness)); near > c.nearness[i] {
				c.nearness[i], c.Pixels[i] = near, p.shade+float32(toQ*(q.shade-p.shade))+float32(toR*(r.shade-p.shade))
			}
		}
	}
}
