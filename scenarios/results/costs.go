package results

import "github.com/ventral-sim/ventral/areas"

const costsFile = "costs.csv"

// WorkMeasure ends the name of each measure that counts millions of synaptic operations.
const WorkMeasure = ".work"

// Cost is a row of costs.csv, which each scored trial has. A part is empty if no area counts it.
type Cost struct {
	// Views is how many the areas have stored, and Numbers how many make up all that they have learned.
	Views, Numbers areas.Measure
	// Work is the sum of the measures of work when the answer came, or else when the trial ended.
	Work areas.Measure
}

func (l *Layout) costsTable() table {
	if !l.Costs {
		return table{file: costsFile}
	}
	return table{costsFile, []string{"trial", "views", "numbers", "work"}}
}

func (b *Block) addCost(l *Layout, t *Trial) {
	if !l.Costs || !t.Scored {
		return
	}
	place := l.firstArray() + len(l.Arrays)
	b.makeRoom(place + 1)
	b.tables[place] = b.tables[place].whole(t.Number).measure(t.Cost.Views).measure(t.Cost.Numbers).measure(t.Cost.Work).end()
}
