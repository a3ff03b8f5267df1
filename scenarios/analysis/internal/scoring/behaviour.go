package scoring

import (
	"math"
	"slices"

	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/scenarios/analysis/internal/trials"
	"github.com/ventral-sim/ventral/scenarios/internal/blame"
	"github.com/ventral-sim/ventral/scenarios/internal/statistics"
	"github.com/ventral-sim/ventral/scenarios/results"
)

// fewestItems is the least from which a group is scored.
const fewestItems = 8

// Behaviour names a table of people's answers.
type Behaviour struct {
	File string
	// Within are columns, of the table or of trials.csv, whose cells are scored apart.
	Within []string
	// Columns has, for a role such as rt, the name of its column where that is not a usual one.
	Columns map[string]string
}

// Cell is how the people did in one cell.
type Cell struct {
	Values    []string
	Right, Ms statistics.Mean
}

// Behaviour scores each group that answered the people's pictures.
func (r Run) Behaviour(o Behaviour) (*Result, error) {
	result := new(Result)
	p, err := readPeople(o, &result.Notes)
	if err != nil {
		return nil, err
	}
	groups, inModel, err := r.answered(o, p)
	if err != nil {
		return nil, err
	}
	matched, err := r.match(o, p, groups, inModel, &result.Notes)
	if err != nil {
		return nil, err
	}
	c := newScorer(matched)
	result.Subjects, result.Pictures = len(c.subjects), len(c.pictures)
	result.People = c.describe()
	ceilings, pixels := c.ceilings(), pixelScorer{run: r, scorer: c}
	for _, g := range groups {
		model := c.observerOf(g.Trials)
		if model.answered() < fewestItems {
			result.Notes.Add("%s is not scored: it shares fewer than %d pictures, in the same cells, with the table.", g.Phase, fewestItems)
			continue
		}
		baseline, err := pixels.score(g)
		if err != nil {
			return nil, err
		}
		if consistency := baseline[len(baseline)-1]; math.IsNaN(consistency.Estimate) {
			result.Notes.Add("The pixel baseline needs pictures of two answers or more that were studied in this run, and some errors.")
		}
		for i, figure := range c.score(model) {
			s := Score{Where: g.Where, Measure: behaviourMeasures()[i], Model: figure, Pixels: baseline[i]}
			if statistics.Defined(ceilings[i]) != nil {
				s.Ceiling = &[2]float64{ceilings[i], ceilings[i]}
			}
			result.add(s)
		}
	}
	if len(result.Scores) == 0 {
		return nil, blame.Input("%s", result.Notes[len(result.Notes)-1])
	}
	return result, nil
}

// answered reads the groups with a cell for each column of Within, which is empty unless inModel says that they have it.
func (r Run) answered(o Behaviour, p *people) (groups []*trials.Group, inModel []bool, err error) {
	var columns []results.Column
	for i, name := range o.Within {
		column, missing := r.Column(name)
		if missing != nil && p.within[i] < 0 {
			return nil, nil, param.Errorf("within", "%s has no column %q, and %v", o.File, name, missing)
		} else if missing != nil {
			column.Of = func(*results.Trial) string { return "" }
		}
		columns = append(columns, column)
		inModel = append(inModel, missing == nil)
	}
	groups, err = trials.Read(r.Folder, r.Phase, columns...)
	groups = slices.DeleteFunc(r.tests(groups), func(g *trials.Group) bool { return !g.IsAnswered() })
	if err == nil && len(groups) == 0 {
		err = blame.Input("%s has no answers to score; name an area under answer, and show it the people's pictures in a phase that does not learn", r.Path)
	}
	return groups, inModel, err
}

func (c *scorer) describe() []Cell {
	cells := make([]Cell, len(c.cells))
	for i, item := range c.all {
		cell := &cells[item.cell]
		cell.Values = append([]string{}, c.cells[item.cell]...)
		cell.Right.Join(c.everyone[i].right)
		cell.Ms.Join(c.everyone[i].ms)
	}
	slices.SortFunc(cells, func(a, b Cell) int { return slices.Compare(a.Values, b.Values) })
	return cells
}
