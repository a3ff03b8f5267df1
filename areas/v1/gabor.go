// Package v1 registers the kinds of primary visual cortex.
package v1

import (
	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/neurons"
)

var _ interface {
	areas.Declarer
	areas.Preparer
	areas.Waker
} = (*gabor)(nil)

func init() {
	areas.Register[gabor]("v1.gabor", "Gabor cells of four orientations over a picture. Lateral inhibition leaves the strongest.")
}

// receptiveField is the parameters of a Gabor cell.
type receptiveField struct {
	Size       int          `key:"size" default:"7" min:"3" max:"25" binds:"true" doc:"Width of a receptive field in pixels; odd."`
	Sigma      float64      `key:"sigma" default:"2.8" min:"0.1" max:"100" binds:"true" doc:"σ of its envelope, in pixels."`
	Aspect     float64      `key:"aspect" default:"0.3" min:"0" max:"10" binds:"true" doc:"γ: the envelope is 1/γ times longer along the edge."`
	Wavelength float64      `key:"wavelength" default:"8" min:"2" max:"1000" binds:"true" doc:"λ, in pixels."`
	Phase      engine.Angle `key:"phase" default:"90deg" min:"-360deg" max:"360deg" binds:"true" doc:"φ: 0deg prefers bars, 90deg edges."`
}

func (r *receptiveField) gabor() (neurons.Gabor, error) {
	if r.Size%2 == 0 {
		return neurons.Gabor{}, param.Errorf("size", "a field needs a centre; write %d or %d", r.Size-1, r.Size+1)
	}
	return neurons.Gabor{Size: r.Size, Sigma: r.Sigma, Aspect: r.Aspect, Wavelength: r.Wavelength, Phase: r.Phase}, nil
}

func flatField() error {
	return param.Errorf("wavelength", "with this sigma and phase the field is flat; raise sigma or wavelength")
}

type gabor struct {
	receptiveField
	Blank    float64     `key:"blank" default:"0.15" min:"0" max:"12" doc:"The response that the strongest orientation must exceed."`
	Polarity bool        `key:"polarity" default:"true" binds:"true" doc:"Tell dark-to-light from light-to-dark, which gives eight codes in place of four."`
	Stride   int         `key:"stride" default:"2" min:"1" max:"100" binds:"true" doc:"Pixels from one cell to the next."`
	Pad      int         `key:"pad" default:"3" min:"0" max:"100" binds:"true" doc:"Pixels added on each side by repeating the edge."`
	Latency  engine.Time `key:"latency" default:"0ms" min:"0ms" max:"10s" doc:"Time from a picture to a cell's spike. A gain divides it."`

	Picture      engine.In[areas.Picture]       `port:"picture" borrows:"true" doc:"A picture."`
	Gain         engine.In[areas.Gain]          `port:"gain" borrows:"true" doc:"Spatial and feature gain, which divides the latency of later pictures. Its features are 4 orientations, or the codes of spikes."`
	Orientations engine.Out[areas.Orientations] `port:"orientations" doc:"The integrated orientation map, when its first cell fires."`
	Spikes       engine.Out[areas.Spikes]       `port:"spikes" doc:"A spike for each cell that sees an edge, with a map for each code."`

	bank    *neurons.GaborBank         `state:"derived"`
	codes   areas.Scratch[uint8]       `state:"trial"`
	times   areas.Scratch[engine.Time] `state:"trial"`
	gain    areas.Gain                 `state:"trial"`
	delayed areas.Buffer[delayed]      `state:"trial"`
}

func (g *gabor) Declare(d *areas.Declaration) error {
	d.Fits["gain"] = func(s areas.Shape, _ areas.Surroundings) string { return gainFits(s.Maps, g.Polarity) }
	d.Shapes = func(around areas.Surroundings) (map[string]areas.Shape, error) {
		picture := around.Input("picture")
		if err := g.Prepare(); err != nil || picture.Size() == 0 {
			return nil, err
		}
		codes := areas.Shape{Maps: areas.Orientations{Polar: g.Polarity}.Kinds(), Rows: max(0, g.bank.Cells(picture.Rows)), Columns: max(0, g.bank.Cells(picture.Columns))}
		return map[string]areas.Shape{"orientations": codes, "spikes": codes}, nil
	}
	d.Sensitivity = areas.Sensitivity{} // It codes each picture whole, as it arrives.
	return nil
}

func (g *gabor) Prepare() error {
	if g.bank != nil {
		return nil
	}
	field, err := g.gabor()
	if err != nil {
		return err
	}
	g.bank = neurons.NewGaborBank(field, neurons.Mosaic{Stride: g.Stride, Pad: g.Pad, Blank: g.Blank, Polar: g.Polarity})
	if g.bank == nil {
		return flatField()
	}
	return nil
}

func (g *gabor) Start(*areas.Trial) error {
	g.gain = areas.Gain{Peak: 1}
	return nil
}

func (g *gabor) Act(t *areas.Trial) error {
	if err := g.attend(); err != nil {
		return err
	}
	for _, p := range g.Picture.Arrived() {
		out := areas.Orientations{Width: g.bank.Cells(p.Width), Height: g.bank.Cells(p.Height), Polar: g.Polarity}
		if out.Width < 1 || out.Height < 1 {
			return param.Errorf("size", "a field of %d does not fit a picture of %d×%d; enlarge the retina, or raise pad", g.Size, p.Width, p.Height)
		}
		out.Codes = g.codes.Take(out.Width * out.Height)
		g.bank.Strongest(out.Codes, p.Pixels, p.Width)
		g.respond(t, out)
	}
	return nil
}
