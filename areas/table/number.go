package table

import (
	"fmt"
	"maps"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/ventral-sim/ventral/areas/param"
)

// notation is what a file has shown so far of how it writes numbers.
type notation struct {
	separator    rune
	point, comma bool
}

// grouped matches what could be a whole number with a mark between its thousands.
var grouped = regexp.MustCompile(`^[+-]?[1-9]\d{0,2}[.,]\d{3}$`)

// Columns lists the header's names, in lower case and in alphabetical order.
func (r Row) Columns() []string { return slices.Sorted(maps.Keys(r.columns)) }

// Has reports whether the header names a column.
func (r Row) Has(column string) bool {
	_, ok := r.columns[column]
	return ok
}

// Decimal returns a cell that holds a finite number, with a point as its decimal mark. The cell may have a decimal
// comma where the separator is not a comma. A file that uses both marks is refused, since one may mark thousands.
func (r Row) Decimal(column string) (string, error) { return r.decimal(column, r.Text(column)) }

func (r Row) decimal(column, cell string) (string, error) {
	text, n := strings.ReplaceAll(cell, "−", "-"), r.notation
	n.point = n.point || strings.Contains(text, ".")
	n.comma = n.comma || strings.Contains(text, ",")
	decimal := strings.Replace(text, ",", ".", 1)
	if n.comma && (n.point || n.separator == ',') {
		return "", fmt.Errorf("%s: %q is ambiguous, since a point or a comma in this file may mark thousands; write every number as 1234.5", column, text)
	}
	if _, err := param.ParseNumber(decimal); err != nil {
		return "", fmt.Errorf("%s: %w", column, err)
	}
	return decimal, nil
}

// Portable is the ith cell, with a point in place of a decimal comma if it is such a number.
func (r Row) Portable(i int) string {
	text := r.Cell(i)
	if r.notation.separator != ',' && strings.Contains(text, ",") && withDecimalComma.MatchString(text) {
		text = strings.Replace(text, ",", ".", 1)
	}
	if rest, negative := strings.CutPrefix(text, "−"); negative {
		return "-" + rest
	}
	return text
}

var withDecimalComma = regexp.MustCompile(`^[-−+]?\d*,\d+([eE][-+]?\d+)? ?[\pL°]*$`)

// Number is Decimal, parsed.
func (r Row) Number(column string) (float64, error) {
	decimal, err := r.Decimal(column)
	if err != nil {
		return 0, err
	}
	return param.ParseNumber(decimal)
}

// NumberAt is Number for the ith column.
func (r Row) NumberAt(i int) (float64, error) {
	decimal, err := r.decimal(r.header[i], r.Cell(i))
	if err != nil {
		return 0, err
	}
	return param.ParseNumber(decimal)
}

// Index returns a cell that counts from 0, such as 12, 12.0 or 1.2e+01.
func (r Row) Index(column string) (int32, error) {
	x, err := r.Number(column)
	if err == nil && (x < 0 || x > math.MaxInt32 || x != math.Trunc(x) || r.notation.separator != ',' && grouped.MatchString(r.Text(column))) {
		err = fmt.Errorf("%s: %q is not a plain whole number from 0; write one such as 1200", column, r.Text(column))
	}
	return int32(x), err
}
