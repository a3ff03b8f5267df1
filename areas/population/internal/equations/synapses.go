package equations

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/areas/population/internal/vector"
)

// SynapseKeys is how a scenario describes a synapse.
type SynapseKeys struct {
	Weight    *Formula           `key:"weight" doc:"The value of w at first, as a formula of index and place. The equations need not define w."`
	Delay     *Formula           `key:"delay" doc:"For spikes: a time or a formula of index and place, added to the link's delay. One that differs between synapses is rounded to the nearest step."`
	Equations *Block             `key:"equations" doc:"The synapse's own variables, and what it adds to a parameter of its cell, as in I_post = w*r_pre : amp (summed)."`
	Constants map[string]Formula `key:"constants" doc:"Name → a value with its unit. The population's constants are known too."`
	Method    string             `key:"method" default:"auto" oneof:"auto exact euler rk2 rk4 exponential_euler" doc:"How the equations that are not event-driven are stepped."`
	Start     map[string]Formula `key:"start" doc:"Variable → its value at first, as a formula of index and place. Any other is 0."`
	OnPre     *Statements        `key:"on_pre" doc:"What happens when a spike reaches the synapse."`
	OnPost    *Statements        `key:"on_post" doc:"What happens when the cell at its end fires."`
}

var synapseFlags = map[Role][]Flag{
	Parameter: {Constant, Learned, Shared}, Differential: {EventDriven, ClockDriven, Learned}, Named: {Summed, ConstantOverDt},
}

// Link is what synapses need to know of their link.
type Link struct {
	Geometry
	// FromFile names the variables whose first values come from a file.
	FromFile []string
	// Port is the sender's output. Target, unless it is empty, is the parameter at the end of a link of values.
	Port, Target string
	// Unit is that of the values, or nil if they have none.
	Unit *Unit
}

// Synapses is a link's equations, compiled. Its routines' columns are those of the cell, those of the synapse's
// variables from First on, and then the three that follow.
type Synapses struct {
	*System
	Wiring
	First                                int
	LastUpdate, SenderIndex, SenderValue int
	// Starts has the formula of each variable that no file gives. Delay is nil if there is none.
	Starts []*PairFormula
	Delay  *PairFormula
	// Fixed says which variables are the same in all synapses for ever, and so need no column.
	Fixed []bool
	// A routine that would do nothing is nil. Sum stores in the cell's columns what the synapse adds to them.
	OnPre, OnPost, Update, Sum *Routine
	// Gain, unless it is nil, says that each synapse only adds the value that it is sent, in SI units, times this.
	Gain *float64

	keys *SynapseKeys
	link Link
	post *Cells
}

// NewSynapses compiles for trials of the same sort as the cells are.
func NewSynapses(keys *SynapseKeys, cells *Cells, link Link) (*Synapses, error) {
	system, err := newSystem(keys.Equations.Definitions(), synapseFlags, keys.Constants, cells.System)
	if err != nil {
		return nil, err
	}
	y := &Synapses{System: system, Wiring: Wiring{link.Geometry, system, cells.System}, First: cells.Slot(builtIns), keys: keys, link: link, post: cells}
	for _, part := range []func() error{y.defineWeight, y.checkKeys, y.compileStarts, y.compileUpdate, y.compileEvents, y.compileSum} {
		if err := part(); err != nil {
			return nil, err
		}
	}
	return y, nil
}

// defineWeight gives w the dimension of its formula, unless the equations define it.
func (y *Synapses) defineWeight() error {
	_, started := y.keys.Start["w"]
	_, isConstant := y.constants["w"]
	switch {
	case y.keys.Weight == nil:
	case started || isConstant || y.named["w"] != nil || slices.Contains(y.link.FromFile, "w"):
		return param.Errorf("weight", "w is given a value elsewhere too; keep one of the two")
	case y.Index("w") < 0:
		t, err := y.Wiring.newScope().translateKey("weight", y.keys.Weight.root)
		if err != nil {
			return err
		}
		y.Variables = append(y.Variables, &Definition{Name: "w", Unit: Unit{Dimension: t.dimension}})
	}
	y.LastUpdate = y.First + len(y.Variables)
	y.SenderIndex = y.LastUpdate + 1
	y.SenderValue = y.LastUpdate + 2
	return nil
}

