package wiring

import (
	"reflect"
	"slices"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/engine"
)

// shuffle is the order of a blind link's cells. It holds for a whole trial, so the signal keeps its course in time.
type shuffle struct {
	link string
	seed engine.Seed
	// spared is true while learning. places is empty until the trial first needs it.
	spared bool
	places []int32
}

func (s *shuffle) start(trial engine.Seed, learning bool) {
	s.seed = trial.For("links").For(s.link).For("blind")
	s.spared = learning
	s.places = s.places[:0]
}

func (s *shuffle) order(cells int) []int32 {
	if len(s.places) == cells {
		return s.places
	}
	s.places = slices.Grow(s.places[:0], cells)[:cells]
	for cell := range s.places {
		s.places[cell] = int32(cell)
	}
	if !s.spared {
		s.seed.Rand().Shuffle(cells, func(a, b int) { s.places[a], s.places[b] = s.places[b], s.places[a] })
	}
	return s.places
}

// of returns an output that sends the same signals as another, shuffled.
func (s *shuffle) of(from engine.Output) engine.Output {
	return engine.Conversion[any]{Link: s.link, Like: from, Convert: func(signal, into any) error {
		reflect.ValueOf(into).Elem().Set(reflect.ValueOf(signal))
		into.(areas.Shufflable).Shuffle(s.order)
		return nil
	}}.Of(from)
}
