package areas

import (
	"bytes"
	"encoding/json"
	"fmt"
	"reflect"
)

// Learned holds what an area keeps from its learning trials. All instances of the area share one T, which starts
// as the zero value. Other trials run in parallel and only read it. T's exported fields are saved, as JSON.
type Learned[T any] struct{ value *T }

// Carried is a Learned that any trial may change, such as a memory's priors. The trials of a scenario that has
// one run one at a time, in order.
type Carried[T any] struct{ Learned[T] }

// State is a Learned or a Carried of any type.
type State interface {
	json.Marshaler
	json.Unmarshaler
	// Share makes this state the same value as another of its type.
	Share(with State)
	// Carried reports whether trials that do not learn may change the state.
	Carried() bool
	// Value is what Get returns.
	Value() any
	isState()
}

// Get returns the shared value.
func (l *Learned[T]) Get() *T {
	if l.value == nil {
		l.value = new(T)
	}
	return l.value
}

// Share implements State.
func (l *Learned[T]) Share(with State) { l.value = with.Value().(*T) }

// Value implements State.
func (l *Learned[T]) Value() any { return l.Get() }

func (*Learned[T]) isState() {}

// Carried implements State.
func (*Learned[T]) Carried() bool { return false }

// Carried implements State.
func (*Carried[T]) Carried() bool { return true }

// MarshalJSON saves the value.
func (l *Learned[T]) MarshalJSON() ([]byte, error) { return json.Marshal(l.Get()) }

// UnmarshalJSON replaces the value with a saved one, which no other instance shares yet.
func (l *Learned[T]) UnmarshalJSON(saved []byte) error {
	l.value = new(T)
	decoder := json.NewDecoder(bytes.NewReader(saved))
	decoder.DisallowUnknownFields()
	return decoder.Decode(l.value)
}

// Brain is the learned state of a whole network, each part named AREA.STATE.
type Brain struct{ States map[string]State }

// ReadLearned finds the learned state that a signal names, as AREA.STATE. T is the pointer that its Get returns, or an
// interface of that. The state is another area's, and must not be changed.
func ReadLearned[T any](t *Trial, name string) (T, error) {
	var value T
	found := t.Brain != nil && t.Brain.States[name] != nil
	if found {
		value, found = t.Brain.States[name].Value().(T)
	}
	if !found {
		return value, fmt.Errorf("a signal names the learned state %q, and there is no such %s", name, reflect.TypeFor[T]())
	}
	return value, nil
}
