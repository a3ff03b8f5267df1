package language

import (
	"reflect"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/scenarios/internal/tree"
	"github.com/ventral-sim/ventral/scenarios/stimuli"
)

// format is the version of the scenario language.
const format = 1

// document is a whole file. Its own keys are used up in making the variants.
type document struct {
	Version     int        `key:"version" doc:"The format: 1."`
	Name        *string    `key:"name" doc:"Names the results folder. By default, the file's name."`
	Description *string    `key:"description" doc:"The question that the scenario asks."`
	Extends     *string    `key:"extends" doc:"A file or a bundled name to start from. Maps merge, and null removes a key. Its name and description are not taken over."`
	Params      *tree.Node `key:"params" doc:"Named values. $name stands for one as a whole value anywhere; $$ is a plain $."`
	Groups      *tree.Node `key:"groups" doc:"Kind → a group written out in place of its file. A results folder's scenario.yaml keeps its groups here."`
	Spec
	Conditions *tree.Node `key:"conditions" doc:"Name → overrides by dotted path. The first is the baseline. The key description gives a condition a line that the summary and the report show."`
	Rivals     []string   `key:"rivals" doc:"Conditions that reach the same end without feedback. Every other condition is set beside each of them too."`
	Sweep      *tree.Node `key:"sweep" doc:"Dotted path → a list of values, or {from, to, step}. Crossed with the conditions."`
	Evidence   *bool      `key:"evidence" doc:"Whether to write evidence.csv. By default, when there is more than one condition."`
	Analysis   *Analysis  `key:"analysis" doc:"What the summary adds. It changes no trial."`
}

// Keys describes the top-level keys of the language, and through their types all the others.
func Keys() []param.Field { return param.Fields(reflect.TypeFor[document]()) }

// Spec is what one variant runs, with every override applied and every default filled in.
type Spec struct {
	Seed     int                    `key:"seed" default:"1" doc:"Where every random stream comes from."`
	Stimuli  map[string]stimuli.Set `key:"stimuli" doc:"Named sets of stimuli."`
	Areas    map[string]Area        `key:"areas" doc:"Name → kind and its parameters."`
	Links    map[string]Link        `key:"links" doc:"Name → connection."`
	Answer   *string                `key:"answer" doc:"The area whose decisions are scored."`
	Observer *Observer              `key:"observer" doc:"How ventral compare reads the evidence of the area named in answer. It changes no trial."`
	Brain    *param.Path            `key:"brain" doc:"A saved brain to start from; --load sets it."`
	Protocol []Phase                `key:"protocol" doc:"The phases, in order."`
	Folds    *Folds                 `key:"folds" doc:"Cross-validation: run the protocol once for each fold, learning from the others and testing on it."`
	Record   []Record               `key:"record" doc:"Signals to keep. Without it, only results for each trial are kept."`
}

// Folds divides the stimuli for cross-validation.
type Folds struct {
	By    string `key:"by" short:"true" default:"picture" doc:"What stays together in a fold: picture, label, or a column of the stimuli's list."`
	Count *int   `key:"count" min:"2" max:"1000" doc:"How many folds. By default, 5 by picture, and otherwise enough to hold out one value of each label at a time."`
}

// Analysis is what the summary adds.
type Analysis struct {
	By       *string  `key:"by" doc:"A column of trials.csv. The tables and verdicts are given again for each of its values."`
	Fit      *Fit     `key:"fit" doc:"A psychometric function for each condition."`
	Measures []string `key:"measures" doc:"The measures that the question is about, as area.measure. The report draws them first, and folds the others away."`
}

// Fit asks for psychometric functions.
type Fit struct {
	Over     string   `key:"over" short:"true" doc:"A swept path, a variable, or a column of trials.csv."`
	Function string   `key:"function" default:"weibull" oneof:"weibull logistic" doc:"The shape of the function."`
	Guess    *float64 `key:"guess" min:"0" max:"0.9" doc:"The accuracy of guessing. By default, one over the number of choices."`
	Lapse    *float64 `key:"lapse" min:"0" max:"0.5" doc:"How far below 1 accuracy levels off. By default it is fitted."`
	At       *float64 `key:"at" min:"0.001" max:"0.999" doc:"The accuracy that defines the threshold. By default, where a staircase of that value settles, or else halfway up the function."`
}