func (y *Synapses) sums() []*Definition {
	return slices.DeleteFunc(slices.Clone(y.keys.Equations.Definitions()), func(d *Definition) bool { return !d.Has(Summed) })
}

func (y *Synapses) checkKeys() error {
	switch keys := y.keys; {
	case y.link.Target == "" && keys.OnPre == nil:
		return param.Errorf("", "say what a spike does; add on_pre, such as on_pre: v += 1*mV")
	case y.link.Target != "" && keys.OnPre != nil:
		return param.Errorf("on_pre", "this link carries values, not spikes; remove this, or link spikes to the port input")
	case y.link.Target != "" && keys.Delay != nil:
		return param.Errorf("delay", "the synapses of a link of values share its delay; give that to the link")
	case keys.OnPost != nil && y.post.keys.Threshold == nil:
		return param.Errorf("on_post", "the cells never fire; give them a threshold, or remove this")
	}
	for _, d := range y.Variables {
		switch {
		case d.Has(EventDriven) && d.Has(Learned):
			return d.Errorf("what is learned cannot be event-driven, since it must be known when a trial ends; remove one of the flags")
		case d.Has(Shared) && y.Stride == 0:
			return d.Errorf("only the synapses of a kernel can share %s; add one, or remove the flag", d.Name)
		case y.post.Index(d.Name) >= 0:
			return cmp.Or(y.blameWeight(d), d.Errorf("the cells have a variable %s too; rename one of the two", d.Name))
		}
	}
	return y.checkStarts(y.keys.Start, y.link.FromFile)
}

// blameWeight is nil unless the key weight has defined d.
func (y *Synapses) blameWeight(d *Definition) error {
	if slices.Contains(y.keys.Equations.Definitions(), d) {
		return nil
	}
	return param.Errorf("weight", "this is w, and the cells have a variable of that name; rename theirs, or define another in the equations here, with a start")
}

func (y *Synapses) compileStarts() (err error) {
	y.Starts = make([]*PairFormula, len(y.Variables))
	y.Fixed = make([]bool, len(y.Variables))
	for k, d := range y.Variables {
		if slices.Contains(y.link.FromFile, d.Name) {
			continue
		}
		key, root := "start."+d.Name, y.keys.Start[d.Name].root
		if d.Name == "w" && y.keys.Weight != nil {
			key, root = "weight", y.keys.Weight.root
		}
		y.Starts[k], err = y.compile(key, func(s *scope) (vector.Value, error) {
			if root == nil {
				return s.graph.Constant(0), nil
			}
			return s.stored(key, root, d)
		})
		if err != nil {
			return err
		}
		_, alike := y.Starts[k].Fixed()
		y.Fixed[k] = alike && d.Role == Parameter && !d.Has(Learned) && !y.keys.OnPre.sets(d.Name) && !y.keys.OnPost.sets(d.Name)
	}
	if y.keys.Delay != nil {
		y.Delay, err = y.Quantity("delay", y.keys.Delay, Time)
	}
	return err
}

func (s *Statements) sets(name string) bool {
	return s != nil && slices.ContainsFunc(s.list, func(each statement) bool { return each.target.text == name })
}

// Recipe is equal for two compilations of the same keys that wire alike: it has the constants that the formulas of
// wiring use, among them any others that are given.
func (y *Synapses) Recipe(others ...*Formula) string {
	others = append(others, y.keys.Weight, y.keys.Delay)
	for _, name := range slices.Sorted(maps.Keys(y.keys.Start)) {
		others = append(others, new(y.keys.Start[name]))
	}
	var recipe strings.Builder
	for _, f := range slices.DeleteFunc(others, func(f *Formula) bool { return f == nil }) {
		for _, name := range f.root.appendNames(nil) {
			fmt.Fprintln(&recipe, y.constants[name], y.post.constants[strings.TrimSuffix(name, "_post")])
		}
	}
	return recipe.String()
}

