// Package retina registers the kinds of retina.
package retina

import (
	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/neurons"
)

var _ interface {
	areas.Declarer
	areas.Preparer
} = (*retina)(nil)

func init() {
	areas.Register[retina]("retina", "Takes in one still picture. It stretches it to a square, and rounds its greys to a few levels.")
}

type retina struct {
	areas.Base
	Size   int `key:"size" default:"100" min:"1" max:"2187" binds:"true" doc:"Width and height in pixels. Stimuli are degraded at this size."`
	Levels int `key:"levels" default:"11" min:"0" max:"10001" doc:"Evenly spaced greys from black to white; 0 leaves greys as they are."`

	Light   engine.In[areas.Picture]  `port:"light" doc:"A picture of any size."`
	Picture engine.Out[areas.Picture] `port:"picture" level:"true" doc:"The picture as seen, at once."`

	Fixation engine.In[areas.Fixation] `port:"fixation" doc:"Where to look, and at which level of the 3ⁿ pyramid."`
	Fovea    engine.Out[areas.Picture] `port:"fovea" level:"true" doc:"The window at the fixation, whenever that or the light changes."`

	pixels   areas.Scratch[float32]      `state:"trial"`
	pyramid  areas.Buffer[areas.Picture] `state:"trial"` // The finest level first.
	standing *areas.Fixation             `state:"trial"` // The latest, if any.
}

func (r *retina) Declare(d *areas.Declaration) error {
	d.ViewWidth, d.ViewHeight = r.Size, r.Size
	d.Shapes = func(areas.Surroundings) (map[string]areas.Shape, error) {
		return map[string]areas.Shape{"picture": {Maps: 1, Rows: r.Size, Columns: r.Size}}, nil
	}
	d.Sensitivity = areas.Sensitivity{} // It only passes pictures on.
	return nil
}

func (r *retina) Prepare() error {
	if r.Levels == 1 {
		return param.Errorf("levels", "one grey shows nothing; write 2 or more, or 0 to leave greys as they are")
	}
	return nil
}

func (r *retina) Act(*areas.Trial) error {
	for _, light := range r.Light.Arrived() {
		seen := light.Resize(r.Size, r.Size)
		greys := seen.Pixels
		if r.Levels > 0 {
			seen.Pixels = r.pixels.Take(len(greys))
			neurons.Quantise(seen.Pixels, greys, r.Levels)
		}
		r.Picture.Send(seen)
		r.pyramid = append(r.pyramid[:0], seen)
	}
	return r.look()
}