// Observer limits the rules by which an experiment's conditions are compared.
type Observer struct {
	Earliest   engine.Time  `key:"earliest" default:"0ms" min:"0ms" doc:"No rule may answer before this time, from the trial's start."`
	AccuracyAt *engine.Time `key:"accuracy_at" min:"0ms" doc:"The time at which the verdict on accuracy asks which label leads. By default, the trial's end."`
	RescuedBy  *string      `key:"rescued_by" doc:"A condition by which to sort paired trials into four groups: right only in it, only in the baseline, in both, or in neither. Every condition's results are then given for each group."`
}

// Check implements param.Checker.
func (o *Observer) Check() error {
	if o.AccuracyAt != nil && *o.AccuracyAt < o.Earliest {
		return param.Errorf("accuracy_at", "the observer may not answer by then; write at least %s, or lower earliest", o.Earliest)
	}
	return nil
}

// Area is an area as declared. Its other keys are the parameters of its kind.
type Area struct {
	Kind string   `key:"kind" doc:"One of the kinds that ventral areas lists, or a group's .yaml file."`
	Off  []Window `key:"off" doc:"Periods of a trial in which the area neither receives nor sends signals, as in cooling or TMS. They do not apply in phases that learn."`

	// prototype holds the tagged parameters, and never runs. It is nil if the kind is unknown.
	prototype   areas.Area
	declaration *areas.Declaration
	node        *tree.Node
	// faulty says that some parameter was refused, so that the declaration may lack what Declare would have added.
	faulty bool
}

// Link is a connection as declared.
type Link struct {
	From     string      `key:"from" doc:"An output, area.port, or stimulus."`
	To       []string    `key:"to" doc:"One input, area.port, or a list of them."`
	Delay    engine.Time `key:"delay" varies:"true" default:"0ms" min:"0ms" doc:"How long a signal travels."`
	Enabled  bool        `key:"enabled" default:"true" doc:"False cuts the link."`
	Off      []Window    `key:"off" doc:"When what is sent on the link is lost. Phases that learn are spared."`
	Blind    bool        `key:"blind" default:"false" doc:"Shuffle the cells of the maps or spikes that it carries, in a new order for each trial. That makes a blind control. Phases that learn are spared."`
	Synapses *tree.Node  `key:"synapses" doc:"Which cells connect, and how. The kind of area at the link's end declares its keys."`

	synapses map[reflect.Type]param.Checker // Synapses, decoded.
}

// Window is a span of a trial.
type Window struct {
	From  engine.Time  `key:"from" varies:"true" default:"0ms" min:"0ms" doc:"When the area or link goes off, from the trial's start."`
	After *engine.Time `key:"after" varies:"true" doc:"In place of from: how long after the scored picture's onset it goes off."`
	Until *engine.Time `key:"until" varies:"true" min:"0ms" doc:"When the area or link works again, from the trial's start. By default, it stays off to the trial's end."`
	For   *engine.Time `key:"for" varies:"true" min:"0ms" doc:"Its length, in place of until."`
}

// Check implements param.Checker.
func (w *Window) Check() error {
	switch {
	case w.After != nil && w.From != 0:
		return param.Errorf("after", "from already begins the window; keep one of the two")
	case w.Until != nil && w.For != nil:
		return param.Errorf("for", "until already ends the window; keep one of the two")
	case w.Until != nil && *w.Until < w.From:
		return param.Errorf("until", "the window ends before it begins; write at least %s", w.From)
	}
	return nil
}

// SpanOf places a window in a trial whose scored picture has an onset.
func SpanOf(w Window, onset engine.Time) engine.Window {
	span := engine.Window{From: w.From, Until: engine.Forever}
	if w.After != nil {
		span.From = onset + *w.After
	}
	if w.For != nil {
		span.Until = span.From + *w.For
	} else if w.Until != nil {
		span.Until = *w.Until
	}
	return span
}
