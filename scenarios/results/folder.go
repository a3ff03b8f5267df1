package results

import (
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"io"
	"os"
	"path/filepath"
)

// Folder is a complete results folder.
type Folder struct {
	Path string
	Manifest
}

// IsFolder reports whether path has a manifest, sound or not.
func IsFolder(path string) bool {
	_, err := os.Stat(filepath.Join(path, manifestFile))
	return err == nil
}

func readManifest(folder string) (m Manifest, err error) {
	path := filepath.Join(folder, manifestFile)
	text, err := os.ReadFile(path)
	if err != nil {
		return m, badInput("%s is not a results folder: %v", folder, err)
	}
	switch err = json.Unmarshal(text, &m); {
	case m.Format > Format:
		return m, badInput("%s has format %d, and this Ventral reads up to %d; install a newer Ventral", path, m.Format, Format)
	case err != nil || m.Format < 1 || m.RunID == "" || len(m.Conditions) == 0,
		m.Shard != nil && (m.Shard.Index < 0 || m.Shard.Index >= m.Shard.Of || m.Shard.Of > MostShards):
		return m, badInput("%s is damaged, or is not Ventral's; run the scenario again", path)
	}
	return m, nil
}

// Open checks that a folder is complete, and that its trials and evidence are as they were written.
func Open(path string) (*Folder, error) {
	m, err := readManifest(path)
	if err != nil {
		return nil, err
	}
	if !m.Complete {
		return nil, badInput("%s is incomplete, since its run is going on or was stopped; wait, or finish it with ventral run %[1]s --resume", path)
	}
	if m.Shard != nil {
		return nil, badInput("%s is only %s; join the shards with ventral merge", path, m.Shard)
	}
	f := &Folder{path, m}
	return f, f.verify(evidenceTable + 1)
}

// verify checks the hashes of the first so many tables.
func (f *Folder) verify(tables int) error {
	all, again := f.tables(), "run "+f.Scenario()+" again"
	for _, t := range all[:tables] {
		if t.columns == nil {
			continue
		}
		file := filepath.Join(f.Path, t.file)
		if sum, err := hashFile(file); err != nil {
			return badInput("%v; restore it, or %s", err, again)
		} else if sum != f.Tables[t.file] {
			return badInput("%s has changed since the run (a spreadsheet rounds numbers when it saves); restore it, or %s", file, again)
		}
	}
	return nil
}

// Peek reads a folder's manifest, complete or not, and checks nothing else.
func Peek(path string) (*Folder, error) {
	m, err := readManifest(path)
	return &Folder{path, m}, err
}

// Scenario is the path of the folder's scenario.yaml.
func (f *Folder) Scenario() string { return filepath.Join(f.Path, scenarioFile) }

func hashFile(path string) (string, error) {
	file, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer file.Close()
	hash := sha256.New()
	_, err = io.Copy(hash, file)
	return hex.EncodeToString(hash.Sum(nil)), err
}

// WriteSummary keeps summary.json.
func (f *Folder) WriteSummary(summary json.RawMessage) error {
	return writeJSON(f.Path, summaryFile, summary)
}
