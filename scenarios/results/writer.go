package results

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"hash"
	"os"
	"path/filepath"
	"time"

	"github.com/google/uuid"

	"github.com/ventral-sim/ventral/scenarios/internal/atomicfile"
	"github.com/ventral-sim/ventral/scenarios/internal/blame"
)

// Writer fills a results folder, which it holds locked. Until Finish, the folder is marked incomplete, and however
// the run ends it keeps every block that Append returned from.
type Writer struct {
	folder Folder
	unlock func() error
	files  []*os.File
	hashes []hash.Hash
	// journal has a line for each block, written after it; reached is its last.
	journal *os.File
	reached mark
	began   time.Time
	// started says that the folder is this run's.
	started bool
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
			return blame.Input("%s cannot be resumed: %s; undo that, or start afresh with --overwrite or another --out", path, why)
		}
		if earlier.Shard.String() != m.Shard.String() {
			return blame.Input("%s holds %s, not %s; give the same --shard, or another --out", path, earlier.Shard, m.Shard)
		}
		w.folder.Manifest = earlier
		if earlier.Complete {
			return w.folder.verify(w.folder.finishedTables()...)
		}
		w.folder.madeAlsoBy(m.Version, Processor())
		return w.start(scenario)
	})
}

func open(path string, begin func(*Writer) error) (w *Writer, err error) {
	if err := os.MkdirAll(path, 0o777); err != nil {
		return nil, blame.Input("cannot make the results folder: %v; name another with --out", err)
	}
	w = &Writer{folder: Folder{Path: path}, began: time.Now()}
	w.unlock, err = Lock(path)
	if err != nil {
		return nil, err
	}
	if err := begin(w); err != nil {
		return nil, errors.Join(err, w.Close())
	}
	return w, nil
}

func (w *Writer) create(m Manifest, scenario []byte) error {
	if err := vacant(w.folder.Path, &m.Layout); err != nil {
		return err
	}
	m.Format = Format
	m.RunID = uuid.NewString()
	m.Started = time.Now()
	w.folder.Manifest = m
	if m.Processor == "" {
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
	w.started = true
	tables := w.folder.tables()
	w.files = make([]*os.File, len(tables))
	w.hashes = make([]hash.Hash, len(tables))
	w.reached.tables = make([]extent, len(tables))
	var err error
	if w.folder.Arrays != nil {
		arrays := filepath.Join(path, activityFolder)
		err = errors.Join(os.MkdirAll(arrays, 0o777), atomicfile.Sweep(arrays))
	}
	for i, t := range tables {
		if t.columns != nil && err == nil {
			w.hashes[i] = sha256.New()
			w.files[i], err = os.OpenFile(filepath.Join(path, t.file), os.O_RDWR|os.O_CREATE, 0o666)
		}
	}
	if err == nil {
		err = w.recover()
	}
	if err != nil || w.reached.tables[trialsTable].size > 0 {
		return err
	}
	return w.Append(w.folder.header())
}

// Trials is how many the folder holds.
func (w *Writer) Trials() int { return max(w.folder.Trials, w.reached.trials) }

// Append writes a block, and empties it for reuse. If that fails, as on a full disk, no part of it is left.
func (w *Writer) Append(b *Block) error {
	next := w.reached.clone()
	err := errors.Join(b.writePictures(w.folder.Path), w.copySpooled(b, &next))
	next.trials += b.trials
	for i, text := range b.tables {
		if len(text) > 0 && err == nil {
			_, err = w.files[i].Write(text)
			w.hashes[i].Write(text)
			next.add(i, text)
		}
		b.tables[i] = text[:0]
	}
	b.trials = 0
	if err == nil {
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
			m.setHash(m.tables()[i].file, w.hashes[i].Sum(nil))
		}
		if err := w.unpackArrays(); err != nil {
			return nil, err
		}
		m.Complete = true
		m.Trials = w.reached.trials
		m.Fingerprint = fingerprint(m.Tables)
		m.WallSeconds += time.Since(w.began).Seconds()
		if err := writeJSON(w.folder.Path, manifestFile, m); err != nil {
			return nil, err
		}
	}
	return &w.folder, errors.Join(w.closeFiles(), w.removePacked(), removeIfThere(filepath.Join(w.folder.Path, journalFile)))
}

func (w *Writer) closeFiles() error {
	var failures []error
	for _, file := range append(w.files, w.journal) {
		if file != nil {
			failures = append(failures, file.Close())
		}
	}
	w.files, w.journal = nil, nil
	return errors.Join(failures...)
}

// Close unlocks the folder. It leaves all that a later run could go on from.
func (w *Writer) Close() error {
	var unused error
	if w.started {
		unused = removeUnusedSpools(w.folder.Path)
	}
	return errors.Join(unused, w.closeFiles(), w.unlock())
}
