// Package files reads users' tables of cells, synapses and spikes.
package files

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"os"
	"slices"
	"strings"

	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/areas/population/internal/equations"
	"github.com/ventral-sim/ventral/areas/table"
	"github.com/ventral-sim/ventral/engine"
)

// ReadTable blames the parameter key for anything wrong with a file.
func ReadTable(key string, path param.Path, columns []string, each func(table.Row) error, optional ...string) error {
	const mostBytes = 1 << 30
	if info, err := os.Stat(string(path)); err == nil && info.Size() > mostBytes {
		return param.Errorf(key, "%s is over %d MB; use fewer rows", path, mostBytes>>20)
	}
	file, err := os.ReadFile(string(path))
	if err != nil {
		return param.Errorf(key, "%v; name a CSV file, relative to the scenario", err)
	}
	if err := table.Read(file, columns, each, optional...); err != nil {
		return param.Errorf(key, "%s: %v", path, err)
	}
	return nil
}

// ReadTime reads milliseconds: exactly, or to the nearest picosecond if they have more digits than that.
func ReadTime(row table.Row, column string) (engine.Time, error) {
	ms, err := row.Number(column)
	if err != nil {
		return 0, err
	}
	if ms < 0 || ms > 1e9 {
		return 0, fmt.Errorf("%s: %s is out of range; it must be 0 to 1e9", column, row.Text(column))
	}
	if ms > 1e6 { // From here on a float may miss the picosecond.
		decimal, _ := row.Decimal(column)
		if exact, err := engine.ParseTime(decimal + "ms"); err == nil {
			return exact, nil
		}
	}
	return engine.Time(math.Round(ms * float64(engine.Millisecond))), nil
}

// Synapses is a file of synapses.
type Synapses struct {
	// Rows are sorted by post and then by all else, so the file's order changes nothing.
	Rows            []Synapse
	Weights, Delays bool // Whether the file has these columns.
	// Variables has the columns of synapses with equations, by a row's number.
	Variables Columns
}

// Synapse is one row of a file.
type Synapse struct {
	Pre, Post int32
	Weight    float64
	Delay     engine.Time
	Number    int32 // Its place in the file.
}

// ReadSynapses takes the variables of synapses that have equations, and otherwise nil.
func ReadSynapses(path param.Path, variables []*equations.Definition) (*Synapses, error) {
	l := new(Synapses)
	err := ReadTable("file", path, []string{"pre", "post"}, func(row table.Row) error {
		s := Synapse{Number: int32(len(l.Rows))}
		var failures [5]error
		if variables != nil {
			failures[4] = l.Variables.read(row, variables, "pre", "post", "delay_ms")
		} else if len(l.Rows) == 0 {
			if err := checkUnits(row); err != nil {
				return err
			}
		}
		s.Pre, failures[0] = row.Index("pre")
		s.Post, failures[1] = row.Index("post")
		l.Weights = row.Has("weight_mv")
		if l.Weights {
			s.Weight, failures[2] = row.Number("weight_mv")
			if math.Abs(s.Weight) > 1e6 {
				failures[2] = errors.New("weight_mv is out of range; it must be -1e6 to 1e6")
			}
		}
		l.Delays = row.Has("delay_ms")
		if l.Delays {
			s.Delay, failures[3] = ReadTime(row, "delay_ms")
		}
		l.Rows = append(l.Rows, s)
		return cmp.Or(failures[:]...)
	}, "weight_mv", "delay_ms")
	if err == nil && len(l.Rows) == 0 {
		err = param.Errorf("file", "%s lists no synapse; add rows, or cut the link with enabled: false", path)
	}
	slices.SortStableFunc(l.Rows, func(a, b Synapse) int {
		return cmp.Or(cmp.Compare(a.Post, b.Post), cmp.Compare(a.Pre, b.Pre), cmp.Compare(a.Delay, b.Delay), cmp.Compare(a.Weight, b.Weight))
	})
	return l, err
}

// checkUnits refuses a column of weights or delays that would otherwise be passed over in silence.
func checkUnits(row table.Row) error {
	for _, column := range row.Columns() {
		for quantity, wanted := range map[string]string{"weight": "weight_mv", "delay": "delay_ms"} {
			if strings.HasPrefix(column, quantity) && !row.Has(wanted) {
				return fmt.Errorf("the column %q has no unit, or another unit; convert it, and name it %s", column, wanted)
			}
		}
	}
	return nil
}

// Onto lists the synapses that end on a cell.
func (l *Synapses) Onto(post int) []Synapse {
	from := func(post int) int {
		i, _ := slices.BinarySearchFunc(l.Rows, post, func(s Synapse, post int) int { return cmp.Compare(int(s.Post), post) })
		return i
	}
	return l.Rows[from(post):from(post+1)]
}

// Columns is the columns of a file that give variables their first values, in SI units.
type Columns struct {
	Names  []string
	values [][]float64
}

// read takes a row. Each column must be a variable's or one of the others, since a misspelt one would be a silent 0.
func (c *Columns) read(row table.Row, variables []*equations.Definition, others ...string) error {
	known := slices.Clone(others)
	for _, d := range variables {
		known = append(known, d.Name)
	}
	isFirst, column := c.Names == nil, 0
	for i, name := range row.Header() {
		k := slices.Index(known, name) - len(others)
		switch {
		case name == "" || slices.Contains(others, strings.ToLower(name)):
			continue
		case k < 0:
			return fmt.Errorf("the column %q is no variable of the equations; remove it, or %s", name, param.Suggest(name, known))
		case isFirst && slices.Contains(c.Names, name):
			return fmt.Errorf("two columns are named %q; keep one", name)
		case isFirst:
			c.Names = append(c.Names, name)
			c.values = append(c.values, nil)
		}
		x, err := row.NumberAt(i)
		if err != nil {
			return err
		}
		c.values[column] = append(c.values[column], variables[k].Unit.ToSI(x))
		column++
	}
	return nil
}

// Of is nil for a variable that the file lacks.
func (c *Columns) Of(name string) []float64 {
	if i := slices.Index(c.Names, name); i >= 0 {
		return c.values[i]
	}
	return nil
}

// ReadCells reads a row for each cell, in any order, and puts the columns in that of the cells.
func ReadCells(path param.Path, cells int, variables []*equations.Definition) (c Columns, err error) {
	rowOf := map[int32]int{}
	err = ReadTable("file", path, []string{"cell"}, func(row table.Row) error {
		cell, err := row.Index("cell")
		_, repeated := rowOf[cell]
		switch {
		case err != nil:
			return err
		case int(cell) >= cells:
			return fmt.Errorf("there is no cell %d among %d; count from 0, or raise size", cell, cells)
		case repeated:
			return fmt.Errorf("cell %d has a row already; keep one", cell)
		}
		rowOf[cell] = len(rowOf)
		return c.read(row, variables, "cell")
	})
	switch {
	case err != nil:
		return c, err
	case len(rowOf) < cells || c.Names == nil:
		return c, param.Errorf("file", "%s gives %d variables of %d cells, and there are %d cells; write a column for some variable, and a row for each cell", path, len(c.Names), len(rowOf), cells)
	}
	for _, values := range c.values {
		written := slices.Clone(values)
		for cell, row := range rowOf {
			values[cell] = written[row]
		}
	}
	return c, nil
}
