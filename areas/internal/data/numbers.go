package data

import (
	"errors"
	"fmt"
	"math"
	"slices"
)

// Readable is a pointer to a signal that plain numbers can stand for.
type Readable interface {
	// ReadNumbers copies what it keeps, into its own memory if it has any. A list comes as a map of one cell for each
	// item, and labels, unless it is nil, names those. A shape that does not fit is ErrShape.
	ReadNumbers(numbers Values, labels []string) error
	// NumbersForm says in a few words what it takes, such as "one map of greys".
	NumbersForm() string
}

// ErrShape says that numbers do not have the NumbersForm.
var ErrShape = errors.New("the shape does not fit")

// Order gives the place to which each of so many cells moves.
type Order func(cells int) []int32

// Shufflable is a pointer to a signal of maps or spikes.
type Shufflable interface {
	// Shuffle moves the cells into new memory, since others may hold the old.
	Shuffle(Order)
}

// Shuffled returns cells in another order. Nil stays nil.
func Shuffled[T any](cells []T, order Order) []T {
	if cells == nil {
		return nil
	}
	into := make([]T, len(cells))
	for from, to := range order(len(cells)) {
		into[to] = cells[from]
	}
	return into
}

// Dense is a Traceable that can give its numbers without a call for each.
type Dense interface {
	// Numbers is what Field has. It appends them to room, which is empty.
	Numbers(room []float64) Values
}

// NumbersOf gives a signal's field as plain numbers, which hold only until room is used again.
func NumbersOf(signal Traceable, room *[]float64) Values {
	switch s := signal.(type) {
	case Values:
		return s
	case Dense:
		numbers := s.Numbers((*room)[:0])
		*room = numbers.Values
		return numbers
	}
	field := signal.Field()
	*room = (*room)[:0]
	for cell := range field.Shape.Size() {
		*room = append(*room, field.At(cell))
	}
	return Values{field.Shape, *room}
}

// AppendAs appends numbers in another precision.
func AppendAs[To, From float32 | float64](to []To, from []From) []To {
	to = slices.Grow(to, len(from))
	added := to[len(to):][:len(from)]
	for i, x := range from {
		added[i] = To(x)
	}
	return to[:len(to)+len(from)]
}

// Within refuses a number outside a range, and NaN.
func Within(numbers []float64, low, high float64) error {
	for _, x := range numbers {
		if low <= x && x <= high {
			continue
		}
		if high == math.MaxFloat64 && low > -high {
			return fmt.Errorf("it takes finite numbers from %g up, and got %g", low, x)
		}
		return fmt.Errorf("it takes numbers from %.3g to %.3g, and got %g", low, high, x)
	}
	return nil
}

// One returns the only number, which must lie in a range.
func One(numbers Values, low, high float64) (float64, error) {
	if len(numbers.Values) != 1 {
		return 0, ErrShape
	}
	return numbers.Values[0], Within(numbers.Values, low, high)
}

// ReadNumbers implements Readable.
func (v *Values) ReadNumbers(numbers Values, _ []string) error {
	v.Shape = numbers.Shape
	v.Values = append(v.Values[:0], numbers.Values...)
	return nil
}

// NumbersForm implements Readable.
func (Values) NumbersForm() string { return "any shape" }

// Shuffle implements Shufflable.
func (v *Values) Shuffle(order Order) { v.Values = Shuffled(v.Values, order) }

// Absent has no cells.
func (Values) Absent() Values { return Values{} }

// ReadNumbers implements Readable.
func (b *Bits) ReadNumbers(numbers Values, _ []string) error {
	*b = make(Bits, len(numbers.Values))
	for i, x := range numbers.Values {
		if x >= 0.5 {
			(*b)[i] = 1
		}
	}
	return nil
}

// NumbersForm implements Readable.
func (Bits) NumbersForm() string { return "a number for each bit, which is 1 from 0.5 up" }

// Shuffle implements Shufflable.
func (b *Bits) Shuffle(order Order) { *b = Shuffled(*b, order) }
