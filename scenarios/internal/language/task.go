package language

import (
	"maps"
	"slices"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/areas/param"
)

// Task says how a picture is to be answered.
type Task struct {
	Responses map[string][]string `key:"responses" doc:"Response → the labels that it is right for."`
	Otherwise *string             `key:"otherwise" doc:"The response to all other labels."`
	Withhold  *string             `key:"withhold" doc:"The response that is made by not answering, as in go/no-go."`
	Between   []string            `key:"between" varies:"true" doc:"The only responses, or labels, to choose from."`
	Foils     *int                `key:"foils" min:"1" doc:"Choose between the right response and this many others, which each trial draws."`

	// whole is the task before any choice is cued.
	whole areas.Task
}

// Check implements param.Checker.
func (t *Task) Check() error {
	t.whole = areas.Task{Responses: slices.Sorted(maps.Keys(t.Responses)), Of: map[string]string{}}
	for _, response := range t.whole.Responses {
		for _, label := range t.Responses[response] {
			if other, twice := t.whole.Of[label]; twice {
				return param.Errorf("responses."+response, "%q has the response %s already; give each label one", label, other)
			}
			t.whole.Of[label] = response
		}
	}
	if t.Otherwise != nil {
		t.whole.Otherwise = *t.Otherwise
		t.whole.Responses = appendNew(t.whole.Responses, *t.Otherwise)
	}
	if t.Withhold != nil {
		t.whole.Withheld = *t.Withhold
	}
	switch {
	case t.Responses == nil && (t.Otherwise != nil || t.Between == nil && t.Foils == nil):
		return param.Errorf("", "say what the choices are; add responses, between or foils")
	case t.Responses != nil && len(t.whole.Responses) < 2:
		return param.Errorf("responses", "one response leaves nothing to choose; add another, or otherwise")
	case slices.Contains(t.whole.Responses, areas.Novel), slices.Contains(t.whole.Responses, ""):
		return param.Errorf("responses", "a response cannot be empty, or %q, which is the answer for an unknown object; rename it", areas.Novel)
	case t.Between != nil && (t.Foils != nil || len(t.Between) < 2):
		return param.Errorf("between", "list two choices or more, or write foils in place of this")
	case t.Withhold != nil && !slices.Contains(t.whole.Responses, *t.Withhold):
		return param.Errorf("withhold", "there is no response %q; %s", *t.Withhold, param.Suggest(*t.Withhold, t.whole.Responses))
	}
	return nil
}

// Instructions is the task as areas are told it, or nil for no task.
func Instructions(t *Task) *areas.Task {
	if t == nil {
		return nil
	}
	told := t.whole
	if t.Between != nil {
		told.Responses = t.Between
	}
	return &told
}
