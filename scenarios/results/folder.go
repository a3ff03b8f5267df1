package results

import (
	"bytes"
	"encoding/json"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/scenarios/internal/blame"
	"github.com/ventral-sim/ventral/scenarios/internal/disk"
	"github.com/ventral-sim/ventral/scenarios/internal/synopsis"
)

// Folder is complete results.
type Folder struct {
	// Path is empty if they are held in memory.
	Path string
	Manifest

	// held has the files of results in memory.
	held map[string][]byte
}

// OpenFile reads one of the files of the results, such as trials.csv, wherever they are held.
func (f *Folder) OpenFile(name string) (io.ReadCloser, error) {
	if f.held == nil {
		return os.Open(filepath.Join(f.Path, name))
	}
	file, ok := f.held[name]
	if !ok {
		return nil, &fs.PathError{Op: "open", Path: name, Err: fs.ErrNotExist}
	}
	return io.NopCloser(bytes.NewReader(file)), nil
}

// IsFolder reports whether path has a manifest, sound or not.
func IsFolder(path string) bool {
	_, err := os.Stat(filepath.Join(path, manifestFile))
	return err == nil
}

// readManifest gives an older folder the Synopsis that a new one would have.
func readManifest(folder string) (Manifest, error) {
	m, err := readStoredManifest(folder)
	if err != nil || m.Synopsis != nil {
		return m, err
	}
	m.Synopsis, err = synopsis.Recover(filepath.Join(folder, scenarioFile), m.Inputs["scenario"])
	if err != nil && m.Complete {
		cause, _, _ := strings.Cut(err.Error(), "\n")
		m.Warnings = append(m.Warnings, "an earlier version made these results, and only their scenario says whether a phase has an onset, "+
			"so times may count from the trial's start; it cannot be read: "+cause)
	}
	return m, nil
}

func readStoredManifest(folder string) (m Manifest, err error) {
	path := filepath.Join(folder, manifestFile)
	text, err := os.ReadFile(path)
	if err != nil {
		return m, blame.Input("%s is not a results folder: %v", folder, err)
	}
	err = json.Unmarshal(text, &m)
	switch {
	case m.Format > Format:
		return m, blame.Input("%s has format %d, and this Ventral reads up to %d; install a newer Ventral", path, m.Format, Format)
	case err != nil || m.Format < 1 || m.RunID == "" || len(m.Conditions) == 0,
		slices.ContainsFunc(m.SignalTables, func(t areas.Table) bool { return !isSignalTable(t) }),
		m.Shard != nil && (m.Shard.Index < 0 || m.Shard.Index >= m.Shard.Of || m.Shard.Of > MostShards):
		return m, blame.Input("%s is damaged, or is not Ventral's; run the scenario again", path)
	}
	return m, nil
}

// Open checks that a folder is complete, and that its trials, evidence and costs are as they were written.
func Open(path string) (*Folder, error) {
	m, err := readManifest(path)
	if err != nil {
		return nil, err
	}
	if !m.Complete {
		return nil, blame.Input("%s is incomplete, since its run is going on or was stopped; wait, or finish it with ventral run %[1]s --resume", path)
	}
	if m.Shard != nil {
		return nil, blame.Input("%s is only %s; join the shards with ventral merge", path, m.Shard)
	}
	f := &Folder{Path: path, Manifest: m}
	return f, f.verify(append(f.tables()[:evidenceTable+1], f.costsTable())...)
}

// verify checks the hashes of some tables on the disk.
func (f *Folder) verify(tables ...table) error {
	again := "run " + f.Scenario() + " again"
	for _, t := range tables {
		if t.columns == nil || f.held != nil {
			continue
		}
		file := filepath.Join(f.Path, t.file)
		if sum, err := disk.Hash(file); err != nil {
			return blame.Input("%v; restore it, or %s", err, again)
		} else if sum != f.hashOf(t.file) {
			return blame.Input("%s has changed since the run (a spreadsheet rounds numbers when it saves); restore it, or %s", file, again)
		}
	}
	return nil
}

// Peek reads a folder's manifest, complete or not, and checks nothing else.
func Peek(path string) (*Folder, error) {
	m, err := readManifest(path)
	return &Folder{Path: path, Manifest: m}, err
}

// Scenario is the path of the folder's scenario.yaml.
func (f *Folder) Scenario() string { return filepath.Join(f.Path, scenarioFile) }

// WriteSummary keeps summary.json.
func (f *Folder) WriteSummary(summary json.RawMessage) error {
	if f.held != nil {
		f.held[summaryFile] = summary
		return nil
	}
	return writeJSON(f.Path, summaryFile, summary)
}
