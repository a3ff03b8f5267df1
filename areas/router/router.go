// Package router registers the kind router. It plays the part that Olshausen, Anderson and Van Essen (1993) gave the pulvinar.
package router

import (
	"cmp"
	"math"
	"slices"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/areas/internal/work"
	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/areas/routing"
	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/neurons"
)

var _ areas.Declarer = (*router)(nil)

func init() {
	areas.Register[router]("router", "Steers V4's window by IT's guesses. It checks them against the next edges that V1 sends, "+
		"and moves V4's window to where one of them would fit better.")
}

type router struct {
	Steering  string      `key:"steering" default:"guided" oneof:"guided random bank none" needs:"guesses" doc:"Where the window goes: to the best place that a check asked for, and not yet read; by a random step from the best guess; through fixed scales and turns; or nowhere. All four check the guesses alike."`
	SizePrior float64     `key:"size_prior" default:"3" min:"0" max:"1000" needs:"guesses" doc:"How strongly a guess is penalised for needing a larger or smaller window: with this as k, its score is multiplied by exp(−k·ln² scale). Without it the window shrinks onto details."`
	Ignore    float64     `key:"ignore" default:"0" min:"0" max:"0.9" needs:"guesses" doc:"The share of a template's blocks that its fit leaves out. A quarter helps in clutter, and costs a little elsewhere."`
	Ignoring  string      `key:"ignoring" default:"worst" oneof:"worst random" needs:"guesses" doc:"Which blocks those are: the ones with the most unexplained edges, or as a control, any."`
	Memory    engine.Time `key:"memory" default:"200ms" min:"0ms" needs:"guesses" doc:"How long the router remembers the windows that its checks proposed, and those that V4 has already read."`
	Change    float64     `key:"change" default:"0.5" min:"-1" max:"1" needs:"guesses" doc:"Edges that correlate less than this with the previous cycle's count as a new picture. The router then drops its guesses and returns the window to its starting position."`

	Edges   engine.In[routing.Edges]   `port:"edges" doc:"One cycle's edges."`
	Guesses engine.In[routing.Guesses] `port:"guesses" doc:"IT's guesses. The latest wait for the next edges."`

	Scores engine.Out[routing.Scores] `port:"scores" doc:"Each guess's fit × its activation × the prior of its size."`
	Window engine.Out[routing.Window] `port:"window" level:"true" doc:"The window, whenever it moves."`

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
		fit.Blocks = r.heeded(t, fit.Blocks)
		size := math.Log(fit.Window.Scale)
		scores[i] = routing.Score{View: guess.View, Value: fit.Quality() * guess.Activation * math.Exp(-r.SizePrior*size*size)}
		r.search.requests = append(r.search.requests, request{newPlaced(fit.Window, t.Now()), scores[i].Value})
	}
	r.Loops.Add(1)
	r.Count(len(scores) * r.checker.Operations())
	r.Scores.Send(scores)
	r.move(t.Now(), r.nextWindow(t))
	return nil
}

// heeded drops the blocks that are ignored.
func (r *router) heeded(t *areas.Trial, blocks []neurons.BlockFit) []neurons.BlockFit {
	ignored := int(r.Ignore * float64(len(blocks)))
	switch {
	case ignored == 0:
	case r.Ignoring == "random":
		t.Rand().Shuffle(len(blocks), func(i, j int) { blocks[i], blocks[j] = blocks[j], blocks[i] })
	default:
		slices.SortStableFunc(blocks, func(a, b neurons.BlockFit) int { return cmp.Compare(a.Energy-a.Explained, b.Energy-b.Explained) })
	}
	return blocks[:len(blocks)-ignored]
}
