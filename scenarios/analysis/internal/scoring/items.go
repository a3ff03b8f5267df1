package scoring

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/ventral-sim/ventral/scenarios/analysis/internal/trials"
	"github.com/ventral-sim/ventral/scenarios/internal/blame"
	"github.com/ventral-sim/ventral/scenarios/internal/statistics"
	"github.com/ventral-sim/ventral/scenarios/stimuli"
)

// item is one picture in one cell: the unit over which a model and people are correlated.
type item struct{ picture, cell int }

// items is what both the people and the model were shown, with the people's answers.
type items struct {
	all      []item
	pictures []string
	cells    [][]string
	// responses are all that were expected or given, and expected has each picture's.
	responses []string
	expected  []int
	subjects  []observer
	// inModel says which of the cells' columns the model's trials have.
	inModel []bool
}

// observer has a person's or a model's answers to each item.
type observer []answers

type answers struct {
	right, ms statistics.Mean
	// errors has each wrong response that was given.
	errors []int
}

func (o observer) join(other observer) {
	for i, a := range other {
		o[i].right.Join(a.right)
		o[i].ms.Join(a.ms)
		o[i].errors = append(o[i].errors, a.errors...)
	}
}

// answered counts the items that have a trial.
func (o observer) answered() (items int) {
	for _, a := range o {
		items += min(a.right.N, 1)
	}
	return items
}

// findResponse is −1 for one that the model does not have. It takes a name as it is written, or failing that in another
// case or as an equal number.
func (s *items) findResponse(name string) int {
	if i := slices.Index(s.responses, name); i >= 0 {
		return i
	}
	return slices.IndexFunc(s.responses, func(known string) bool { return strings.EqualFold(plainValue(known), plainValue(name)) })
}

// response numbers one of the model's.
func (s *items) response(name string) int {
	i := slices.Index(s.responses, name)
	if i < 0 {
		s.responses = append(s.responses, name)
		return len(s.responses) - 1
	}
	return i
}

// matcher finds the item of each of the people's answers.
type matcher struct {
	*items
	Behaviour
	people *people
	// withheld is what no response means, in a task of go/no-go.
	withheld string
	set      []stimuli.Stimulus
	names    stimuli.Names
	// shown has the model's trials of each stimulus.
	shown                       map[string][]trials.Trial
	found                       map[string]int
	pictureNumbers, cellNumbers statistics.Groups[string]
	itemNumbers                 statistics.Groups[item]
}

func (r Run) match(o Behaviour, p *people, groups []*trials.Group, inModel []bool, notes *trials.Notes) (*items, error) {
	m := &matcher{
		items: &items{inModel: inModel}, Behaviour: o, people: p, shown: map[string][]trials.Trial{}, found: map[string]int{},
	}
	m.takeShown(r, groups)
	var matched []answer
	var places []int
	for _, a := range p.answers {
		place, err := m.itemOf(a)
		if err != nil {
			return nil, blame.Input("%s, row %d: %v", o.File, a.line, err)
		} else if place >= 0 {
			matched = append(matched, a)
			places = append(places, place)
		}
	}
	if matched == nil {
		return nil, blame.Input("%s names no picture that the model answered: it has %s, and the model %s; run the model on the people's pictures", o.File, p.answers[0].path, m.set[0].Name)
	}
	if missed := len(p.answers) - len(matched); missed > 0 {
		notes.Add("%d of the table's %d rows are left out, since the model did not answer their pictures.", missed, len(p.answers))
	}
	return m.items, m.takeAnswers(matched, places, notes)
}

func (m *matcher) takeShown(r Run, groups []*trials.Group) {
	inSet := map[string]bool{}
	for _, g := range groups {
		for _, t := range g.Trials {
			if m.shown[t.Stimulus] == nil {
				m.response(t.Expected)
			}
			m.shown[t.Stimulus] = append(m.shown[t.Stimulus], t)
		}
		phase := phaseIn(r.planOf(g.Where)[0], g.Phase)
		if task := phase.Phase.Task; task != nil && task.Withhold != nil {
			m.withheld = *task.Withhold
		}
		for _, s := range phase.Set() {
			if !inSet[s.Name] {
				inSet[s.Name] = true
				m.set = append(m.set, s)
			}
		}
	}
	folder, _ := filepath.Abs(filepath.Dir(m.File)) // Without it, only paths from the table are not found.
	m.names = stimuli.NewNames(m.set, folder)
}

// itemOf is −1 for a picture that the model did not answer.
func (m *matcher) itemOf(a answer) (place int, err error) {
	place, known := m.found[a.path]
	if !known {
		place, err = m.names.Find(a.path)
		m.found[a.path] = place
	}
	if err != nil || place < 0 || m.shown[m.set[place].Name] == nil {
		return -1, err
	}
	shown := m.shown[m.set[place].Name]
	picture, isNew := m.pictureNumbers.Number(shown[0].Stimulus)
	if isNew {
		m.pictures = append(m.pictures, shown[0].Stimulus)
		m.expected = append(m.expected, m.response(shown[0].Expected))
	}
	for i, name := range m.Within {
		if m.people.within[i] >= 0 {
			continue
		}
		if isNew && slices.ContainsFunc(shown, func(t trials.Trial) bool { return t.Cells[i] != shown[0].Cells[i] }) {
			return 0, fmt.Errorf("the model saw %s at several values of %s; add that column to the table", a.path, name)
		}
		a.cells[i] = plainValue(shown[0].Cells[i])
	}
	cell, isNew := m.cellNumbers.Number(strings.Join(a.cells, "\x00"))
	if isNew {
		m.cells = append(m.cells, a.cells)
	}
	place, isNew = m.itemNumbers.Number(item{picture, cell})
	if isNew {
		m.all = append(m.all, item{picture, cell})
	}
	return place, nil
}

// observerOf gives each item a group's trials of its picture, in its cell as far as the model knows of cells.
func (s *items) observerOf(all []trials.Trial) observer {
	byPicture, responses := map[string][]trials.Trial{}, map[string]int{}
	for _, t := range all {
		byPicture[t.Stimulus] = append(byPicture[t.Stimulus], t)
	}
	for i, name := range s.responses {
		responses[name] = i
	}
	o := make(observer, len(s.all))
	for i, item := range s.all {
		for _, t := range byPicture[s.pictures[item.picture]] {
			if !s.isIn(item.cell, t) {
				continue
			}
			o[i].right.Count(t.Correct)
			if t.Decision != "" {
				o[i].ms.Add(t.Ms)
			}
			if response, known := responses[t.Decision]; known && !t.Correct {
				o[i].errors = append(o[i].errors, response)
			}
		}
	}
	return o
}

func (s *items) isIn(cell int, t trials.Trial) bool {
	for i, value := range t.Cells {
		if s.inModel[i] && plainValue(value) != s.cells[cell][i] {
			return false
		}
	}
	return true
}
