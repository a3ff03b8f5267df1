package results

import (
	"bufio"
	"bytes"
	"errors"
	"hash"
	"hash/crc32"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
)

// journalFile exists while a folder is incomplete.
const journalFile = "progress"

// mark is how far the tables had got when a block was finished. The checksums find rows that a power cut lost,
// which spares syncing each block to the disk.
type mark struct {
	trials int
	tables []extent
}

type extent struct {
	size int64
	sum  uint32
}

func (m *mark) clone() mark { return mark{m.trials, slices.Clone(m.tables)} }

func (m *mark) add(table int, text []byte) {
	e := &m.tables[table]
	e.size += int64(len(text))
	e.sum = crc32.Update(e.sum, crc32.IEEETable, text)
}

func (m *mark) line() []byte {
	text := strconv.AppendInt(nil, int64(m.trials), 10)
	for _, e := range m.tables {
		text = strconv.AppendInt(append(text, ' '), e.size, 10)
		text = strconv.AppendUint(append(text, ' '), uint64(e.sum), 10)
	}
	return append(text, '\n')
}

// parseMark accepts only a whole line as line writes it.
func parseMark(line []byte) (m mark, ok bool) {
	fields := strings.Fields(string(line))
	if len(fields) < 1+2*coreTables || len(fields)%2 == 0 {
		return m, false
	}
	number := func(i int) int64 {
		n, _ := strconv.ParseUint(fields[i], 10, 63) // What does not parse fails the comparison below.
		return int64(n)
	}
	m.trials = int(number(0))
	for i := 1; i < len(fields); i += 2 {
		m.tables = append(m.tables, extent{number(i), uint32(number(i + 1))})
	}
	return m, bytes.Equal(m.line(), line)
}

// recover finds the last block that both the journal and the tables hold, and drops all that follows it.
func (w *Writer) recover() (err error) {
	w.journal, err = os.OpenFile(filepath.Join(w.folder.Path, journalFile), os.O_RDWR|os.O_CREATE, 0o666)
	if err != nil {
		return err
	}
	var length int64
	for lines := bufio.NewReader(w.journal); ; {
		line, _ := lines.ReadBytes('\n') // A line that cannot be read whole is not a mark.
		next, ok := parseMark(line)
		if !ok || !w.confirms(next) {
			break
		}
		length += int64(len(line))
	}
	_, err = w.journal.Seek(length, io.SeekStart)
	return errors.Join(err, w.journal.Truncate(length), w.cutBack())
}

// confirms reads the tables on to a mark, and moves to it if they are as they were written.
func (w *Writer) confirms(next mark) bool {
	if len(next.tables) < len(w.files) {
		return false
	}
	hashes := slices.Clone(w.hashes)
	found := w.reached.clone()
	found.trials = next.trials
	for i, file := range w.files {
		if file == nil {
			continue
		}
		copied, err := hashes[i].(hash.Cloner).Clone()
		if err != nil {
			return false
		}
		hashes[i] = copied
		_, _ = io.CopyN(io.MultiWriter(copied, marker{&found, i}), file, next.tables[i].size-found.tables[i].size) // A short read fails the comparison.
	}
	// A journal may have places for tables that the folder lacks.
	if !slices.Equal(found.tables, next.tables[:len(w.files)]) {
		return false
	}
	w.hashes, w.reached = hashes, found
	return true
}

// cutBack drops whatever the tables hold beyond the last finished block.
func (w *Writer) cutBack() error {
	var failures []error
	for i, file := range w.files {
		if file != nil {
			_, err := file.Seek(w.reached.tables[i].size, io.SeekStart)
			failures = append(failures, err, file.Truncate(w.reached.tables[i].size))
		}
	}
	return errors.Join(failures...)
}

// Progress is how many trials a folder holds so far, and whether it is complete. It is 0 for what is not a results
// folder, and may be asked while a run writes.
func Progress(path string) (trials int, complete bool) {
	if m, err := readStoredManifest(path); err == nil && m.Complete {
		return m.Trials, true
	}
	file, err := os.Open(filepath.Join(path, journalFile))
	if err != nil {
		return 0, false
	}
	defer file.Close()
	_, _ = file.Seek(-1024, io.SeekEnd) // A shorter file is read from its start.
	tail, _ := io.ReadAll(file)
	for line := range bytes.Lines(tail) {
		if m, ok := parseMark(line); ok {
			trials = m.trials
		}
	}
	return trials, false
}
