// Package report turns a results folder into one page and its figures. What it draws follows from the kinds of
// signal, never from the kinds of area.
package report

import (
	"bytes"
	"cmp"
	"context"
	_ "embed"
	"encoding/base64"
	"errors"
	"fmt"
	"html/template"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/ventral-sim/ventral/cmd/internal/figure"
	"github.com/ventral-sim/ventral/cmd/internal/findings"
	"github.com/ventral-sim/ventral/cmd/internal/lists"
	"github.com/ventral-sim/ventral/cmd/internal/replay"
	"github.com/ventral-sim/ventral/scenarios"
	"github.com/ventral-sim/ventral/scenarios/analysis"
	"github.com/ventral-sim/ventral/scenarios/experiment"
	"github.com/ventral-sim/ventral/scenarios/results"
)

var (
	//go:embed page.html
	pageSource string
	//go:embed viewer.js
	viewerSource string
)

// mostFigureBytes bounds the figures of a page.
const mostFigureBytes = 2_600_000

// Source is what a report is made from.
type Source struct {
	Folder  *results.Folder
	Summary *analysis.Summary
	// Text is the summary as the terminal shows it.
	Text string
	// Plan simulates trials again. If it is nil, WithoutPlan says why.
	Plan        *experiment.Plan
	WithoutPlan error
}

// Report is a page and its figures.
type Report struct {
	Source
	// Outcomes come first, since they answer the scenario's question. Signals are below the trial viewer, or first
	// if there are no outcomes. Folded is what few readers need.
	Outcomes, Details []*Section
	Signals, Folded   *Section
	// Measured is what decode and score have found.
	Measured []*measured
	Viewer   *viewer
	// Notes declare all that was sampled or left out.
	Notes []string

	// Disagreements has a sentence for each replay that is not what the run gave.
	Disagreements []string

	replays   []results.Trial
	groups    []group
	stretches []stretch
	// learning has the phases that learn, if the plan is known and some other phase is answered.
	learning map[string]bool
	// drawn has the signals that have a figure of their own kind.
	drawn map[string]bool
}

// Section is figures under a heading.
type Section struct {
	Heading string
	Figures []figure.Figure
}

func (s *Section) add(sheet figure.Sheet, title, caption string) {
	if len(sheet.Panels) > 0 {
		s.Figures = append(s.Figures, sheet.Figure(title, caption))
	}
}

func (r *Report) outcome(heading string) *Section {
	r.Outcomes = append(r.Outcomes, &Section{Heading: heading})
	return r.Outcomes[len(r.Outcomes)-1]
}

func (r *Report) detail(heading string) *Section {
	r.Details = append(r.Details, &Section{Heading: heading})
	return r.Details[len(r.Details)-1]
}

// HasOutcomes reports whether any figure but those of signals answers the question.
func (r *Report) HasOutcomes() bool {
	return slices.ContainsFunc(r.Outcomes, func(s *Section) bool { return len(s.Figures) > 0 })
}

func (r *Report) isAnswered() bool {
	return slices.ContainsFunc(r.Summary.Groups, func(g *analysis.Group) bool { return g.Answers != nil })
}

func (r *Report) note(format string, args ...any) {
	if note := fmt.Sprintf(format, args...); !slices.Contains(r.Notes, note) {
		r.Notes = append(r.Notes, note)
	}
}

// some is lists.Spaced, and declares it if any items are left out.
func some[T any](r *Report, all []T, n int, what string) []T {
	if len(all) > n {
		r.note("%d of %d %s are shown, evenly spaced.", n, len(all), what)
	}
	return lists.Spaced(all, n)
}

// Build gathers a report. If the context has a deadline, trials that cannot be simulated by then are left out.
func Build(ctx context.Context, source Source) (*Report, error) {
	r := &Report{Source: source, Signals: &Section{Heading: "Inside the areas"}, Folded: new(Section), drawn: map[string]bool{}}
	if err := r.readTrials(); err != nil {
		return nil, err
	}
	r.findLearningPhases()
	r.drawMeasured()
	r.drawCosts()
	r.drawFunctions()
	r.drawSplit()
	r.drawDecisions()
	r.drawSweeps()
	r.drawCourses()
	r.drawCurves()
	r.drawDecisionTimes()
	r.drawConfusions()
	if scenario, err := scenarios.Load(r.Folder.Scenario(), scenarios.Options{}); err == nil {
		r.drawWiring(scenario)
	}
	err := r.WithoutPlan
	if r.Plan != nil {
		err = r.buildViewer(ctx)
		if err == nil {
			err = r.drawSignals(ctx)
		}
	}
	switch {
	case errors.Is(err, context.Canceled):
		return nil, err
	case errors.Is(err, context.DeadlineExceeded):
		r.note("Some trials would have taken too long to simulate again, and are left out; ventral report draws them.")
	case err != nil:
		r.note("Nothing is shown that needs trials to be simulated again: %v", err)
	}
	r.Disagreements, err = replay.Disagreements(r.Folder, r.replays)
	return r, cmp.Or(err, r.drawTraces())
}

