// Package custom simulates cells and synapses that follow a user's own equations, on a grid.
package custom

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/areas/population/internal/equations"
	"github.com/ventral-sim/ventral/areas/population/internal/files"
	"github.com/ventral-sim/ventral/areas/population/internal/spiking"
	"github.com/ventral-sim/ventral/areas/population/internal/vector"
	"github.com/ventral-sim/ventral/engine"
)

var _ spiking.Hooks = (*population)(nil)

func init() {
	areas.Register[population]("population.equations", "Cells that follow your own equations. These are in Brian2's notation. "+
		"Each variable and named expression is also an output, and each parameter without a flag is also an input.")
}

type population struct {
	spiking.Layout
	equations.CellKeys
	File       *param.Path    `key:"file" doc:"A CSV file with the column cell (from 0), and a column for each variable whose start it gives."`
	Background []poissonInput `key:"background" doc:"Poisson input, independent for each cell."`
	Choice     *choice        `key:"choice" doc:"Lets the population answer, with a pool of cells for each label."`
	Sample     *engine.Time   `key:"sample" min:"1ns" doc:"The time between values of the variables' outputs, rounded up to whole steps. By default, one step."`
	WeighEvery *engine.Time   `key:"sample_weights" min:"1ns" doc:"The time between values of the output weights, besides the one at the trial's end."`

	Input engine.In[areas.Spikes] `port:"input" several:"Each has its own synapses." doc:"Spikes, through the synapses of their link."`
	spiking.Emitter
	Weights  engine.Out[areas.Values]   `port:"weights" doc:"The synapses' variables, for recording: by link's name, variable, sender and cell."`
	Evidence engine.Out[areas.Evidence] `port:"evidence" doc:"With a choice: the leading label, its pool's evidence and its lead."`
	Nearness engine.Out[areas.Bound]    `port:"choice_bound" doc:"With a choice: the leader's evidence and its bound, for recording."`
	Support  engine.Out[areas.Support]  `port:"support" level:"true" doc:"With a choice: each pool's evidence."`
	Decision engine.Out[areas.Decision] `port:"decision" doc:"With a choice: the label whose pool first reaches the bound."`

	Learned areas.Learned[learnedVariables] `state:"variables"`

	machinery `state:"derived"`
	state     cellState   `state:"trial"`
	columns   cellColumns `state:"trial"`
}

type poissonInput struct {
	Rate  equations.Formula    `key:"rate" doc:"The rate of all of a cell's sources together. It may use t and the cell's variables."`
	OnPre equations.Statements `key:"on_pre" doc:"What each event does."`
}

// machinery is what works on the state of cells with equations.
type machinery struct {
	declaration *areas.Declaration
	outputs     []*variableOutput
	fromFile    files.Columns
	// models has the equations compiled for trials that learn, and for those that do not. Model is this trial's.
	models map[bool]*cellModel
	model  *cellModel
	// constants has the values for which they were compiled.
	constants string
	links     []*projection
	trial     *areas.Trial
	// input is what the routines work on, and table the same columns for those that take some cells only.
	input         vector.Input
	table         []column
	marked        [][]int32
	fired, events []int32
	volley        []spiking.Spike
}

type variableOutput struct {
	name string
	port engine.Out[areas.Values]
	// lent holds the values for listeners that copy them.
	lent []float64
}

func (e *population) Declare(d *areas.Declaration) error {
	e.declaration = d
	d.NewSynapses = func() param.Checker { return new(synapses) }
	d.Project = e.project
	d.Bytes = e.bytes
	d.Volume = e.volume
	d.Restored = e.restored
	e.DeclareRate(d)
	if e.Choice != nil {
		d.Knows = func(label string) bool { return slices.Contains(e.choices(), label) }
	} else if e.Equations != nil {
		withdraw(d, "evidence", "choice_bound", "support", "decision")
	}
	if e.Equations != nil && e.Threshold == nil {
		withdraw(d, "spikes", "rate")
		d.Measures = nil // They count spikes.
	}
	for _, definition := range e.Equations.Definitions() {
		if err := e.declareVariable(d, definition); err != nil {
			return err
		}
	}
	e.DeclareShape(d, func() {
		for _, v := range e.Equations.Definitions() {
			numbers := e.Numbers()
			numbers.Unit = v.UnitText
			numbers.Every = e.period(e.Sample)
			d.Numbers[v.Name] = numbers
		}
	})
	return nil
}

func withdraw(d *areas.Declaration, outputs ...string) {
	d.Outputs = slices.DeleteFunc(d.Outputs, func(out areas.Named[engine.Output]) bool { return slices.Contains(outputs, out.Name) })
}

