package custom

import (
	"cmp"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/areas/population/internal/equations"
	"github.com/ventral-sim/ventral/areas/population/internal/vector"
	"github.com/ventral-sim/ventral/engine"
)

// choice makes a population an area that answers. Label k has the kth pool of cells.
type choice struct {
	Labels   []string          `key:"labels" doc:"What it chooses between. By default, the labels of the phases that learn, in the order in which they first came."`
	Pool     *int              `key:"pool" min:"1" doc:"Cells for each label. By default, an equal share if the labels are listed, and otherwise 1."`
	Evidence equations.Formula `key:"evidence" doc:"A formula for each cell. A label's evidence is its mean over the label's pool."`
	Bound    equations.Formula `key:"bound" doc:"What the leader's evidence must reach. It may fall with t."`
	Report   engine.Time       `key:"report" default:"10ms" min:"1ns" doc:"Time between reports of the evidence, rounded up to whole steps."`
}

func (c *choice) Check() error {
	for i, label := range c.Labels {
		if label == "" || label == areas.Novel || slices.Contains(c.Labels[:i], label) {
			return param.Errorf("labels", "%q is empty, reserved or listed twice; give each choice a name of its own", label)
		}
	}
	return nil
}

func (e *population) choices() []string {
	if e.Choice != nil && len(e.Choice.Labels) > 0 {
		return e.Choice.Labels
	}
	if e.Labels != nil {
		return e.Labels
	}
	return e.Learned.Get().Labels
}

func (e *population) poolSize() int {
	switch {
	case e.Choice == nil:
	case e.Choice.Pool != nil:
		return *e.Choice.Pool
	case len(e.Choice.Labels) > 0:
		return max(1, e.Shape().Size()/len(e.Choice.Labels))
	}
	return 1
}

func (e *population) pool(column []float64, label int) []float64 {
	return column[label*e.poolSize():][:e.poolSize()]
}

func (e *population) checkPools(labels int) error {
	if cells := e.Shape().Size(); labels > cells/e.poolSize() {
		return param.Errorf("choice", "%d labels with pools of %d do not fit among %d cells; raise size", labels, e.poolSize(), cells)
	}
	return nil
}

func (e *population) compileChoice(m *cellModel) (err error) {
	if e.Choice == nil {
		return nil
	}
	m.evidence, err = newReading(m.Formula("choice.evidence", &e.Choice.Evidence, nil))
	if err != nil {
		return err
	}
	m.bound, err = newReading(m.Formula("choice.bound", &e.Choice.Bound, &m.evidence.unit))
	return cmp.Or(err, e.checkPools(len(e.Choice.Labels)))
}

// teach takes up a new label, and sets taught in the pool of the label that a trial tells.
func (e *population) teach(t *areas.Trial) error {
	if e.Choice == nil {
		return nil
	}
	if learned := e.Learned.Get(); t.Label != "" && len(e.Choice.Labels) == 0 && !slices.Contains(learned.Labels, t.Label) {
		learned.Labels = append(learned.Labels, t.Label)
	}
	if !t.Learning && len(e.choices()) == 0 {
		return param.Errorf("choice", "it has no labels to choose between; list them, or put a phase with learn: true first")
	}
	if err := e.checkPools(len(e.choices())); err != nil {
		return err
	}
	if told := slices.Index(e.choices(), t.Label); told >= 0 {
		vector.Fill(e.pool(e.columns[e.model.Slot(equations.TaughtColumn)], told), 1)
	}
	return nil
}

// poolMeans has a formula's mean over each label's pool.
func (e *population) poolMeans(r *reading, name string) ([]float64, error) {
	values := e.columns[e.model.Slot(equations.ResultColumn)]
	if err := e.read(r, name, values); err != nil {
		return nil, err
	}
	means := make([]float64, len(e.choices()))
	for label := range means {
		means[label] = sum(e.pool(values, label)) / float64(e.poolSize())
	}
	return means, nil
}

// choose reports the evidence when that is due, and answers once a leader has reached the bound. Of equals none leads.
func (e *population) choose(now engine.Time) error {
	isLast := now+e.Step >= e.trial.Until
	reports := isLast || now%e.period(&e.Choice.Report) == 0
	if now < e.trial.Onset || e.state.Decided && !reports {
		return nil
	}
	means, err := e.poolMeans(e.model.evidence, "the evidence")
	if err != nil {
		return err
	}
	bounds, err := e.poolMeans(e.model.bound, "the bound")
	if err != nil {
		return err
	}
	fired, _ := e.Fired.Value()
	leader := floats.MaxIdx(means)
	standing := areas.Evidence{Strength: means[leader], Margin: means[leader], Spikes: int(fired), Final: isLast}
	if len(means) > 1 {
		standing.Margin -= slices.Max(slices.Delete(slices.Clone(means), leader, leader+1))
	}
	if standing.Margin > 0 {
		standing.Label = e.choices()[leader]
	}
	decides := !e.state.Decided && standing.Label != "" && means[leader] >= bounds[leader]
	if reports {
		e.Evidence.Send(standing)
		e.Nearness.Send(areas.Bound{Variable: means[leader], Level: bounds[leader]})
		e.Support.Send(areas.Support{Labels: e.choices(), Values: means, Spikes: standing.Spikes})
	}
	if decides {
		e.state.Decided = true
		e.Decision.Send(areas.Decision{Label: standing.Label})
	}
	return nil
}
