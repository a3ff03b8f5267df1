package stimuli

import (
	"crypto/sha256"
	"image"
	"slices"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/engine"
)

// placeSide is the width and height of a scene's places, and of a cue, for a viewer that asks for no size.
const placeSide = 100

// Scene puts each picture of a set in one place of a black grid, and others around it.
type Scene struct {
	Columns     int     `key:"columns" default:"3" min:"1" max:"20" doc:"Places across."`
	Rows        int     `key:"rows" default:"3" min:"1" max:"20" doc:"Places down."`
	Fill        float64 `key:"fill" default:"1" min:"0.01" max:"1" doc:"A picture is a square of this share of its place's shorter side."`
	At          []int   `key:"at" min:"0" doc:"The places that the set's own picture may take, counted in rows from 0. By default, any. Each trial draws one."`
	Among       *string `key:"among" doc:"The set that distractors are drawn from. None has the label of the scene."`
	Distractors int     `key:"distractors" default:"0" min:"0" doc:"How many other places hold one."`
}

// Check implements param.Checker.
func (s *Scene) Check() error {
	switch places := s.Columns * s.Rows; {
	case s.At != nil && (len(s.At) == 0 || slices.Max(s.At) >= places):
		return param.Errorf("at", "the scene has %d places; list some from 0 to %d", places, places-1)
	case s.Distractors >= places:
		return param.Errorf("distractors", "there is room for %d; lower this, or add columns or rows", places-1)
	case s.Distractors > 0 && s.Among == nil:
		return param.Errorf("distractors", "they need a set to be drawn from; add among: SET")
	}
	return nil
}

// Cue is a white frame around a place of the scene that the trial scores.
type Cue struct {
	Validity float64 `key:"validity" default:"1" min:"0" max:"1" doc:"The probability that it frames the scored picture's place, and not another."`
}

// composition is a scene with its distractors. All the stimuli of a set share one.
type composition struct {
	Scene
	others []Stimulus
}

// compose makes a scene of each stimulus.
func (s *Scene) compose(targets, others []Stimulus) ([]Stimulus, error) {
	if slices.ContainsFunc(slices.Concat(targets, others), func(s Stimulus) bool { return s.Bits() != nil || s.cue != nil || s.source.movie != nil }) {
		return nil, param.Errorf("scene", "a scene is made of pictures, not of bits, cues or movies; take them from another set")
	}
	scenes, shared := make([]Stimulus, len(targets)), &composition{*s, others}
	for i, target := range targets {
		if s.Distractors > 0 && !slices.ContainsFunc(others, func(other Stimulus) bool { return other.Label != target.Label }) {
			return nil, param.Errorf("scene.among", "that set has no label but %q; distractors need another", target.Label)
		}
		scenes[i] = Stimulus{Name: target.Name, Label: target.Label, source: target.source, scene: shared, target: &targets[i]}
	}
	return scenes, nil
}

// places draws the order in which places are filled. The first is the target's.
func (s *Scene) places(seed engine.Seed) []int {
	random := seed.For("places").Rand()
	places := random.Perm(s.Columns * s.Rows)
	if s.At != nil {
		chosen := slices.Index(places, s.At[random.IntN(len(s.At))])
		places[0], places[chosen] = places[chosen], places[0]
	}
	return places
}

func (s *Scene) sized(size Size) Size {
	if size == (Size{}) {
		return Size{placeSide * s.Columns, placeSide * s.Rows}
	}
	return size
}

// tile is the size of each picture in a scene of a size.
func (s *Scene) tile(size Size) Size {
	size = s.sized(size)
	side := max(1, int(float64(s.Fill*float64(min(size.Width/s.Columns, size.Height/s.Rows)))+0.5))
	return Size{side, side}
}

// frame is the pixels that a picture covers in a place.
func (s *Scene) frame(place int, size Size) image.Rectangle {
	side := s.tile(size).Width
	left := max(0, ((2*(place%s.Columns)+1)*size.Width/s.Columns-side)/2)
	top := max(0, ((2*(place/s.Columns)+1)*size.Height/s.Rows-side)/2)
	return image.Rect(left, top, left+side, top+side)
}

