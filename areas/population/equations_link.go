package population

import (
	"math"
	"slices"
	"strings"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/areas/population/internal/equations"
	"github.com/ventral-sim/ventral/engine"
)

// equationSynapses is the key synapses of a link to cells with equations.
type equationSynapses struct {
	pattern
	equations.SynapseKeys
	Recorded []string `key:"recorded" doc:"The variables that the population's output weights lists. By default, those that are learned, or else w."`

	built wiringCache[synapseTable]
}

func (s *equationSynapses) Check() (err error) {
	if err := s.check(); err != nil {
		return err
	}
	if s.Kernel != nil && s.Kernel.Weights != nil {
		return param.Errorf("kernel.weights", "these are for built-in cells; write a weight, as a formula of dx, dy and the maps")
	}
	if s.File == nil {
		return nil
	}
	s.listed, err = readSynapses(*s.File, variablesOf(s.Equations))
	if err == nil && s.listed.delays && s.Delay != nil {
		return param.Errorf("delay", "each synapse has its own already; remove this, or give the link a delay")
	}
	return err
}

// equationLink is one link onto cells with equations, in one worker. It is the link's route.
type equationLink struct {
	connection
	owner  *equationCells
	number int32 // Among the owner's.
	// spec is nil for a link of values without synapses.
	spec *equationSynapses
	// parameter is where a link of values ends, slot its column, and unit that of its numbers, if they have one.
	parameter *equations.Definition
	slot      int
	unit      *equations.Unit
	// toSI is what the numbers are multiplied by. Without a unit or synapses, they are in the parameter's unit.
	toSI     float64
	shortest engine.Time

	models [2]*synapseModel
	model  *synapseModel
	wiring *synapseTable
	// table has the columns of the model's routines.
	table []column
	// room is the memory of the last trial's Records.
	room []float64
	// onto lists the synapses of cells that have just fired.
	onto rows
	linkSums
	*equationLinkState
}

