package language

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/engine"
)

// Phase is a run of trials: one for each stimulus of a set, or each row of a list, and each repeat.
type Phase struct {
	Name     string                  `key:"name" doc:"Names the phase in results and dotted paths."`
	Show     *string                 `key:"show" doc:"The set whose stimuli are shown and scored, one a trial."`
	Learn    Learning                `key:"learn" default:"false" doc:"Whether areas learn. With unlabelled they are not told the label."`
	Duration *engine.Time            `key:"duration" varies:"true" min:"1ps" doc:"When a trial ends. By default, when nothing is left to happen."`
	End      string                  `key:"end" default:"duration" oneof:"duration answer" doc:"With answer, a trial ends as soon as all its answers are given, and otherwise after its duration, which is then by default the latest that they can come."`
	Repeats  int                     `key:"repeats" default:"1" min:"0" max:"1000000000" doc:"How often the set is shown, each time with fresh noise."`
	Recur    *float64                `key:"recur" min:"0" max:"1" doc:"Shuffle the trials so that a label follows itself with this probability, while it has trials left. By default they come in the set's order."`
	Shuffle  *bool                   `key:"shuffle" doc:"Whether the trials come in a random order. By default they do only with a staircase."`
	Trials   *TrialList              `key:"trials" doc:"A list with a row for each trial. $name stands for that row's cell in the column of that name."`
	Vary     map[string]Distribution `key:"vary" doc:"Name → a value that each trial draws, or that a staircase sets. $name stands for it."`
	Task     *Task                   `key:"task" doc:"How to answer, if not by naming the label."`
	RSVP     *RSVP                   `key:"rsvp" doc:"Show the scored picture in a rapid stream of others, which begins at the onset."`
	Timing
	With        []Companion `key:"with" doc:"Other pictures of the same trial, such as a prime or a mask."`
	EventLimit  int         `key:"event_limit" default:"50000000" min:"1" doc:"How many events a trial may schedule before it is stopped with an error."`
	RecordLimit *int        `key:"record_limit" min:"1" doc:"How many values a trial may record. By default 20 million, which is about 700 MB of CSV."`
}

// Timing says when a picture is on the screen. A later picture replaces it.
type Timing struct {
	Onset    engine.Time  `key:"onset" varies:"true" default:"0ms" min:"0ms" doc:"When the picture appears."`
	Exposure *engine.Time `key:"exposure" varies:"true" min:"1ps" doc:"How long it stays before the screen goes black. By default, until it is replaced."`
}

// Companion is a further picture of a trial.
type Companion struct {
	Name string `key:"name" doc:"Names it in dotted paths."`
	Show string `key:"show" doc:"The set that it is picked from."`
	Pick string `key:"pick" default:"any" oneof:"any same-label other-label" doc:"Which pictures of the set may be drawn, by their label. The draw is random, and the same in every condition."`
	Timing
	After  *engine.Time `key:"after" varies:"true" doc:"In place of onset: how long after the scored picture it appears. A negative time is before it."`
	Lag    *int         `key:"lag" varies:"true" doc:"In place of onset: how many items of the rsvp after the scored picture it comes."`
	Answer *string      `key:"answer" doc:"A further area that answers for this picture, as for a second target."`
	Task   *Task        `key:"task" doc:"How that area answers."`
}

// Check implements param.Checker.
func (c *Companion) Check() error {
	switch {
	case c.After != nil && c.Lag != nil, (c.After != nil || c.Lag != nil) && c.Onset != 0:
		return param.Errorf("", "say once when it appears; keep one of onset, after and lag")
	case c.Task != nil && c.Answer == nil:
		return param.Errorf("task", "no area answers for this picture; add answer: AREA")
	}
	return nil
}

// RSVP is rapid serial visual presentation.
type RSVP struct {
	Show     string           `key:"show" doc:"The set that the other items are picked from. None has the label of a target, or of the item before it."`
	Rate     engine.Frequency `key:"rate" varies:"true" default:"10Hz" min:"0.01Hz" max:"10kHz" doc:"Items in a second."`
	Items    int              `key:"items" default:"10" min:"1" max:"500" doc:"How many there are, with the targets."`
	Position int              `key:"position" varies:"true" default:"3" min:"1" max:"500" doc:"Which of them, from 1, is the scored picture."`
}

// Delay is the time that so many items take.
func (r *RSVP) Delay(items int) engine.Time {
	return engine.Time(math.Round(float64(items) * float64(engine.Second) / float64(r.Rate)))
}

// EndsAtAnswer reports whether a phase's trials end when their answers are given.
func EndsAtAnswer(p *Phase) bool { return p.End == "answer" }

// Staircases lists the variables of the phase that follow the answers.
func (p *Phase) Staircases() (names []string) {
	for _, name := range slices.Sorted(maps.Keys(p.Vary)) {
		if p.Vary[name].Staircase != nil {
			names = append(names, name)
		}
	}
	return names
}

// Learning says whether and how a phase learns.
type Learning int

// The ways in which a phase may learn.
const (
	Frozen Learning = iota
	Labelled
	Unlabelled
)

// UnmarshalText implements param.Value.
func (l *Learning) UnmarshalText(text []byte) error {
	switch yes, err := param.ParseBool(string(text)); {
	case slices.Contains([]string{"unlabelled", "unlabeled"}, strings.ToLower(string(text))):
		*l = Unlabelled
	case err != nil:
		return fmt.Errorf("%q is no way to learn; write %s", text, l.Form())
	case yes:
		*l = Labelled
	default:
		*l = Frozen
	}
	return nil
}

// Form implements param.Value.
func (Learning) Form() string { return "true, false or unlabelled" }

// Record is a signal to keep.
type Record struct {
	Signal  string       `key:"signal" short:"true" doc:"An output, area.port."`
	At      []int        `key:"at" min:"0" doc:"Keep one cell: its number, [x, y], or [x, y, map]."`
	Every   *engine.Time `key:"every" min:"1ps" doc:"Keep the latest value at multiples of this time, not each value as it is sent."`
	First   *int         `key:"first" min:"1" doc:"Keep it only in the first N trials of each phase."`
	PNG     bool         `key:"png" default:"false" doc:"Keep each picture as a PNG file, in place of its numbers."`
	Phase   []string     `key:"phase" doc:"Keep it only in these phases."`
	Bin     *engine.Time `key:"bin" min:"1us" doc:"Keep it in activity/SIGNAL.npy, as trials × units × bins of this length: counts of spikes, or means of values."`
	Regions *int         `key:"regions" min:"1" max:"4096" doc:"With bin: pool each map into N×N regions."`
}

// Cell returns the number, in a shape, of the cell that At names, or false if it lies outside.
func (r Record) Cell(shape areas.Shape) (int, bool) {
	if len(r.At) == 1 {
		return r.At[0], r.At[0] < shape.Size()
	}
	at := append(slices.Clone(r.At), 0)
	return (at[2]*shape.Rows+at[1])*shape.Columns + at[0], at[0] < shape.Columns && at[1] < shape.Rows && at[2] < shape.Maps
}
