package cmd

import (
	"github.com/spf13/cobra"

	"github.com/ventral-sim/ventral/cmd/internal/findings"
	"github.com/ventral-sim/ventral/cmd/internal/report"
	"github.com/ventral-sim/ventral/scenarios/analysis"
	"github.com/ventral-sim/ventral/scenarios/results"
)

func newDecode() *cobra.Command {
	var o analysis.DecodeOptions
	var output keptFlags
	command := &cobra.Command{
		Use:     "decode RESULTS --signal AREA.PORT",
		Short:   "Decode the label, or a column, from recorded activity over time",
		Example: "  ventral decode first --signal it.activity\n  ventral decode first --signal v4.spikes --column animate --window 25ms",
		Args:    cobra.ExactArgs(1),
		RunE: func(command *cobra.Command, args []string) error {
			if o.Folds == 0 || o.Criterion == 0 { // The library takes those for its defaults.
				return inputError("--folds and --criterion cannot be 0; give 2 folds or more, and a share above 0.5")
			}
			folder, err := results.Open(args[0])
			if err != nil {
				return err
			}
			result, err := analysis.Decode(folder, o)
			if err != nil {
				return asFlag(err)
			}
			name := analysisName(command, []string{result.Signal, result.Column}, "group", "phase", "window", "shuffle")
			p := new(page)
			p.findings(findings.OfDecoding(result), result.Notes)
			return keep(command, output, folder, folder.AnalysisFile(report.DecodingFiles, name), result, isSameDecoding, p)
		},
	}
	flags := command.Flags()
	flags.StringVar(&o.Signal, "signal", "", "decode from `AREA.PORT`, which was recorded with bin")
	flags.StringVar(&o.Column, "column", "label", "decode `COLUMN` of trials.csv")
	flags.StringVar(&o.Group, "group", "stimulus", "keep the trials with one value of `COLUMN`, such as an object's, in one fold")
	flags.StringVar(&o.Phase, "phase", "", "decode only the phase `NAME` (default: those that were answered)")
	flags.IntVar(&o.Folds, "folds", analysis.UsualFolds, "folds of the cross-validation")
	flags.Var(timeFlag{&o.Window}, "window", "sum the bins of the `TIME` before each moment (default: one bin)")
	flags.Float64Var(&o.Criterion, "criterion", 0.75, "the share of a picture's trials that must be right for it to be solved")
	flags.BoolVar(&o.Shuffle, "shuffle", false, "shuffle the labels among the pictures, as a control")
	output.addTo(command)
	return command
}

func isSameDecoding(a, b *analysis.Decoding) bool { return a.DecodeOptions == b.DecodeOptions }
