package replay

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/scenarios/results"
)

// Disagreements has a sentence for each trial whose replay is not what trials.csv holds. The trials must have run to their ends.
func Disagreements(folder *results.Folder, replays []results.Trial) (sentences []string, err error) {
	replays = slices.SortedFunc(slices.Values(replays), func(a, b results.Trial) int { return a.Number - b.Number })
	replays = slices.CompactFunc(replays, func(a, b results.Trial) bool { return a.Number == b.Number })
	r, err := folder.Read()
	if err != nil {
		return nil, err
	}
	for stored := r.Peek(); stored != nil && len(replays) > 0; stored = r.Peek() {
		if stored.Number == replays[0].Number {
			if how := disagreement(folder, stored, &replays[0]); how != "" {
				sentences = append(sentences, fmt.Sprintf("simulated again, trial %d differs from trials.csv (%s), so what is shown of it is not what happened in the run; "+
					"run the scenario again to bring the two into line", stored.Number, how))
			}
			replays = replays[1:]
		}
		r.Skip()
	}
	return sentences, r.Close()
}

// disagreement names the first column that differs, or is empty.
func disagreement(folder *results.Folder, stored, again *results.Trial) string {
	differs := func(column string, was, is string) string {
		return fmt.Sprintf("%s is %s, and was %s", column, is, was)
	}
	switch {
	case stored.Decision != again.Decision:
		return differs("decision", strconv.Quote(stored.Decision), strconv.Quote(again.Decision))
	case stored.Decision != "" && stored.DecidedAt != again.DecidedAt:
		return differs("the time of the decision", stored.DecidedAt.String(), again.DecidedAt.String())
	case stored.Best != again.Best:
		return differs("best", strconv.Quote(stored.Best), strconv.Quote(again.Best))
	}
	for i, name := range folder.Measures {
		if was, is := measured(stored.Measures[i]), measured(again.Measures[i]); was != is {
			return differs(name, was, is)
		}
	}
	return ""
}

// measured has ten digits, since another kind of processor may round the last ones differently.
func measured(m areas.Measure) string {
	if value, set := m.Value(); set {
		return fmt.Sprintf("%.10g", value+0) // Adding 0 makes −0 what the table holds.
	}
	return "empty"
}
