package language

import (
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/areas/table"
	"github.com/ventral-sim/ventral/scenarios/internal/disk"
)

// TrialList names a conditions file, as PsychoPy calls it.
type TrialList struct {
	File     param.Path      `key:"file" short:"true" doc:"A CSV or xlsx file with a header."`
	Stimulus *string         `key:"stimulus" doc:"The column that names each trial's stimulus in the set, or its file. By default, the first there is of stimulus, image, picture and path."`
	Units    map[string]Unit `key:"units" doc:"Column → the unit of its bare numbers, such as s, deg, or 16.667ms for frames."`
}

// List is the contents of a TrialList's file.
type List struct {
	Path, Hash string
	// Columns has an empty name for a column that has none.
	Columns []string
	// Stimulus is the column that names the stimuli.
	Stimulus int
	Rows     []Row
}

// Row is one trial of a List.
type Row struct {
	Line  int
	Cells []string
}

// HasEmptyCell reports whether some row leaves a column to the param of its name.
func (l *List) HasEmptyCell(column int) bool {
	return slices.ContainsFunc(l.Rows, func(r Row) bool { return r.Cells[column] == "" })
}

// Blame places an error at a row, and at a column unless that is negative.
func (l *List) Blame(row, column int, err error) error {
	if column < 0 {
		return fmt.Errorf("%s, row %d: %s", l.Path, l.Rows[row].Line, err.Error())
	}
	return fmt.Errorf("%s, row %d, column %s: %s", l.Path, l.Rows[row].Line, l.Columns[column], err.Error())
}

func (t *TrialList) stimulusColumns() []string {
	if t.Stimulus != nil {
		return []string{*t.Stimulus}
	}
	return []string{"stimulus", "image", "picture", "path"}
}

func (t *TrialList) read(files disk.Files) (*List, error) {
	file, err := files.ReadFile(string(t.File))
	if err != nil {
		return nil, param.Errorf("file", "%v; give the list's path from the file that names it", err)
	}
	sum := sha256.Sum256(file)
	l := &List{Path: string(t.File), Hash: hex.EncodeToString(sum[:])}
	for _, column := range t.stimulusColumns() {
		err = table.Read(file, []string{strings.ToLower(column)}, l.addRow)
		if !errors.As(err, new(*table.MissingColumnError)) {
			l.Stimulus = slices.IndexFunc(l.Columns, func(name string) bool { return strings.EqualFold(name, column) })
			break
		}
	}
	switch {
	case errors.As(err, new(*table.MissingColumnError)):
		return nil, param.Errorf("stimulus", "%s, row 1: there is no column %s; name the column of pictures with stimulus: NAME", l.Path, strings.Join(t.stimulusColumns(), " or "))
	case err != nil:
		return nil, param.Errorf("file", "%s: %v", l.Path, err)
	case len(l.Rows) == 0:
		return nil, param.Errorf("file", "%s has no rows; add one for each trial", l.Path)
	}
	return l, nil
}

func (l *List) addRow(row table.Row) error {
	if l.Columns == nil {
		l.Columns = row.Header()
		for i, name := range l.Columns {
			if name != "" && slices.Contains(l.Columns[:i], name) {
				return fmt.Errorf("the header above has two columns named %q; rename one", name)
			}
		}
	}
	cells := make([]string, len(l.Columns))
	for i := range cells {
		cells[i] = row.Portable(i)
	}
	l.Rows = append(l.Rows, Row{row.Line(), cells})
	return nil
}