func (y *Synapses) newScope() *scope {
	g := vector.NewGraph()
	s := y.System.newScope(g)
	s.post = y.post.newInputScope(g)
	s.values = columnsFrom(g, y.First, len(y.Variables))
	for k, isFixed := range y.Fixed {
		if isFixed {
			x, _ := y.Starts[k].Fixed()
			s.values[k] = g.Constant(x)
		}
	}
	s.mayChange = func(d *Definition) vector.Value { return g.Truth(y.post.learning || !d.Has(Learned)) }
	s.giveTime(y.post.keys.Step)
	s.givePair(g.Column(y.SenderIndex), s.post.given["i"].value, y.Geometry)
	if y.link.Target != "" {
		sent := counted(g.Column(y.SenderValue))
		if y.link.Unit != nil {
			sent.dimension = y.link.Unit.Dimension
		}
		s.given[y.link.Port+"_pre"] = sent
	}
	return s
}

// stores has the variables that are not fixed.
func (y *Synapses) stores(values []vector.Value) []vector.Store {
	return slices.DeleteFunc(storesOf(values, y.First), func(s vector.Store) bool { return y.Fixed[s.Slot-y.First] })
}

func unlessIdle(r *Routine, err error) (*Routine, error) {
	if err != nil || len(r.Writes) == 0 {
		return nil, err
	}
	return r, nil
}

func (y *Synapses) compileUpdate() error {
	s := y.newScope()
	if err := s.checkNamed(); err != nil {
		return err
	}
	next, err := s.step(y.keys.Method, y.post.keys.Step.Seconds(), s.graph.Truth(true))
	if err != nil {
		return err
	}
	y.Update, err = unlessIdle(compile(s.graph, y.stores(next)))
	return cmp.Or(err, y.checkClocked(y.Update))
}

// checkClocked refuses a routine of every step that reads what is up to date only at spikes.
func (y *Synapses) checkClocked(r *Routine) error {
	for k, d := range y.Variables {
		if r != nil && d.Has(EventDriven) && slices.Contains(r.Columns, y.First+k) {
			return d.Errorf("%s is up to date only at spikes, but is needed in every step; flag it (clock-driven)", d.Name)
		}
	}
	return nil
}

func (y *Synapses) compileEvents() (err error) {
	y.OnPre, err = y.compileEvent("on_pre", y.keys.OnPre)
	if err == nil && y.keys.OnPost != nil {
		y.OnPost, err = y.compileEvent("on_post", y.keys.OnPost)
	}
	return err
}

func (y *Synapses) compileEvent(key string, statements *Statements) (*Routine, error) {
	s := y.newScope()
	stores, err := y.catchUp(s)
	if err != nil {
		return nil, err
	}
	if err := s.execute(key, statements); err != nil || statements == nil {
		return nil, err
	}
	return unlessIdle(compileAdding(s.graph, slices.Concat(stores, storesOf(s.post.values, 0), y.stores(s.values)), y.First))
}

// catchUp solves the event-driven equations from the synapse's last event up to now.
func (y *Synapses) catchUp(s *scope) (stores []vector.Store, err error) {
	g, now := s.graph, s.given["t"].value
	elapsed, next := g.Sub(now, g.Column(y.LastUpdate)), slices.Clone(s.values)
	for k, d := range y.Variables {
		if !d.Has(EventDriven) {
			continue
		}
		slope, err := s.slope(d)
		if err != nil {
			return nil, err
		}
		a, b, ok := g.Linear(slope, s.values[k])
		if uses := g.Uses(a, b); !ok || len(uses.Uniforms) > 0 || uses.Draws || slices.ContainsFunc(uses.Columns, y.changesBetweenEvents) {
			return nil, d.Errorf("d%s/dt must be linear in %[1]s, and use nothing else that changes between spikes; or flag it (clock-driven)", d.Name)
		}
		next[k] = g.Regroup([]vector.Value{solveLine(g, s.values[k], a, b, elapsed)})[0]
		stores = []vector.Store{{Slot: y.LastUpdate, Value: now}}
	}
	s.values = next
	clear(s.expanded)
	return stores, nil
}

func (y *Synapses) changesBetweenEvents(slot int) bool {
	switch {
	case slot < len(y.post.Variables):
		return y.post.Variables[slot].Role == Differential
	case y.First <= slot && slot < y.LastUpdate:
		return y.Variables[slot-y.First].Role == Differential
	}
	return slot == y.SenderValue
}

