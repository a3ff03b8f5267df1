package v1

import (
	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/areas/contour"
	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/neurons"
)

var _ interface {
	areas.Declarer
	areas.Preparer
	areas.Waker
} = (*sns)(nil)

func init() {
	areas.Register[sns]("v1.sns", "Rybak's detectors of contrast and orientation. Six screen-type neuron-like structures, tuned to 0°, 30°, … 150°, lie on each 5×5 fragment of a picture. "+
		"They signal contrast at once, and orientation later.")
}

// mostFragments bounds the memory that one picture takes.
const mostFragments = 1 << 21

type sns struct {
	areas.Base
	Inhibition float64     `key:"inhibition" default:"1.5" min:"0" max:"1000" doc:"bI: the weight of each inhibitory connection."`
	Threshold  float64     `key:"threshold" default:"0.05" min:"0" max:"1" doc:"h: the contrast that a cell must exceed."`
	Cells      string      `key:"cells" default:"on" oneof:"on on-off" binds:"true" doc:"With on, cells respond to pixels brighter than their surround. on-off adds the responses of a second set of cells, which see the picture's negative."`
	Tau        engine.Time `key:"tau" default:"4ms" min:"1ps" max:"10s" doc:"τ: the time constant of inhibition."`
	Span       float64     `key:"span" default:"5" min:"0.01" max:"1000" doc:"The time from a picture's arrival (t0) to the reading of its orientations (t1), in multiples of tau. A picture that comes sooner replaces the one before."`
	Steps      int         `key:"steps" default:"50" min:"1" max:"10000" doc:"Runge–Kutta steps from t0 to t1. They lengthen as the response settles."`
	Stride     int         `key:"stride" default:"2" min:"1" max:"100" binds:"true" doc:"Pixels from one fragment to the next."`
	Pad        int         `key:"pad" default:"2" min:"0" max:"100" binds:"true" doc:"Pixels added on each side by repeating the edge."`
	Blank      float64     `key:"blank" default:"0.005" min:"0" doc:"The length that a fragment's population vector must exceed to have a code in orientations."`

	Picture      engine.In[areas.Picture]       `port:"picture" doc:"A picture."`
	Initial      engine.Out[contour.Contrast]   `port:"initial" doc:"At t0: each fragment's output, summed over its central 3×3. It is the same in all six structures."`
	Later        engine.Out[contour.Contours]   `port:"later" doc:"At t1, once inhibition has acted: each fragment's output for each of the six orientations, summed over its central 3×3 cells."`
	Orientations engine.Out[areas.Orientations] `port:"orientations" doc:"At t1: the orientation map."`
	Outputs      engine.Out[areas.Values]       `port:"outputs" doc:"At t0 and t1, for recording: every cell of the middle fragment, a map for each structure."`

	Responding areas.Measure `measure:"responding" doc:"How many fragments responded to contrast as their picture arrived. Pictures that were replaced before t1 do not count."`
	Oriented   areas.Measure `measure:"oriented" doc:"How many fragments responded more to one orientation than to any other at t1."`
	Middle     areas.Measure `measure:"middle_deg" doc:"The orientation that led in the middle fragment, if one did and only one picture reached t1."`

	bank     *neurons.SNSBank `state:"derived"`
	angles   []engine.Angle   `state:"derived"`
	settling `state:"trial"`
}

// settling is the response to the latest picture, between its initial and its later phase.
type settling struct {
	readout readout
	shape   areas.Shape // Of the fragments.
	// excited has the initial potentials of the cells that need solving, and places has the fragment of each.
	excited    areas.Buffer[neurons.Fragment]
	places     areas.Buffer[int]
	responding int
	values     areas.Scratch[float64]
	codes      areas.Scratch[uint8]
}

func (s *sns) Declare(d *areas.Declaration) error {
	d.Sensitivity = areas.Sensitivity{Exposure: s.laterAfter(), Interval: s.laterAfter()}
	if s.Inhibition <= 1 {
		d.Warn("inhibition is not above 1 (Rybak's eq. 12), so other orientations may not be silenced")
	}
	return nil
}

func (s *sns) Prepare() error {
	s.bank = neurons.NewSNSBank(s.Inhibition, s.Span, s.Steps)
	s.angles = neurons.SNSAngles()
	return nil
}

func (s *sns) Act(t *areas.Trial) error {
	for _, p := range s.Picture.Arrived() {
		s.shape = areas.Shape{Maps: 1, Rows: s.fragmentsAlong(p.Height), Columns: s.fragmentsAlong(p.Width)}
		if s.shape.Size() == 0 {
			return param.Errorf("pad", "a 5×5 fragment does not fit a picture of %d×%d; enlarge the picture, or raise this", p.Width, p.Height)
		}
		if s.shape.Size() > mostFragments {
			return param.Errorf("stride", "a picture of %d×%d has over %d fragments; raise this, or pass it through a retina", p.Width, p.Height, mostFragments)
		}
		s.begin(p)
		s.readout.restart(t, s.laterAfter())
	}
	return nil
}

