package results

import (
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"hash"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/google/uuid"

	"github.com/ventral-sim/ventral/scenarios/internal/atomicfile"
)

// Writer fills a results folder, which it holds locked. Until Finish, the folder is marked incomplete, and however
// the run ends it keeps every block that Append returned from.
type Writer struct {
	folder Folder
	unlock func() error
	files  [tableCount]*os.File
	hashes [tableCount]hash.Hash
	// journal has a line for each block, written after it; reached is its last.
	journal *os.File
	reached mark
	began   time.Time
}

// Create starts results in a folder that is new, or has no file of the names that results use. It fills in the
// manifest's format, run id, processor and start.
func Create(path string, m Manifest, scenario []byte) (*Writer, error) {
	return open(path, func(w *Writer) error { return w.create(m, scenario) })
}

// Resume is Create, except that it goes on from any earlier run of the same inputs in the folder, complete or not.
// Trials says how far that got.
func Resume(path string, m Manifest, scenario []byte) (*Writer, error) {
	return open(path, func(w *Writer) error {
		if !IsFolder(path) {
			return w.create(m, scenario)
		}
		earlier, err := readManifest(path)
		if err != nil {
			return err
		}
		if why := earlier.DiffersFrom(&m); why != "" {
			return badInput("%s cannot be resumed: %s; undo that, or start afresh with --overwrite or another --out", path, why)
		}
		if earlier.Shard.String() != m.Shard.String() {
			return badInput("%s holds %s, not %s; give the same --shard, or another --out", path, earlier.Shard, m.Shard)
		}
		if w.folder.Manifest = earlier; earlier.Complete {
			return w.folder.verify(tableCount)
		}
		w.folder.madeAlsoBy(m.Version, Processor())
		return w.start(scenario)
	})
}

func open(path string, begin func(*Writer) error) (w *Writer, err error) {
	if err := os.MkdirAll(path, 0o777); err != nil {
		return nil, badInput("cannot make the results folder: %v; name another with --out", err)
	}
	w = &Writer{folder: Folder{Path: path}, began: time.Now()}
	if w.unlock, err = Lock(path); err != nil {
		return nil, err
	}
	if err := begin(w); err != nil {
		return nil, errors.Join(err, w.Close())
	}
	return w, nil
}

func (w *Writer) create(m Manifest, scenario []byte) error {
	if err := Vacant(w.folder.Path); err != nil {
		return err
	}
	m.Format, m.RunID, m.Started = Format, uuid.NewString(), time.Now()
	if w.folder.Manifest = m; m.Processor == "" {
		w.folder.Processor = Processor()
	}
	return w.start(scenario)
}

// start writes the manifest before any other file, so that whatever a kill leaves is known for ours.
func (w *Writer) start(scenario []byte) error {
	path := w.folder.Path
	if err := writeJSON(path, manifestFile, w.folder.Manifest); err != nil {
		return err
	}
	if err := errors.Join(atomicfile.Sweep(path), atomicfile.Write(filepath.Join(path, scenarioFile), scenario)); err != nil {
		return err
	}
	var err error
	for i, t := range w.folder.tables() {
		if t.columns != nil && err == nil {
			w.hashes[i] = sha256.New()
			w.files[i], err = os.OpenFile(filepath.Join(path, t.file), os.O_RDWR|os.O_CREATE, 0o666)
		}
	}
	if err == nil {
		err = w.recover()
	}
	if err != nil || w.reached.sizes[trialsTable] > 0 {
		return err
	}
	return w.Append(w.folder.header())
}

func (l *Layout) header() *Block {
	header := new(Block)
	for i, t := range l.tables() {
		for _, column := range t.columns {
			header.tables[i] = header.tables[i].text(column)
		}
		if t.columns != nil {
			header.tables[i].end()
		}
	}
	return header
}

// Trials is how many the block holds.
func (b *Block) Trials() int { return b.trials }

// Size is how many bytes the block will take in a folder.
func (b *Block) Size() (bytes int) {
	for _, text := range b.tables {
		bytes += len(text)
	}
	for _, p := range b.pictures {
		bytes += len(p.png)
	}
	return bytes
}

// Trials is how many the folder holds.
func (w *Writer) Trials() int { return max(w.folder.Trials, w.reached.trials) }

// Append writes a block, and empties it for reuse. If that fails, as on a full disk, no part of it is left.
func (w *Writer) Append(b *Block) error {
	next, err := w.reached, w.writePictures(b)
	next.trials += b.trials
	for i, text := range b.tables {
		if len(text) > 0 && err == nil {
			_, err = w.files[i].Write(text)
			w.hashes[i].Write(text)
			next.add(i, text)
		}
		b.tables[i] = text[:0]
	}
	if b.trials = 0; err == nil {
		_, err = w.journal.Write(next.line())
	}
	if err != nil {
		return errors.Join(fmt.Errorf("%w; the first %d trials are kept, and --resume goes on from them", err, w.reached.trials), w.cutBack())
	}
	w.reached = next
	return nil
}

// Finish marks the folder complete. It stays locked until Close.
func (w *Writer) Finish() (*Folder, error) {
	m := &w.folder.Manifest
	if !m.Complete {
		m.Tables = map[string]string{}
		for i, file := range w.files {
			if file == nil {
				continue
			}
			if err := file.Sync(); err != nil {
				return nil, err
			}
			m.Tables[filepath.Base(file.Name())] = hex.EncodeToString(w.hashes[i].Sum(nil))
		}
		m.Complete, m.Trials, m.Fingerprint, m.WallSeconds = true, w.reached.trials, fingerprint(m.Tables), m.WallSeconds+time.Since(w.began).Seconds()
		if err := writeJSON(w.folder.Path, manifestFile, m); err != nil {
			return nil, err
		}
	}
	return &w.folder, errors.Join(w.closeFiles(), removeIfThere(filepath.Join(w.folder.Path, journalFile)))
}

func (w *Writer) closeFiles() error {
	var failures []error
	for _, file := range append(w.files[:], w.journal) {
		if file != nil {
			failures = append(failures, file.Close())
		}
	}
	w.files, w.journal = [tableCount]*os.File{}, nil
	return errors.Join(failures...)
}

// Close leaves the folder as it is, and unlocks it.
func (w *Writer) Close() error { return errors.Join(w.closeFiles(), w.unlock()) }

// DiffersFrom says why two manifests are not of one experiment, or is empty.
func (m *Manifest) DiffersFrom(other *Manifest) string {
	names := slices.AppendSeq(slices.Collect(maps.Keys(m.Inputs)), maps.Keys(other.Inputs))
	slices.Sort(names)
	for _, name := range append([]string{"scenario"}, names...) {
		if set, pictures := strings.CutPrefix(name, "stimuli."); m.Inputs[name] == other.Inputs[name] {
			continue
		} else if pictures {
			return "the stimuli of the set " + set + " are not the same"
		}
		return "the " + name + " is not the same"
	}
	if !slices.Equal(m.header().tables[trialsTable], other.header().tables[trialsTable]) || m.Planned != other.Planned {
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
