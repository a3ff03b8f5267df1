package v1

import (
	"math"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/areas/internal/work"
	"github.com/ventral-sim/ventral/areas/routing"
	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/neurons"
)

var _ interface {
	areas.Declarer
	areas.Preparer
} = (*cycles)(nil)

func init() {
	areas.Register[cycles]("v1.cycles", "Gabor cells that give an edge vector at each place. They have fresh noise for each picture, "+
		"and a gain that makes up for low contrast.")
}

const (
	// fullContrast is the r.m.s. length of the vectors above which the gain is 1. A photograph has a little more.
	fullContrast = 0.45
	// noiseMargin is the least threshold, in σ of the noise. Noise alone passes it at one cell in 23.
	noiseMargin = 2.5
	// leastThreshold is for a V1 without noise. It lies above the rounding errors of a uniform picture.
	leastThreshold = 1e-4
)

type cycles struct {
	receptiveField
	Stride int     `key:"stride" default:"2" min:"1" max:"100" binds:"true" doc:"Pixels from one cell to the next."`
	Noise  float64 `key:"noise" default:"0.02" min:"0" max:"100" doc:"σ of the noise on each part of a vector. A photograph's vectors have an r.m.s. length of about 0.5. There is none while learning."`

	Picture engine.In[areas.Picture]  `port:"picture" borrows:"true" doc:"One cycle's picture."`
	Gain    engine.In[areas.Gain]     `port:"gain" borrows:"true" doc:"Spatial and feature gain, which multiplies later responses before the noise is added. Its features are 4 orientations, or the 8 directions of spikes."`
	Edges   engine.Out[routing.Edges] `port:"edges" doc:"A vector at each place that gives the direction and strength of the edge there. They are sent as soon as the picture arrives."`
	Spikes  engine.Out[areas.Spikes]  `port:"spikes" doc:"A spike for each cell that sees an edge, with a map for each of eight directions."`

	Opponents engine.In[areas.ColourPicture] `port:"opponents" borrows:"true" doc:"The same picture in colour."`
	Blobs     engine.Out[routing.Blobs]      `port:"blobs" doc:"Its colour over squares of 4×4 pixels, with fresh noise, at once."`

	work.Counter

	bank   *neurons.EdgeBank    `state:"derived"`
	reader neurons.WindowReader `state:"derived"`

	values areas.Scratch[float32] `state:"trial"`
	lit    areas.Scratch[bool]    `state:"trial"`
	gain   areas.Gain             `state:"trial"`
}

func (c *cycles) Declare(d *areas.Declaration) error {
	d.Fits["gain"] = func(s areas.Shape, _ areas.Surroundings) string { return gainFits(s.Maps, true) }
	d.Shapes = func(around areas.Surroundings) (map[string]areas.Shape, error) {
		picture := around.Input("picture")
		if err := c.Prepare(); err != nil || picture.Size() == 0 {
			return nil, err
		}
		rows, columns := c.bank.Cells(picture.Rows), c.bank.Cells(picture.Columns)
		return map[string]areas.Shape{"edges": {Maps: 2, Rows: rows, Columns: columns}, "spikes": {Maps: neurons.Codes - 1, Rows: rows, Columns: columns}}, nil
	}
	d.Sensitivity = areas.Sensitivity{} // The retina has done the timing.
	return nil
}

func (c *cycles) Prepare() error {
	if c.bank != nil {
		return nil
	}
	field, err := c.gabor()
	if err != nil {
		return err
	}
	c.bank = neurons.NewEdgeBank(field, c.Stride)
	if c.bank == nil {
		return flatField()
	}
	return nil
}

func (c *cycles) Start(*areas.Trial) error {
	c.gain = areas.Gain{Peak: 1}
	c.Work.Set(0)
	return nil
}

func (c *cycles) Act(t *areas.Trial) error {
	if err := takeGains(&c.gain, c.Gain.Arrived(), true); err != nil {
		return err
	}
	for _, p := range c.Picture.Arrived() {
		field := neurons.NewEdgeField(c.bank.Cells(p.Height), c.bank.Cells(p.Width), c.values.Take)
		c.bank.Respond(field, p.Pixels, p.Width)
		c.Count(2 * c.Size * c.Size * field.Rows * field.Columns)
		if !t.Learning {
			c.attend(field)
			field.AddNoise(float32(c.Noise), t.Rand())
		}
		field.Scale(float32(neurons.EdgeThreshold / c.threshold(field)))
		c.Edges.Send(routing.Edges{EdgeField: field})
		if c.Spikes.Heard() {
			c.fire(field)
		}
	}
	for _, p := range c.Opponents.Arrived() {
		c.Blobs.Send(c.blobs(t, p))
	}
	return nil
}

// threshold falls with the contrast, until the noise stops it. So noise limits faint pictures, and no fixed threshold.
func (c *cycles) threshold(field neurons.EdgeField) float64 {
	contrast := min(1, math.Sqrt(field.MeanDot(field))/fullContrast)
	return max(neurons.EdgeThreshold*contrast, noiseMargin*c.Noise, leastThreshold)
}

func (c *cycles) attend(field neurons.EdgeField) {
	if c.gain.Neutral() {
		return
	}
	for cell := range field.Rows * field.Columns {
		x, y := field.At(cell)
		orientation := engine.Angle(math.Atan2(float64(y), float64(x)) * 180 / math.Pi)
		field.Multiply(cell, float32(c.gain.OfFeature(field.Direction(cell), cell, field.Columns, field.Rows)*c.gain.ForEdge(orientation)))
	}
}

func (c *cycles) fire(field neurons.EdgeField) {
	codes := make([]uint8, field.Rows*field.Columns)
	c.reader.Read(codes, field, neurons.HomeWindow())
	volley := areas.Spikes{Shape: areas.Shape{Maps: neurons.Codes - 1, Rows: field.Rows, Columns: field.Columns}, Last: true}
	for cell, code := range codes {
		if code != 0 {
			volley.Neurons = append(volley.Neurons, int32(int(code-1)*len(codes)+cell))
		}
	}
	c.Spikes.Send(volley)
}
