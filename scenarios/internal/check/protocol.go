package check

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/scenarios/internal/language"
)

func (k *checker) protocol() {
	if len(k.Protocol) == 0 {
		k.add("protocol", "there are no phases; add one, such as - {name: test, show: SET}")
	}
	for i := range k.Protocol {
		phase := &k.Protocol[i]
		if slices.ContainsFunc(k.Protocol[:i], func(p language.Phase) bool { return p.Name == phase.Name }) || strings.Contains(phase.Name, ".") {
			k.add("protocol."+strconv.Itoa(i)+".name", "%q is taken, or has a dot; give each phase a name of its own, without one", phase.Name)
		}
		k.phase("protocol."+phase.Name, phase)
	}
	if k.Folds != nil && (k.LearningPhases() == 0 || k.LearningPhases() == len(k.Protocol)) {
		k.add("folds", "cross-validation needs a phase that learns, and then one that does not; add them, or remove this")
	}
}

func (k *checker) phase(key string, phase *language.Phase) {
	if phase.Show != nil {
		k.needSet(key+".show", *phase.Show)
	} else if phase.Duration == nil {
		k.add(key, "a phase needs something to show, or a duration; add show or duration")
	}
	if phase.Trials != nil && phase.Show == nil {
		k.add(key+".trials", "its rows name stimuli of a set; add show: SET")
	}
	tests := phase.Show != nil && phase.Learn == language.Frozen
	if len(phase.With) > 0 && !tests {
		k.add(key+".with", "only a phase that shows a set and does not learn can have companions; remove this")
	}
	if (phase.RSVP != nil || phase.Task != nil) && !tests {
		k.add(key, "only a phase that shows a set and does not learn can have an rsvp or a task; remove it")
	}
	if phase.Staircases() != nil && (!tests || k.Answer == nil) {
		k.add(key+".vary", "a staircase follows the answers; put it in a phase that shows a set and does not learn, and name an area under answer")
	}
	if language.EndsAtAnswer(phase) && (!tests || k.Answer == nil) {
		k.add(key+".end", "nothing is answered here; put this in a phase that shows a set and does not learn, and name an area under answer")
	}
	if phase.Recur != nil && phase.Shuffle != nil {
		k.add(key+".shuffle", "recur already draws the order; keep one of the two")
	}
	if phase.RSVP != nil {
		k.needSet(key+".rsvp.show", phase.RSVP.Show)
	}
	if phase.Task != nil {
		k.followsTasks(key+".task", k.Answer)
	}
	k.companions(key, phase)
	if len(k.Variables(phase.Name)) == 0 && k.decoded { // Otherwise each trial is checked.
		_, err := language.Timed(*phase)
		k.found = append(k.found, under(key, err))
	}
}

func (k *checker) companions(key string, phase *language.Phase) {
	answering := []string{*cmp.Or(k.Answer, new(""))}
	for _, c := range phase.With {
		own := key + ".with." + c.Name
		k.needSet(own+".show", c.Show)
		if c.Lag != nil && phase.RSVP == nil {
			k.add(own+".lag", "a lag counts the items of a stream; add rsvp to the phase, or write after")
		}
		if c.Answer == nil {
			continue
		}
		if k.Answer == nil || slices.Contains(answering, *c.Answer) {
			k.add(own+".answer", "each picture that is answered needs an area of its own, and the scored one's is the scenario's answer; add another area")
		}
		answering = append(answering, *c.Answer)
		k.decides(own+".answer", *c.Answer)
		if c.Task != nil {
			k.followsTasks(own+".task", c.Answer)
		}
	}
}

func (k *checker) followsTasks(key string, area *string) {
	if area == nil {
		k.add(key, "no area answers; name one under answer")
	} else if d := k.Declaration(*area); d != nil && !k.IsFaulty(*area) && !d.FollowsTasks {
		k.add(key, "%s (%s) only names labels; link its support to an area of the kind decision, and let that answer", *area, k.Areas[*area].Kind)
	}
}

// under continues a key with that of a *param.Error.
func under(key string, err error) error {
	if blamed, ok := errors.AsType[*param.Error](err); ok {
		return blamed.Under(key)
	}
	return err
}

// CutAnswers has a warning for each phase that may end before its answer has come. It takes a variant that has been checked.
func CutAnswers(variant *language.Variant) (warnings []string) {
	if variant.Answer == nil {
		return nil
	}
	answersBy := variant.Declaration(*variant.Answer).AnswersBy
	for _, phase := range variant.Protocol {
		phase, _ = language.Timed(phase) // Any fault is reported elsewhere.
		if answersBy > 0 && phase.Learn == language.Frozen && phase.Duration != nil && *phase.Duration <= phase.Onset+answersBy {
			warnings = append(warnings, fmt.Sprintf("protocol.%s.duration: %s may answer as late as %s, with its motor time, so slow trials end undecided and count as wrong; write more than that",
				phase.Name, *variant.Answer, phase.Onset+answersBy))
		}
	}
	return warnings
}
