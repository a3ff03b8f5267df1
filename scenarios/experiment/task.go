package experiment

import (
	"iter"
	"maps"
	"slices"

	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/scenarios"
	"github.com/ventral-sim/ventral/scenarios/internal/language"
	"github.com/ventral-sim/ventral/scenarios/stimuli"
)

func labelsOf(set []stimuli.Stimulus) []string {
	labels := map[string]bool{}
	for _, s := range set {
		labels[s.Label] = true
	}
	return slices.Sorted(maps.Keys(labels))
}

// expected is the right answer to a stimulus.
func expected(task *language.Task, s stimuli.Stimulus) string {
	if task == nil {
		return s.Label
	}
	return language.Instructions(task).ResponseTo(s.Label)
}

// allResponses are those that a cue chooses among.
func allResponses(task *language.Task, labels []string) []string {
	if task.Responses == nil {
		return labels
	}
	uncued := *task
	uncued.Between = nil
	return language.Instructions(&uncued).Responses
}

// checkTaskLabels refuses a response for a label that no phase shows, since that is a typo.
func (v *variantPlan) checkTaskLabels() error {
	var labels []string
	for _, phase := range v.phases {
		labels = append(labels, phase.labels...)
		for _, c := range phase.companions {
			labels = append(labels, c.labels...)
		}
	}
	for _, phase := range v.phases {
		for key, task := range phase.tasks() {
			for _, label := range slices.Sorted(maps.Keys(language.Instructions(task).Of)) {
				if !slices.Contains(labels, label) && v.Brain == nil {
					return v.Blame(inPhase(phase, param.Errorf(key+".responses", "no phase shows a label %q; %s", label, param.Suggest(label, labels))))
				}
			}
		}
	}
	return nil
}

// tasks gives the phase's own and its companions', each after its key.
func (p *phasePlan) tasks() iter.Seq2[string, *language.Task] {
	return func(yield func(string, *language.Task) bool) {
		if p.Task != nil && !yield("task", p.Task) {
			return
		}
		for _, c := range p.With {
			if c.Task != nil && !yield("with."+c.Name+".task", c.Task) {
				return
			}
		}
	}
}

// checkResponses makes sure that every companion which may be picked can be answered.
func (v *variantPlan) checkResponses(phase *phasePlan) error {
	for _, c := range phase.companions {
		for i := 0; i < len(c.labels) && c.Task != nil && c.Task.Between == nil; i++ {
			if err := checkChoices("with."+c.Name+".task", c.Task, c.byLabel[c.labels[i]][0], c.labels); err != nil {
				return v.Blame(inPhase(phase, err))
			}
		}
	}
	return nil
}

// checkChoices makes sure that a stimulus can be answered rightly.
func checkChoices(key string, task *language.Task, s stimuli.Stimulus, labels []string) error {
	if task == nil {
		return nil
	}
	right, all := expected(task, s), allResponses(task, labels)
	switch {
	case !slices.Contains(all, right):
		return param.Errorf(key+".responses", "the label %q has no response; list it under one, or add otherwise", s.Label)
	case task.Foils != nil && *task.Foils >= len(all):
		return param.Errorf(key+".foils", "there are only %d other responses; lower this", len(all)-1)
	case task.Between != nil && !slices.Contains(task.Between, right):
		return param.Errorf(key+".between", "the right answer to %s is %s, which is not among %q; offer it, or show another picture", s.Name, right, task.Between)
	}
	for i, choice := range task.Between {
		if slices.Contains(task.Between[:i], choice) {
			return param.Errorf(key+".between", "%q is offered twice; offer different choices", choice)
		}
		if task.Responses != nil && !slices.Contains(all, choice) {
			return param.Errorf(key+".between", "there is no response %q; %s", choice, param.Suggest(choice, all))
		}
	}
	return nil
}

// checkStudied refuses a label on offer that the phases so far have not taught, if they are all that is known.
func (v *variantPlan) checkStudied(task *language.Task) error {
	if task == nil || task.Responses != nil || v.Brain != nil {
		return nil
	}
	var studied []string
	for _, phase := range v.phases {
		if phase.Learn != scenarios.Frozen {
			studied = append(studied, phase.labels...)
		}
	}
	for _, choice := range task.Between {
		if studied != nil && !slices.Contains(studied, choice) {
			return param.Errorf("task.between", "no label %q is studied; %s", choice, param.Suggest(choice, studied))
		}
	}
	return nil
}

// cueChoices draws the foils of each task that has them.
func (s *setup) cueChoices(phase *phasePlan) (err error) {
	if phase.Task == nil && !slices.ContainsFunc(phase.With, func(c language.Companion) bool { return c.Task != nil }) {
		return nil
	}
	s.phase = new(*s.phase)
	s.phase.With = slices.Clone(s.phase.With)
	s.phase.Task, err = cued("task", s.phase.Task, s.shown[0], phase.labels, s.seed)
	for i := 0; i < len(phase.companions) && err == nil; i++ {
		c := &s.phase.With[i]
		c.Task, err = cued("with."+c.Name+".task", c.Task, s.shown[1+i], phase.companions[i].labels, s.seed.For(c.Name))
	}
	return err
}

func cued(key string, task *language.Task, s stimuli.Stimulus, labels []string, seed engine.Seed) (*language.Task, error) {
	if task == nil || task.Foils == nil {
		return task, checkChoices(key, task, s, labels)
	}
	right := expected(task, s)
	others := slices.DeleteFunc(slices.Clone(allResponses(task, labels)), func(response string) bool { return response == right })
	seed.For("foils").Rand().Shuffle(len(others), func(i, j int) { others[i], others[j] = others[j], others[i] })
	task = new(*task)
	task.Between = slices.Concat(others[:*task.Foils], []string{right})
	slices.Sort(task.Between) // So that its place says nothing of the right one.
	return task, nil
}
