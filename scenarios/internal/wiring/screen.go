package wiring

import (
	"cmp"
	"slices"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/scenarios/internal/language"
	"github.com/ventral-sim/ventral/scenarios/stimuli"
)

// screen is the node behind the stimulus port. Each change of what it shows is a timed event.
type screen struct {
	*engine.Node
	bits  engine.Out[areas.Bits]
	views []*view

	phase   *language.Phase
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
func (s *screen) portFor(in engine.Input, area *areas.Declaration) engine.Output {
	if in.Signal() == s.bits.Signal() {
		return &s.bits
	}
	size := stimuli.Size{Width: area.ViewWidth, Height: area.ViewHeight}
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

func (s *screen) start(phase *language.Phase, shown []stimuli.Stimulus, seed engine.Seed) {
	if s.phase != phase {
		s.phase = phase
		s.frames = framesOf(phase)
	}
	s.shown = shown
	s.seed = seed.For(language.StimulusPort)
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
		} else {
			v.latest, err = s.shown[item].Accompanying(s.shown[0], s.seed).Picture(v.size, seed, &s.scratch)
		}
		if err != nil {
			return err
		}
		if v.latest.Width > 0 {
			v.out.Send(v.latest)
		}
	}
	return nil
}

// frame is a change of the screen: to the scored stimulus (0), to a companion (from 1), or to black.
type frame struct {
	at   engine.Time
	item int
}

const black = -1

// framesOf lists a trial's changes of the screen in order.
func framesOf(p *language.Phase) []frame {
	timings := []language.Timing{p.Timing}
	for _, companion := range p.With {
		timings = append(timings, companion.Timing)
	}
	var frames []frame
	for i, t := range timings {
		frames = append(frames, frame{t.Onset, i})
		replaced := func(next language.Timing) bool { return t.Onset < next.Onset && next.Onset <= t.Onset+*t.Exposure }
		if t.Exposure != nil && !slices.ContainsFunc(timings, replaced) {
			frames = append(frames, frame{t.Onset + *t.Exposure, black})
		}
	}
	slices.SortFunc(frames, func(a, b frame) int { return cmp.Compare(a.at, b.at) })
	return frames
}
