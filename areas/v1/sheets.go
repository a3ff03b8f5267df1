package v1

import (
	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/neurons"
)

// mostCells bounds the memory of all the sheets together.
const mostCells = 1 << 25

// sheets is what a domain and a hypercolumn share: one or more domains on one input, and the clock that steps them.
type sheets struct {
	areas.Base
	Size       int         `key:"size" default:"0" min:"0" max:"2187" binds:"true" doc:"N: the width and height of a sheet, to which pictures are stretched. 0 gives each pixel a cell."`
	Input      float64     `key:"input" default:"1" min:"0" max:"1000" doc:"qSE: the weight of a cell's afferent."`
	Excitation float64     `key:"excitation" default:"0.1" min:"0" max:"1000" doc:"qEE: the weight from each of an excitatory cell's eight neighbours."`
	Inhibition float64     `key:"inhibition" default:"1" min:"0" max:"1000" doc:"qIE: the weight from its interneuron. Bicuculline lowers it."`
	Self       float64     `key:"self" default:"1.5" min:"0" max:"1000" doc:"q0EI: the weight to an interneuron from its own excitatory cell."`
	Lateral    float64     `key:"lateral" default:"5" min:"0" max:"1000" doc:"qEI: the weight to it from each cell of Ω."`
	TauE       engine.Time `key:"tau_e" default:"10ms" min:"0.1ms" max:"10s" doc:"The time constant of excitatory cells."`
	TauI       engine.Time `key:"tau_i" default:"40ms" min:"0.1ms" max:"10s" doc:"The time constant of interneurons."`
	Step       engine.Time `key:"step" default:"0.2ms" min:"0.01ms" doc:"The Runge–Kutta step."`
	Tolerance  float64     `key:"tolerance" default:"0" min:"0" max:"1" doc:"Lets a step h grow to a multiple of step while h²·(fastest change of potential)/tau_e stays below this. 0 keeps steps fixed."`
	Report     engine.Time `key:"report" default:"1ms" min:"0ms" doc:"Time between signals on rate, rounded up to a step; 0ms sends one at each step."`

	Probe      []int       `key:"probe" min:"0" doc:"The cell that the measures are of, as [x, y]."`
	EarlyUntil engine.Time `key:"early_until" default:"10ms" min:"1ps" doc:"When the initial phase ends, from the first picture."`
	LateFrom   engine.Time `key:"late_from" default:"100ms" min:"0ms" doc:"When the later phase begins."`
	LateUntil  engine.Time `key:"late_until" default:"300ms" min:"1ps" doc:"When it ends."`

	Picture    engine.In[areas.Picture] `port:"picture" doc:"The picture that drives the cells. It holds until the next picture."`
	Modulation engine.In[areas.Values]  `port:"modulation" borrows:"true" doc:"A gain on the afferents: one number, or one for each cell. It holds until the next."`
	Rate       engine.Out[areas.Values] `port:"rate" doc:"The output ZE of the excitatory cells, a map for each domain."`

	omegas []neurons.Mask `state:"derived"`
	// centreSurround says that afferents carry on-centre contrast, not light.
	centreSurround bool `state:"derived"`
	// measured says that the phases of the probed cell are wanted.
	measured bool `state:"derived"`

	layers   `state:"trial"`
	response `state:"trial"`
}

// layers are the cells. They are built for the first picture of a size, and serve later trials too.
type layers struct {
	shape            areas.Shape
	domains          []*neurons.Domain
	afferents, drive []float32
}

// Reset puts the cells at rest.
func (l *layers) Reset() {
	for _, d := range l.domains {
		d.Reset()
	}
}

// response is how far a trial has got.
type response struct {
	gain              []float64
	reached, reportAt engine.Time
	// lit says that a picture has come, and moving that the sheets have not come to rest since their last input.
	lit, moving bool
	stepEnd     engine.Time // Of the step in progress.
	timer       engine.Handle
	phases      areas.Buffer[phases] // By domain.
	rates       areas.Scratch[float64]
	ratesSent   int
}

func (s *sheets) weights() neurons.DomainWeights {
	return neurons.DomainWeights{Excitation: s.Excitation, Inhibition: s.Inhibition, Self: s.Self, Lateral: s.Lateral, TauE: s.TauE, TauI: s.TauI}
}

