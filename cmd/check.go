package cmd

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/ventral-sim/ventral/cmd/internal/words"
	"github.com/ventral-sim/ventral/scenarios"
	"github.com/ventral-sim/ventral/scenarios/experiment"
)

func newCheck() *cobra.Command {
	var flags loadFlags
	command := &cobra.Command{
		Use:     "check SCENARIO",
		Short:   "Check a scenario and its stimuli, and print its wiring, its trials and what they will take",
		Example: "  ventral check feedback-timing --stimuli my-pictures",
		RunE: func(command *cobra.Command, args []string) error {
			if err := flags.settle(command); err != nil {
				return err
			}
			scenario, plan, err := flags.prepare(args[0])
			if err != nil {
				return err
			}
			logWarnings(plan.Warnings())
			p := checkPage(scenario, plan)
			network, err := scenario.Variants()[0].Wire()
			if err != nil {
				return err
			}
			if bytes := network.Bytes(1); bytes > 0 {
				p.line("\nBy their own count, its areas take %s of memory.", byteSize(int64(bytes)))
			}
			estimate, err := plan.Estimate(command.Context())
			if err != nil {
				return err
			}
			p.estimate(estimate)
			return p.writeTo(command)
		},
	}
	flags.addTo(command)
	return command
}

func checkPage(s *scenarios.Scenario, plan *experiment.Plan) *page {
	p, variant := new(page), s.Variants()[0]
	if warnings := len(plan.Warnings()); warnings > 0 {
		p.line("%s can run, with %s: %d trials.", s.Name, words.Count(warnings, "warning"), plan.Trials())
	} else {
		p.line("%s is sound: %d trials.", s.Name, plan.Trials())
	}
	p.line("Conditions: %s", strings.Join(s.Conditions, ", "))
	if len(s.Swept) > 0 {
		p.line("Sweep: %d points over %s", len(s.Variants())/len(s.Conditions), strings.Join(s.Swept, ", "))
	}
	if len(s.Variants()) > 1 {
		p.line("\nThe first variant (%s):", strings.Join(append([]string{variant.Condition}, variant.Point...), ", "))
	}
	rows := [][]string{{"area", "kind"}}
	for _, name := range variant.AreaNames() {
		rows = append(rows, []string{name, variant.Areas[name].Kind})
	}
	p.line("")
	p.table(2, rows)

	rows = [][]string{{"link", "from", "to", "delay", ""}}
	for _, name := range slices.Sorted(maps.Keys(variant.Links)) {
		l := variant.Links[name]
		rows = append(rows, []string{name, l.From, strings.Join(l.To, ", "), l.Delay.String(), ""})
		if !l.Enabled {
			rows[len(rows)-1][4] = "cut"
		}
	}
	if len(rows) > 1 {
		p.line("")
		p.table(3, rows)
	}

	rows = [][]string{{"phase", "shows", "learns", "duration", "trials"}}
	for i, trials := range plan.PhaseTrials(0) {
		phase := variant.Protocol[i]
		row := []string{phase.Name, "", [...]string{"no", "yes", "unlabelled"}[phase.Learn], "until quiet", strconv.Itoa(trials)}
		if phase.Show != nil {
			row[1] = *phase.Show
		}
		if phase.Duration != nil {
			row[3] = fmt.Sprint(*phase.Duration)
		}
		rows = append(rows, row)
	}
	p.line("")
	p.table(4, rows)
	return p
}

func (p *page) estimate(e experiment.Estimate) {
	p.line("")
	p.prose(0, 0, fmt.Sprintf("Estimated from a few trials of the first variant: %s of memory, %s of output, and %s on one core.",
		byteSize(e.Memory), byteSize(e.Output), max(e.Time.Round(time.Second), time.Second)))
}

func byteSize(bytes int64) string {
	size, units := float64(bytes)/1e3, []string{"KB", "MB", "GB", "TB"}
	for ; size >= 999.5 && len(units) > 1; units = units[1:] {
		size /= 1e3
	}
	return fmt.Sprintf("%.3g %s", size, units[0])
}
