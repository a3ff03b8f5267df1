// Package results writes and reads results folders.
package results

import (
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"maps"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"
	"time"

	"golang.org/x/sys/cpu"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/scenarios/internal/atomicfile"
	"github.com/ventral-sim/ventral/scenarios/internal/synopsis"
)

// Format is the version of the results folder.
const Format = 1

const (
	manifestFile = "manifest.json"
	scenarioFile = "scenario.yaml"
	summaryFile  = "summary.json"
)

// Manifest is manifest.json.
type Manifest struct {
	Format  int    `json:"format"`
	RunID   string `json:"run_id"`
	Version string `json:"version"`
	// Processor is the kind of processor. Go's math functions may round differently on another kind.
	// Results that were resumed or merged list every kind, and every Version, with commas between.
	Processor   string `json:"processor"`
	Name        string `json:"name"`
	Description string `json:"description"`
	Seed        int    `json:"seed"`
	// Inputs has a SHA-256 hash of the scenario, of each set that is shown, and of any brain.
	Inputs map[string]string `json:"inputs"`
	Layout
	// Synopsis is nil only in an older folder whose scenario can no longer be read.
	Synopsis *Synopsis `json:"synopsis,omitempty"`
	// Observers has an entry for each phase of each variant that has companions, or whose analysis needs to know more.
	Observers []Observer `json:"observers,omitempty"`
	// Analysis is the scenario's key of that name.
	Analysis Analysis `json:"analysis,omitzero"`
	// Warnings are what was known before the run to be allowed, but unlikely to be meant.
	Warnings []string `json:"warnings,omitempty"`
	// Shard is nil for a whole run.
	Shard *Shard `json:"shard,omitempty"`
	// Planned is the trials of the whole experiment. Trials is those in this folder, once it is complete.
	Planned     int       `json:"planned"`
	Trials      int       `json:"trials"`
	Started     time.Time `json:"started"`
	WallSeconds float64   `json:"wall_seconds"`
	Complete    bool      `json:"complete"`
	// Tables has the SHA-256 hash of each CSV file.
	Tables map[string]string `json:"tables,omitempty"`
	// CostsHash is that of costs.csv, which is no part of the fingerprint, since older folders lack it.
	CostsHash string `json:"costs_sha256,omitempty"`
	// Fingerprint is a hash of Tables, which hold no ids, paths or wall time.
	Fingerprint string `json:"fingerprint,omitempty"`
}

// Synopsis is what the analysis knows of the scenario: its Conditions, each with its Name, its Description and whether it
// is a Rival, and the Onsets of its phases.
type Synopsis = synopsis.Synopsis

// Observer says how the evidence of one phase of one variant may be read.
type Observer struct {
	Phase     string   `json:"phase"`
	Point     []string `json:"point,omitempty"`
	Condition string   `json:"condition"`
	// Arrival is when the scored stimulus can first reach the answering area, if other stimuli are shown too.
	Arrival engine.Time `json:"arrival,omitempty"`
	// Earliest, AccuracyAt and RescuedBy are the scenario's keys under observer.
	Earliest   engine.Time  `json:"earliest,omitempty"`
	AccuracyAt *engine.Time `json:"accuracy_at,omitempty"`
	RescuedBy  *string      `json:"rescued_by,omitempty"`
	// EndsAtAnswer says that there is no evidence after the answer.
	EndsAtAnswer bool `json:"ends_at_answer,omitempty"`
	// Withheld is the response that is made by not answering, in a task of go/no-go.
	Withheld string `json:"withheld,omitempty"`
	// Answered names the companions that are answered too.
	Answered   []string    `json:"answered,omitempty"`
	Staircases []Staircase `json:"staircases,omitempty"`
	// Units has, for a column of a list, what its bare numbers stand for, such as 1s.
	Units map[string]string `json:"units,omitempty"`
}

// Staircase is a column whose values followed the answers.
type Staircase struct {
	Column string `json:"column"`
	// Geometric says that its steps were factors, and Accuracy is where it should settle.
	Geometric bool    `json:"geometric"`
	Accuracy  float64 `json:"accuracy"`
	Min       float64 `json:"min"`
	Max       float64 `json:"max"`
}

// Analysis says what a summary adds. Its fields are the scenario's keys.
type Analysis struct {
	By       string   `json:"by,omitempty"`
	Fit      Fit      `json:"fit,omitzero"`
	Measures []string `json:"measures,omitempty"`
}

// Fit asks for psychometric functions, unless Over is empty.
type Fit struct {
	Over     string   `json:"over"`
	Function string   `json:"function"`
	Guess    *float64 `json:"guess,omitempty"`
	Lapse    *float64 `json:"lapse,omitempty"`
	At       *float64 `json:"at,omitempty"`
}