func (s *sns) fragmentsAlong(pixels int) int {
	return max(0, (pixels+2*s.Pad-neurons.FragmentSide+s.Stride)/s.Stride)
}

func (s *sns) middle() int { return s.shape.Rows/2*s.shape.Columns + s.shape.Columns/2 }

// shown reports whether every cell of a fragment is wanted, for Outputs.
func (s *sns) shown(place int) bool { return place == s.middle() && s.Outputs.Heard() }

// begin sets the initial potentials of Rybak's eq. 15, and sends the initial phase.
func (s *sns) begin(p areas.Picture) {
	signs := []float32{1, -1} // The contrast of 1 − S is minus that of S.
	if s.Cells == "on" {
		signs = signs[:1]
	}
	s.excited = s.excited[:0]
	s.places = s.places[:0]
	s.responding = 0
	initial, outputs := s.zeros(s.shape), s.newOutputs()
	for place := range initial.Values {
		contrast := s.contrastAt(p, place)
		for _, sign := range signs {
			var u neurons.Fragment
			for cell, xs := range contrast {
				u[cell] = float32(sign*xs) - float32(s.Threshold)
			}
			central := u.Central()
			initial.Values[place] += central
			if central > 0 || s.shown(place) {
				s.excited = append(s.excited, u)
				s.places = append(s.places, place)
			}
			for m := 0; m < len(s.angles) && s.shown(place); m++ {
				addOutputs(outputs, m, &u)
			}
		}
		if initial.Values[place] > 0 {
			s.responding++
		}
	}
	s.Initial.Send(contour.Contrast(initial))
	s.Outputs.Send(outputs)
}

func (s *sns) contrastAt(p areas.Picture, place int) (contrast neurons.Fragment) {
	var pixels neurons.Fragment
	left, top := place%s.shape.Columns*s.Stride-s.Pad, place/s.shape.Columns*s.Stride-s.Pad
	p.Window(pixels[:], left, top, neurons.FragmentSide)
	neurons.CentreSurround(contrast[:], pixels[:], neurons.FragmentSide)
	return contrast
}

// Wake sends the later phase.
func (s *sns) Wake(t *areas.Trial, _ int) error {
	places, outputs := s.shape.Size(), s.newOutputs()
	later := contour.Contours{Values: s.zeros(areas.Shape{Maps: len(s.angles), Rows: s.shape.Rows, Columns: s.shape.Columns}), Angles: s.angles}
	stable := s.bank.Settle(s.excited, func(fragment, structure int, z *neurons.Fragment) {
		later.Values.Values[structure*places+s.places[fragment]] += z.Central()
		if s.shown(s.places[fragment]) {
			addOutputs(outputs, structure, z)
		}
	})
	if !stable {
		return param.Errorf("steps", "the structures diverged by %s; raise this, or lower inhibition", t.Now())
	}
	_, again := s.Responding.Value()
	s.Responding.Add(float64(s.responding))
	s.Oriented.Add(0)
	for place := range places {
		if best, _ := later.Strongest(place); best >= 0 {
			s.Oriented.Add(1)
		}
	}
	s.Middle = areas.Measure{}
	if best, _ := later.Strongest(s.middle()); best >= 0 && !again {
		s.Middle.Set(float64(s.angles[best]))
	}
	s.Later.Send(later)
	s.Outputs.Send(outputs)
	if s.Orientations.Heard() {
		s.Orientations.Send(orientationsOf(later, s.Blank, &s.codes))
	}
	return nil
}

func (s *sns) zeros(shape areas.Shape) areas.Values {
	values := s.values.Take(shape.Size())
	clear(values)
	return areas.Values{Shape: shape, Values: values}
}

func (s *sns) newOutputs() areas.Values {
	if !s.Outputs.Heard() {
		return areas.Values{}
	}
	return s.zeros(areas.Shape{Maps: len(s.angles), Rows: neurons.FragmentSide, Columns: neurons.FragmentSide})
}

func addOutputs(outputs areas.Values, structure int, potentials *neurons.Fragment) {
	for cell, u := range potentials {
		outputs.Values[structure*len(potentials)+cell] += float64(max(u, 0))
	}
}

// laterAfter is t1 − t0.
func (s *sns) laterAfter() engine.Time { return engine.Time(float64(s.Span*float64(s.Tau)) + 0.5) }
