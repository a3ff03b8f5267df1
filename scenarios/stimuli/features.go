package stimuli

import (
	"cmp"
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/areas/table"
	"github.com/ventral-sim/ventral/scenarios/internal/machine"
)

// listFeatures makes a stimulus of each row of an array. All rows are scaled alike, to run from 0 to 1.
func (f finder) listFeatures(path string) ([]Stimulus, error) {
	const mostGrowth = 9 // From a byte to a float64, beside the file.
	file, err := f.ReadFile(path)
	if err != nil {
		return nil, err
	}
	if err := machine.Check(mostGrowth * int64(len(file))); err != nil {
		return nil, fmt.Errorf("%s: %w; use a part of it", path, err)
	}
	a, err := table.ReadArray(file)
	err = cmp.Or(err, a.CheckFinite())
	if err == nil && len(a.Shape) < 2 {
		err = errors.New("it has one dimension; save pictures × features")
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	low, high := min(0, slices.Min(a.Values)), slices.Max(a.Values)
	var all []Stimulus
	for row := range slices.Chunk(a.Values, len(a.Values)/a.Shape[0]) {
		scaled := make([]float32, len(row))
		for i, value := range row {
			scaled[i] = float32((float64(value/2) - float64(low/2)) / cmp.Or(float64(high/2)-float64(low/2), 1)) // Halves cannot overflow.
		}
		packed, _ := binary.Append(nil, binary.LittleEndian, scaled) // Its size is fixed, so this cannot fail.
		name := strconv.Itoa(len(all))
		all = append(all, Stimulus{Name: name, Label: name, source: &source{id: path + "#" + name, features: scaled, digest: sha256.Sum256(packed)}})
	}
	return all, f.nameRows(all, path)
}

// nameRows takes names, labels and columns from a list. Without one, each row is its own label.
func (f finder) nameRows(all []Stimulus, array string) error {
	path := strings.TrimSuffix(array, filepath.Ext(array)) + ".csv"
	if f.rows != nil {
		path = string(*f.rows)
	} else if f.startOf(path) == nil {
		return nil
	}
	file, err := f.ReadFile(path)
	if err != nil {
		return err
	}
	var columns *listColumns
	rows, named := 0, map[string]bool{}
	err = table.Read(file, []string{"label"}, func(row table.Row) error {
		rows++
		if rows > len(all) {
			return nil
		}
		s := &all[rows-1]
		s.Name = cmp.Or(strings.ReplaceAll(row.Text("path"), `\`, "/"), s.Name)
		s.Label = composed(row.Text("label"))
		if s.Label == "" || named[s.Name] {
			return errors.New("give every row a label, and no path twice")
		}
		named[s.Name] = true
		columns = columns.describe(s.source, row)
		return nil
	}, "path")
	if err == nil && rows != len(all) {
		err = fmt.Errorf("it has %d rows, and %s has %d; give it one for each, in the same order", rows, array, len(all))
	}
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	return nil
}

// renderFeatures gives one row of pixels, which unlike a picture's are neither resized nor rounded.
func (s *source) renderFeatures(f form, scratch *areas.Scratch[float32]) areas.ColourPicture {
	p := black(form{Size{len(s.features), 1}, f.colour}, scratch)
	copy(p.Grey.Pixels, s.features)
	return p
}
