package report

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/ventral-sim/ventral/cmd/internal/findings"
	"github.com/ventral-sim/ventral/scenarios/analysis"
	"github.com/ventral-sim/ventral/scenarios/results"
)

// The kinds of analysis that a folder keeps.
const (
	DecodingFiles = "decoding"
	ScoreFiles    = "scores"
)

// measured is an analysis that decode or score left in the folder.
type measured struct {
	Section
	Findings []findings.Finding
	Notes    []string
}

// kept is what every such file begins with.
type kept struct {
	Format      int    `json:"format"`
	Fingerprint string `json:"fingerprint"`
}

// readKept is nil, with a note, for a file that is damaged, newer, or of other results.
func readKept[T any](r *Report, path string, format int) *T {
	var head kept
	result := new(T)
	text, err := os.ReadFile(path)
	if errors.Join(err, json.Unmarshal(text, &head), json.Unmarshal(text, result)) != nil || head != (kept{format, r.Folder.Fingerprint}) {
		r.note("%s is not drawn, since it is damaged, newer, or of other results.", filepath.Base(path))
		return nil
	}
	return result
}

func (r *Report) drawMeasured() {
	for _, path := range r.Folder.Analyses(DecodingFiles) {
		if result := readKept[analysis.Decoding](r, path, analysis.DecodingFormat); result != nil {
			r.Measured = append(r.Measured, &measured{r.drawDecoding(result), findings.OfDecoding(result), result.Notes})
		}
	}
	for _, path := range r.Folder.Analyses(ScoreFiles) {
		if result := readKept[analysis.Scoring](r, path, analysis.ScoringFormat); result != nil {
			r.Measured = append(r.Measured, &measured{r.drawScores(result), findings.OfScores(result), result.Notes})
		}
	}
}

// Refresh draws a folder's analyses into its report, and simulates nothing. Where there is no report to draw into, it
// makes one without the trial viewer.
func Refresh(ctx context.Context, folder *results.Folder, tables func(*analysis.Summary) string) error {
	const begins, ends = `<section id="measured">`, "</section>"
	old, err := os.ReadFile(folder.Report())
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	before, rest, _ := bytes.Cut(old, []byte(begins))
	_, after, found := bytes.Cut(rest, []byte(ends))
	if !found {
		return writeWithoutPlan(ctx, folder, tables)
	}
	r := &Report{Source: Source{Folder: folder}}
	r.drawMeasured()
	section, err := r.render("measured")
	if err != nil {
		return err
	}
	return results.WriteFile(folder.Report(), slices.Concat(before, section, after))
}

func writeWithoutPlan(ctx context.Context, folder *results.Folder, tables func(*analysis.Summary) string) error {
	summary, err := analysis.Summarise(folder)
	if err != nil {
		return err
	}
	r, err := Build(ctx, Source{Folder: folder, Summary: summary, Text: tables(summary), WithoutPlan: errors.New("ventral report adds that, and the verdicts")})
	if err != nil {
		return err
	}
	html, err := r.HTML()
	if err != nil {
		return err
	}
	return results.WriteFile(folder.Report(), html)
}
