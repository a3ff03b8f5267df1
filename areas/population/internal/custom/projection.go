package custom

import (
	"math"
	"slices"
	"strings"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/areas/population/internal/equations"
	"github.com/ventral-sim/ventral/areas/population/internal/spiking"
	"github.com/ventral-sim/ventral/areas/population/internal/synaptic"
	"github.com/ventral-sim/ventral/engine"
)

// synapses is the key synapses of a link to cells with equations.
type synapses struct {
	synaptic.Pattern
	equations.SynapseKeys
	Recorded []string `key:"recorded" doc:"The variables that the population's output weights lists. By default, those that are learned, or else w."`

	built synaptic.TableCache[synapseTable]
}

func (s *synapses) Check() error {
	err := s.Load(variablesOf(s.Equations), s.Delay != nil)
	if err == nil && s.Kernel != nil && s.Kernel.Weights != nil {
		return param.Errorf("kernel.weights", "these are for built-in cells; write a weight, as a formula of dx, dy and the maps")
	}
	return err
}

// projection is one link onto cells with equations, in one worker. It is the link's route.
type projection struct {
	synaptic.Connection
	owner  *population
	number int32 // Among the owner's.
	// spec is nil for a link of values without synapses.
	spec *synapses
	// parameter is where a link of values ends, slot its column, and unit that of its numbers, if they have one.
	parameter *equations.Definition
	slot      int
	unit      *equations.Unit
	// toSI is what the numbers are multiplied by. Without a unit or synapses, they are in the parameter's unit.
	toSI     float64
	shortest engine.Time

	// models has the latest for trials that learn, and for those that do not. Model is the one in use.
	models map[bool]*synapseModel
	model  *synapseModel
	synaptic.Wired[synapseTable]
	// columns has those of the model's routines.
	columns []column
	// room is the memory of the last trial's Records.
	room []float64
	// onto lists the synapses of cells that have just fired.
	onto rows
	linkSums
	*linkState
}

// linkState is what a link knows within a trial.
type linkState struct {
	// Sender is the sender's shape, once that is known.
	Sender areas.Shape
	// Records has what the trial changes of each synapse, side by side, so that an event reads one line of the cache.
	// Shared has a column for each variable that it changes and that a kernel shares.
	Records []float64
	Shared  [][]float64
	// Waiting has the values that are on their way, and Latest those that hold.
	Waiting []timedValues
	Latest  timedValues
}

func (s *linkState) bound() bool { return s.Sender.Size() > 0 }

// synapseModel is a link's keys, compiled for the cells' model and a sender's shape.
type synapseModel struct {
	*equations.Synapses
	cells                      *cellModel
	source                     areas.Shape
	sumsAll                    bool
	recipe                     string
	onPre, onPost, update, sum *gatherer
}

func (e *population) project(link areas.Projection) (engine.Route, error) {
	l := &projection{Connection: synaptic.Connection{Projection: link, Target: e.Shape()}, toSI: 1, owner: e, number: int32(len(e.links))}
	l.spec, _ = link.Synapses.(*synapses)
	l.models = map[bool]*synapseModel{}
	cells := e.models[false]
	l.slot = cells.Index(l.port())
	l.Declared = link.Source
	if l.slot >= 0 {
		l.parameter = cells.Variables[l.slot]
		l.Declared = link.Numbers.Shape
	}
	if l.parameter != nil && link.Numbers.Unit != "" {
		unit, err := equations.ParseUnit(link.Numbers.Unit)
		if err != nil {
			return nil, param.Errorf("from", "its numbers have the unit %q, which equations do not know", link.Numbers.Unit)
		}
		l.unit = &unit
		l.toSI = unit.ToSI(1)
	} else if l.parameter != nil && link.Synapses == nil {
		l.toSI = l.parameter.Unit.ToSI(1)
	}
	if err := l.check(cells); err != nil {
		return nil, err
	}
	e.links = append(e.links, l)
	e.warnOfUnused()
	switch {
	case l.parameter == nil:
		return l, nil
	case link.Plain:
		return plainRoute{valueRoute{l}}, nil
	}
	return valueRoute{l}, nil
}

func (l *projection) port() string { return l.To[strings.LastIndex(l.To, ".")+1:] }

func (l *projection) check(cells *cellModel) error {
	switch {
	case l.spec == nil && l.parameter == nil:
		return param.Errorf("", "%s needs synapses; add them, as in synapses: {probability: 0.1, on_pre: v += 1*mV}", l.To)
	case l.spec == nil:
		return l.checkDirect(l.Declared)
	}
	l.Pattern = &l.spec.Pattern
	if err := l.takeUpModel(cells, l.Declared); err != nil {
		return err
	}
	for _, name := range l.spec.Recorded {
		if l.model.Index(name) < 0 {
			return param.Errorf("synapses.recorded", "the synapses have no variable %s; %s", name, param.Suggest(name, l.model.VariableNames()))
		}
	}
	return l.checkDelays()
}

