package attention

import (
	"math"

	"github.com/ventral-sim/ventral/areas/waves"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/engine"
)

var _ areas.Waker = (*search)(nil)

func init() {
	areas.Register[search]("attention.search", "Searches a scene for a known object. It carries the fovea from one salient thing of a scene to the next, until one is recognised. "+
		"What is made of each fixation steers the next.")
}

type search struct {
	Fovea    int         `key:"fovea" default:"100" min:"1" max:"2187" binds:"true" doc:"Width and height of the window, in the retina's pixels."`
	Scene    int         `key:"scene" default:"450" min:"1" max:"2187" doc:"The size of the retina that it steers."`
	Saccade  engine.Time `key:"saccade" default:"30ms" min:"0ms" max:"10s" doc:"Time from choosing a place to fixating it."`
	Floor    float64     `key:"floor" default:"0.02" min:"0" max:"1" doc:"Salience up to this share of the greatest is background."`
	Most     int         `key:"most" default:"30" min:"1" max:"10000" doc:"How many fixations it makes before it gives up."`
	Cell     float64     `key:"cell" default:"2" min:"0" max:"1000" doc:"Pixels for each cell of a hypothesis's shift."`
	Recentre float64     `key:"recentre" default:"8" min:"0" doc:"An unrecognised thing is fixated once more if its best guess lies more than this many pixels off centre."`
	GiveUp   string      `key:"give_up" default:"best" oneof:"best novel" doc:"What it answers when nothing was recognised: the strongest label of any fixation, or novel."`

	Salience   engine.In[areas.Traceable]  `port:"salience" doc:"Any map of the whole scene, such as V1's initial phase. The first that is not blank starts the search."`
	Seen       engine.In[areas.Evidence]   `port:"seen" doc:"The evidence at the fixation."`
	Verdict    engine.In[areas.Decision]   `port:"verdict" doc:"The decision at the fixation. A label ends the search, and novel moves the eye on."`
	Hypothesis engine.In[waves.Hypothesis] `port:"hypothesis" doc:"The best guess at the fixation, whose shift says where the thing really lies."`

	Fixation engine.Out[areas.Fixation] `port:"fixation" doc:"Each fixation, as the eye lands. A trial that learns has only one."`
	Evidence engine.Out[areas.Evidence] `port:"evidence" doc:"The strongest label of any fixation so far."`
	Decision engine.Out[areas.Decision] `port:"decision" doc:"What was found."`

	Fixations   areas.Measure `measure:"fixations" doc:"Fixations made."`
	Corrections areas.Measure `measure:"corrections" doc:"Those among them that a hypothesis directed."`

	priority priorityMap `state:"trial"`
	scan     `state:"trial"`
}

// scan is how far a search has got.
type scan struct {
	started, fixating, corrected bool
	at                           areas.Fixation
	fixations                    int
	guess                        waves.Guess
	// earlier sums up the fixations before this one, and now is this one's.
	earlier, now areas.Evidence
}

func (s *search) Start(*areas.Trial) error {
	s.Fixations.Set(0)
	s.Corrections.Set(0)
	return nil
}

func (s *search) Act(t *areas.Trial) error {
	for _, salience := range s.Salience.Arrived() {
		if !s.started {
			s.priority.load(salience.Field(), s.Floor)
			s.started = s.moveOn(t)
		}
	}
	if !s.fixating || t.Learning {
		return nil
	}
	for _, h := range s.Hypothesis.Arrived() {
		if len(h.Guesses) > 0 {
			s.guess = h.Guesses[0]
		}
	}
	for _, evidence := range s.Seen.Arrived() {
		s.now = evidence
		s.Evidence.Send(strongest(s.earlier, s.now))
	}
	if verdicts := s.Verdict.Arrived(); len(verdicts) > 0 {
		s.leave(t, verdicts[0].Label)
	}
	return nil
}

// strongest joins the evidence of two fixations.
func strongest(a, b areas.Evidence) areas.Evidence {
	if b.Strength > a.Strength {
		a, b = b, a
	}
	rival := b.Strength
	if a.Label == b.Label {
		rival -= b.Margin
	}
	return areas.Evidence{Label: a.Label, Strength: a.Strength, Margin: min(a.Margin, a.Strength-rival), Spikes: a.Spikes + b.Spikes}
}

// leave ends a fixation, and with it the search unless there is more to look at.
func (s *search) leave(t *areas.Trial, verdict string) {
	s.earlier = strongest(s.earlier, s.now)
	s.now = areas.Evidence{}
	s.fixating = false
	if verdict == areas.Novel {
		if s.fixations < s.Most && (s.correct(t) || s.moveOn(t)) {
			return
		}
		if s.GiveUp == "best" && s.earlier.Label != "" {
			verdict = s.earlier.Label
		}
	}
	s.earlier.Final = true
	s.Evidence.Send(s.earlier)
	s.Decision.Send(areas.Decision{Label: verdict})
}

// correct starts a saccade that centres the best guess. A unit with shift s sees at p what its view has at p + s.
func (s *search) correct(t *areas.Trial) bool {
	right, down := -s.Cell*float64(s.guess.ShiftX), -s.Cell*float64(s.guess.ShiftY)
	if s.corrected || math.Hypot(right, down) <= s.Recentre {
		return false
	}
	s.corrected = true
	s.Corrections.Add(1)
	s.aim(t, s.at.X+right/float64(s.Scene), s.at.Y+down/float64(s.Scene))
	return true
}

// moveOn starts a saccade to the most salient thing that is left.
func (s *search) moveOn(t *areas.Trial) bool {
	x, y, found := s.priority.take(float64(s.Fovea) / float64(s.Scene))
	s.corrected = false
	if found {
		s.aim(t, x, y)
	}
	return found
}

func (s *search) aim(t *areas.Trial, x, y float64) {
	s.at = areas.Fixation{X: min(max(x, 0), 1), Y: min(max(y, 0), 1), Size: s.Fovea}
	t.Schedule(t.Now()+s.Saccade, 0)
}

// Wake lands the eye.
func (s *search) Wake(*areas.Trial, int) error {
	s.fixations++
	s.fixating = true
	s.guess = waves.Guess{}
	s.Fixations.Add(1)
	s.Fixation.Send(s.at)
	return nil
}
