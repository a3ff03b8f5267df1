package custom

import (
	"cmp"
	"slices"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/areas/population/internal/equations"
	"github.com/ventral-sim/ventral/areas/population/internal/spiking"
	"github.com/ventral-sim/ventral/areas/population/internal/synaptic"
	"github.com/ventral-sim/ventral/areas/population/internal/vector"
	"github.com/ventral-sim/ventral/engine"
)

// cellState is what cells with equations know in a trial, besides their columns.
type cellState struct {
	// Clock is the end of the next step.
	Clock engine.Time
	// Uniforms has the time, and the scales of the variables that only decay.
	Uniforms [equations.Uniforms]float64
	Seed     engine.Seed
	Random   engine.Stream
	// Spikes has those on their way, and Volleys counts them to order them.
	Spikes  synaptic.Inbox
	Volleys int64
	Links   []linkState
	Decided bool
}

// cellColumns has a column for each slot of the model.
type cellColumns [][]float64

// Reset keeps the memory, which Start fills.
func (cellColumns) Reset() {}

// learnedVariables is in SI units.
type learnedVariables struct {
	Labels []string                   `json:"labels,omitempty"`
	Cells  map[string][]float64       `json:"cells,omitempty"`
	Links  map[string]learnedSynapses `json:"links,omitempty"`
}

type learnedSynapses struct {
	Wiring    engine.Seed          `json:"wiring"`
	Variables map[string][]float64 `json:"variables"`
}

func (e *population) Start(t *areas.Trial) error {
	if err := spiking.NeedDuration(t); err != nil {
		return err
	}
	if err := e.takeUpModel(t); err != nil {
		return err
	}
	e.Begin(e.Shape())
	e.state = cellState{Seed: engine.Seed(t.Rand().Uint64()), Random: engine.Stream(t.Rand().Uint64()), Links: make([]linkState, len(e.links))}
	vector.Fill(e.state.Uniforms[equations.FirstScale:], 1)
	e.columns = spiking.NewCellColumns(e.columns, e.model.Cells, e.Shape().Size())
	e.pointAtState()
	if err := cmp.Or(e.teach(t), e.startVariables(t)); err != nil {
		return err
	}
	for _, l := range e.links {
		if source := l.Declared; source.Size() > 0 {
			if err := l.bind(source); err != nil {
				return err
			}
		}
	}
	e.Sleep(t, 0, engine.Forever)
	return nil
}

func (e *population) takeUpModel(t *areas.Trial) (err error) {
	e.trial = t
	e.model, err = e.modelFor(t.Learning)
	if err != nil || e.model.updates != nil {
		return err
	}
	// leastOperations is the work in a step that repays handing spans to other goroutines.
	const leastOperations = 200_000
	m, cells := e.model, e.Shape().Size()
	m.spans = []spiking.Span{{From: 0, To: cells}}
	if cells*m.Update.Operations >= leastOperations {
		m.spans = spiking.SpansOf(cells)
	}
	for range m.spans {
		m.updates = append(m.updates, m.Update.NewRunner())
	}
	return nil
}

func (e *population) pointAtState() {
	e.input = vector.Input{Columns: e.columns, Uniforms: e.state.Uniforms[:]}
	e.marked = make([][]int32, len(e.model.spans))
	e.table = e.table[:0]
	for slot, values := range e.columns[:e.model.Slot(equations.ResultColumn)+1] {
		e.table = append(e.table, column{values: values, by: byCell, stride: 1})
		if slot < len(e.model.Variables) {
			e.table[slot].name = e.model.Variables[slot].Name
		}
	}
	for i, decay := range e.model.Decays {
		e.table[decay.Slot].scale = &e.state.Uniforms[equations.FirstScale+i]
	}
	for i, l := range e.links {
		l.linkState = &e.state.Links[i]
		l.isSummed = false
	}
}

func (e *population) restored(*areas.Trial) error {
	e.pointAtState()
	for _, l := range e.links {
		if l.bound() {
			if err := l.pointAtState(); err != nil {
				return err
			}
		}
	}
	return nil
}

func (e *population) startVariables(t *areas.Trial) error {
	m, cells := e.model, e.Shape().Size()
	for k, d := range m.Variables {
		copy(e.columns[k], e.fromFile.Of(d.Name))
	}
	e.input.Seed = t.Lasting
	m.lasting.run(&e.input, cells)
	for k, d := range m.Variables {
		if learned, known := e.Learned.Get().Cells[d.Name]; known && d.Has(equations.Learned) {
			if len(learned) != cells {
				return param.Errorf("", "its %s was learned by %d cells, and there are %d; learn afresh", d.Name, len(learned), cells)
			}
			copy(e.columns[k], learned)
		}
	}
	e.input.Seed = e.state.Seed.For("start")
	m.start.run(&e.input, cells)
	m.derive.run(&e.input, cells)
	for k, d := range m.Variables {
		if cell := slices.IndexFunc(e.columns[k][:cells], hasDiverged); cell >= 0 {
			return param.Errorf("start."+d.Name, "it is %g for cell %d; look for a division by zero", e.columns[k][cell], cell)
		}
	}
	return nil
}

func (e *population) Finish(t *areas.Trial) error {
	if e.Weights.Heard() {
		e.sendWeights()
	}
	if t.Learning {
		e.keepLearned(e.Learned.Get())
	}
	return e.Emitter.Finish(t)
}

func (e *population) keepLearned(all *learnedVariables) {
	for _, l := range e.links {
		l.keepLearned(all)
	}
	for k, d := range e.model.Variables {
		if !d.Has(equations.Learned) {
			continue
		}
		if all.Cells == nil {
			all.Cells = map[string][]float64{}
		}
		all.Cells[d.Name] = slices.Clone(e.columns[k][:e.Shape().Size()])
	}
}
