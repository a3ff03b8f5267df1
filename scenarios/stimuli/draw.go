package stimuli

import (
	"crypto/sha256"
	"fmt"
	"slices"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/scenarios/internal/solids"
)

// Drawing is a set of generated pictures. They are the same for every seed.
type Drawing struct {
	What  string `key:"what" short:"true" oneof:"objects categories masks bar edge diffuse grating" doc:"objects: five hand poses, a cup and six other shaded things, each turning through 150°. categories: ten of those, labelled hand, vessel or tool, with their own names in the column object. masks: dense random strokes, all labelled mask. The others are white on black, and centred on the pixel (size/2, size/2)."`
	Count int    `key:"count" default:"36" min:"1" max:"10000" doc:"Pictures of each object, or masks."`
	Size  *int   `key:"size" min:"5" max:"1024" doc:"Width and height in pixels: by default 100 for objects, categories and masks, and 16 for the others."`
	Pattern
}

// Check implements param.Checker.
func (d *Drawing) Check() error {
	if len(d.Angles) == 0 {
		return param.Errorf("angles", "there is nothing to draw; list an angle, such as 0deg")
	}
	for i, angle := range d.Angles {
		if slices.Contains(d.Angles[:i], angle) {
			return param.Errorf("angles", "%gdeg is listed twice; use repeats in the phase to show it more often", angle)
		}
	}
	return nil
}

func (d Drawing) isPattern() bool {
	return d.What != "objects" && d.What != "categories" && d.What != "masks"
}

func (d Drawing) side() int {
	switch {
	case d.Size != nil:
		return *d.Size
	case d.isPattern():
		return 16
	}
	return 100
}

// String is equal for drawings that are.
func (d Drawing) String() string { return d.style() + fmt.Sprint(d.Angles) }

// style is all that decides a picture, apart from its name.
func (d Drawing) style() string {
	if d.isPattern() {
		return fmt.Sprint(d.What, " ", d.side(), d.Length, d.widthOr(0), d.Offset, d.Wavelength, d.Smooth)
	}
	return fmt.Sprintf("{%s %d %d}", d.What, d.Count, d.side())
}

func (d Drawing) stimuli() []Stimulus {
	var all []Stimulus
	add := func(label string, count int, draw func(i int) areas.Picture) {
		for i := range count {
			name := fmt.Sprintf("%s/%02d", label, i)
			id := d.style() + name
			all = append(all, Stimulus{Name: name, Label: label, source: &source{id: id, read: func(bool) (areas.ColourPicture, digest, error) {
				return areas.ColourPicture{Grey: draw(i)}, sha256.Sum256([]byte(id)), nil
			}}})
		}
	}
	switch d.What {
	case "objects", "categories":
		for _, solid := range solids.Catalogue() {
			add(solid.Name, d.Count, func(i int) areas.Picture { return solid.Draw(i, d.Count, d.side()) })
		}
	case "masks":
		add("mask", d.Count, func(i int) areas.Picture {
			p := areas.NewPicture(d.side(), d.side())
			scatterStrokes(p, 400, 1, engine.Seed(0).For("mask").Nth(i).Rand())
			return p
		})
	default:
		for _, angle := range d.Angles {
			add(fmt.Sprintf("%s%g", d.What, angle), 1, func(int) areas.Picture { return d.draw(d.What, angle, d.side()) })
		}
	}
	if d.What == "categories" {
		return categorised(all)
	}
	return all
}

// categorised labels objects by their categories, and drops those that have none.
func categorised(objects []Stimulus) (all []Stimulus) {
	columns := []string{"object"}
	for _, s := range objects {
		s.source.columns, s.source.cells = columns, []string{s.Label}
		s.Label = solids.CategoryOf(s.Label)
		if s.Label != "" {
			all = append(all, s)
		}
	}
	return all
}
