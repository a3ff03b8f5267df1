// Package export writes spikes and events in the formats of other tools.
package export

import (
	"bytes"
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

// SONATA is a trial's spikes as BMTK's CSV, not the HDF5 that libsonata opens. It is separated by spaces, times in ms, and a population for each area.
func SONATA(trial int, spikes []results.Spike) []File {
	text, names := []byte("timestamps population node_ids\n"), map[string]string{}
	for _, s := range spikes {
		if names[s.Area] == "" {
			names[s.Area] = " " + safe(s.Area) + " "
		}
		text = append(strconv.AppendInt(append(appendTime(text, s), names[s.Area]...), int64(s.Neuron), 10), '\n')
	}
	return []File{{fmt.Sprintf("trial-%d.sonata.csv", trial), text}}
}

// GDF is a file for each area, as NEST writes and Neo's NestIO reads: neuron, tab, time in ms, and no header.
func GDF(trial int, spikes []results.Spike) (files []File) {
	places := map[string]int{}
	for _, s := range spikes {
		if _, ok := places[s.Area]; !ok {
			places[s.Area] = len(files)
			files = append(files, File{Name: fmt.Sprintf("trial-%d-%s.gdf", trial, safe(s.Area))})
		}
		text := &files[places[s.Area]].Data
		*text = append(appendTime(append(strconv.AppendInt(*text, int64(s.Neuron), 10), '\t'), s), '\n')
	}
	return files
}