// Adapt implements synaptic.Builder.
func (l *projection) Adapt(source areas.Shape) (recipe string, needsTable bool, err error) {
	if err := l.takeUpModel(l.owner.model, source); err != nil {
		return "", false, err
	}
	return l.model.recipe, l.isWired(), nil
}

// takeUpModel finds that for some cells and a sender's shape, and checks the pattern against that unless it is zero.
func (l *projection) takeUpModel(cells *cellModel, source areas.Shape) (err error) {
	model := l.models[cells.learns]
	if isCurrent := model != nil && model.cells == cells && model.source == source; !isCurrent {
		model, err = l.compile(cells, source)
		if err != nil {
			return synaptic.UnderSynapses(err)
		}
		l.models[cells.learns] = model
	}
	if model == l.model {
		return nil
	}
	if err := l.CompileChance(model.Wiring); err != nil {
		return synaptic.UnderSynapses(err)
	}
	if source.Size() > 0 {
		if err := l.Fit(source); err != nil {
			return err
		}
	}
	l.model = model
	return nil
}

func (l *projection) compile(cells *cellModel, source areas.Shape) (*synapseModel, error) {
	link := equations.Link{Geometry: l.Geometry(source), Port: l.Output, Unit: l.unit}
	if l.parameter != nil {
		link.Target = l.parameter.Name
	}
	if l.spec.Listed != nil {
		link.FromFile = l.spec.Listed.Variables.Names
	}
	y, err := equations.NewSynapses(&l.spec.SynapseKeys, cells.Cells, link)
	if err != nil {
		return nil, err
	}
	return &synapseModel{
		Synapses: y, cells: cells, source: source, sumsAll: l.sumsAll(y), recipe: y.Recipe(l.spec.Probability, l.spec.Condition),
		onPre: newGatherer(y.OnPre), onPost: newGatherer(y.OnPost), update: newGatherer(y.Update), sum: newGatherer(y.Sum),
	}, nil
}

// checkDelays refuses a stated delay of spikes that is off the grid, and finds the shortest.
func (l *projection) checkDelays() error {
	delays := l.spec.ListedDelays()
	if delay, shared := l.sharedDelay(); shared {
		delays = []engine.Time{delay}
	}
	l.shortest = slices.Min(delays)
	switch ofSpikes := l.parameter == nil; {
	case !ofSpikes && (l.shortest != 0 || slices.Max(delays) != 0):
		return param.Errorf("synapses.file", "the synapses of a link of values share its delay; remove the column delay_ms")
	case l.shortest < 0:
		return param.Errorf("synapses.delay", "it is out of range; it must be 0 to %g s", synaptic.LongestDelay)
	case ofSpikes:
		return l.CheckGrid(delays, l.owner.Step)
	}
	return nil
}

// sharedDelay is that of a formula of no names but units, which neither a sender's shape nor a trial can change.
func (l *projection) sharedDelay() (delay engine.Time, shared bool) {
	if l.model.Delay == nil {
		return 0, !l.spec.ListsDelays()
	}
	seconds, shared := l.model.Delay.Fixed()
	if !shared || !l.model.IsLiteral(l.spec.Delay) {
		return 0, false
	}
	if seconds < 0 || seconds > synaptic.LongestDelay {
		return -1, true
	}
	return engine.Time(math.Round(seconds * float64(engine.Second))), true
}

// isWired is false where the link needs no table of synapses.
func (l *projection) isWired() bool { return l.spec != nil && !l.model.sumsAll }

func (l *projection) synapses(source areas.Shape) float64 {
	if l.spec.Kernel != nil {
		return l.Expected(source) * float64(l.Target.Rows*l.Target.Columns)
	}
	return l.Expected(source)
}

// bytes estimates the memory of the wiring as it is built, and of one worker's variables.
func (l *projection) bytes(source areas.Shape) (shared, own float64) {
	if !l.isWired() {
		return 0, 0
	}
	variables := float64(spiking.Count(l.model.Delay != nil))
	for _, isFixed := range l.model.Fixed {
		variables += float64(spiking.Count(!isFixed))
	}
	synapses := l.synapses(source)
	return float64(synapses*(28+float64(16*variables))) + float64(12*float64(source.Size())), synapses * 8 * (variables + min(variables, 1))
}

// TableSize implements synaptic.Builder.
func (l *projection) TableSize(source areas.Shape) (bytes float64, fits bool) {
	bytes, _ = l.bytes(source)
	return bytes, l.synapses(source) <= 1e9
}

// bind makes the link ready for a trial's signals from a sender of that shape.
func (l *projection) bind(source areas.Shape) error {
	l.Sender = source
	if err := l.takeUpTable(); err != nil {
		return err
	}
	if err := l.pointAtState(); err != nil || !l.isWired() {
		return err
	}
	return l.startVariables()
}

func (l *projection) takeUpTable() (err error) {
	if l.spec != nil {
		_, err = l.TakeUp(&l.Connection, &l.spec.built, l, l.Sender)
	}
	return err
}
