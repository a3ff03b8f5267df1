package custom

import (
	"slices"

	"github.com/ventral-sim/ventral/areas/population/internal/equations"
	"github.com/ventral-sim/ventral/areas/population/internal/spiking"
)

// pointAtState lays out the columns of a link's routines. What the trial changes is its own; the rest is read where it
// was learned or wired.
func (l *projection) pointAtState() (err error) {
	l.isSummed = false
	if err := l.takeUpTable(); err != nil || !l.isWired() {
		return err
	}
	m := l.model
	l.columns = append(l.columns[:0], l.owner.table...)
	for k, d := range m.Variables {
		c := column{name: d.Name + " (link " + l.Link + ")", by: bySynapse, stride: 1}
		if d.Has(equations.Shared) {
			c.by = byTap
		}
		c.values, err = l.firstValues(k)
		if err != nil {
			return err
		}
		l.columns = append(l.columns, c)
	}
	lastUpdate := column{by: bySynapse}
	senderIndex := column{values: l.Table.senderIndices, by: bySender, stride: 1}
	senderValue := column{by: bySender, stride: 1}
	l.columns = append(l.columns, lastUpdate, senderIndex, senderValue)
	l.pointAtOwn()
	return nil
}

// pointAtOwn makes the trial's own memory if there is none yet.
func (l *projection) pointAtOwn() {
	var recorded []int
	if l.Shared == nil {
		l.Shared = make([][]float64, len(l.model.Variables))
	}
	for slot := l.model.First; slot <= l.model.LastUpdate; slot++ {
		switch c, k := &l.columns[slot], slot-l.model.First; {
		case !l.model.Changes(slot):
		case c.by == bySynapse:
			recorded = append(recorded, slot)
		default:
			if l.Shared[k] == nil {
				l.Shared[k] = slices.Clone(c.values)
			}
			c.values = l.Shared[k]
		}
	}
	if l.Records == nil {
		size := len(recorded) * (len(l.Table.byCell) + 1)
		if len(l.room) != size {
			l.room = spiking.PreferHugePages(make([]float64, size))
		}
		clear(l.room)
		l.Records = l.room
	}
	for field, slot := range recorded {
		l.columns[slot].values = l.Records[field:]
		l.columns[slot].stride = len(recorded)
	}
}

// startVariables fills the Records.
func (l *projection) startVariables() error {
	for k := range l.model.Variables {
		if c := l.columns[l.model.First+k]; c.by == bySynapse && l.model.Changes(l.model.First+k) {
			values, err := l.firstValues(k)
			if err != nil {
				return err
			}
			c.scatter(nil, 0, values, false)
		}
	}
	return nil
}

// learnedAs is the link's name in a brain. A link may end at two ports of one population.
func (l *projection) learnedAs() string { return l.Link + "." + l.port() }

// firstValues is a variable as a trial finds it: as it was learned, or else as it was wired.
func (l *projection) firstValues(k int) ([]float64, error) {
	d, wired := l.model.Variables[k], l.Table.starts[k]
	known := l.owner.Learned.Get().Links[l.learnedAs()]
	values, isLearned := known.Variables[d.Name]
	switch {
	case !isLearned || !d.Has(equations.Learned):
		return wired, nil
	case known.Wiring != l.Table.fingerprint || len(values) != len(wired):
		return nil, l.LearnedElsewhere(d.Name)
	}
	return values, nil
}

// keepLearned ends a trial that learns.
func (l *projection) keepLearned(all *learnedVariables) {
	if !l.bound() || !l.isWired() {
		return
	}
	for k, d := range l.model.Variables {
		if !d.Has(equations.Learned) {
			continue
		}
		if all.Links == nil {
			all.Links = map[string]learnedSynapses{}
		}
		if all.Links[l.learnedAs()].Variables == nil {
			all.Links[l.learnedAs()] = learnedSynapses{l.Table.fingerprint, map[string][]float64{}}
		}
		values := make([]float64, len(l.Table.starts[k]))
		l.columns[l.model.First+k].gather(values, nil, 0)
		all.Links[l.learnedAs()].Variables[d.Name] = values
	}
}

// appendRecorded lists each variable, in its unit, by sender and then by cell. One that is shared goes by map,
// sender's map, row and column.
func (l *projection) appendRecorded(list []float64) []float64 {
	if !l.bound() || !l.isWired() {
		return list
	}
	for _, name := range l.recorded() {
		k := l.model.Index(name)
		c, scale := l.columns[l.model.First+k], l.model.Variables[k].Unit.PerSI()
		if c.by == byTap && !l.model.Fixed[k] {
			for _, x := range c.values {
				list = append(list, x*scale)
			}
			continue
		}
		fixed := 0.0
		if l.model.Fixed[k] {
			fixed, _ = l.model.Starts[k].Fixed()
		}
		for _, synapse := range l.Table.listing() {
			if c.values == nil {
				list = append(list, fixed*scale)
			} else {
				list = append(list, c.values[int(synapse)*c.stride]*scale)
			}
		}
	}
	return list
}

func (l *projection) recorded() (names []string) {
	if l.spec.Recorded != nil {
		return l.spec.Recorded
	}
	for _, d := range l.model.Variables {
		if d.Has(equations.Learned) {
			names = append(names, d.Name)
		}
	}
	if names == nil && l.model.Index("w") >= 0 {
		return []string{"w"}
	}
	return names
}
