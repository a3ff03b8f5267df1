package results

import (
	"bufio"
	"bytes"
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"github.com/ventral-sim/ventral/scenarios/internal/atomicfile"
)

// An array's shape is known only when its last trial is over. Until then, and in a shard, its rows are packed one
// after another in a file that is appended to, resumed and merged as any table is.
const packedExtension = ".rows"

// packedHeader comes before a row's Values and After.
type packedHeader struct{ Trial, Units, Bins int64 }

func (b *Block) addActivity(l *Layout, t *Trial) {
	first := l.firstArray()
	for _, a := range t.Activity {
		i := slices.IndexFunc(l.Arrays, func(array Array) bool { return array.Signal == a.Signal })
		b.makeRoom(first + len(l.Arrays))
		packed, _ := binary.Append(b.tables[first+i], binary.LittleEndian, packedHeader{int64(t.Number), int64(a.Units), int64(a.Bins)}) // Its size is fixed.
		for _, value := range slices.Concat(a.Values, a.After) {
			packed = binary.LittleEndian.AppendUint32(packed, math.Float32bits(value))
		}
		b.tables[first+i] = packed
	}
}

// eachPacked visits each row with its values, which are valid until visit returns.
func eachPacked(file io.ReadSeeker, visit func(h packedHeader, values []byte)) error {
	_, err := file.Seek(0, io.SeekStart)
	var values []byte
	for rows := bufio.NewReader(file); err == nil; {
		var h packedHeader
		err = binary.Read(rows, binary.LittleEndian, &h)
		if errors.Is(err, io.EOF) {
			return nil
		}
		size := int(4 * h.Units * (h.Bins + 1))
		values = slices.Grow(values[:0], size)[:size]
		if err == nil {
			_, err = io.ReadFull(rows, values)
		}
		if err == nil {
			visit(h, values)
		}
	}
	return err
}

// unpack writes an array's two files, and notes their hashes. A row with fewer units than another ends in zeros, and
// one with fewer bins goes on as it ended. The writers must keep any error for later.
func (m *Manifest) unpack(a Array, packed io.ReadSeeker, values, columns io.Writer) error {
	var trials, units, bins int64
	valuesHash, columnsHash := sha256.New(), sha256.New()
	values = io.MultiWriter(valuesHash, values)
	columns = io.MultiWriter(columnsHash, columns)
	_, _ = fmt.Fprintln(columns, strings.Join(a.columns().columns, ","))
	err := eachPacked(packed, func(h packedHeader, _ []byte) {
		trials++
		units, bins = max(units, h.Units), max(bins, h.Bins)
		_, _ = fmt.Fprintf(columns, "%d,%d,%d\n", h.Trial, h.Units, h.Bins)
	})
	if err != nil {
		return err
	}
	_, _ = values.Write(arrayHeader(trials, units, bins))
	row := make([]byte, 4*units*bins)
	err = eachPacked(packed, func(h packedHeader, own []byte) {
		clear(row)
		for unit := range h.Units {
			copy(row[4*unit*bins:], own[4*unit*h.Bins:][:4*h.Bins])
			for bin := h.Bins; bin < bins; bin++ {
				copy(row[4*(unit*bins+bin):], own[4*(h.Units*h.Bins+unit):][:4])
			}
		}
		_, _ = values.Write(row)
	})
	delete(m.Tables, a.file(packedExtension))
	m.Tables[a.values().file] = hex.EncodeToString(valuesHash.Sum(nil))
	m.Tables[a.columns().file] = hex.EncodeToString(columnsHash.Sum(nil))
	return err
}

// arrayHeader is that of NumPy's format 1.0, for float32. The library writes only arrays that are whole in memory.
func arrayHeader(trials, units, bins int64) []byte {
	const length = 118 // With the ten bytes before it, a multiple of 64.
	description := fmt.Sprintf("{'descr': '<f4', 'fortran_order': False, 'shape': (%d, %d, %d), }", trials, units, bins)
	return fmt.Appendf([]byte{0x93, 'N', 'U', 'M', 'P', 'Y', 1, 0, length, 0}, "%-*s\n", length-1, description)
}

// finishedTables are the files that a complete folder has.
func (m *Manifest) finishedTables() []table {
	all := m.tables()
	if m.Shard != nil {
		return all
	}
	all = append(all[:m.firstArray()], m.costsTable())
	for _, a := range m.Arrays {
		all = append(all, a.values(), a.columns())
	}
	return all
}

// unpackArrays leaves the packed rows, which a stop before the folder is marked complete would need.
func (w *Writer) unpackArrays() error {
	m := &w.folder.Manifest
	for i := 0; i < len(m.Arrays) && m.Shard == nil; i++ {
		a := m.Arrays[i]
		values, err := atomicfile.Create(filepath.Join(w.folder.Path, a.values().file))
		if err != nil {
			return err
		}
		var columns bytes.Buffer
		if err := m.unpack(a, w.files[m.firstArray()+i], values, &columns); err != nil {
			return errors.Join(err, values.Discard())
		}
		if err := errors.Join(values.Commit(), atomicfile.Write(filepath.Join(w.folder.Path, a.columns().file), columns.Bytes())); err != nil {
			return err
		}
	}
	return nil
}

func (w *Writer) removePacked() error {
	var failures []error
	for i := 0; i < len(w.folder.Arrays) && w.folder.Shard == nil; i++ {
		failures = append(failures, removeIfThere(filepath.Join(w.folder.Path, w.folder.Arrays[i].file(packedExtension))))
	}
	return errors.Join(failures...)
}
