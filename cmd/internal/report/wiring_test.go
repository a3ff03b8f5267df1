package report

import (
	"testing"

	_ "github.com/ventral-sim/ventral/areas/builtin"
	"github.com/ventral-sim/ventral/scenarios"
)

func TestLinksAreCalledFeedbackByWhatTheyDo(t *testing.T) {
	for name, links := range map[string]map[string]bool{
		"visual-search":    {"saccade": true, "salience": false, "survey": false, "optic": false, "seen": false},
		"recurrent-timing": {"feedback": true, "window": true, "v1-router": false, "it-decision": false},
		"feedback-timing":  {"feedback": true, "v4-it": false},
	} {
		scenario, err := scenarios.Load(name, scenarios.Options{})
		if err != nil {
			t.Fatal(err)
		}
		variant := scenario.Variants()[0]
		for link, want := range links {
			for _, to := range variant.Links[link].To {
				if got := flowOf(variant).isFeedback(areaOf(variant.Links[link].From), areaOf(to)); got != want {
					t.Errorf("%s: the link %s to %s is feedback: %t", name, link, to, got)
				}
			}
		}
	}
}
