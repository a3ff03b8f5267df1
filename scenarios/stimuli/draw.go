package stimuli

import (
	"crypto/sha256"
	"fmt"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/scenarios/internal/solids"
)

// Drawing is a set of generated pictures. They are the same for every seed.
type Drawing struct {
	What  string `key:"what" short:"true" oneof:"objects masks" doc:"objects: five hand poses, a cup and six other shaded things, each turning through 150°. masks: dense random strokes, all labelled mask."`
	Count int    `key:"count" default:"36" min:"1" max:"10000" doc:"Pictures of each label."`
	Size  int    `key:"size" default:"100" min:"8" max:"1024" doc:"Width and height in pixels."`
}

func (d Drawing) stimuli() []Stimulus {
	var all []Stimulus
	add := func(label string, draw func(i int) areas.Picture) {
		for i := range d.Count {
			name := fmt.Sprintf("%s/%02d", label, i)
			id := fmt.Sprint(d, name)
			all = append(all, Stimulus{Name: name, Label: label, source: &source{id: id, read: func() (areas.Picture, digest, error) {
				return draw(i), sha256.Sum256([]byte(id)), nil
			}}})
		}
	}
	switch d.What {
	case "objects":
		for _, solid := range solids.Catalogue() {
			add(solid.Name, func(i int) areas.Picture { return solid.Draw(i, d.Count, d.Size) })
		}
	case "masks":
		add("mask", func(i int) areas.Picture {
			p := areas.NewPicture(d.Size, d.Size)
			scatterStrokes(p, 400, engine.Seed(0).For("mask").Nth(i).Rand())
			return p
		})
	}
	return all
}
