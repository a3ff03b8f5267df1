package cmd

import (
	"cmp"
	"errors"
	"os"
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/cmd/internal/export"
	"github.com/ventral-sim/ventral/cmd/internal/replay"
	"github.com/ventral-sim/ventral/scenarios/results"
)

type exporter struct {
	formats []string
	out     string
	trial   int
	files   int
}

func exportFormats() []string { return []string{"sonata", "gdf", "perfetto"} }

func newExport() *cobra.Command {
	e := new(exporter)
	command := &cobra.Command{
		Use:     "export RESULTS",
		Short:   "Write spikes as BMTK's SONATA CSV (not libsonata's HDF5) and NEST's .gdf, and a trial's events as a Perfetto trace",
		Example: "  ventral export first --format gdf --out spikes\n  ventral export first --trial 500",
		Args:    cobra.ExactArgs(1),
		RunE:    e.run,
	}
	command.Flags().StringSliceVar(&e.formats, "format", exportFormats(), "which to write")
	command.Flags().StringVar(&e.out, "out", "", "write to `DIR` (default: export, inside the results folder)")
	command.Flags().IntVar(&e.trial, "trial", 0, "only this trial (default: all with recorded spikes; for the rest, the last trial)")
	return command
}

func (e *exporter) wants(format string) bool { return slices.Contains(e.formats, format) }

func (e *exporter) run(command *cobra.Command, args []string) error {
	for _, format := range e.formats {
		if !slices.Contains(exportFormats(), format) {
			return inputError("--format %s: there is no such format; %s", format, param.Suggest(format, exportFormats()))
		}
	}
	folder, err := results.Open(args[0])
	if err != nil {
		return err
	}
	e.out = cmp.Or(e.out, filepath.Join(folder.Path, "export"))
	only := command.Flags().Changed("trial")
	if !only {
		e.trial = folder.Trials - 1
	}
	writer := e.spikeWriter()
	err = writer.Close(folder.VisitSpikes(func(trial int, s results.Spike) error {
		if only && trial != e.trial {
			return nil
		}
		return writer.Add(trial, s)
	}))
	if unrecorded := e.files == 0; err == nil && (unrecorded || e.wants("perfetto")) {
		err = e.fromReplay(command, folder, unrecorded)
	}
	if err == nil && e.files == 0 {
		return inputError("trial %d has no spikes; choose another with --trial", e.trial)
	}
	if err != nil {
		return err
	}
	p := new(page)
	p.line("Wrote %d files to %s.", e.files, e.out)
	return p.writeTo(command)
}

// fromReplay writes the timeline, and the spikes too if none were recorded.
func (e *exporter) fromReplay(command *cobra.Command, folder *results.Folder, spikesToo bool) error {
	t, err := simulateAgain(command, folder.Path, e.trial)
	if err != nil {
		return err
	}
	var spikes []results.Spike
	for _, track := range t.Tracks {
		if !spikesToo || !replay.Is[areas.Spikes](track) {
			continue
		}
		if track.Cut {
			return inputError("%s fires too many spikes to hold; run again with record: [%[1]s]", track.Name)
		}
		for _, f := range track.Frames {
			for _, neuron := range slices.Sorted(slices.Values(f.Neurons)) {
				spikes = append(spikes, results.Spike{At: f.At, Area: track.Area, Neuron: neuron})
			}
		}
	}
	slices.SortStableFunc(spikes, func(a, b results.Spike) int { return cmp.Compare(a.At, b.At) })
	if err := e.writeSpikes(e.trial, spikes); err != nil || !e.wants("perfetto") {
		return err
	}
	file, cut, err := export.Perfetto(t)
	if cut {
		new(outputFlags).logger().Warn("the timeline holds only the trial's first events")
	}
	return errors.Join(err, e.write(file))
}

func (e *exporter) spikeWriter() *export.Spikes {
	return &export.Spikes{SONATA: e.wants("sonata"), GDF: e.wants("gdf"), Create: e.create}
}

func (e *exporter) writeSpikes(trial int, spikes []results.Spike) (err error) {
	writer := e.spikeWriter()
	for i := 0; i < len(spikes) && err == nil; i++ {
		err = writer.Add(trial, spikes[i])
	}
	return writer.Close(err)
}

func (e *exporter) create(name string) (*results.File, error) {
	if err := os.MkdirAll(e.out, 0o777); err != nil {
		return nil, inputError("cannot make the folder: %v; name another with --out", err)
	}
	e.files++
	return results.CreateFile(filepath.Join(e.out, name))
}

func (e *exporter) write(file export.File) error {
	created, err := e.create(file.Name)
	if err != nil {
		return err
	}
	_, _ = created.Write(file.Data) // Commit reports it.
	return created.Commit()
}
