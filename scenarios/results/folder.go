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
	case err != nil || m.Format < 1 || m.RunID == "" || len(m.Conditions) == 0:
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
	again := "run " + filepath.Join(path, scenarioFile) + " again"
	if !m.Complete {
		return nil, badInput("%s is incomplete, since its run is going on or was stopped; wait, or %s", path, again)
	}
	tables := m.tables()
	for _, t := range tables[:evidenceTable+1] {
		if t.columns == nil {
			continue
		}
		file := filepath.Join(path, t.file)
		if sum, err := hashFile(file); err != nil {
			return nil, badInput("%v; restore it, or %s", err, again)
		} else if sum != m.Tables[t.file] {
			return nil, badInput("%s has changed since the run (a spreadsheet rounds numbers when it saves); restore it, or %s", file, again)
		}
	}
	return &Folder{path, m}, nil
}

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
