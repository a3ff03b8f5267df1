// Package export writes spikes and events in the formats of other tools.
package export

import (
	"bytes"
	"errors"
	"fmt"
	"regexp"
	"strconv"

	"github.com/ventral-sim/ventral/scenarios/results"
)

// File is one file of an export.
type File struct {
	Name string
	Data []byte
}

var unsafeInName = regexp.MustCompile(`[^\pL\pN_-]`)

// safe is an area's name as one word that any file system takes. Escaping keeps two names from becoming one.
func safe(area string) string {
	return unsafeInName.ReplaceAllStringFunc(area, func(s string) string { return fmt.Sprintf("_%x", s) })
}

// appendTime always writes a decimal point: Neo reads a file whose first line has none as whole numbers.
func appendTime(text []byte, s results.Spike) []byte {
	start := len(text)
	text = s.At.AppendMilliseconds(text)
	if !bytes.ContainsRune(text[start:], '.') {
		text = append(text, ".0"...)
	}
	return text
}

// Spikes writes spikes as they come, trial after trial, in either format or both.
type Spikes struct {
	// SONATA is a file for each trial, with a population for each area. It is BMTK's CSV, not the HDF5 that
	// libsonata opens.
	SONATA bool
	// GDF is a file for each trial and area, as NEST writes and Neo's NestIO reads: neuron, tab, time in ms.
	GDF bool
	// Create begins a file of a name.
	Create func(name string) (*results.File, error)

	trial  int
	open   []*results.File
	sonata *results.File
	areas  map[string]areaOutput
	line   []byte
}

type areaOutput struct {
	name string
	gdf  *results.File
}

// Add takes a spike. Close must follow the last.
func (w *Spikes) Add(trial int, s results.Spike) error {
	if trial != w.trial || w.areas == nil {
		if err := w.beginTrial(trial); err != nil {
			return err
		}
	}
	area, err := w.outputOf(s.Area)
	if err == nil && w.SONATA {
		w.line = append(appendTime(w.line[:0], s), ' ')
		w.line = append(append(w.line, area.name...), ' ')
		_, err = w.sonata.Write(append(strconv.AppendInt(w.line, int64(s.Neuron), 10), '\n'))
	}
	if err == nil && w.GDF {
		w.line = append(strconv.AppendInt(w.line[:0], int64(s.Neuron), 10), '\t')
		_, err = area.gdf.Write(append(appendTime(w.line, s), '\n'))
	}
	return err
}

func (w *Spikes) beginTrial(trial int) error {
	err := w.Close(nil)
	w.trial, w.areas = trial, map[string]areaOutput{}
	if err != nil || !w.SONATA {
		return err
	}
	w.sonata, err = w.create(".sonata.csv")
	if err == nil {
		_, err = w.sonata.WriteString("timestamps population node_ids\n")
	}
	return err
}

func (w *Spikes) outputOf(area string) (output areaOutput, err error) {
	output, known := w.areas[area]
	if known {
		return output, nil
	}
	output.name = safe(area)
	if w.GDF {
		output.gdf, err = w.create("-" + output.name + ".gdf")
	}
	w.areas[area] = output
	return output, err
}

func (w *Spikes) create(suffix string) (*results.File, error) {
	file, err := w.Create(fmt.Sprint("trial-", w.trial, suffix))
	if err == nil {
		w.open = append(w.open, file)
	}
	return file, err
}

// Close keeps the latest trial's files, unless its spikes ended in an error.
func (w *Spikes) Close(err error) error {
	for _, file := range w.open {
		if err == nil {
			err = file.Commit()
		} else {
			err = errors.Join(err, file.Discard())
		}
	}
	w.open, w.areas = nil, nil
	return err
}
