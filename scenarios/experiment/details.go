package experiment

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/scenarios/internal/language"
	"github.com/ventral-sim/ventral/scenarios/internal/wiring"
	"github.com/ventral-sim/ventral/scenarios/results"
	"github.com/ventral-sim/ventral/scenarios/stimuli"
)

// detail names something that a trial says of itself in trials.csv.
type detail struct {
	// owner is a companion, or one of the owners below, or empty for the trial and its scored stimulus.
	owner, name string
}

// These own the names that users chose. No companion's name has a dot.
const (
	ownedByVary     = ".vary"
	ownedByList     = ".list"
	ownedByPictures = ".pictures"
)

// answer is an area's first decision.
type answer struct {
	Label string
	At    engine.Time
}

// isRight reports whether an answer, or the lack of one, is what a task asks for.
func (a answer) isRight(task *language.Task, s stimuli.Stimulus) bool {
	right := expected(task, s)
	if task != nil && task.Withhold != nil && right == *task.Withhold {
		return a.Label == ""
	}
	return a.Label == right
}

func milliseconds(t engine.Time) string { return string(t.AppendMilliseconds(nil)) }

// describe visits a trial's details. Answers has those of the areas that answer for companions.
func (v *variantPlan) describe(s *setup, phase *phasePlan, answers map[string]*answer, visit func(detail, string)) {
	if v.fold > 0 {
		visit(detail{"", results.FoldColumn}, strconv.Itoa(v.fold))
	}
	describeVariables(s, phase, visit)
	if len(s.shown) == 0 {
		return
	}
	if phase.onsetMoves {
		visit(detail{"", results.OnsetColumn}, milliseconds(s.phase.Onset))
	}
	describeTask("", s.phase.Task, s.shown[0], visit)
	s.shown[0].Drawn(wiring.SeedOf(s.seed, ""), func(name, value string) { visit(detail{"", name}, value) })
	for i, c := range s.phase.With {
		shown := s.shown[1+i].Accompanying(s.shown[0], wiring.SeedOf(s.seed, ""))
		visit(detail{c.Name, "stimulus"}, shown.Name)
		visit(detail{c.Name, "label"}, shown.Label)
		shown.Drawn(wiring.SeedOf(s.seed, c.Name), func(name, value string) { visit(detail{c.Name, name}, value) })
		if c.Answer != nil {
			describeAnswer(c, shown, *cmp.Or(answers[*c.Answer], new(answer)), visit)
		}
	}
}

func describeVariables(s *setup, phase *phasePlan, visit func(detail, string)) {
	if phase.list != nil {
		for i, cell := range phase.list.Rows[phase.row(s.slot).number].Cells {
			if name := phase.list.Columns[i]; name != "" {
				visit(detail{ownedByList, name}, phase.filled(name, cell))
			}
		}
	}
	if len(s.shown) > 0 {
		names, values := s.shown[0].Columns()
		for i, name := range names {
			visit(detail{ownedByPictures, name}, values[i])
		}
	}
	for i, v := range phase.drawn {
		visit(v.detail(), strings.TrimSuffix(s.drawn[i], v.Distribution.Unit()))
	}
}

// filled gives an empty cell the value of the param that its trial took.
func (p *phasePlan) filled(column, cell string) string {
	for i := 0; i < len(p.bound) && cell == ""; i++ {
		if b := p.bound[i]; b.Variable == column && b.Usual.IsValid() {
			return fmt.Sprint(b.Usual)
		}
	}
	return cell
}

// detail has the unit in its name, so that the column holds plain numbers.
func (v drawnVariable) detail() detail {
	return detail{ownedByVary, strings.TrimSuffix(v.Name+"_"+v.Distribution.Unit(), "_")}
}

func describeTask(owner string, task *language.Task, shown stimuli.Stimulus, visit func(detail, string)) {
	if task == nil {
		return
	}
	visit(detail{owner, results.ExpectedColumn}, expected(task, shown))
	if task.Between != nil {
		visit(detail{owner, results.ChoicesColumn}, strings.Join(task.Between, "|"))
	}
}

func describeAnswer(c language.Companion, shown stimuli.Stimulus, given answer, visit func(detail, string)) {
	at, correct := "", "0"
	if given.Label != "" {
		at = milliseconds(given.At)
	}
	if given.isRight(c.Task, shown) {
		correct = "1"
	}
	visit(detail{c.Name, "onset_ms"}, milliseconds(c.Onset))
	describeTask(c.Name, c.Task, shown, visit)
	visit(detail{c.Name, "decision"}, given.Label)
	visit(detail{c.Name, "decision_ms"}, at)
	visit(detail{c.Name, "correct"}, correct)
}

// addDetails gives the layout a column for each thing that a phase's trials say. The first trial of each copy says them
// all, except for the items of an rsvp whose places its targets take.
func (p *Plan) addDetails(variant *variantPlan, phase *phasePlan) error {
	if phase.trials() == 0 {
		return nil
	}
	var details []detail
	for slot := range phase.slots() {
		if slot > 0 && phase.inSlot(slot).Copy() == phase.inSlot(slot-1).Copy() {
			continue
		}
		s := setup{slot: slot, drawn: phase.extremes()[0]}
		if err := variant.prepare(&s, phase); err != nil {
			return err
		}
		earlier := details
		variant.describe(&s, phase, nil, func(d detail, _ string) {
			if !slices.Contains(earlier, d) {
				details = append(details, d)
			}
		})
	}
	details = phase.withAllItems(details)
	phase.columns = map[detail]string{}
	// Users' names yield to Ventral's own, and those of a list of pictures to those of a list of trials.
	for _, owners := range []func(string) bool{isOwn, func(owner string) bool { return !isOwn(owner) }} {
		for _, d := range details {
			if owners(d.owner) {
				phase.columns[d] = p.columnFor(d, phase)
			}
		}
	}
	for _, d := range details {
		if !slices.Contains(p.layout.Details, phase.columns[d]) {
			p.layout.Details = append(p.layout.Details, phase.columns[d])
		}
	}
	return nil
}

func isOwn(owner string) bool { return !strings.HasPrefix(owner, ".") }

func (p *Plan) columnFor(d detail, phase *phasePlan) string {
	if d.owner == "" {
		return d.name
	}
	name := d.name
	if isOwn(d.owner) {
		name = d.owner + "." + name
	}
	taken := slices.Collect(maps.Values(phase.columns))
	for p.layout.Reserves(name) || slices.Contains(taken, name) {
		name = strings.TrimPrefix(d.owner, ".") + "." + name
	}
	return name
}

// withAllItems gives every item of an rsvp the details of one.
func (p *phasePlan) withAllItems(details []detail) []detail {
	if p.RSVP == nil {
		return details
	}
	var names []string
	isItem := func(d detail) bool {
		return isOwn(d.owner) && d.owner != "" && !slices.ContainsFunc(p.With, func(c language.Companion) bool { return c.Name == d.owner })
	}
	for _, d := range details {
		if isItem(d) && !slices.Contains(names, d.name) {
			names = append(names, d.name)
		}
	}
	details = slices.DeleteFunc(details, isItem)
	for position := 1; position <= p.RSVP.Items; position++ {
		for _, name := range names {
			details = append(details, detail{language.ItemName(position), name})
		}
	}
	return details
}