// declareVariable lets a variable take the name of the built-in output rate, which models like to use.
func (e *population) declareVariable(d *areas.Declaration, v *equations.Definition) error {
	if v.Name == "rate" {
		withdraw(d, "rate")
	}
	if v.Name == "input" || v.Name == "spikes" || slices.ContainsFunc(d.Outputs, func(out areas.Named[engine.Output]) bool { return out.Name == v.Name }) {
		return v.Errorf("the population has a port named %s already; choose another name", v.Name)
	}
	out := &variableOutput{name: v.Name}
	e.outputs = append(e.outputs, out)
	d.Output(v.Name, "Each cell's "+v.Name+", in the unit "+v.UnitText+".", &out.port)
	if v.TakesInput() {
		d.Input(v.Name, "Numbers, whose sum over all links is "+v.Name+".", new(engine.In[areas.Traceable]))
		d.Several[v.Name] = "They add."
	}
	return nil
}

// period rounds up to whole steps. By default it is one.
func (e *population) period(given *engine.Time) engine.Time {
	return spiking.NextMultiple(*cmp.Or(given, &e.Step), e.Step)
}

func (e *population) volume(port string, duration engine.Time) float64 {
	if !slices.ContainsFunc(e.outputs, func(out *variableOutput) bool { return out.name == port }) {
		return 0
	}
	return float64(e.Shape().Size()) * math.Ceil(float64(duration)/float64(e.period(e.Sample)))
}

func (e *population) bytes() (shared, each float64) {
	each = 8 * float64(e.Shape().Size()) * float64(e.models[false].Columns+len(e.outputs)+len(e.links))
	for _, l := range e.links {
		wired, own := l.bytes(l.Declared)
		shared += wired
		each += own
	}
	return shared, each
}

func (e *population) Prepare() (err error) {
	if err := e.CheckSize(); err != nil {
		return err
	}
	if e.File != nil && e.fromFile.Names == nil {
		e.fromFile, err = files.ReadCells(*e.File, e.Shape().Size(), variablesOf(e.Equations))
		if err != nil {
			return err
		}
	}
	if constants := fmt.Sprint(e.Constants); constants != e.constants {
		e.constants = constants
		e.models = map[bool]*cellModel{}
	}
	if len(e.links) == 0 {
		e.warnOfUnused()
	}
	_, err = e.modelFor(false)
	return err
}

func variablesOf(block *equations.Block) []*equations.Definition {
	variables := []*equations.Definition{}
	for _, d := range block.Definitions() {
		if d.Role != equations.Named {
			variables = append(variables, d)
		}
	}
	return variables
}

// cellModel is all that has been compiled of a population's own keys.
type cellModel struct {
	*equations.Cells
	learns bool
	// updates has a runner for each span of the cells.
	spans                  []spiking.Span
	updates                []vector.Runner
	lasting, start, derive inPlace
	fire, reset            *gatherer
	background             []backgroundModel
	readings               []*reading // By output.
	evidence, bound        *reading
}

type backgroundModel struct {
	*spiking.RateFormula
	onPre *gatherer
}

// inPlace runs a routine on the cells' own columns. Like a gatherer, it makes machine code only once it is run.
type inPlace struct {
	*equations.Routine
	runner vector.Runner
}

// run reports whether all results are finite.
func (p *inPlace) run(in *vector.Input, cells int) bool {
	if p.runner == nil {
		p.runner = p.NewRunner()
	}
	return len(p.runner.Run(in, 0, cells, nil)) == 0
}

// reading is a formula for each cell, with the unit to report it in.
type reading struct {
	inPlace
	unit equations.Unit
}

func newReading(r equations.Reading, err error) (*reading, error) {
	return &reading{inPlace{Routine: r.Routine}, r.Unit}, err
}

func (e *population) modelFor(learning bool) (*cellModel, error) {
	if m := e.models[learning]; m != nil {
		return m, nil
	}
	cells, err := equations.NewCells(&e.CellKeys, e.Shape(), e.fromFile.Names, learning)
	if err != nil {
		return nil, err
	}
	m := &cellModel{
		Cells: cells, learns: learning, lasting: inPlace{Routine: cells.Lasting}, start: inPlace{Routine: cells.Start}, derive: inPlace{Routine: cells.Derive},
		fire: newGatherer(cells.Fire), reset: newGatherer(cells.Reset), readings: make([]*reading, len(e.outputs)),
	}
	if err := cmp.Or(e.compileBackground(m), e.compileChoice(m)); err != nil {
		return nil, err
	}
	e.models[learning] = m
	return m, nil
}

func (e *population) compileBackground(m *cellModel) error {
	for i := range e.Background {
		b, key := &e.Background[i], fmt.Sprintf("background.%d.", i)
		rate, err := spiking.NewRateFormula(key+"rate", m.Cells, &b.Rate)
		if err != nil {
			return err
		}
		onPre, err := m.Input(key+"on_pre", &b.OnPre)
		if err != nil {
			return err
		}
		m.background = append(m.background, backgroundModel{rate, newGatherer(onPre)})
	}
	return nil
}
