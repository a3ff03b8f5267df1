package areas

import (
	"encoding/binary"

	"github.com/ventral-sim/ventral/engine"
)

// Trial is an area's view of the running trial: its clock, timers and random stream, and whether to learn.
type Trial struct {
	*engine.Node
	// Learning says that Learned fields may be changed. Such trials run one at a time, in order.
	Learning bool
	// Label names the stimulus in a trial that learns with labels, and is empty in every other.
	Label string
	// Truth names the scored stimulus in Finish, so that an area can measure how it did. It is empty before then.
	Truth string
	// Onset is when the stimulus that the area answers for appears, which a subject too would know. LastOnset is when
	// the last picture that any area answers for does, such as a later target or a movie's last frame.
	Onset, LastOnset engine.Time
	// Task, if not nil, says how to answer.
	Task *Task
	// Until is when the trial ends, or engine.Forever if it lasts until nothing is left to happen.
	Until engine.Time
	// Lasting is a seed of the area's own that is the same in all trials, for what is drawn once and for all.
	Lasting engine.Seed
	// Brain is what ReadLearned looks in.
	Brain *Brain
}

// Measure is a number that an area reports once a trial, as a column of trials.csv. It is empty until set.
type Measure struct {
	value float64
	set   bool
}

// Set gives the measure a value.
func (m *Measure) Set(value float64) { *m = Measure{value, true} }

// Add increases the measure, which counts as 0 if it is empty.
func (m *Measure) Add(value float64) { m.Set(m.value + value) }

// Value returns the measure, or false if it is empty.
func (m *Measure) Value() (float64, bool) { return m.value, m.set }

// MarshalBinary is the value's eight bytes, or none if the measure is empty.
func (m Measure) MarshalBinary() ([]byte, error) {
	if !m.set {
		return nil, nil
	}
	return binary.Append(nil, binary.BigEndian, m.value)
}

// UnmarshalBinary reads what MarshalBinary wrote.
func (m *Measure) UnmarshalBinary(data []byte) (err error) {
	*m = (Measure{set: len(data) > 0})
	if m.set {
		_, err = binary.Decode(data, binary.BigEndian, &m.value)
	}
	return err
}

// Scratch lends slices that stay unchanged until the next trial, as the contents of a signal must.
type Scratch[T any] struct {
	slices [][]T `keep:"-"`
	lent   int   `keep:"-"`
	// elements counts those lent in this trial.
	elements int `keep:"-"`
}

// A trial that takes more slices or elements than these gets new ones, which are freed once nothing holds them. So a
// long trial's memory does not grow.
const (
	mostScratchSlices   = 1 << 12
	mostScratchElements = 1 << 20
)

// Reset takes every slice back. In an area's trial state, that is done for it.
func (s *Scratch[T]) Reset() { s.lent, s.elements = 0, 0 }

// Take lends a slice of n elements, whose contents may be left from an earlier trial.
func (s *Scratch[T]) Take(n int) []T {
	if s.lent == mostScratchSlices || s.elements > mostScratchElements {
		return make([]T, n)
	}
	if s.lent == len(s.slices) {
		s.slices = append(s.slices, nil)
	}
	if cap(s.slices[s.lent]) < n {
		s.slices[s.lent] = make([]T, n)
	}
	s.lent++
	s.elements += n
	return s.slices[s.lent-1][:n]
}

// Buffer is a slice that a trial finds empty, with the memory that earlier trials gave it. It must never be set to a
// slice that something else holds.
type Buffer[T any] []T

// Reset empties the buffer. In an area's trial state, that is done for it.
func (b *Buffer[T]) Reset() { *b = (*b)[:0] }
