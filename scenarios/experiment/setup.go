package experiment

import (
	"cmp"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/scenarios"
	"github.com/ventral-sim/ventral/scenarios/internal/language"
	"github.com/ventral-sim/ventral/scenarios/internal/wiring"
	"github.com/ventral-sim/ventral/scenarios/stimuli"
)

// setup is all that is settled before a trial runs.
type setup struct {
	slot int
	seed engine.Seed
	// drawn has the value of each of the design's drawn variables.
	drawn []string

	phase    *scenarios.Phase
	sets     map[string]stimuli.Varied
	settings []wiring.Setting
	// shown has the scored stimulus, and then one for each of the phase's companions.
	shown []stimuli.Stimulus
}

// fill gives each binding its value.
func (v *variantPlan) fill(s *setup, phase *phasePlan) (err error) {
	s.phase = phase.timed
	s.sets = nil
	s.settings = s.settings[:0]
	if s.phase == nil {
		s.phase = new(*phase.Phase)
	}
	for _, b := range phase.bound {
		value := b.StandIn
		if b.cells != nil {
			value = b.cells[phase.row(s.slot).number]
		} else if b.drawn >= 0 {
			value, err = b.Parse(s.drawn[b.drawn], nil)
		}
		switch {
		case err != nil:
			return param.Errorf(strings.Join(b.Path, "."), "%v", err)
		case b.Path[0] == "protocol":
			b.set(reflect.ValueOf(s.phase).Elem(), value)
		case b.Path[0] == "stimuli":
			v.vary(s, b, value)
		default:
			s.settings = append(s.settings, wiring.Setting{Binding: b.Binding, Value: value})
		}
	}
	if phase.timed == nil {
		*s.phase, err = language.Timed(*s.phase)
	}
	return inPhase(phase, err)
}

func (v *variantPlan) vary(s *setup, b boundValue, value reflect.Value) {
	if s.sets == nil {
		s.sets = map[string]stimuli.Varied{}
	}
	set, begun := s.sets[b.Path[1]]
	if !begun {
		set.Degradations = v.Stimuli[b.Path[1]].Degradations
	}
	set.Keys = append(set.Keys, b.Path[2])
	b.set(reflect.ValueOf(&set.Degradations).Elem(), value)
	s.sets[b.Path[1]] = set
}

// inPhase makes a *param.Error's key start from the top of the scenario.
func inPhase(phase *phasePlan, err error) error {
	if blamed, ok := errors.AsType[*param.Error](err); ok {
		return blamed.Under("protocol." + phase.Name)
	}
	return err
}

// prepare settles a trial whose slot, seed and drawn values are set. Its error is bad input.
func (v *variantPlan) prepare(s *setup, phase *phasePlan) error {
	err := v.fill(s, phase)
	if err == nil {
		err = inPhase(phase, cmp.Or(s.pickPictures(phase), s.cueChoices(phase)))
	}
	return v.blameTrial(s, phase, err)
}

// blameTrial adds to a *param.Error the row and the drawn values that led to it.
func (v *variantPlan) blameTrial(s *setup, phase *phasePlan, err error) error {
	blamed, ok := errors.AsType[*param.Error](err)
	if !ok {
		return err
	}
	var columns, values []string
	for _, b := range phase.bound {
		mayBeAtFault := b.Path[0] != "stimuli" && slices.Contains(b.Path, "task") == strings.Contains(blamed.Key, ".task")
		if b.cells != nil && mayBeAtFault && !slices.Contains(columns, b.Variable) {
			columns = append(columns, b.Variable)
		}
	}
	if phase.list != nil {
		values = append(values, fmt.Sprintf("%s, row %d", phase.list.Path, phase.list.Rows[phase.row(s.slot).number].Line))
	}
	if columns != nil {
		values = append(values, "column "+strings.Join(columns, " or "))
	}
	for i, variable := range phase.drawn {
		values = append(values, fmt.Sprintf("where $%s is %s", variable.Name, s.drawn[i]))
	}
	if values == nil {
		return v.Blame(blamed)
	}
	return v.Blame(&param.Error{Key: blamed.Key, Message: strings.Join(values, ", ") + ": " + blamed.Message, Offset: blamed.Offset})
}

// checkTrials finds at load what is wrong with any row of a list, or with the extremes of what is drawn.
func (v *variantPlan) checkTrials(phase *phasePlan, network *scenarios.Network) error {
	if err := v.checkResponses(phase); err != nil {
		return err
	}
	if len(phase.bound) == 0 && phase.Task == nil {
		return nil
	}
	var s setup
	extremes, checked := phase.extremes(), map[string]bool{}
	for slot := range phase.slots() {
		label := phase.inSlot(slot).Label
		if checked[label] && phase.list == nil {
			continue
		}
		checked[label] = true
		for _, drawn := range extremes {
			s.slot, s.drawn = slot, drawn
			if err := v.checkTrial(&s, phase, network); err != nil {
				return err
			}
		}
		extremes = extremes[:1]
	}
	return nil
}

func (v *variantPlan) checkTrial(s *setup, phase *phasePlan, network *scenarios.Network) error {
	err := v.fill(s, phase)
	if err == nil {
		unfit := cmp.Or(checkChoices("task", s.phase.Task, phase.inSlot(s.slot), phase.labels), v.checkStudied(s.phase.Task))
		err = cmp.Or(wiring.Vary(network, s.settings), inPhase(phase, unfit))
	}
	return v.blameTrial(s, phase, err)
}
