package cmd

import (
	"cmp"
	"path/filepath"
	"runtime"
	"strings"

	"github.com/spf13/cobra"

	"github.com/ventral-sim/ventral/cmd/internal/findings"
	"github.com/ventral-sim/ventral/cmd/internal/report"
	"github.com/ventral-sim/ventral/cmd/internal/scoring"
	"github.com/ventral-sim/ventral/scenarios/experiment"
	"github.com/ventral-sim/ventral/scenarios/results"
)

type scoreFlags struct {
	behaviour scoring.Behaviour
	geometry  scoring.Geometry
	phase     string
	output    keptFlags
}

func newScore() *cobra.Command {
	var f scoreFlags
	command := &cobra.Command{
		Use:     "score RESULTS --behaviour FILE | --rdm FILE.npy",
		Short:   "Set each condition beside people's answers, or beside measured dissimilarities",
		Example: "  ventral score first --behaviour people.csv --within difficulty\n  ventral score first --rdm it.npy --signal v4.spikes",
		Args:    cobra.ExactArgs(1),
		RunE:    func(command *cobra.Command, args []string) error { return f.run(command, args[0]) },
	}
	flags := command.Flags()
	flags.StringVar(&f.behaviour.File, "behaviour", "", "a table `FILE` with the columns subject, path, response and rt_ms")
	flags.StringSliceVar(&f.behaviour.Within, "within", nil, "score within the cells of `COLUMNS`, of that table or of trials.csv")
	flags.StringToStringVar(&f.behaviour.Columns, "columns", nil, "the table's own names, as in path=img,rt=trial.rt, for subject, path, response, rt and correct")
	flags.StringVar(&f.geometry.File, "rdm", "", "a `FILE.npy` of subjects × pictures × pictures, in the order of the set")
	flags.StringVar(&f.geometry.Signal, "signal", "", "with --rdm: the `AREA.PORT` that was recorded with bin")
	flags.Var(timeFlag{&f.geometry.Window}, "window", "with --rdm: sum the bins of the `TIME` before each moment (default: one bin)")
	flags.StringVar(&f.phase, "phase", "", "score only the phase `NAME` (default: those that do not learn)")
	f.output.addTo(command)
	return command
}

func (f *scoreFlags) check() error {
	switch b, g := f.behaviour, f.geometry; {
	case (b.File == "") == (g.File == ""):
		return inputError("name one kind of measurement; give either --behaviour FILE or --rdm FILE.npy")
	case b.File != "" && (g.Signal != "" || g.Window != 0):
		return inputError("--signal and --window go with --rdm; leave them out")
	case g.File != "" && (b.Within != nil || b.Columns != nil):
		return inputError("--within and --columns go with --behaviour; leave them out")
	}
	return nil
}

func (f *scoreFlags) run(command *cobra.Command, path string) error {
	if err := f.check(); err != nil {
		return err
	}
	folder, err := results.Open(path)
	if err != nil {
		return err
	}
	plan, err := experiment.Reopen(folder, runtime.GOMAXPROCS(0))
	if err != nil {
		return err
	}
	var result *scoring.Result
	run := scoring.Run{Folder: folder, Plan: plan, Phase: f.phase}
	if f.behaviour.File != "" {
		result, err = run.Behaviour(f.behaviour)
	} else {
		f.geometry.Signal = cmp.Or(f.geometry.Signal, onlySignal(folder))
		result, err = run.Geometry(f.geometry)
	}
	if err != nil {
		return err
	}
	name := analysisName(command, append([]string{strings.TrimSuffix(result.Data, filepath.Ext(result.Data)), result.Signal}, result.Within...), "phase", "window")
	p := new(page)
	p.findings(findings.OfScores(result), result.Notes)
	return keep(command, f.output, folder, folder.AnalysisFile(report.ScoreFiles, name), result, p)
}
