package analysis

import (
	"slices"

	"github.com/ventral-sim/ventral/scenarios/internal/statistics"
	"github.com/ventral-sim/ventral/scenarios/results"
)

// GoNoGo describes a task in which one response is made by not answering.
type GoNoGo struct {
	Go          int     `json:"go"`
	NoGo        int     `json:"no_go"`
	Hits        float64 `json:"hits"`
	FalseAlarms float64 `json:"false_alarms"`
	DPrime      float64 `json:"d_prime"`
	// MedianHitMs is nil if there was no hit.
	MedianHitMs *float64 `json:"median_hit_ms"`
}

// CompanionAnswers describes the answers for a further picture, such as a second target.
type CompanionAnswers struct {
	Name     string   `json:"name"`
	Accuracy Estimate `json:"accuracy"`
	// AfterRight is the accuracy in the trials whose scored picture was answered rightly (T2|T1), if there were any.
	AfterRight *Estimate `json:"accuracy_after_right"`
}

// Estimate is a figure with its own 95% interval, which is nil if the trials cannot give one.
type Estimate struct {
	Value    float64     `json:"estimate"`
	Interval *[2]float64 `json:"interval"`
}

// taskTally gathers what only some designs have.
type taskTally struct {
	withheld          string
	hits, falseAlarms statistics.Mean
	hitTimes          timeCounts
	companions        []companionTally
	staircases        []staircaseTally
}

type companionTally struct {
	name string
	// The places, among a trial's details, of the companion's stimulus, its label and whether it was answered rightly.
	stimulus, label, correct int
	right, afterRight        stimulusMeans
}

// newTaskTally passes over whatever the layout has no column for.
func newTaskTally(o results.Observer, layout *results.Layout) taskTally {
	t := taskTally{withheld: o.Withheld, hitTimes: timeCounts{}}
	for _, name := range o.Answered {
		place := func(detail string) int { return slices.Index(layout.Details, name+"."+detail) }
		c := companionTally{name: name, stimulus: place("stimulus"), label: place("label"), correct: place("correct")}
		if min(c.stimulus, c.label, c.correct) >= 0 {
			t.companions = append(t.companions, c)
		}
	}
	for _, s := range o.Staircases {
		if place := slices.Index(layout.Details, s.Column); place >= 0 {
			t.staircases = append(t.staircases, staircaseTally{Staircase: s, place: place})
		}
	}
	return t
}

func (g *taskTally) add(t *results.Trial) {
	switch {
	case g.withheld == "":
	case t.Expected() == g.withheld:
		g.falseAlarms.Count(t.Decision != "")
	default:
		g.hits.Count(t.Decision != "")
		if t.Decision != "" {
			g.hitTimes[t.DecidedAt]++
		}
	}
	for i := range g.companions {
		g.companions[i].add(t)
	}
	for i := range g.staircases {
		g.staircases[i].add(t)
	}
}

func (c *companionTally) add(t *results.Trial) {
	shown, right := stimulus{t.Details[c.stimulus], t.Details[c.label]}, statistics.Indicator(t.Details[c.correct] == "1")
	c.right.add(shown, right)
	if t.Correct {
		c.afterRight.add(shown, right)
	}
}

func (g *taskTally) describe(group *Group) {
	if g.hits.N > 0 && g.falseAlarms.N > 0 {
		group.Answers.GoNoGo = &GoNoGo{g.hits.N, g.falseAlarms.N, g.hits.Value(), g.falseAlarms.Value(), dPrime(g.hits, g.falseAlarms), g.hitTimes.median()}
	}
	for _, c := range g.companions {
		group.Companions = append(group.Companions, CompanionAnswers{c.name, *c.right.share(), c.afterRight.share()})
	}
	for _, s := range g.staircases {
		group.Staircases = append(group.Staircases, s.describe())
	}
}
