// Package scenariotest runs scenarios inside tests.
package scenariotest

import (
	"encoding/csv"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/ventral-sim/ventral/scenarios"
	"github.com/ventral-sim/ventral/scenarios/analysis"
	"github.com/ventral-sim/ventral/scenarios/experiment"
	"github.com/ventral-sim/ventral/scenarios/results"
)

// Job is a scenario with the flags to run it by.
type Job struct {
	// Scenario is a bundled name, a file, or, if it has a line break, YAML.
	Scenario string
	scenarios.Options
	// Workers is 2 if left out.
	Workers int
	Save    string
}

// Results is the folder that a job wrote, which is removed when the test ends.
type Results struct {
	*results.Folder
	t testing.TB
}

// Run runs a scenario with values set as by --set, and fails the test on any error.
func Run(t testing.TB, scenario string, set ...string) Results {
	t.Helper()
	return Job{Scenario: scenario, Options: scenarios.Options{Set: set}}.Run(t)
}

// Run fails the test on any error.
func (j Job) Run(t testing.TB) Results {
	t.Helper()
	r, err := j.Try(t)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

// Try returns the error, if there is one, for the test to examine.
func (j Job) Try(t testing.TB) (Results, error) {
	t.Helper()
	scenario, err := scenarios.Load(File(t, j.Scenario), j.Options)
	if err != nil {
		return Results{}, err
	}
	if j.Workers == 0 {
		j.Workers = 2
	}
	plan, err := experiment.Prepare(scenario, j.Workers)
	if err != nil {
		return Results{}, err
	}
	folder, err := plan.Run(t.Context(), experiment.Options{Out: t.TempDir(), Save: j.Save})
	return Results{folder, t}, err
}

// File writes a scenario that has a line break to a temporary file, and returns its path. It returns any other as it is.
func File(t testing.TB, scenario string) string {
	t.Helper()
	if !strings.Contains(scenario, "\n") {
		return scenario
	}
	path := filepath.Join(t.TempDir(), "test.yaml")
	if err := os.WriteFile(path, []byte(scenario), 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}

// Compare analyses the results as `ventral compare` does.
func (r Results) Compare() *analysis.Summary {
	r.t.Helper()
	summary, err := analysis.Compare(r.Folder, 2)
	if err != nil {
		r.t.Fatal(err)
	}
	return summary
}

// Table reads one of the folder's CSV files, such as "trials.csv".
func (r Results) Table(name string) Rows {
	r.t.Helper()
	file, err := r.OpenFile(name)
	if err != nil {
		r.t.Fatal(err)
	}
	defer file.Close()
	records, err := csv.NewReader(file).ReadAll()
	if err != nil {
		r.t.Fatal(err)
	}
	rows := make(Rows, len(records)-1)
	for i := range rows {
		rows[i] = Row{r.t, records[0], records[i+1]}
	}
	return rows
}

// Rows are rows of a table.
type Rows []Row

// Row is a row of a table. Asking for a column that it lacks fails the test.
type Row struct {
	t              testing.TB
	header, values []string
}

// Text returns a value.
func (r Row) Text(column string) string {
	i := slices.Index(r.header, column)
	if i < 0 {
		r.t.Fatalf("there is no column %q among %q", column, r.header)
	}
	return r.values[i]
}

// Number returns a value, and fails the test if it is not a number.
func (r Row) Number(column string) float64 {
	x, err := strconv.ParseFloat(r.Text(column), 64)
	if err != nil {
		r.t.Fatalf("column %s of %q: %v", column, r.values, err)
	}
	return x
}

// Where keeps the rows that have a value in a column. It fails the test if there are rows and none has it, so that
// no loop over the result passes by being empty.
func (rows Rows) Where(column, value string) Rows {
	kept := slices.DeleteFunc(slices.Clone(rows), func(r Row) bool { return r.Text(column) != value })
	if len(kept) == 0 && len(rows) > 0 {
		rows[0].t.Fatalf("no row has %s = %q", column, value)
	}
	return kept
}

// Mean is the mean of a column, or NaN if there is no row.
func (rows Rows) Mean(column string) float64 {
	sum := 0.0
	for _, r := range rows {
		sum += r.Number(column)
	}
	return sum / float64(len(rows))
}

// Data returns the path of a set of photographs in the folder that VENTRAL_DATA names, and skips the test if that
// is not set. A relative VENTRAL_DATA starts from the root of the module.
func Data(t testing.TB, name string) string {
	t.Helper()
	folder := os.Getenv("VENTRAL_DATA")
	if folder == "" {
		t.Skip("needs photographs: set VENTRAL_DATA to the folder that holds " + name)
	}
	for root, _ := os.Getwd(); !filepath.IsAbs(folder); root = filepath.Dir(root) {
		if _, err := os.Stat(filepath.Join(root, "go.mod")); err == nil || root == filepath.Dir(root) {
			return filepath.Join(root, folder, name)
		}
	}
	return filepath.Join(folder, name)
}
