package results

import (
	"bufio"
	"cmp"
	"encoding/binary"
	"errors"
	"image"
	"io"
	"iter"
	"os"
	"path/filepath"
	"slices"

	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/scenarios/internal/spool"
)

// mostBlockBytes is how much a block may hold in memory before it takes another trial.
const mostBlockBytes = 1 << 20

// Spill is for the runner. It moves what a running trial has recorded, which must be in order, to its spool.
func (t *Trial) Spill(l *Layout, s *spool.Spool) error {
	var failures []error
	t.eachSignal(func(signal string, own *Trial) {
		var b Block
		b.addRecordings(l, own)
		b.tables[picturesTable] = packPictures(own.Pictures)
		for table, text := range b.tables {
			if len(text) > 0 {
				failures = append(failures, s.Append(spool.Key{Table: table, Signal: signal}, text))
			}
		}
	})
	t.Spikes = t.Spikes[:0]
	t.Samples = t.Samples[:0]
	t.Pictures = nil
	t.Rows = nil
	return errors.Join(failures...)
}

// eachSignal splits the recordings as the tables do: spikes are in one order of time, and all else is by signal.
func (t *Trial) eachSignal(visit func(signal string, own *Trial)) {
	visit(allSpikes, &Trial{Number: t.Number, Spikes: t.Spikes})
	for signal, samples := range runsOf(t.Samples, func(s *Sample) string { return s.Signal }) {
		visit(signal, &Trial{Number: t.Number, Samples: samples})
	}
	for signal, rows := range runsOf(t.Rows, func(r *SignalRow) string { return r.Signal }) {
		visit(signal, &Trial{Number: t.Number, Rows: rows})
	}
	for signal, pictures := range runsOf(t.Pictures, func(p *Picture) string { return p.Signal }) {
		visit(signal, &Trial{Number: t.Number, Pictures: pictures})
	}
}

func runsOf[T any](all []T, signalOf func(*T) string) iter.Seq2[string, []T] {
	return func(yield func(string, []T) bool) {
		for first, end := 0, 0; first < len(all); first = end {
			signal := signalOf(&all[first])
			for end < len(all) && signalOf(&all[end]) == signal {
				end++
			}
			if !yield(signal, all[first:end]) {
				return
			}
		}
	}
}

// pictureHeader comes before each picture's pixels in a spool. Its file's name is known only when the trial ends.
type pictureHeader struct {
	At            engine.Time
	Width, Height int32
}

func packPictures(pictures []Picture) (packed []byte) {
	for _, p := range pictures {
		header := pictureHeader{p.At, int32(p.Image.Rect.Dx()), int32(p.Image.Rect.Dy())}
		packed, _ = binary.Append(packed, binary.LittleEndian, header) // Its size is fixed, so this cannot fail.
		packed = append(packed, p.Image.Pix...)
	}
	return packed
}

// AddSpooled is Add for the runner. The trial may have spilled, and the block itself stays small.
func (b *Block) AddSpooled(l *Layout, t *Trial, s *spool.Spool) error {
	if len(s.Parts) == 0 && b.Size() <= mostBlockBytes {
		b.Add(l, t)
		return nil
	}
	if err := errors.Join(t.Spill(l, s), b.spill(s)); err != nil {
		return err
	}
	parts := slices.Clone(s.Parts)
	slices.SortFunc(parts, func(a, b spool.Part) int { return cmp.Compare(a.Signal, b.Signal) })
	pictures := 0
	for _, p := range parts {
		if p.Table != picturesTable || p.Signal == earlierRows {
			b.spooled = append(b.spooled, p)
		} else if err := b.unpackPictures(s, p, &pictures); err != nil {
			return err
		}
	}
	b.Add(l, t)
	return nil
}

// These stand for signals in a spool's keys. What a block held before a trial sorts before all of the trial's own.
const (
	earlierRows = ""
	allSpikes   = "spikes"
)

func (b *Block) spill(s *spool.Spool) error {
	failures := []error{b.writePictures(s.Folder)}
	for table, text := range b.tables {
		if len(text) > 0 {
			failures = append(failures, s.Append(spool.Key{Table: table, Signal: earlierRows}, text))
			b.tables[table] = text[:0]
		}
	}
	return errors.Join(failures...)
}

// unpackPictures writes a part's pictures one by one, and counts them.
func (b *Block) unpackPictures(s *spool.Spool, p spool.Part, count *int) error {
	file, err := os.Open(s.Path(p))
	if err != nil {
		return err
	}
	b.makeRoom(coreTables)
	for packed := bufio.NewReader(file); err == nil; *count++ {
		var header pictureHeader
		err = binary.Read(packed, binary.LittleEndian, &header)
		if errors.Is(err, io.EOF) {
			return errors.Join(file.Close(), os.Remove(s.Path(p)))
		}
		grey := image.NewGray(image.Rect(0, 0, int(header.Width), int(header.Height)))
		_, unread := io.ReadFull(packed, grey.Pix)
		b.addPicture(s.Trial, *count, Picture{header.At, p.Signal, grey})
		err = cmp.Or(err, unread, b.writePictures(s.Folder))
	}
	return errors.Join(err, file.Close())
}

// copySpooled appends a block's parts to their tables.
func (w *Writer) copySpooled(b *Block, next *mark) error {
	for _, p := range b.spooled {
		path := filepath.Join(w.folder.Path, p.File)
		if err := copyRows(w.rowsOf(p.Table, next), path, 0); err != nil {
			return err
		}
		if err := os.Remove(path); err != nil {
			return err
		}
	}
	b.spooled = nil
	return nil
}
