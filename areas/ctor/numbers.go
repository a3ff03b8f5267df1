package ctor

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/ventral-sim/ventral/areas/internal/data"
)

// mostFeatures bounds a count of them that is read from a number.
const mostFeatures = 1e9

// ReadNumbers implements Readable.
func (c *Category) ReadNumbers(numbers data.Values, _ []string) error {
	category, err := data.One(numbers, -math.MaxFloat64, math.MaxFloat64)
	*c = Category(category)
	return err
}

// NumbersForm implements Readable.
func (Category) NumbersForm() string { return "1 number" }

// ReadNumbers implements Readable.
func (q *Quality) ReadNumbers(numbers data.Values, _ []string) error {
	power, err := data.One(numbers, 0.01, 100)
	*q = Quality(power)
	return err
}

// NumbersForm implements Readable.
func (Quality) NumbersForm() string { return "1 number, from 0.01 to 100" }

// Absent leaves the channel as it is.
func (Quality) Absent() Quality { return 1 }

// ReadNumbers implements Readable.
func (c *Compression) ReadNumbers(numbers data.Values, _ []string) error {
	features, err := data.One(numbers, 1, mostFeatures)
	*c = Compression(math.Round(features))
	return err
}

// NumbersForm implements Readable.
func (Compression) NumbersForm() string { return "1 number from 1 up, which is rounded" }

// ReadNumbers implements Readable.
func (r *Retention) ReadNumbers(numbers data.Values, _ []string) error {
	features, err := data.One(numbers, 0, mostFeatures)
	*r = Retention(math.Round(features))
	return err
}

// NumbersForm implements Readable.
func (Retention) NumbersForm() string { return "1 number from 0 up, which is rounded" }

// ReadNumbers implements Readable.
func (c *Counting) ReadNumbers(numbers data.Values, _ []string) error {
	*c = Counting{Thresholds: slices.Clone(numbers.Values)}
	return data.Within(numbers.Values, 0, math.MaxFloat64)
}

// NumbersForm implements Readable.
func (Counting) NumbersForm() string { return "one threshold for all neurons, or one for each" }

// ReadNumbers implements Readable.
func (p *Percept) ReadNumbers(numbers data.Values, _ []string) error {
	*p = Percept{}
	return p.Bits.ReadNumbers(numbers, nil)
}

// NumbersForm implements Readable.
func (p Percept) NumbersForm() string { return p.Bits.NumbersForm() }

// ReadNumbers implements Readable.
func (c *Channel) ReadNumbers(numbers data.Values, _ []string) (err error) {
	*c = Channel{}
	if shape := numbers.Shape; shape.Maps != 1 || shape.Rows != 2 || shape.Columns < 2 {
		c.Noise, err = data.One(numbers, 1e-6, 1e6)
		return err
	}
	c.Table, err = rowsOfShares(numbers)
	return err
}

// NumbersForm implements Readable.
func (Channel) NumbersForm() string {
	return "1 number, the noise, or a table of two rows, each of which is scaled to sum to 1"
}

// ReadNumbers implements Readable.
func (t *Transitions) ReadNumbers(numbers data.Values, _ []string) error {
	if numbers.Shape.Maps != 1 || numbers.Shape.Columns != 2 {
		return data.ErrShape
	}
	rows, err := rowsOfShares(numbers)
	*t = nil
	for _, row := range rows {
		*t = append(*t, [2]float64(row))
	}
	return err
}

// NumbersForm implements Readable.
func (Transitions) NumbersForm() string {
	return "a row of two numbers for each state of the code, which are scaled to sum to 1"
}

func rowsOfShares(numbers data.Values) (rows [][]float64, err error) {
	if err := data.Within(numbers.Values, 0, math.MaxFloat64); err != nil {
		return nil, err
	}
	for row := range slices.Chunk(slices.Clone(numbers.Values), numbers.Shape.Columns) {
		total := floats.Sum(row)
		if total == 0 {
			return nil, errors.New("a row of its probabilities is all 0")
		}
		floats.Scale(1/total, row)
		rows = append(rows, row)
	}
	return rows, nil
}
