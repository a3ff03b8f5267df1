package areas

import "github.com/ventral-sim/ventral/areas/internal/data"

// [Values] is the signal that any area can send to any other. A link turns every Traceable into it, and reads it as the
// signal that its input takes.

type (
	// Readable is a pointer to a signal that plain numbers can stand for. Any input of that signal then takes links from all
	// outputs of numbers. Its method ReadNumbers(numbers Values, labels []string) error copies what it keeps, into its
	// own memory if it has any. A list comes as a map of one cell for each item, and labels, unless it is nil, names
	// those. Its method NumbersForm() string says in a few words what it takes.
	Readable = data.Readable
	// Shufflable is a pointer to a signal whose links can be blind. Its method Shuffle(Order) moves the cells into new memory.
	Shufflable = data.Shufflable
	// Order gives the place to which each of so many cells moves.
	Order = data.Order
)

// ErrShape is what ReadNumbers returns for numbers that do not have its NumbersForm.
var ErrShape = data.ErrShape

// NumbersOf gives a signal's field as plain numbers, without a call for each if the signal is built in. They may be the
// signal's own, or else lie in room.
func NumbersOf(signal Traceable, room *[]float64) Values { return data.NumbersOf(signal, room) }

// Surroundings is what an area may ask of its scenario before any trial. A shape is zero where it is not known.
type Surroundings interface {
	// Labels lists those that are studied, or if nothing is, those that are shown.
	Labels() ([]string, error)
	// Studied counts the labelled trials that the areas learn from. It is 0 where that cannot be told.
	Studied() int
	// Input is the shape of what reaches one of the area's inputs.
	Input(port string) Shape
	// Linked is the shape of what the area is linked to, and has labels if its cells stand for those.
	Linked() (shape Shape, labels []string)
}
