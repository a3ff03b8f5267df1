// Package solids draws the shaded objects of `draw: objects`.
package solids

import (
	"math"
	"slices"
	"strings"
)

// Solid is a named object that can be drawn from any side.
type Solid struct {
	Name     string
	surfaces []surface
	// phase keeps the solids from all nodding and leaning alike.
	phase int
}

// Catalogue builds every object, in alphabetical order.
func Catalogue() []Solid {
	const bent, out = false, true
	var all []Solid
	add := func(name string, surfaces []surface) { all = append(all, Solid{name, surfaces, 100 * len(all)}) }
	add("bottle", bottle())
	add("chair", chair())
	add("cup", cup())
	add("duck", duck())
	add("hammer", hammer())
	add("hand-fist", hand(bent, bent, bent, bent, bent))
	add("hand-horns", hand(bent, out, bent, bent, out))
	add("hand-open", hand(out, out, out, out, out))
	add("hand-pointing", hand(out, out, bent, bent, bent))
	add("hand-victory", hand(bent, out, out, bent, bent))
	add("key", key())
	add("teapot", teapot())
	return all
}

// CategoryOf is empty for an object that is the only one of its kind.
func CategoryOf(name string) string {
	if strings.HasPrefix(name, "hand-") {
		return "hand"
	}
	return map[string]string{"bottle": "vessel", "cup": "vessel", "teapot": "vessel", "hammer": "tool", "key": "tool"}[name]
}

// hand faces the viewer, with the thumb and each finger, from the index on, stretched out or bent.
func hand(thumb bool, fingers ...bool) []surface {
	const skin = 0.9
	parts := slices.Concat(
		block(skin, v(0, -0.2, 0), v(0.36, 0.4, 0.13), 0.45),
		block(skin, v(0.02, -0.68, 0), v(0.24, 0.28, 0.14), 0.5),
		block(skin, v(-0.2, -0.35, 0.06), v(0.19, 0.22, 0.14), 0),
	)
	if thumb {
		parts = append(parts, limb(skin, 0.12, 0.075, v(-0.26, -0.4, 0.05), v(-0.53, -0.2, 0.1), v(-0.72, 0, 0.1))...)
	} else {
		parts = append(parts, limb(skin, 0.12, 0.075, v(-0.26, -0.4, 0.08), v(-0.27, -0.2, 0.28), v(0, -0.14, 0.36))...)
	}
	for i, stretched := range fingers {
		x, length := -0.27+float64(0.18*float64(i)), []float64{0.66, 0.73, 0.66, 0.52}[i]
		knuckle := v(x, 0.16-float64(0.15*math.Abs(x)), 0)
		joints := []vec{knuckle, v(x, knuckle.Y+0.12, 0.2), v(x, knuckle.Y-0.06, 0.3), v(x, knuckle.Y-0.22, 0.2)}
		if stretched {
			joints = []vec{knuckle, v(1.4*x, knuckle.Y+float64(0.55*length), 0.02), v(1.7*x, knuckle.Y+length, 0.07)}
		}
		parts = append(parts, limb(skin, 0.092, 0.068, joints...)...)
	}
	return parts
}

type profile = [][2]float64

func cup() []surface {
	return slices.Concat(
		lathe(0.95, -0.12, profile{{0, -0.55}, {0.36, -0.55}, {0.45, -0.4}, {0.52, 0}, {0.55, 0.55}, {0.5, 0.55}}...),
		lathe(0.55, -0.12, profile{{0.5, 0.55}, {0.46, 0}, {0, -0.4}}...),
		limb(0.95, 0.06, 0.06, arc(0.45, 0.05, 0.32, 100, -115)...),
	)
}

