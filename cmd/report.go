package cmd

import (
	"context"
	"runtime"
	"time"

	"github.com/spf13/cobra"

	"github.com/ventral-sim/ventral/cmd/internal/report"
	"github.com/ventral-sim/ventral/scenarios/analysis"
	"github.com/ventral-sim/ventral/scenarios/experiment"
	"github.com/ventral-sim/ventral/scenarios/results"
)

func newReport() *cobra.Command {
	var figures string
	var analysed analysisFlags
	command := &cobra.Command{
		Use:     "report RESULTS",
		Short:   "Write a results folder's report.html, and its figures for a paper",
		Example: "  ventral report first --figures figures",
		Args:    cobra.ExactArgs(1),
		RunE: func(command *cobra.Command, args []string) error {
			folder, err := analysed.open(args[0])
			if err != nil {
				return err
			}
			r, err := writeReport(command.Context(), report.Source{Folder: folder}, runtime.GOMAXPROCS(0))
			if err != nil {
				return err
			}
			if r.WithoutPlan != nil {
				new(outputFlags).logger().Warn("the report has no trial viewer: " + r.WithoutPlan.Error())
			}
			p := new(page)
			p.line("Wrote %s.", folder.Report())
			if figures != "" {
				count, err := r.WriteFigures(figures)
				if err != nil {
					return err
				}
				p.line("Wrote %d figures to %s, each as SVG, PDF and PNG.", count, figures)
			}
			return p.writeTo(command)
		},
	}
	command.Flags().StringVar(&figures, "figures", "", "also write each figure to `DIR`, as SVG, PDF and PNG")
	analysed.addTo(command)
	return command
}

// writeReport fills in what the source lacks: a plan, and a summary with comparisons if there is evidence for them.
func writeReport(ctx context.Context, source report.Source, workers int) (r *report.Report, err error) {
	folder := source.Folder
	if source.Summary == nil && folder.Evidence {
		source.Summary, err = analysis.Compare(folder, workers)
	} else if source.Summary == nil {
		source.Summary, err = analysis.Summarise(folder)
	}
	if err != nil {
		return nil, err
	}
	source.Text = reportTables(source.Summary)
	if source.Plan == nil {
		source.Plan, source.WithoutPlan = experiment.Reopen(folder, workers)
	}
	r, err = report.Build(ctx, source)
	if err != nil {
		return nil, err
	}
	logWarnings(r.Disagreements[:min(len(r.Disagreements), 1)])
	html, err := r.HTML()
	if err != nil {
		return nil, err
	}
	return r, results.WriteFile(folder.Report(), html)
}

// reportTime is how long the report that ends a run may spend on simulating trials again.
func reportTime(folder *results.Folder) time.Duration {
	return 20*time.Second + time.Duration(folder.WallSeconds/10*float64(time.Second))
}
