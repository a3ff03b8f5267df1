package results

import (
	"bufio"
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"regexp"
	"slices"
	"strings"

	"codeberg.org/sbinet/npyio/npy"

	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/scenarios/internal/blame"
)

const activityFolder = "activity"

// Array is a signal that is recorded in bins.
type Array struct {
	Signal string      `json:"signal"`
	Bin    engine.Time `json:"bin"`
	// Counts says that it holds numbers of spikes, and not means of values.
	Counts bool `json:"counts,omitempty"`
	// Regions is 0 unless its maps are pooled.
	Regions int `json:"regions,omitempty"`
}

// Activity is one trial's row of an Array.
type Activity struct {
	Signal      string
	Units, Bins int
	// Values has each unit's bins in turn.
	Values []float32
	// After is what each unit would have in later bins. It is nil in a row that is read back, where all have as many.
	After []float32
}

var unsafeInSignal = regexp.MustCompile(`[^\pL\pN_.-]+`)

func (a Array) file(extension string) string {
	return activityFolder + "/" + unsafeInSignal.ReplaceAllString(a.Signal, "-") + extension
}

func (a Array) columns() table { return table{a.file(".csv"), []string{"trial", "units", "bins"}} }

func (a Array) values() table { return table{a.file(".npy"), []string{}} }

// AddArray refuses a second array that would take the file of another.
func (l *Layout) AddArray(a Array) error {
	i := slices.IndexFunc(l.Arrays, func(other Array) bool { return strings.EqualFold(other.file(""), a.file("")) })
	if i < 0 {
		l.Arrays = append(l.Arrays, a)
	} else if l.Arrays[i] != a {
		return fmt.Errorf("%s can have only one signal, bin and number of regions, in every phase and variant; make them equal", a.values().file)
	}
	return nil
}

// Array finds a signal among those that were recorded in bins.
func (l *Layout) Array(signal string) (Array, error) {
	var signals []string
	for _, a := range l.Arrays {
		if a.Signal == signal {
			return a, nil
		}
		signals = append(signals, a.Signal)
	}
	cure := fmt.Sprintf("give the scenario record: [{signal: %s, bin: 10ms}], and run it again", cmp.Or(signal, "AREA.PORT"))
	if signals != nil {
		cure = param.Suggest(signal, signals)
	}
	return Array{}, blame.Input("no signal %q was recorded in bins; %s", signal, cure)
}

// VisitActivity visits the rows of an array, in the order of their trials. Each is valid until visit returns.
func (f *Folder) VisitActivity(a Array, visit func(trial int, row Activity) error) (err error) {
	if err := f.verify(a.columns(), a.values()); err != nil {
		return err
	}
	file, err := f.OpenFile(a.values().file)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, file.Close()) }()
	values := bufio.NewReader(file)
	header, err := npy.NewReader(values)
	if err != nil {
		return err
	}
	shape := header.Header.Descr.Shape
	row := Activity{Signal: a.Signal, Units: shape[1], Bins: shape[2], Values: make([]float32, shape[1]*shape[2])}
	packed := make([]byte, 4*len(row.Values))
	var c cursor
	c.open(f, a.columns())
	for ; c.values != nil && c.err == nil && err == nil; c.advance() {
		_, err = io.ReadFull(values, packed)
		for i := range row.Values {
			row.Values[i] = math.Float32frombits(binary.LittleEndian.Uint32(packed[4*i:]))
		}
		if err == nil {
			err = visit(c.whole(), row)
		}
	}
	return cmp.Or(c.close(), err)
}
