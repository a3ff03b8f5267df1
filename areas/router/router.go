// Package router registers the kind router, which stands for the pulvinar of Olshausen, Anderson and Van Essen (1993).
package router

import (
	"math"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/areas/internal/work"
	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/areas/routing"
	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/neurons"
)

var _ areas.Declarer = (*router)(nil)

func init() {
	areas.Register[router]("router", "Checks IT's guesses against the next edges that V1 sends, "+
		"and moves V4's window to where one of them would fit better.")
}

type router struct {
	Steering  string      `key:"steering" default:"guided" oneof:"guided random bank none" needs:"guesses" doc:"Where the window goes: to the best place that a check asked for, and not yet read; by a random step from the best guess; through fixed scales and turns; or nowhere. All four check the guesses alike."`
	SizePrior float64     `key:"size_prior" default:"3" min:"0" max:"1000" needs:"guesses" doc:"k: a score is multiplied by exp(−k·ln² scale). Without it the window shrinks onto details."`
	Memory    engine.Time `key:"memory" default:"200ms" min:"0ms" needs:"guesses" doc:"How long a request, and a window that has been read, are remembered."`
	Change    float64     `key:"change" default:"0.5" min:"-1" max:"1" needs:"guesses" doc:"Edges that correlate less than this with those before are a new picture. All is then forgotten, and the window goes home."`

	Edges   engine.In[routing.Edges]   `port:"edges" doc:"One cycle's edges."`
	Guesses engine.In[routing.Guesses] `port:"guesses" doc:"IT's guesses. The latest wait for the next edges."`

	Scores engine.Out[routing.Scores] `port:"scores" doc:"Each guess's fit × its activation × the prior of its size."`
	Window engine.Out[routing.Window] `port:"window" doc:"The window, whenever it moves."`

	Loops areas.Measure `measure:"loops" doc:"Cycles in which guesses were checked."`
	work.Counter

	checker neurons.Checker `state:"derived"`

	scores  areas.Scratch[routing.Score] `state:"trial"`
	waiting routing.Guesses              `state:"trial"`
	before  neurons.EdgeField            `state:"trial"`
	search  search                       `state:"trial"`
}

func (*router) Declare(d *areas.Declaration) error {
	d.Sensitivity.Exposure = 0
	return nil
}

func (r *router) Start(*areas.Trial) error {
	r.search.window = neurons.HomeWindow()
	r.Loops.Set(0)
	r.Work.Set(0)
	return nil
}

func (r *router) Act(t *areas.Trial) error {
	for _, guesses := range r.Guesses.Arrived() {
		r.waiting = guesses
	}
	for _, edges := range r.Edges.Arrived() {
		if r.isNew(edges.EdgeField) {
			r.startAgain(t.Now())
		} else if len(r.waiting) > 0 {
			if err := r.loop(t, edges); err != nil {
				return err
			}
		}
		r.before, r.waiting = edges.EdgeField, nil
	}
	return nil
}

func (r *router) isNew(now neurons.EdgeField) bool {
	if now.Rows != r.before.Rows || now.Columns != r.before.Columns {
		return true
	}
	return now.MeanDot(r.before) < r.Change*math.Sqrt(now.MeanDot(now)*r.before.MeanDot(r.before))
}

// loop checks the waiting guesses. They come from an earlier cycle, so a mask that has replaced the picture since then
// leaves them nothing to be checked against.
func (r *router) loop(t *areas.Trial, edges routing.Edges) error {
	r.checker.Load(edges.EdgeField)
	r.search.forget(t.Now() - r.Memory)
	scores := r.scores.Take(len(r.waiting))
	for i, guess := range r.waiting {
		if !r.checker.Suits(guess.Template) {
			return param.Errorf("", "the guesses come from a sheet of another size than its edges; link it to the V1 that IT's V4 reads")
		}
		fit := r.checker.Check(guess.Template, guess.Window)
		size := math.Log(fit.Window.Scale)
		scores[i] = routing.Score{View: guess.View, Value: fit.Quality * guess.Activation * math.Exp(-r.SizePrior*size*size)}
		r.search.requests = append(r.search.requests, request{placed{fit.Window, t.Now()}, scores[i].Value})
	}
	r.Loops.Add(1)
	r.Count(len(scores) * r.checker.Operations())
	r.Scores.Send(scores)
	r.move(t.Now(), r.nextWindow(t))
	return nil
}
