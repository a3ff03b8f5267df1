package cmd

import (
	"cmp"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/ventral-sim/ventral/scenarios/results"
)

// analysisFlags stand for the scenario's keys under analysis. They also work on results that were run without them.
type analysisFlags struct{ by, fit, function string }

func (f *analysisFlags) addTo(command *cobra.Command) {
	flags := command.Flags()
	flags.StringVar(&f.by, "by", "", "give the tables and verdicts again for each value of `COLUMN`")
	flags.StringVar(&f.fit, "fit", "", "fit each condition a psychometric function over `COLUMN`")
	flags.StringVar(&f.function, "function", "", "the `SHAPE` of that function: weibull or logistic")
}

// settings are the flags as --set would take them.
func (f *analysisFlags) settings() (all []string) {
	for _, given := range [][2]string{{"by", f.by}, {"fit.over", f.fit}, {"fit.function", f.function}} {
		if given[1] != "" {
			all = append(all, setting("analysis."+given[0], given[1]))
		}
	}
	return all
}

// setting is what --set takes to give a path some plain text. Only a $ at its start would name a parameter.
func setting(path, text string) string {
	if strings.HasPrefix(text, "$") {
		text = "$" + text
	}
	return path + "=" + strconv.Quote(text)
}

// open reads a results folder, to be analysed as the flags say. It changes no file.
func (f *analysisFlags) open(path string) (*results.Folder, error) {
	folder, err := results.Open(path)
	if err != nil {
		return nil, err
	}
	a := &folder.Analysis
	a.By = cmp.Or(f.by, a.By)
	a.Fit.Over = cmp.Or(f.fit, a.Fit.Over)
	a.Fit.Function = cmp.Or(f.function, a.Fit.Function, "weibull")
	if f.function != "" && a.Fit.Over == "" {
		return nil, inputError("--function is the shape of a fit; add --fit COLUMN")
	}
	return folder, nil
}