func teapot() []surface {
	return slices.Concat(
		block(0.85, v(0, -0.12, 0), v(0.55, 0.45, 0.55), 0.15),
		block(0.6, v(0, 0.32, 0), v(0.3, 0.1, 0.3), 0),
		block(0.95, v(0, 0.48, 0), v(0.08, 0.08, 0.08), 0),
		limb(0.85, 0.13, 0.05, v(-0.48, -0.25, 0), v(-0.7, -0.1, 0), v(-0.78, 0.15, 0), v(-0.9, 0.3, 0)),
		limb(0.85, 0.05, 0.05, arc(0.58, -0.05, 0.28, 125, -120)...),
	)
}

func bottle() []surface {
	return slices.Concat(
		lathe(0.6, 0, profile{{0, -0.9}, {0.29, -0.9}, {0.32, -0.84}, {0.32, -0.6}}...),
		lathe(1, 0, profile{{0.32, -0.6}, {0.32, -0.1}}...),
		lathe(0.6, 0, profile{{0.32, -0.1}, {0.32, 0.12}, {0.27, 0.27}, {0.15, 0.42}, {0.11, 0.55}, {0.1, 0.76}}...),
		block(0.95, v(0, 0.82, 0), v(0.11, 0.09, 0.11), 0.5),
		block(0.35, v(0, -0.35, 0.3), v(0.15, 0.15, 0.05), 0),
	)
}

func chair() []surface {
	const wood = 0.8
	parts := block(0.95, v(0, -0.12, 0), v(0.45, 0.06, 0.43), 0.8)
	for _, x := range []float64{-0.38, 0.38} {
		parts = slices.Concat(parts,
			limb(wood, 0.045, 0.055, v(x, -0.8, 0.36), v(x, -0.15, 0.35)),
			limb(wood, 0.05, 0.05, v(x, -0.8, -0.38), v(x, -0.1, -0.35), v(x, 0.78, -0.45)))
	}
	return slices.Concat(parts,
		block(wood, v(0, 0.66, -0.44), v(0.38, 0.1, 0.03), 0.8), block(wood, v(0, 0.3, -0.4), v(0.38, 0.06, 0.03), 0.8))
}

func duck() []surface {
	return slices.Concat(
		block(0.9, v(0.1, -0.3, 0), v(0.62, 0.38, 0.45), 0.1),
		limb(0.9, 0.24, 0.05, v(0.5, -0.25, 0), v(0.82, 0.1, 0)),
		block(0.9, v(-0.28, 0.32, 0), v(0.31, 0.31, 0.29), 0),
		block(0.6, v(-0.62, 0.24, 0), v(0.22, 0.07, 0.16), 0.2),
		block(0.75, v(0.2, -0.24, 0), v(0.36, 0.2, 0.53), 0),
		limb(0.1, 0.05, 0.05, v(-0.42, 0.42, -0.21), v(-0.42, 0.42, 0.21)),
	)
}

func hammer() []surface {
	return slices.Concat(
		limb(0.7, 0.1, 0.07, v(0, -0.82, 0), v(0, 0.5, 0)),
		block(0.95, v(-0.12, 0.6, 0), v(0.3, 0.13, 0.12), 0.7),
		block(0.95, v(-0.47, 0.6, 0), v(0.1, 0.17, 0.16), 0.6),
		limb(0.95, 0.12, 0.03, v(0.15, 0.61, 0), v(0.4, 0.55, 0), v(0.6, 0.36, 0)),
	)
}

func key() []surface {
	const brass = 0.9
	return slices.Concat(
		limb(brass, 0.08, 0.08, arc(0, 0.52, 0.29, 0, 360)...),
		limb(brass, 0.07, 0.065, v(0, 0.22, 0), v(0, -0.85, 0)),
		block(brass, v(0, 0.08, 0), v(0.13, 0.05, 0.13), 0),
		block(brass, v(0.2, -0.72, 0), v(0.18, 0.06, 0.04), 0.8), block(brass, v(0.17, -0.48, 0), v(0.15, 0.06, 0.04), 0.8),
	)
}
