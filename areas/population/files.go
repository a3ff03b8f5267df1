package population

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

// readTable blames the parameter key for anything wrong with a file.
func readTable(key string, path param.Path, columns []string, each func(table.Row) error, optional ...string) error {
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

// readTime reads milliseconds: exactly, or to the nearest picosecond if they have more digits than that.
func readTime(row table.Row, column string) (engine.Time, error) {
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

// listed is a file of synapses.
type listed struct {
	// rows are sorted by post and then by all else, so the file's order changes nothing.
	rows            []listedSynapse
	weights, delays bool // Whether the file has these columns.
	// variables has the columns of synapses with equations, by a row's number.
	variables variableColumns
}

type listedSynapse struct {
	pre, post int32
	weight    float64
	delay     engine.Time
	number    int32 // Its place in the file.
}

// readSynapses takes the variables of synapses that have equations, and otherwise nil.
func readSynapses(path param.Path, variables []*equations.Definition) (*listed, error) {
	l := new(listed)
	err := readTable("file", path, []string{"pre", "post"}, func(row table.Row) error {
		s := listedSynapse{number: int32(len(l.rows))}
		var failures [5]error
		if variables != nil {
			failures[4] = l.variables.read(row, variables, "pre", "post", "delay_ms")
		} else if len(l.rows) == 0 {
			if err := checkUnits(row); err != nil {
				return err
			}
		}
		s.pre, failures[0] = row.Index("pre")
		s.post, failures[1] = row.Index("post")
		l.weights = row.Has("weight_mv")
		if l.weights {
			s.weight, failures[2] = row.Number("weight_mv")
			if math.Abs(s.weight) > 1e6 {
				failures[2] = errors.New("weight_mv is out of range; it must be -1e6 to 1e6")
			}
		}
		l.delays = row.Has("delay_ms")
		if l.delays {
			s.delay, failures[3] = readTime(row, "delay_ms")
		}
		l.rows = append(l.rows, s)
		return cmp.Or(failures[:]...)
	}, "weight_mv", "delay_ms")
	if err == nil && len(l.rows) == 0 {
		err = param.Errorf("file", "%s lists no synapse; add rows, or cut the link with enabled: false", path)
	}
	slices.SortStableFunc(l.rows, func(a, b listedSynapse) int {
		return cmp.Or(cmp.Compare(a.post, b.post), cmp.Compare(a.pre, b.pre), cmp.Compare(a.delay, b.delay), cmp.Compare(a.weight, b.weight))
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

// onto lists the synapses that end on a cell.
func (l *listed) onto(post int) []listedSynapse {
	from := func(post int) int {
		i, _ := slices.BinarySearchFunc(l.rows, post, func(s listedSynapse, post int) int { return cmp.Compare(int(s.post), post) })
		return i
	}
	return l.rows[from(post):from(post+1)]
}

// variableColumns is the columns of a file that give variables their first values, in SI units.
type variableColumns struct {
	names  []string
	values [][]float64
}

// read takes a row. Each column must be a variable's or one of the others, since a misspelt one would be a silent 0.
func (c *variableColumns) read(row table.Row, variables []*equations.Definition, others ...string) error {
	known := slices.Clone(others)
	for _, d := range variables {
		known = append(known, d.Name)
	}
	isFirst, column := c.names == nil, 0
	for i, name := range row.Header() {
		k := slices.Index(known, name) - len(others)
		switch {
		case name == "" || slices.Contains(others, strings.ToLower(name)):
			continue
		case k < 0:
			return fmt.Errorf("the column %q is no variable of the equations; remove it, or %s", name, param.Suggest(name, known))
		case isFirst && slices.Contains(c.names, name):
			return fmt.Errorf("two columns are named %q; keep one", name)
		case isFirst:
			c.names = append(c.names, name)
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

// of is nil for a variable that the file lacks.
func (c *variableColumns) of(name string) []float64 {
	if i := slices.Index(c.names, name); i >= 0 {
		return c.values[i]
	}
	return nil
}

// readCells reads a row for each cell, in any order, and puts the columns in that of the cells.
func readCells(path param.Path, cells int, variables []*equations.Definition) (c variableColumns, err error) {
	rowOf := map[int32]int{}
	err = readTable("file", path, []string{"cell"}, func(row table.Row) error {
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
	case len(rowOf) < cells || c.names == nil:
		return c, param.Errorf("file", "%s gives %d variables of %d cells, and there are %d cells; write a column for some variable, and a row for each cell", path, len(c.names), len(rowOf), cells)
	}
	for _, values := range c.values {
		written := slices.Clone(values)
		for cell, row := range rowOf {
			values[cell] = written[row]
		}
	}
	return c, nil
}
