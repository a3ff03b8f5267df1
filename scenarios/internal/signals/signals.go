// Package signals says which signals a link can carry to which inputs.
package signals

import (
	"fmt"
	"reflect"

	"github.com/ventral-sim/ventral/areas"
)

// AreNumbers reports whether a signal can be read as plain numbers.
func AreNumbers(signal reflect.Type) bool {
	return signal.Implements(reflect.TypeFor[areas.Traceable]())
}

// NumbersForm says how an input of a signal reads plain numbers. It is empty if it does not.
func NumbersForm(signal reflect.Type) string {
	if readable, ok := reflect.New(signal).Interface().(areas.Readable); ok {
		return readable.NumbersForm()
	}
	return ""
}

// Reaches reports whether a link can lead from an output of one signal to an input of another.
func Reaches(sent, taken reflect.Type) bool {
	return sent.AssignableTo(taken) || AreNumbers(sent) && NumbersForm(taken) != ""
}

// CanShuffle reports whether a signal can be shuffled as it is.
func CanShuffle(signal reflect.Type) bool {
	return reflect.PointerTo(signal).Implements(reflect.TypeFor[areas.Shufflable]())
}

// CanBeBlind is also true of numbers that become plain ones on the way.
func CanBeBlind(sent, taken reflect.Type) bool {
	return CanShuffle(sent) || !sent.AssignableTo(taken) || AreNumbers(sent) && reflect.TypeFor[areas.Values]().AssignableTo(taken)
}

// Words describes a shape in a message: "12 numbers", or "2 maps of 50×40", with the columns first.
func Words(s areas.Shape) string {
	switch {
	case s.Size() == 1:
		return "1 number"
	case s.Rows == 1 && (s.Maps == 1 || s.Columns == 1):
		return fmt.Sprint(s.Size(), " numbers")
	case s.Maps == 1:
		return fmt.Sprintf("a map of %d×%d", s.Columns, s.Rows)
	}
	return fmt.Sprintf("%d maps of %d×%d", s.Maps, s.Columns, s.Rows)
}
