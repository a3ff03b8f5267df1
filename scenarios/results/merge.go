package results

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/ventral-sim/ventral/scenarios/internal/blame"
)

// MostShards bounds the shards of one experiment.
const MostShards = 100_000

// Shard is one of several shares of an experiment's trials. Each is a run of consecutive trials.
type Shard struct {
	Index int `json:"index"`
	Of    int `json:"of"`
}

// String names the shard, or for nil the whole run.
func (s *Shard) String() string {
	if s == nil {
		return "a whole run"
	}
	return fmt.Sprintf("shard %d/%d", s.Index, s.Of)
}

// Shards is every shard of one experiment, each complete, in order.
type Shards []*Folder

// OpenShards names, all at once, every shard that is missing, doubled, incomplete or of another experiment.
func OpenShards(paths []string) (Shards, error) {
	var folders []*Folder
	var faults []string
	complain := func(format string, args ...any) { faults = append(faults, fmt.Sprintf(format, args...)) }
	votes := map[string]int{}
	experimentOf := func(f *Folder) string { return fmt.Sprint(f.Inputs, f.Shard.Of) }
	for _, path := range paths {
		if m, err := readManifest(path); err != nil {
			complain("%v", err)
		} else if m.Shard == nil {
			complain("%s is a whole run, not a shard; leave it out", path)
		} else {
			folders = append(folders, &Folder{Path: path, Manifest: m})
			votes[experimentOf(folders[len(folders)-1])]++
		}
	}
	if len(folders) == 0 {
		return nil, blame.Input("%s", strings.Join(append(faults, "there is no shard to merge; make them with run --shard I/N"), "\n"))
	}
	// The experiment is the one that most folders are of, so that the odd one out gets the blame.
	first := slices.MaxFunc(folders, func(a, b *Folder) int { return votes[experimentOf(a)] - votes[experimentOf(b)] })
	shards := make(Shards, first.Shard.Of)
	details := first.Details // Those of an older shard are missing, and are left empty.
	for _, f := range folders {
		switch why := f.DiffersFrom(&first.Manifest); {
		case why != "":
			complain("%s is of another experiment than %s: %s; leave it out, or run it again", f.Path, first.Path, why)
		case len(f.Details) > 0 && details != nil && !slices.Equal(f.Details, details):
			complain("%s has other columns than %s, since another version of Ventral began it; run it again", f.Path, first.Path)
		case f.Shard.Of != first.Shard.Of:
			complain("%s is %s, but %s is one of %d; leave it out, or run it again", f.Path, f.Shard, first.Path, first.Shard.Of)
		case shards[f.Shard.Index] != nil:
			complain("%s is doubled, in %s and in %s; leave one out", f.Shard, shards[f.Shard.Index].Path, f.Path)
		default:
			shards[f.Shard.Index] = f
			if len(f.Details) > 0 {
				details = f.Details
			}
			if !f.Complete {
				complain("%s, in %s, is incomplete; finish it with --resume, or submit again", f.Shard, f.Path)
			} else if err := f.verify(f.tables()...); err != nil {
				complain("%v", err)
			}
		}
	}
	if missing := shards.missing(); len(missing) > 0 {
		complain("missing, of %d shards: %s; run each with --shard I/%[1]d, or submit again", len(shards), strings.Join(missing, ", "))
	}
	if len(faults) > 0 {
		return nil, blame.Input("%s", strings.Join(faults, "\n"))
	}
	return shards, nil
}

func (s Shards) missing() (indices []string) {
	for i, f := range s {
		if f == nil {
			indices = append(indices, "shard "+strconv.Itoa(i))
		}
	}
	return indices
}

// Holds reports whether a path is one of the shards' folders.
func (s Shards) Holds(path string) bool {
	target, err := os.Stat(path)
	return err == nil && slices.ContainsFunc(s, func(f *Folder) bool {
		info, err := os.Stat(f.Path)
		return err == nil && os.SameFile(info, target)
	})
}

// Merge writes the results that one machine would have.
func (s Shards) Merge(out string) (folder *Folder, err error) {
	newest := slices.MaxFunc(s, func(a, b *Folder) int { return a.additions() - b.additions() })
	m := s.mergedManifest(newest)
	scenario, err := os.ReadFile(filepath.Join(newest.Path, scenarioFile))
	if err != nil {
		return nil, blame.Input("%v; restore it from another shard", err)
	}
	w, err := Create(out, m, scenario)
	if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, w.Close()) }()
	for _, f := range s {
		if err := w.appendShard(f); err != nil {
			return nil, err
		}
	}
	return w.Finish()
}

// additions grows with what later versions have added to a folder.
func (f *Folder) additions() int {
	if f.Costs {
		return len(f.Details) + 1
	}
	return len(f.Details)
}

func (s Shards) mergedManifest(newest *Folder) Manifest {
	m := newest.Manifest
	m.Shard = nil
	m.Complete = false
	m.Trials = 0
	m.Tables = nil
	m.CostsHash = ""
	m.Fingerprint = ""
	m.WallSeconds = 0
	m.Version, m.Processor = s[0].Version, s[0].Processor
	for _, f := range s {
		version := f.Version
		if version == newest.Version && (f.additions() < newest.additions() || f.Inputs["scenario"] != newest.Inputs["scenario"]) {
			version = "an earlier one" // Programs that were built outside a checkout all have one version.
		}
		m.madeAlsoBy(version, f.Processor)
		m.madeAlsoBy(f.Version, f.Processor)
		m.WallSeconds += f.WallSeconds
		m.Costs = m.Costs && f.Costs
	}
	return m
}

// appendShard copies a shard's rows as they are. The journal gets one mark, at its end.
func (w *Writer) appendShard(f *Folder) error {
	for _, name := range writtenPictures(f.Path) {
		png, err := os.ReadFile(filepath.Join(f.Path, name))
		if err := (&Block{pictures: []pictureFile{{name, png, err}}}).writePictures(w.folder.Path); err != nil {
			return err
		}
	}
	header := f.header()
	for i, t := range w.folder.tables() {
		if t.columns == nil {
			continue
		}
		rows := w.rowsOf(i, &w.reached)
		if missing := len(w.folder.Details) - len(f.Details); i == trialsTable && missing > 0 {
			rows = &widener{to: rows, cells: missing}
		}
		if err := copyRows(rows, filepath.Join(f.Path, t.file), len(header.tables[i])); err != nil {
			return err
		}
	}
	return w.Append(&Block{trials: f.Trials})
}

// rowsOf appends to a table, and advances a mark by what it is given.
func (w *Writer) rowsOf(table int, reached *mark) io.Writer {
	return io.MultiWriter(w.files[table], w.hashes[table], marker{reached, table})
}

// copyRows copies a file without its header.
func copyRows(to io.Writer, path string, header int) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	_, err = file.Seek(int64(header), io.SeekStart)
	if err == nil {
		_, err = io.Copy(to, file)
	}
	return err
}

// widener ends each row of CSV with some more empty cells.
type widener struct {
	to     io.Writer
	cells  int
	quoted bool
}

func (w *widener) Write(text []byte) (int, error) {
	var wider []byte
	for _, b := range text {
		if b == '"' {
			w.quoted = !w.quoted
		} else if b == '\n' && !w.quoted {
			wider = append(wider, strings.Repeat(",", w.cells)...)
		}
		wider = append(wider, b)
	}
	_, err := w.to.Write(wider)
	return len(text), err
}

// marker advances a mark by what is written to one table.
type marker struct {
	*mark
	table int
}

func (m marker) Write(text []byte) (int, error) {
	m.add(m.table, text)
	return len(text), nil
}
