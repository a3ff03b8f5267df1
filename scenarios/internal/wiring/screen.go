package wiring

import (
	"cmp"
	"reflect"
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
	changes []change
	shown   []stimuli.Stimulus
	seed    engine.Seed
	scratch areas.Scratch[float32]
	player  stimuli.Player
}

// view is the screen at one size, in grey or in colour.
type view struct {
	size     stimuli.Size
	inColour bool
	grey     engine.Out[areas.Picture]
	coloured engine.Out[areas.ColourPicture]
	latest   areas.ColourPicture
}

func (v *view) port() engine.Output {
	if v.inColour {
		return &v.coloured
	}
	return &v.grey
}

// portFor returns the output that suits an input of an area.
func (s *screen) portFor(in engine.Input, area *areas.Declaration) engine.Output {
	if in.Signal() == s.bits.Signal() {
		return &s.bits
	}
	size, inColour := stimuli.Size{Width: area.ViewWidth, Height: area.ViewHeight}, in.Signal() == reflect.TypeFor[areas.ColourPicture]()
	for _, v := range s.views {
		if v.size == size && v.inColour == inColour {
			return v.port()
		}
	}
	s.views = append(s.views, &view{size: size, inColour: inColour})
	return s.views[len(s.views)-1].port()
}

func (s *screen) ports() []engine.Port {
	ports := []engine.Port{&s.bits}
	for _, v := range s.views {
		ports = append(ports, v.port())
	}
	return ports
}

func (s *screen) start(phase *language.Phase, shown []stimuli.Stimulus, seed engine.Seed) {
	if s.phase != phase {
		s.phase = phase
		s.changes = changesOf(phase)
	}
	s.shown = shown
	s.seed = seed
	s.scratch.Reset()
	for _, v := range s.views {
		v.latest = areas.ColourPicture{}
	}
	for i := 0; i < len(s.changes) && len(shown) > 0; i++ {
		s.Schedule(s.changes[i].at, i)
	}
}

// SeedOf is what a trial's picture is rendered from: the scored one for an empty name, and otherwise a companion.
func SeedOf(trial engine.Seed, companion string) engine.Seed {
	if companion == "" {
		return trial.For(language.StimulusPort)
	}
	return trial.For(language.StimulusPort).For(companion)
}

func (*screen) Act() error { return nil }

// Wake takes the number of a change, or minus that of a later frame of the movie that is on the screen.
func (s *screen) Wake(tag int) error {
	if tag >= 0 {
		return s.show(tag, 0)
	}
	current := len(s.changes) - 1
	for s.changes[current].at > s.Now() {
		current--
	}
	return s.show(current, -tag)
}

func (s *screen) show(number, frame int) error {
	item := s.changes[number].item
	if item == black || frame > 0 && frame == s.shown[item].Frames() {
		s.blacken()
		return nil
	}
	stimulus, seed := s.shown[item].Accompanying(s.shown[0], SeedOf(s.seed, "")), SeedOf(s.seed, "")
	if stimulus.Bits() != nil {
		s.bits.Send(stimulus.Bits())
		return nil
	}
	if item > 0 {
		seed = SeedOf(s.seed, s.phase.With[item-1].Name)
	}
	for _, v := range s.views {
		if err := s.render(v, stimulus, frame, seed); err != nil {
			return err
		}
		v.send()
	}
	if stimulus.Frames() > 0 {
		next := s.changes[number].at + stimulus.FrameOnset(frame+1)
		if number+1 == len(s.changes) || next < s.changes[number+1].at {
			s.Schedule(next, -frame-1)
		}
	}
	return nil
}

func (s *screen) render(v *view, stimulus stimuli.Stimulus, frame int, seed engine.Seed) (err error) {
	switch {
	case stimulus.Frames() > 0:
		v.latest, err = s.player.Frame(stimulus, frame, v.size, v.inColour, seed, &s.scratch)
	case v.inColour:
		v.latest, err = stimulus.ColourPicture(v.size, seed, &s.scratch)
	default:
		v.latest.Grey, err = stimulus.Picture(v.size, seed, &s.scratch)
	}
	return err
}

func (s *screen) blacken() {
	for _, v := range s.views {
		if v.latest.Grey.Width == 0 {
			continue
		}
		zeros := s.scratch.Take(len(v.latest.Grey.Pixels))
		clear(zeros)
		v.latest.Grey.Pixels = zeros
		v.latest.RedGreen, v.latest.BlueYellow = zeros, zeros
		v.send()
	}
}

func (v *view) send() {
	if v.inColour {
		v.coloured.Send(v.latest)
	} else {
		v.grey.Send(v.latest.Grey)
	}
}

// change is one of the screen: to the scored stimulus (0), to a companion (from 1), or to black.
type change struct {
	at   engine.Time
	item int
}

const black = -1

// changesOf lists a trial's in order.
func changesOf(p *language.Phase) []change {
	timings := []language.Timing{p.Timing}
	for _, companion := range p.With {
		timings = append(timings, companion.Timing)
	}
	var changes []change
	for i, t := range timings {
		changes = append(changes, change{t.Onset, i})
		replaced := func(next language.Timing) bool { return t.Onset < next.Onset && next.Onset <= t.Onset+*t.Exposure }
		if t.Exposure != nil && !slices.ContainsFunc(timings, replaced) {
			changes = append(changes, change{t.Onset + *t.Exposure, black})
		}
	}
	slices.SortFunc(changes, func(a, b change) int { return cmp.Compare(a.at, b.at) })
	return changes
}

// lastOnset is that of the last picture or frame that some area answers for.
func (s *screen) lastOnset() engine.Time {
	last := s.phase.Onset
	for i, c := range s.changes {
		if len(s.shown) == 0 || c.item == black || c.item > 0 && s.phase.With[c.item-1].Answer == nil {
			continue
		}
		end := c.at
		if movie := s.shown[c.item]; movie.Frames() > 0 {
			end += movie.FrameOnset(movie.Frames() - 1)
		}
		if i+1 < len(s.changes) {
			end = min(end, s.changes[i+1].at)
		}
		last = max(last, end)
	}
	return last
}
