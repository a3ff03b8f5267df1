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
}

type listedSynapse struct {
	pre, post int32
	weight    float64
	delay     engine.Time
}

func readSynapses(path param.Path) (*listed, error) {
	l := new(listed)
	err := readTable("file", path, []string{"pre", "post"}, func(row table.Row) error {
		var s listedSynapse
		var failures [4]error
		if len(l.rows) == 0 {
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
	slices.SortFunc(l.rows, func(a, b listedSynapse) int {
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
