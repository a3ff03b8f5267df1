// Package synaptic says which cells connect, and gives the synapses of every kind of cell one life cycle.
//
//  1. At load, their keys are checked (Pattern.Load), and then their delays (Connection.CheckGrid).
//  2. In each trial they are bound to the sender's shape: at its start if that was declared, or else by the first signal
//     (Connection.Follow).
//  3. Binding takes up a table of the synapses (Wired.TakeUp). It is built once for each shape, never changed, and shared
//     by all workers.
//  4. What was learned is kept by the table's fingerprint, and refused on any other (Connection.LearnedElsewhere).
package synaptic

import (
	"sync"
	"weak"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/engine"
)

// Builder is what a kind of cell does to make its table of synapses.
type Builder[T any] interface {
	// Adapt compiles any formulas for a sender's shape, and checks the pattern against it. The recipe tells apart the
	// values of constants that vary from trial to trial. Some links need no table.
	Adapt(source areas.Shape) (recipe string, needsTable bool, err error)
	// TableSize estimates its memory, and says whether its synapses can be numbered.
	TableSize(source areas.Shape) (bytes float64, fits bool)
	Build(source areas.Shape) (*T, error)
}

// Wired is the table that one worker holds.
type Wired[T any] struct {
	Table *T
	key   tableKey
}

type tableKey struct {
	to, recipe string
	source     areas.Shape
}

// TakeUp reports whether the table is another than before.
func (w *Wired[T]) TakeUp(c *Connection, cache *TableCache[T], b Builder[T], source areas.Shape) (isNew bool, err error) {
	// mostLateBytes bounds the synapses from a sender whose shape was not known at load, when memory was checked.
	const mostLateBytes = 4e9
	recipe, needsTable, err := b.Adapt(source)
	key := tableKey{c.To, recipe, source}
	if err != nil || !needsTable || w.Table != nil && w.key == key {
		return false, err
	}
	bytes, fits := b.TableSize(source)
	if wasChecked := source == c.Declared; !fits || !wasChecked && bytes > mostLateBytes {
		return false, param.Errorf("", "the synapses of link %s need about %.1f GB of memory, which is too much; use fewer", c.Link, bytes/1e9)
	}
	table, err := cache.shared(key, b)
	if err != nil {
		// A trial has begun, so the error's place is the area's.
		return false, param.Errorf("", "the synapses of link %s: %v", c.Link, err)
	}
	w.Table, w.key = table, key
	return true, nil
}

// TableCache lets workers share a table for as long as any of them uses it.
type TableCache[T any] struct {
	lock   sync.Mutex
	tables map[tableKey]weak.Pointer[T]
}

func (c *TableCache[T]) shared(key tableKey, b Builder[T]) (*T, error) {
	c.lock.Lock()
	defer c.lock.Unlock()
	if table := c.tables[key].Value(); table != nil {
		return table, nil
	}
	table, err := b.Build(key.source)
	if err != nil {
		return nil, err
	}
	if c.tables == nil {
		c.tables = map[tableKey]weak.Pointer[T]{}
	}
	c.tables[key] = weak.Make(table)
	return table, nil
}

// Follow takes a signal's shape, and that to which the trial has bound the link so far, which is zero at first.
func (c *Connection) Follow(sent, bound areas.Shape) (mustBind bool, err error) {
	if bound.Size() > 0 && sent != bound {
		return false, param.Errorf("", "the signals of link %s changed their shape within a trial; pass all pictures through one retina", c.Link)
	}
	return bound.Size() == 0, nil
}

// CheckGrid refuses the synapses' own delays unless spikes then arrive at whole steps. A step of 0 is for exact times.
func (c *Connection) CheckGrid(delays []engine.Time, step engine.Time) error {
	for _, own := range delays {
		if step > 0 && (c.Delay+own)%step != 0 {
			return param.Errorf("", "a delay of %s is off the grid of %s, which steps by %s; write a multiple of that", c.Delay+own, c.To, step)
		}
	}
	return nil
}

// LearnedElsewhere is the error for a variable that was learned on a table with another fingerprint.
func (c *Connection) LearnedElsewhere(variable string) error {
	return param.Errorf("", "the %s of link %s was learned on other synapses; keep the seed, the pattern and the sender's shape, or learn afresh", variable, c.Link)
}
