package stimuli

import (
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/ventral-sim/ventral/areas/table"
)

// listTable reads a list of paths, relative to it, with labels and any other columns. Its order is kept.
func (f finder) listTable(path string) ([]Stimulus, error) {
	file, err := f.ReadFile(path)
	if err != nil {
		return nil, err
	}
	var all []Stimulus
	var columns *listColumns
	listed, files := map[string]bool{}, f.newLocator()
	err = table.Read(file, []string{"path", "label"}, func(row table.Row) error {
		name, label := filepath.Clean(strings.ReplaceAll(row.Text("path"), `\`, "/")), row.Text("label")
		if name == "." || label == "" {
			return errors.New("the column path or label is empty; give every picture a path and a label")
		}
		full := name
		if !filepath.IsAbs(name) {
			full = filepath.Join(filepath.Dir(path), name)
		}
		full, err := files.locate(full)
		if errors.Is(err, fs.ErrNotExist) {
			return fmt.Errorf("there is no picture %s; paths start from the folder of the list", full)
		} else if err != nil {
			return err
		}
		if listed[full] {
			return fmt.Errorf("%s is listed twice; keep one row", name)
		}
		listed[full] = true
		s := f.pictureFile(full, name, label)
		if f.rate != nil {
			s, err = f.movieAt(full, name, label)
		}
		if err != nil {
			return err
		}
		columns = columns.describe(s.source, row)
		all = append(all, s)
		return nil
	})
	if err == nil && len(all) == 0 {
		err = errors.New("there are no rows; add a path and a label for each picture")
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return all, nil
}

// listColumns are a list's columns other than path and label.
type listColumns struct {
	names  []string
	places []int
}

// describe gives a source the other cells of its row. For the first row c is nil; it returns the columns for the next.
func (c *listColumns) describe(s *source, row table.Row) *listColumns {
	if c == nil {
		c = otherColumns(row.Header())
	}
	s.columns = c.names
	for _, i := range c.places {
		s.cells = append(s.cells, row.Portable(i))
	}
	return c
}

// otherColumns passes over a column without a name, such as the index that pandas writes. It numbers a name that recurs.
func otherColumns(header []string) *listColumns {
	c := new(listColumns)
	for i, written := range header {
		if written == "" || strings.EqualFold(written, "path") || strings.EqualFold(written, "label") {
			continue
		}
		name := written
		for n := 2; slices.Contains(c.names, name); n++ {
			name = written + "." + strconv.Itoa(n)
		}
		c.names = append(c.names, name)
		c.places = append(c.places, i)
	}
	return c
}