// tile is one picture of a scene in one trial.
type tile struct {
	Stimulus
	place int
	seed  engine.Seed
}

// tiles draws a scene's pictures. The first is its target.
func (s Stimulus) tiles(seed engine.Seed) []tile {
	c, random := s.scene, seed.For("distractors").Rand()
	tiles := make([]tile, 1+c.Distractors)
	for i, place := range c.places(seed)[:len(tiles)] {
		shown := *s.target
		for i > 0 && shown.Label == s.Label {
			shown = c.others[random.IntN(len(c.others))]
		}
		tiles[i] = tile{shown.Varying(s.varied), place, seed.For("tile").Nth(i)}
	}
	return tiles
}

func (s Stimulus) renderScene(f form, seed engine.Seed, scratch *areas.Scratch[float32]) (areas.ColourPicture, error) {
	f.Size = s.scene.sized(f.Size)
	scene := black(f, scratch)
	for _, t := range s.tiles(seed) {
		p, err := t.render(form{s.scene.tile(f.Size), f.colour}, t.seed, scratch)
		if err != nil {
			return scene, err
		}
		corner := s.scene.frame(t.place, f.Size).Min
		for i, plane := range p.Planes() {
			for y := 0; y < plane.Height && plane.Pixels != nil; y++ {
				copy(scene.Planes()[i].Pixels[(corner.Y+y)*f.Width+corner.X:], plane.Pixels[y*plane.Width:][:plane.Width])
			}
		}
	}
	return scene, nil
}

// loadScenes loads the pictures that one set's scenes are made of, at the sizes that they have there.
func (l *Library) loadScenes(scenes []Stimulus, forms []form, workers int) error {
	shared, targets, tiles := scenes[0].scene, make([]Stimulus, len(scenes)), make([]form, len(forms))
	for i, scene := range scenes {
		targets[i] = *scene.target
	}
	for i, f := range forms {
		tiles[i] = form{shared.tile(f.Size), f.colour}
	}
	if err := l.loadForms(targets, tiles, workers); err != nil {
		return err
	}
	return l.loadForms(shared.others, tiles, workers)
}

// pointer is a cue, aimed at the scene of one trial.
type pointer struct {
	Cue
	scene Scene
	// seed is the scored stimulus's.
	seed engine.Seed
}

func (c *Cue) stimuli() []Stimulus {
	const name = "cue"
	whole := &pointer{Cue: *c, scene: Scene{Columns: 1, Rows: 1, Fill: 1}}
	return []Stimulus{{Name: name, Label: name, source: &source{id: name, digest: sha256.Sum256([]byte(name))}, cue: whole}}
}

// Accompanying is the stimulus as it is shown with a scored one, which is rendered from a seed. Only a cue differs.
func (s Stimulus) Accompanying(scored Stimulus, seed engine.Seed) Stimulus {
	if s.cue != nil && scored.scene != nil {
		s.cue = &pointer{s.cue.Cue, scored.scene.Scene, seed}
	}
	return s
}

// place draws the place that is framed.
func (p *pointer) place() int {
	places, random := p.scene.places(p.seed), p.seed.For("validity").Rand()
	if len(places) > 1 && random.Float64() >= p.Validity {
		return places[1+random.IntN(len(places)-1)]
	}
	return places[0]
}

func (p *pointer) render(f form, scratch *areas.Scratch[float32]) areas.ColourPicture {
	f.Size = p.scene.sized(f.Size)
	cue, outer := black(f, scratch), p.scene.frame(p.place(), f.Size)
	inner := outer.Inset(max(1, outer.Dx()/20))
	for i := range cue.Grey.Pixels {
		if at := image.Pt(i%f.Width, i/f.Width); at.In(outer) && !at.In(inner) {
			cue.Grey.Pixels[i] = 1
		}
	}
	return cue
}
