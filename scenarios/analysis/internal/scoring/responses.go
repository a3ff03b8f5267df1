package scoring

import (
	"cmp"
	"slices"

	"github.com/ventral-sim/ventral/scenarios/analysis/internal/trials"
	"github.com/ventral-sim/ventral/scenarios/internal/blame"
	"github.com/ventral-sim/ventral/scenarios/internal/statistics"
)

// areAnswers reports whether the responses are the model's own. Others are of use only beside a column correct, or if
// all are 0 or 1, as HDDM's are for wrong and right.
func (m *matcher) areAnswers(all []answer, numbers map[string]int, notes *trials.Notes) (bool, error) {
	var named, unnamed, missing int
	binary := true
	for _, a := range all {
		switch {
		case a.response == "":
			missing++
		case numbers[a.response] >= 0:
			named++
		default:
			unnamed++
		}
		binary = binary && slices.Contains([]string{"", "0", "1"}, plainValue(a.response))
	}
	hasCorrect := m.people.places[correctColumn] >= 0
	if missing > 0 && !hasCorrect {
		notes.Add("%d rows have no response, and are left out.", missing)
	}
	switch {
	case named > 0 && binary && unnamed == 0 && len(m.responses) == 2:
		if !hasCorrect {
			notes.Add("The responses 0 and 1 are taken for the labels. If they mean wrong and right, name that column in the option columns, as correct=response.")
		}
		return true, nil
	case named > 0 && !binary:
		if unnamed > 0 && !hasCorrect {
			notes.Add("%d responses are none of the model's, and count as wrong.", unnamed)
		}
		return true, nil
	case hasCorrect:
		notes.Add("The responses are not the model's, such as %s, so there are no confusions to compare.", m.responses[0])
	case binary:
		notes.Add("The responses 1 and 0 are taken for right and wrong, so there are no confusions to compare.")
	default:
		return false, blame.Input("%s, row %d: no response, such as %q, is one of the model's, such as %q; write those, or add a column correct", m.File, all[0].line, all[0].response, m.responses[0])
	}
	return false, nil
}

// takeAnswers goes by the column correct where there is one.
func (m *matcher) takeAnswers(all []answer, places []int, notes *trials.Notes) error {
	numbers := map[string]int{}
	for i := range all {
		a := &all[i]
		a.response = cmp.Or(a.response, m.withheld)
		if _, known := numbers[a.response]; !known {
			numbers[a.response] = m.findResponse(a.response)
		}
	}
	areAnswers, err := m.areAnswers(all, numbers, notes)
	if err != nil {
		return err
	}
	hasCorrect := m.people.places[correctColumn] >= 0
	isGo := func(a answer) bool { return a.response != m.withheld && numbers[a.response] >= 0 }
	if m.withheld != "" && !slices.ContainsFunc(all, isGo) {
		if !hasCorrect {
			return blame.Input("%s has no response that the model gives for go; write that in place of the key, or add a column correct", m.File)
		}
		areAnswers = false
	}
	var subjects statistics.Groups[string]
	for i, a := range all {
		subject, isNew := subjects.Number(a.subject)
		if isNew {
			m.subjects = append(m.subjects, make(observer, len(m.all)))
		}
		own, response := &m.subjects[subject][places[i]], numbers[a.response]
		isExpected := response == m.expected[m.all[places[i]].picture]
		switch {
		case hasCorrect:
			own.right.Add(a.correct)
		case a.response == "":
		case areAnswers:
			own.right.Count(isExpected)
		default:
			own.right.Count(plainValue(a.response) == "1")
		}
		own.ms.Add(a.ms)
		if areAnswers && !isExpected && response >= 0 {
			own.errors = append(own.errors, response)
		}
	}
	return nil
}