// Layout says which tables and columns a folder has.
type Layout struct {
	// Conditions begins with the baseline.
	Conditions []string `json:"conditions"`
	Swept      []string `json:"swept"`
	Measures   []string `json:"measures"`
	// Details are the last columns of trials.csv: what was shown, drawn and listed.
	Details  []string `json:"details,omitempty"`
	Evidence bool     `json:"evidence"`
	Costs    bool     `json:"costs,omitempty"`
	Spikes   bool     `json:"spikes"`
	Traces   bool     `json:"traces"`
	Pictures bool     `json:"pictures,omitempty"`
	// SignalTables are those that recorded signals have of their own.
	SignalTables []areas.Table `json:"signal_tables,omitempty"`
	// Arrays are the signals that are recorded in bins.
	Arrays []Array `json:"arrays,omitempty"`
	// Segments says that segments.csv is among them.
	//
	// Deprecated: Use SignalTables.
	Segments bool `json:"segments,omitempty"`
}

// Processor names this machine's kind, with what decides whether multiplications and additions are fused: the
// level that the program was built for, and what Go's math library finds at run time.
func Processor() string {
	kind := runtime.GOARCH
	if info, ok := debug.ReadBuildInfo(); ok {
		for _, setting := range info.Settings {
			if setting.Key == "GOAMD64" {
				kind += "/" + setting.Value
			}
		}
	}
	if cpu.X86.HasFMA {
		kind += "+fma"
	}
	return kind
}

func fingerprint(tables map[string]string) string {
	var text []byte
	for _, name := range slices.Sorted(maps.Keys(tables)) {
		text = fmt.Appendln(text, name, tables[name])
	}
	sum := sha256.Sum256(text)
	return hex.EncodeToString(sum[:])
}

// setHash keeps that of a table.
func (m *Manifest) setHash(file string, sum []byte) {
	if m.Costs && file == costsFile {
		m.CostsHash = hex.EncodeToString(sum)
	} else {
		m.Tables[file] = hex.EncodeToString(sum)
	}
}

func (m *Manifest) hashOf(file string) string {
	if m.Costs && file == costsFile {
		return m.CostsHash
	}
	return m.Tables[file]
}

func writeJSON[T any](folder, name string, value T) error {
	text, err := json.MarshalIndent(value, "", "  ")
	if err != nil {
		return err
	}
	return atomicfile.Write(filepath.Join(folder, name), append(text, '\n'))
}

// ColumnsInput begins the name of the input that is the further columns of a set's list.
const ColumnsInput = "list of "

// DiffersFrom says why two manifests are not of one experiment, or is empty. They may differ in their Details, of which
// older folders have none.
func (m *Manifest) DiffersFrom(other *Manifest) string {
	names := slices.AppendSeq(slices.Collect(maps.Keys(m.Inputs)), maps.Keys(other.Inputs))
	slices.Sort(names)
	for _, name := range append([]string{"scenario"}, names...) {
		set, pictures := strings.CutPrefix(name, "stimuli.")
		unknown := strings.HasPrefix(name, ColumnsInput) && (m.Inputs[name] == "" || other.Inputs[name] == "") // As in older folders.
		onlyReworded := name == "scenario" && m.Synopsis != nil && other.Synopsis != nil && m.Synopsis.Experiment == other.Synopsis.Experiment
		if m.Inputs[name] == other.Inputs[name] || unknown || onlyReworded {
			continue
		} else if pictures {
			return "the stimuli of the set " + set + " are not the same"
		}
		return "the " + name + " is not the same"
	}
	if !slices.Equal(m.columns(), other.columns()) || m.Planned != other.Planned {
		return "another version of Ventral gave it other columns or trials"
	}
	return ""
}

// madeAlsoBy notes a version and a kind of processor, if they are new to the folder.
func (m *Manifest) madeAlsoBy(version, processor string) {
	join := func(list *string, more string) {
		for item := range strings.SplitSeq(more, ", ") {
			if !slices.Contains(strings.Split(*list, ", "), item) {
				*list += ", " + item
			}
		}
	}
	join(&m.Version, version)
	join(&m.Processor, processor)
}

// Mixed says, if it is so, that parts of the results come from different versions or kinds of processor.
func (m *Manifest) Mixed() string {
	if !strings.Contains(m.Version+m.Processor, ", ") {
		return ""
	}
	return fmt.Sprintf("these results mix versions or kinds of processor (%s; %s), so they may differ from one machine's in the last digits", m.Version, m.Processor)
}