func (s *sheets) prepare() error {
	switch longest := s.longestStep(); {
	case s.Step > longest:
		return param.Errorf("step", "that is too coarse for the time constants; write at most %s", longest)
	case s.LateUntil <= s.LateFrom:
		return param.Errorf("late_until", "the later phase ends before it begins; write more than %s", s.LateFrom)
	case s.Probe != nil && len(s.Probe) != 2:
		return param.Errorf("probe", "write a cell as [x, y]")
	}
	return nil
}

func (s *sheets) Declare(d *areas.Declaration) error {
	d.ViewWidth, d.ViewHeight = s.Size, s.Size
	alpha, beta0, beta := s.weights().LoopGains()
	least := float64(beta0) + 1 + float64(alpha)
	if beta <= least {
		d.Warn("lateral·inhibition = %.3g is not above self·inhibition + 1 + 8·excitation = %.3g (Rybak's condition 5), "+
			"so other orientations may not be silenced", beta, least)
	}
	if alpha >= 1 {
		d.Warn("8·excitation = %.3g is not below 1 (Rybak's condition 5), so the sheet may diverge", alpha)
	}
	if s.TauI <= s.TauE {
		d.Warn("tau_i is not above tau_e (Rybak's condition 7), so there may be no initial phase")
	}
	return nil
}

// Act brings the sheets up to this instant under the old input, so that the new one takes effect at its own time.
func (s *sheets) Act(t *areas.Trial) error {
	if err := s.advance(t.Now()); err != nil {
		return err
	}
	for _, p := range s.Picture.Arrived() {
		if err := s.see(t.Now(), p); err != nil {
			return err
		}
	}
	for _, gain := range s.Modulation.Arrived() {
		s.gain = append(s.gain[:0], gain.Values...)
	}
	if !s.lit {
		return nil
	}
	if err := s.applyDrive(); err != nil {
		return err
	}
	t.Cancel(s.timer)
	if !s.moving {
		s.reportAt = t.Now()
	}
	s.moving = true
	s.stepEnd = multipleAfter(t.Now(), s.Step)
	return s.carryOn(t)
}

func (s *sheets) see(now engine.Time, p areas.Picture) error {
	if s.Size > 0 {
		p = p.Resize(s.Size, s.Size)
	}
	if shape := (areas.Shape{Maps: len(s.omegas), Rows: p.Height, Columns: p.Width}); shape != s.shape {
		if s.lit {
			return param.Errorf("size", "the pictures of one trial differ in size; give the sheet a size of its own")
		}
		if shape.Size() > mostCells {
			return param.Errorf("size", "%d sheets of %d×%d are over %d cells; give them a smaller size", shape.Maps, p.Width, p.Height, mostCells)
		}
		s.shape, s.domains = shape, nil
		s.afferents = make([]float32, len(p.Pixels))
		s.drive = make([]float32, len(p.Pixels))
		for _, omega := range s.omegas {
			s.domains = append(s.domains, neurons.NewDomain(s.weights(), omega, p.Width, p.Height))
		}
	}
	if x, y := s.probed(); x >= p.Width || y >= p.Height {
		return param.Errorf("probe", "%v is outside a sheet of %d×%d; count from 0", s.Probe, p.Width, p.Height)
	}
	for i := 0; i < len(s.domains) && !s.lit; i++ {
		s.phases = append(s.phases, phases{
			early: average{Window: engine.Window{From: now, Until: now + s.EarlyUntil}},
			late:  average{Window: engine.Window{From: now + s.LateFrom, Until: now + s.LateUntil}},
		})
	}
	s.lit = true
	copy(s.afferents, p.Pixels)
	if s.centreSurround {
		neurons.CentreSurround(s.afferents, p.Pixels, p.Width)
	}
	return nil
}

func (s *sheets) probed() (x, y int) {
	if s.Probe == nil {
		return s.shape.Columns / 2, s.shape.Rows / 2
	}
	return s.Probe[0], s.Probe[1]
}

func (s *sheets) applyDrive() error {
	if len(s.gain) > 1 && len(s.gain) != len(s.drive) {
		return param.Errorf("size", "a modulation of %d gains does not fit %d cells; send one gain, or one for each cell", len(s.gain), len(s.drive))
	}
	for cell, afferent := range s.afferents {
		weight := s.Input
		if len(s.gain) > 0 {
			weight *= s.gain[cell%len(s.gain)]
		}
		s.drive[cell] = float32(weight) * max(afferent, 0)
	}
	for _, d := range s.domains {
		d.Drive(s.drive)
	}
	return nil
}
