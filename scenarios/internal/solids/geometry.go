package solids

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"
)

// vec is a point of a solid: x to the right, y up, z towards the viewer. Solids fit within about 1 of the origin.
type vec = r3.Vec

func v(x, y, z float64) vec { return vec{X: x, Y: y, Z: z} }

// scale, dot and cross are gonum's, except that they round each product, so that no compiler fuses it with a sum.
func scale(f float64, p vec) vec { return v(float64(f*p.X), float64(f*p.Y), float64(f*p.Z)) }

func dot(p, q vec) float64 { return float64(p.X*q.X) + float64(p.Y*q.Y) + float64(p.Z*q.Z) }

func cross(p, q vec) vec {
	return v(float64(p.Y*q.Z)-float64(p.Z*q.Y), float64(p.Z*q.X)-float64(p.X*q.Z), float64(p.X*q.Y)-float64(p.Y*q.X))
}

// surface is a grid of points with normals, whose neighbours form quadrilaterals.
type surface struct {
	columns         int
	points, normals []vec
	albedo          float64
}

// sample builds a surface from a function on the unit square.
func sample(rows, columns int, albedo float64, at func(s, t float64) vec) surface {
	const h = 1e-3
	out := surface{columns: columns + 1, albedo: albedo}
	for i := range rows + 1 {
		for j := range columns + 1 {
			s, t := float64(i)/float64(rows), float64(j)/float64(columns)
			inner := min(max(s, 3*h), 1-3*h) // A pole has no tangent plane of its own.
			normal := cross(r3.Sub(at(inner+h, t), at(inner-h, t)), r3.Sub(at(inner, t+h), at(inner, t-h)))
			out.points = append(out.points, at(s, t))
			out.normals = append(out.normals, r3.Unit(normal))
		}
	}
	return out
}

// block is a superellipsoid: an ellipsoid for a squareness of 0, and a box as that nears 1.
func block(albedo float64, centre, half vec, squareness float64) []surface {
	bend := func(x float64) float64 { return math.Copysign(math.Pow(math.Abs(x), 1-squareness), x) }
	return []surface{sample(11, 21, albedo, func(s, t float64) vec {
		ring, height := math.Sincos(math.Pi * s)
		z, x := math.Sincos(float64(2*math.Pi*t) + 0.05)
		return r3.Add(centre, v(half.X*bend(ring)*bend(x), half.Y*bend(height), half.Z*bend(ring)*bend(z)))
	})}
}

// limb joins points by round-ended rods whose radius goes from first to last.
func limb(albedo, first, last float64, joints ...vec) []surface {
	var rods []surface
	radius := func(i int) float64 { return first + (last-first)*float64(i)/float64(len(joints)-1) }
	for i := 1; i < len(joints); i++ {
		along := r3.Unit(r3.Sub(joints[i], joints[i-1]))
		across := r3.Unit(cross(along, v(0.3, 0.5, 0.8)))
		rods = append(rods, sample(7, 10, albedo, func(s, t float64) vec {
			end := i - 1 + int(math.Round(s))
			ring, height := math.Sincos(math.Pi * s)
			a, b := math.Sincos(2 * math.Pi * t)
			out := r3.Add(scale(ring*a, across), scale(ring*b, cross(along, across)))
			return r3.Add(joints[end], scale(radius(end), r3.Sub(out, scale(height, along))))
		}))
	}
	return rods
}

// arc is the joints of part of a circle in the plane z = 0, between two angles in degrees.
func arc(x, y, radius, from, to float64) []vec {
	var joints []vec
	steps := math.Ceil(math.Abs(to-from) / 25)
	for i := 0.0; i <= steps; i++ {
		sin, cos := math.Sincos((from + (to-from)*i/steps) * math.Pi / 180)
		joints = append(joints, v(x+float64(radius*cos), y+float64(radius*sin), 0))
	}
	return joints
}

// lathe turns a profile of (radius, height) pairs about the vertical line through x.
func lathe(albedo, x float64, profile ...[2]float64) []surface {
	var bands []surface
	for i := 1; i < len(profile); i++ {
		a, b := profile[i-1], profile[i]
		bands = append(bands, sample(1, 28, albedo, func(s, t float64) vec {
			sin, cos := math.Sincos(2 * math.Pi * t)
			radius := a[0] + float64(s*(b[0]-a[0]))
			return v(x+float64(radius*cos), a[1]+float64(s*(b[1]-a[1])), radius*sin)
		}))
	}
	return bands
}
