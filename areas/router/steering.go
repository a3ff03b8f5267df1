package router

import (
	"math"
	"slices"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/areas/routing"
	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/neurons"
)

// search is what has been asked for and read since the picture last changed.
type search struct {
	window   neurons.Window
	requests areas.Buffer[request]
	read     areas.Buffer[placed]
	moves    int
}

type placed struct {
	window neurons.Window
	at     engine.Time
	// place counts in the steps by which V4's response changes about equally: a tenth in scale, 8°, or three cells.
	place [4]float64
}

func newPlaced(w neurons.Window, at engine.Time) placed {
	return placed{w, at, [4]float64{math.Log(w.Scale) / 0.1, float64(w.Turn) / 8, w.X / 3, w.Y / 3}}
}

func (p *placed) distanceTo(other *placed) float64 {
	sum := 0.0
	for i, own := range p.place {
		sum += float64((own - other.place[i]) * (own - other.place[i]))
	}
	return math.Sqrt(sum)
}

type request struct {
	placed
	score float64
}

func (s *search) forget(before engine.Time) {
	s.requests = slices.DeleteFunc(s.requests, func(r request) bool { return r.at < before })
	s.read = slices.DeleteFunc(s.read, func(p placed) bool { return p.at < before })
}

func (r *router) startAgain(now engine.Time) {
	r.search.forget(engine.Forever)
	r.move(now, neurons.HomeWindow())
	r.search.moves = 0
}

func (r *router) move(now engine.Time, to neurons.Window) {
	if to != r.search.window {
		r.Window.Send(routing.Window{Window: to, Rows: r.before.Rows, Columns: r.before.Columns})
	}
	r.search.window = to
	r.search.read = append(r.search.read, newPlaced(to, now))
	r.search.moves++
}

func (r *router) nextWindow(t *areas.Trial) neurons.Window {
	switch r.Steering {
	case "guided":
		return r.search.bestUnread()
	case "random":
		return r.waiting[0].Window.Wandered(t.Rand())
	case "bank":
		windows := bank()
		return windows[r.search.moves%len(windows)]
	}
	return r.search.window
}

// bank is three scales by three turns, less the home window, with the single changes first.
func bank() [8]neurons.Window {
	const small, large, turn = 0.8, 1.25, 20
	return [...]neurons.Window{
		{Scale: small}, {Scale: large}, {Scale: 1, Turn: -turn}, {Scale: 1, Turn: turn},
		{Scale: small, Turn: -turn}, {Scale: large, Turn: turn}, {Scale: small, Turn: turn}, {Scale: large, Turn: -turn},
	}
}

// bestUnread is inhibition of return: the best request that is far from every window read. Failing that, it takes the
// greatest score × distance.
func (s *search) bestUnread() neurons.Window {
	const far, lastResort = 1.5, 1e-3
	chosen, most := s.window, 0.0
	for _, r := range s.requests {
		nearest := math.Inf(1)
		for i := range s.read {
			nearest = min(nearest, r.distanceTo(&s.read[i]))
		}
		worth := r.score
		if nearest <= far {
			worth *= lastResort * nearest
		}
		if worth > most {
			chosen, most = r.window, worth
		}
	}
	return chosen
}
