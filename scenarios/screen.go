package scenarios

import (
	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/scenarios/stimuli"
)

// screen is the node behind the stimulus port. Each change of what it shows is a timed event.
type screen struct {
	*engine.Node
	bits  engine.Out[areas.Bits]
	views []*view

	phase   *Phase
	frames  []frame
	shown   []stimuli.Stimulus
	seed    engine.Seed
	scratch areas.Scratch[float32]
}

// view is the screen at one size.
type view struct {
	size   stimuli.Size
	out    engine.Out[areas.Picture]
	latest areas.Picture
}

// portFor returns the output that suits an input of an area.
func (s *screen) portFor(in engine.Input, area areas.Area) engine.Output {
	if in.Signal() == s.bits.Signal() {
		return &s.bits
	}
	var size stimuli.Size
	if viewer, ok := area.(areas.Viewer); ok {
		size.Width, size.Height = viewer.ViewSize()
	}
	for _, v := range s.views {
		if v.size == size {
			return &v.out
		}
	}
	s.views = append(s.views, &view{size: size})
	return &s.views[len(s.views)-1].out
}

func (s *screen) ports() []engine.Port {
	ports := []engine.Port{&s.bits}
	for _, v := range s.views {
		ports = append(ports, &v.out)
	}
	return ports
}

func (s *screen) start(phase *Phase, shown []stimuli.Stimulus, seed engine.Seed) {
	if s.phase != phase {
		s.phase, s.frames = phase, phase.frames()
	}
	s.shown, s.seed = shown, seed.For(stimulusPort)
	s.scratch.Reset()
	for _, v := range s.views {
		v.latest = areas.Picture{}
	}
	for i := 0; i < len(s.frames) && len(shown) > 0; i++ {
		s.Schedule(s.frames[i].at, s.frames[i].item)
	}
}

func (*screen) Act() error { return nil }

func (s *screen) Wake(item int) (err error) {
	if item != black && s.shown[item].Bits() != nil {
		s.bits.Send(s.shown[item].Bits())
		return nil
	}
	seed := s.seed
	if item > 0 {
		seed = seed.For(s.phase.With[item-1].Name)
	}
	for _, v := range s.views {
		if item == black {
			v.latest.Pixels = s.scratch.Take(len(v.latest.Pixels))
			clear(v.latest.Pixels)
		} else if v.latest, err = s.shown[item].Accompanying(s.shown[0], s.seed).Picture(v.size, seed, &s.scratch); err != nil {
			return err
		}
		if v.latest.Width > 0 {
			v.out.Send(v.latest)
		}
	}
	return nil
}