// replay keeps the outcome of a whole trial, to be set beside trials.csv.
func (r *Report) replay(ctx context.Context, number int, options replay.Options) (*replay.Trial, error) {
	t, err := replay.Run(ctx, r.Plan, number, options)
	if err == nil && !t.CutShort {
		r.replays = append(r.replays, t.Trial)
	}
	return t, err
}

var unsafeInName = regexp.MustCompile(`[^a-z0-9]+`)

// WriteFigures writes each figure in each format, and returns the number of figures.
func (r *Report) WriteFigures(folder string) (count int, err error) {
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return 0, &scenarios.InputError{Message: fmt.Sprintf("--figures: %v; name another folder", err)}
	}
	sections := slices.Concat(r.Outcomes, r.Details, []*Section{r.Signals, r.Folded})
	for _, m := range r.Measured {
		sections = append(sections, &m.Section)
	}
	for _, section := range sections {
		for _, f := range section.Figures {
			count++
			name := fmt.Sprintf("%02d-%.60s", count, strings.Trim(unsafeInName.ReplaceAllString(strings.ToLower(f.Title), "-"), "-"))
			for _, format := range figure.Formats() {
				file, err := f.Standalone(r.Folder.Name + ": " + f.Title).Render(format)
				if err == nil {
					err = results.WriteFile(filepath.Join(folder, name+"."+format), file)
				}
				if err != nil {
					return 0, err
				}
			}
		}
	}
	return count, nil
}

// HTML is the page, which needs no other file.
func (r *Report) HTML() ([]byte, error) { return r.render("page") }

func (r *Report) render(part string) ([]byte, error) {
	spent := 0
	// As images, figures can hold no script, whatever their labels say.
	embed := func(f figure.Figure) (template.URL, error) {
		svg, err := f.Render("svg")
		svg = compact(svg)
		if spent+len(svg) > mostFigureBytes {
			r.note("Some figures are left out to keep this page small; ventral report --figures writes them all.")
			return "", err
		}
		spent += len(svg)
		return template.URL("data:image/svg+xml;base64," + base64.StdEncoding.EncodeToString(svg)), err
	}
	page, err := template.New("page").Funcs(template.FuncMap{
		"embed": embed, "script": func() template.JS { return template.JS(viewerSource) },
	}).Parse(pageSource)
	if err != nil {
		return nil, err
	}
	var text bytes.Buffer
	err = page.ExecuteTemplate(&text, part, r)
	return text.Bytes(), err
}

var defaultFontStyle = []byte("font-variant:normal;font-weight:normal;font-style:normal;")

func compact(svg []byte) []byte { return bytes.ReplaceAll(svg, defaultFontStyle, nil) }

// Findings are the main ones, for the top of the page.
func (r *Report) Findings() []findings.Finding {
	const mostSentences = 8
	main := findings.Main(r.Summary, r.Folder, findings.Whole)
	lines := 0
	for _, f := range main {
		lines += len(f.Lines)
	}
	if lines > mostSentences {
		return findings.Main(r.Summary, r.Folder, findings.Summed)
	}
	return main
}

// warnings begin with the first replay that disagrees.
func (r *Report) warnings() []string {
	return slices.Concat(r.Disagreements[:min(len(r.Disagreements), 1)], r.Summary.Warnings, r.Disagreements[min(len(r.Disagreements), 1):])
}

// FirstWarnings are shown, and OtherWarnings folded away.
func (r *Report) FirstWarnings() []string { return r.warnings()[:min(len(r.warnings()), 2)] }

// OtherWarnings follow FirstWarnings.
func (r *Report) OtherWarnings() []string { return r.warnings()[len(r.FirstWarnings()):] }

// HasControl reports whether a verdict speaks of a blind control.
func (r *Report) HasControl() bool {
	return slices.ContainsFunc(r.Summary.Verdicts, func(v analysis.Verdict) bool { return v.Control != "" })
}

// Remarks are the summary's notes, apart from those that only say that no comparison was asked for.
func (r *Report) Remarks() []string {
	return slices.DeleteFunc(findings.Caveats(r.Summary), func(note string) bool { return note == r.Summary.NothingToCompare })
}

// Tables is the terminal's full summary, cut if it is huge.
func (r *Report) Tables() string { return clipped(r.Text, "summary.json") }

// Scenario is the folder's scenario.yaml.
func (r *Report) Scenario() (string, error) {
	text, err := os.ReadFile(r.Folder.Scenario())
	return clipped(string(text), "scenario.yaml"), err
}

func clipped(text, whole string) string {
	const most = 100_000
	if len(text) <= most {
		return text
	}
	return strings.ToValidUTF8(text[:most], "") + "\n… the rest is in " + whole
}
