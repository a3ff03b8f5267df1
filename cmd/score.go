package cmd

import (
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/ventral-sim/ventral/cmd/internal/findings"
	"github.com/ventral-sim/ventral/cmd/internal/report"
	"github.com/ventral-sim/ventral/scenarios/analysis"
	"github.com/ventral-sim/ventral/scenarios/results"
)

type scoreFlags struct {
	analysis.ScoreOptions
	output keptFlags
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
	flags.StringVar(&f.Behaviour, "behaviour", "", "a table `FILE` with the columns subject, path, response and rt_ms")
	flags.StringSliceVar(&f.Within, "within", nil, "score within the cells of `COLUMNS`, of that table or of trials.csv")
	flags.StringToStringVar(&f.Columns, "columns", nil, "the table's own names, as in path=img,rt=trial.rt, for subject, path, response, rt and correct")
	flags.StringVar(&f.RDM, "rdm", "", "a `FILE.npy` of subjects × pictures × pictures, in the order of the set")
	flags.StringVar(&f.Signal, "signal", "", "with --rdm: the `AREA.PORT` that was recorded with bin")
	flags.Var(timeFlag{&f.Window}, "window", "with --rdm: sum the bins of the `TIME` before each moment (default: one bin)")
	flags.StringVar(&f.Phase, "phase", "", "score only the phase `NAME` (default: those that do not learn)")
	f.output.addTo(command)
	return command
}

func (f *scoreFlags) run(command *cobra.Command, path string) error {
	if (f.Behaviour == "") == (f.RDM == "") {
		return inputError("name one kind of measurement; give either --behaviour FILE or --rdm FILE.npy")
	}
	folder, err := results.Open(path)
	if err != nil {
		return err
	}
	result, err := analysis.Score(folder, f.ScoreOptions)
	if err != nil {
		return asFlag(err)
	}
	name := analysisName(command, append([]string{strings.TrimSuffix(result.Data, filepath.Ext(result.Data)), result.Signal}, result.Within...), "phase", "window")
	p := new(page)
	p.findings(findings.OfScores(result), result.Notes)
	return keep(command, f.output, folder, folder.AnalysisFile(report.ScoreFiles, name), result, isSameScoring, p)
}

func isSameScoring(a, b *analysis.Scoring) bool {
	ofSameData := a.Source == b.Source && maps.Equal(a.Columns, b.Columns) && slices.Equal(a.Within, b.Within)
	return ofSameData && a.Signal == b.Signal && a.Phase == b.Phase && a.Window == b.Window
}