// equationLinkState is what a link knows within a trial.
type equationLinkState struct {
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

func (s *equationLinkState) bound() bool { return s.Sender.Size() > 0 }

// synapseModel is a link's keys, compiled for the cells' model and a sender's shape.
type synapseModel struct {
	*equations.Synapses
	cells                      *cellModel
	source                     areas.Shape
	sumsAll                    bool
	recipe                     string
	onPre, onPost, update, sum *gatherer
}

func (e *equationCells) project(link areas.Projection) (engine.Route, error) {
	l := &equationLink{connection: connection{Projection: link, target: e.shape()}, toSI: 1, owner: e, number: int32(len(e.links))}
	l.spec, _ = link.Synapses.(*equationSynapses)
	cells := e.models[0]
	l.slot = cells.Index(l.port())
	if l.slot >= 0 {
		l.parameter = cells.Variables[l.slot]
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

func (l *equationLink) port() string { return l.To[strings.LastIndex(l.To, ".")+1:] }

func (l *equationLink) declaredSource() areas.Shape {
	if l.parameter != nil {
		return l.Numbers.Shape
	}
	return l.Source
}

func (l *equationLink) check(cells *cellModel) error {
	switch {
	case l.spec == nil && l.parameter == nil:
		return param.Errorf("", "%s needs synapses; add them, as in synapses: {probability: 0.1, on_pre: v += 1*mV}", l.To)
	case l.spec == nil:
		return l.checkDirect(l.declaredSource())
	}
	l.pattern = &l.spec.pattern
	if err := l.adapt(cells, l.declaredSource()); err != nil {
		return err
	}
	for _, name := range l.spec.Recorded {
		if l.model.Index(name) < 0 {
			return param.Errorf("synapses.recorded", "the synapses have no variable %s; %s", name, param.Suggest(name, l.model.VariableNames()))
		}
	}
	return l.checkDelays()
}

// adapt takes up the model for some cells and a sender's shape, and checks the pattern against that unless it is zero.
func (l *equationLink) adapt(cells *cellModel, source areas.Shape) error {
	known := &l.models[count(cells != l.owner.models[0])]
	if *known == nil || (*known).cells != cells || (*known).source != source {
		m, err := l.compile(cells, source)
		if err != nil {
			return underSynapses(err)
		}
		*known = m
	}
	if l.model == *known {
		return nil
	}
	if err := l.compileChance((*known).Wiring); err != nil {
		return underSynapses(err)
	}
	if source.Size() > 0 {
		if err := l.fit(source); err != nil {
			return err
		}
	}
	l.model = *known
	return nil
}

func (l *equationLink) compile(cells *cellModel, source areas.Shape) (*synapseModel, error) {
	link := equations.Link{Geometry: l.geometry(source), Port: l.Output, Unit: l.unit}
	if l.parameter != nil {
		link.Target = l.parameter.Name
	}
	if l.spec.listed != nil {
		link.FromFile = l.spec.listed.variables.names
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
func (l *equationLink) checkDelays() error {
	delays := []engine.Time{0}
	if l.spec.listed != nil {
		delays = delays[:0]
		for _, row := range l.spec.listed.rows {
			delays = append(delays, row.delay)
		}
	}
	if delay, shared := l.sharedDelay(); shared {
		delays = []engine.Time{delay}
	}
	l.shortest = slices.Min(delays)
	for _, own := range delays {
		switch step := l.owner.Step; {
		case l.parameter != nil && own != 0:
			return param.Errorf("synapses.file", "the synapses of a link of values share its delay; remove the column delay_ms")
		case own < 0:
			return param.Errorf("synapses.delay", "it is out of range; it must be 0 to %g s", longestDelay)
		case l.parameter == nil && (l.Delay+own)%step != 0:
			return param.Errorf("", "a delay of %s is off the grid of %s, which steps by %s; write a multiple of that", l.Delay+own, l.To, step)
		}
	}
	return nil
}

// sharedDelay is that of a formula of no names but units, which neither a sender's shape nor a trial can change.
func (l *equationLink) sharedDelay() (delay engine.Time, shared bool) {
	if l.model.Delay == nil {
		return 0, l.spec.listed == nil || !l.spec.listed.delays
	}
	seconds, shared := l.model.Delay.Fixed()
	if !shared || !l.model.IsLiteral(l.spec.Delay) {
		return 0, false
	}
	if seconds < 0 || seconds > longestDelay {
		return -1, true
	}
	return engine.Time(math.Round(seconds * float64(engine.Second))), true
}

// isWired is false where the link needs no table of synapses.
func (l *equationLink) isWired() bool { return l.spec != nil && !l.model.sumsAll }

func (l *equationLink) synapses(source areas.Shape) float64 {
	if l.spec.Kernel != nil {
		return l.expected(source) * float64(l.target.Rows*l.target.Columns)
	}
	return l.expected(source)
}

// bytes estimates the memory of the wiring as it is built, and of one worker's variables.
func (l *equationLink) bytes(source areas.Shape) (wired, own float64) {
	if !l.isWired() {
		return 0, 0
	}
	variables := float64(count(l.model.Delay != nil))
	for _, isFixed := range l.model.Fixed {
		variables += float64(count(!isFixed))
	}
	synapses := l.synapses(source)
	return float64(synapses*(28+float64(16*variables))) + float64(12*float64(source.Size())), synapses * 8 * (variables + min(variables, 1))
}

// bind makes the link ready for a trial's signals from a sender of that shape.
func (l *equationLink) bind(source areas.Shape) error {
	l.Sender = source
	if err := l.takeUpWiring(); err != nil {
		return err
	}
	if err := l.pointAtState(); err != nil || !l.isWired() {
		return err
	}
	return l.startVariables()
}

func (l *equationLink) takeUpWiring() error {
	if l.spec == nil {
		return nil
	}
	if err := l.adapt(l.owner.model, l.Sender); err != nil || !l.isWired() {
		return err
	}
	key := wiringKey{l.To, l.Sender, l.model.recipe}
	if l.wiring != nil && l.wiring.key == key {
		return nil
	}
	if need, _ := l.bytes(l.Sender); l.Sender != l.declaredSource() && need > mostLateBytes || l.synapses(l.Sender) > 1e9 {
		return param.Errorf("", "the synapses of link %s need about %.1f GB of memory, which is too much; use fewer", l.Link, need/1e9)
	}
	built, err := l.spec.built.shared(key, func() (*synapseTable, error) { return l.build(key) })
	if err != nil {
		return l.blameWiring(err)
	}
	l.wiring = built
	return nil
}
