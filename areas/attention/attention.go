// Package attention registers the kinds of prefrontal and parietal cortex, which steer the other areas.
package attention

import (
	"cmp"
	"fmt"
	"math"

	"github.com/ventral-sim/ventral/areas/ctor"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/areas/internal/coding"
	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/neurons/trellis"
)

var _ interface {
	areas.Declarer
	areas.Preparer
} = (*attention)(nil)

func init() {
	areas.Register[attention]("attention", "Sets the gains and settings of other areas. It sends each setting that is given as a trial begins, and again when a declared category changes them. "+
		"The letters are those of Sorooshyari et al.'s Fig. 1.")
}

type attention struct {
	settings
	Table [][]float64 `key:"channel" min:"0" max:"1" doc:"The unattended channel's table, from which it works out the decoder's."`
	Noise *float64    `key:"noise" min:"0.000001" max:"1000000" doc:"In place of channel: the unattended standard deviation."`
	When  []response  `key:"when" doc:"Settings that depend on the decoder's category: each entry has a category, and any of the keys from gain to retain. They hold from when that category is declared until another is, across trials."`
	Cued  float64     `key:"cued" default:"2" min:"0" max:"1000" doc:"The peak of the gain that a cue draws to itself."`

	Cue      engine.In[areas.Picture] `port:"cue" borrows:"true" doc:"A picture whose light draws the gain: to its centroid, and as wide as its spread unless width is given."`
	Category engine.In[ctor.Category] `port:"category" doc:"The declared category."`
	Learned  engine.In[ctor.Channel]  `port:"learned" doc:"The unattended channel as memory has it, in place of channel."`

	GainOut        engine.Out[areas.Gain]       `port:"gain" level:"true" doc:"(a) The gain, for the encoder, v1.gabor or v4.features."`
	CountingOut    engine.Out[ctor.Counting]    `port:"counting" level:"true" doc:"(a) The encoder's window and thresholds."`
	QualityOut     engine.Out[ctor.Quality]     `port:"quality" level:"true" doc:"(b) The channel's quality."`
	ChannelOut     engine.Out[ctor.Channel]     `port:"channel" level:"true" doc:"(c) The channel at that quality, for the decoder."`
	RankingOut     engine.Out[ctor.Ranking]     `port:"ranking" level:"true" doc:"(d) The interleaver's features."`
	CompressionOut engine.Out[ctor.Compression] `port:"compression" level:"true" doc:"(e) Memory's degree of compression."`
	GateOut        engine.Out[ctor.Retention]   `port:"gate" level:"true" doc:"(f) What memory keeps."`

	Declared areas.Carried[declared] `state:"category"`

	given     *trellis.Channel `state:"derived"`
	responses []settings       `state:"derived"` // Those of When, with the rest filled in.
	channel   *trellis.Channel `state:"trial"`
}

// settings are a state of attention. What is nil is not sent.
type settings struct {
	Gain        *float64      `key:"gain" min:"0" max:"1000" doc:"The factor by which attention multiplies responses at the attended place (the peak of G in eq. 1)."`
	Locus       *float64      `key:"locus" min:"0" max:"1" doc:"Where the peak lies among the neurons, from 0 to 1. By default, in the middle."`
	Elevation   *float64      `key:"elevation" min:"0" max:"1" doc:"Where it lies on a sheet, from 0 at the top to 1. By default, in the middle."`
	Width       *float64      `key:"width" min:"0" doc:"The standard deviation of the gain's Gaussian. By default, the peak holds everywhere."`
	FeatureGain *float64      `key:"feature_gain" min:"0.01" max:"1000" doc:"The gain of edges of the attended orientation, anywhere. It falls to 1 at right angles."`
	Orientation *engine.Angle `key:"orientation" min:"-360deg" max:"360deg" doc:"The attended orientation, clockwise from vertical. By default, vertical."`
	Window      *engine.Time  `key:"window" min:"1ps" max:"10s" doc:"The time over which the encoder counts each neuron's spikes (T in eq. 2)."`
	Thresholds  []float64     `key:"thresholds" min:"0" doc:"The spike count that a neuron of the encoder must exceed to send a 1 (α in eq. 2). Give one for all neurons, or one for each."`
	Quality     *float64      `key:"quality" min:"0.01" max:"100" doc:"A power g to which the channel's probabilities are raised, and then renormalised. Above 1 it makes the channel less noisy."`
	coding.Features
	Distinct *int `key:"distinct" min:"1" doc:"How many top features keep objects apart in memory."`
	Retain   *int `key:"retain" min:"0" doc:"How many top features memory keeps."`

	ranking ctor.Ranking `state:"derived"`
}