func (y *Synapses) compileSum() error {
	s := y.newScope()
	stores, err := y.summed(s)
	if err != nil {
		return err
	}
	if len(stores) == 1 && y.link.Target != "" {
		slope, rest, _ := s.graph.Linear(stores[0].Value, s.graph.Column(y.SenderValue))
		if gain, isConstant := s.graph.Number(slope); isConstant && rest == s.graph.Constant(0) {
			y.Gain = &gain
		}
	}
	for i, store := range stores { // Even I_post = I is a store.
		stores[i].Value = s.graph.Max(store.Value, store.Value)
	}
	y.Sum, err = unlessIdle(compile(s.graph, stores))
	for i := 0; y.Sum != nil && i < len(y.Sum.Writes); i++ {
		y.Sum.Writes[i].Adds = true
	}
	return cmp.Or(err, y.checkClocked(y.Sum))
}

func (y *Synapses) summed(s *scope) (stores []vector.Store, err error) {
	reachesTarget := y.link.Target == ""
	for _, d := range y.sums() {
		name, isPosts := strings.CutSuffix(d.Name, "_post")
		k := y.post.Index(name)
		switch {
		case !isPosts || k < 0 || !y.post.Variables[k].TakesInput():
			return nil, d.Errorf("a sum goes into a parameter of the cells that has no flag; define one there as x : unit, and write x_post here")
		case d.Unit.Dimension != y.post.Variables[k].Unit.Dimension:
			return nil, d.Errorf("the cells' %s is %s; give this the same unit", name, y.post.Variables[k].Unit.Dimension)
		}
		v, err := s.stored("equations", d.value, d)
		if err != nil {
			return nil, err
		}
		stores = append(stores, vector.Store{Slot: k, Value: v})
		reachesTarget = reachesTarget || name == y.link.Target
	}
	switch {
	case reachesTarget:
		return stores, nil
	case stores != nil:
		return nil, param.Errorf("equations", "the link ends at %s, but nothing is summed into that; write %[1]s_post = … (summed), or let the link end at what is", y.link.Target)
	}
	return y.weighted(s)
}

// weighted is the sum of a link of values that does not write one: w times what is sent.
func (y *Synapses) weighted(s *scope) ([]vector.Store, error) {
	k := y.post.Index(y.link.Target)
	wanted, sent := y.post.Variables[k].Unit.Dimension, s.given[y.link.Port+"_pre"]
	w, found, err := s.own(token{text: "w"})
	if err != nil {
		return nil, err
	}
	if !found {
		return nil, param.Errorf("", "say what a synapse adds to %s; add a weight, or the equation %[1]s_post = … (summed)", y.link.Target)
	}
	if got := w.dimension.times(sent.dimension, 1); got != wanted {
		return nil, param.Errorf("weight", "%s is %s, but w × %s is %s; %s", y.link.Target, wanted, y.link.Port, got, w.dimension.cure(wanted.times(sent.dimension, -1)))
	}
	return []vector.Store{{Slot: k, Value: s.graph.Mul(s.number(w), sent.value)}}, nil
}

// TakesInput reports whether links may set a cell's variable.
func (d *Definition) TakesInput() bool { return d.Role == Parameter && len(d.flags) == 0 }

// Changes reports whether some routine sets a column.
func (y *Synapses) Changes(slot int) bool {
	return slices.ContainsFunc([]*Routine{y.OnPre, y.OnPost, y.Update}, func(r *Routine) bool {
		return r != nil && slices.ContainsFunc(r.Writes, func(w Write) bool { return w.Slot == slot })
	})
}

// IsLiteral reports whether a formula has no names but units.
func (y *Synapses) IsLiteral(f *Formula) bool {
	return !slices.ContainsFunc(f.root.appendNames(nil), func(name string) bool {
		_, isUnit := unitNamed(name)
		return !isUnit || slices.Contains(y.names(), name) || slices.Contains(y.post.names(), name)
	})
}

// SumChanges reports whether the sum can change while the values that are sent do not.
func (y *Synapses) SumChanges() bool {
	return y.Sum.Draws || len(y.Sum.Uniforms) > 0 || slices.ContainsFunc(y.Sum.Columns, func(slot int) bool {
		return y.Changes(slot) || slot < y.First && slot != y.post.Slot(IndexColumn)
	})
}