type response struct {
	Category float64 `key:"category" doc:"The category, as the decoder declares it, that brings these settings into force."`
	settings
}

type declared struct {
	Category *float64 `json:"category"`
}

func (*attention) Declare(d *areas.Declaration) error {
	d.ViewWidth, d.ViewHeight = cueSize, cueSize
	d.Sensitivity = areas.Sensitivity{} // A gain holds until the next.
	return nil
}

func (a *attention) Prepare() (err error) {
	a.given, err = coding.Channel("channel", a.Table, a.Noise)
	if err != nil {
		return err
	}
	a.ranking, err = a.Ranking()
	if err != nil {
		return err
	}
	for i, r := range a.When {
		at := fmt.Sprint("when.", i)
		if a.responseTo(r.Category) < i {
			return param.Errorf(at, "the category %v is listed twice; keep one", r.Category)
		}
		r.ranking, err = r.Ranking()
		if err != nil {
			return param.Errorf(at, "%v", err)
		}
		a.responses = append(a.responses, r.over(a.settings))
	}
	return nil
}

// over fills in what s leaves out.
func (s settings) over(usual settings) settings {
	s.Gain = cmp.Or(s.Gain, usual.Gain)
	s.Locus = cmp.Or(s.Locus, usual.Locus)
	s.Width = cmp.Or(s.Width, usual.Width)
	s.Elevation = cmp.Or(s.Elevation, usual.Elevation)
	s.FeatureGain = cmp.Or(s.FeatureGain, usual.FeatureGain)
	s.Orientation = cmp.Or(s.Orientation, usual.Orientation)
	s.Window = cmp.Or(s.Window, usual.Window)
	s.Quality = cmp.Or(s.Quality, usual.Quality)
	s.Distinct = cmp.Or(s.Distinct, usual.Distinct)
	s.Retain = cmp.Or(s.Retain, usual.Retain)
	if s.Thresholds == nil {
		s.Thresholds = usual.Thresholds
	}
	if s.ranking == nil {
		s.ranking = usual.ranking
	}
	return s
}

// responseTo is the number of the entry of When for a category, or −1.
func (a *attention) responseTo(category float64) int {
	for i, r := range a.When {
		if math.Abs(r.Category-category) < 1e-9 {
			return i
		}
	}
	return -1
}

func (a *attention) current() *settings {
	if category := a.Declared.Get().Category; category != nil {
		if i := a.responseTo(*category); i >= 0 {
			return &a.responses[i]
		}
	}
	return &a.settings
}

func (a *attention) Start(*areas.Trial) error {
	a.channel = a.given
	a.project(a.current(), &settings{})
	return nil
}

func (a *attention) Act(*areas.Trial) error {
	before, learned := a.current(), a.Learned.Arrived()
	for _, category := range a.Category.Arrived() {
		a.Declared.Get().Category = new(float64(category))
	}
	if len(learned) > 0 {
		a.channel = new(learned[len(learned)-1].Channel)
	}
	if now := a.current(); now != before {
		a.project(now, before)
	} else if len(learned) > 0 {
		a.sendChannel(now)
	}
	for _, cue := range a.Cue.Arrived() {
		a.capture(cue)
	}
	return nil
}

func or[T any](given *T, otherwise T) T {
	if given == nil {
		return otherwise
	}
	return *given
}

// project sends the settings. A gain or a quality that only the settings before had goes back to 1.
func (a *attention) project(s, before *settings) {
	if cmp.Or(s.Gain, s.FeatureGain, before.Gain, before.FeatureGain) != nil {
		a.GainOut.Send(s.gain())
	}
	if s.Window != nil || s.Thresholds != nil {
		a.CountingOut.Send(ctor.Counting{Window: or(s.Window, 0), Thresholds: s.Thresholds})
	}
	if s.Quality != nil || before.Quality != nil {
		a.QualityOut.Send(ctor.Quality(or(s.Quality, 1)))
	}
	a.sendChannel(s)
	if s.ranking != nil {
		a.RankingOut.Send(s.ranking)
	}
	if s.Distinct != nil {
		a.CompressionOut.Send(ctor.Compression(*s.Distinct))
	}
	if s.Retain != nil {
		a.GateOut.Send(ctor.Retention(*s.Retain))
	}
}

func (a *attention) sendChannel(s *settings) {
	if a.channel != nil {
		a.ChannelOut.Send(ctor.Channel{Channel: a.channel.Sharpen(or(s.Quality, 1))})
	}
}
