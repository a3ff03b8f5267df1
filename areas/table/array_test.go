package table_test

import (
	"cmp"
	"encoding/binary"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/ventral-sim/ventral/areas/table"
)

func arrayFile[T any](kind, fortran, shape string, order binary.ByteOrder, values []T) []byte {
	header := fmt.Sprintf("{'descr': '%s', 'fortran_order': %s, 'shape': %s, }", kind, fortran, shape)
	file, _ := binary.Append(fmt.Appendf([]byte("\x93NUMPY\x01\x00\x76\x00"), "%-117s\n", header), order, values)
	return file
}

func soundArrays() [][]byte {
	return [][]byte{
		arrayFile("<f4", "False", "(2, 3)", binary.LittleEndian, []float32{1, 2, 3, 4, 5, 6}),
		arrayFile(">f8", "False", "(2, 3)", binary.BigEndian, []float64{1, 2, 3, 4, 5, 6}),
		arrayFile("<i8", "True", "(2, 3)", binary.LittleEndian, []int64{1, 4, 2, 5, 3, 6}),
		arrayFile("|u1", "False", "(2, 3)", binary.LittleEndian, []uint8{1, 2, 3, 4, 5, 6}),
	}
}

func TestArraysOfEveryTypeAndOrderReadAlike(t *testing.T) {
	for _, file := range soundArrays() {
		if a, err := table.ReadArray(file); err != nil || !slices.Equal(a.Shape, []int{2, 3}) || !slices.Equal(a.Values, []float64{1, 2, 3, 4, 5, 6}) {
			t.Errorf("%q gave %v, %v", file[10:70], a, err)
		}
	}
}

func TestUnsoundArraysAreRefusedWithTheirCause(t *testing.T) {
	for want, file := range map[string][]byte{
		"astype('float32')": arrayFile("|O", "False", "(2,)", binary.LittleEndian, []int64{1, 2}),
		"where its shape":   arrayFile("<f4", "False", "(4000000000, 4000000000)", binary.LittleEndian, []float32{1}),
		"row 1":             arrayFile("<f8", "False", "(2, 1)", binary.LittleEndian, []float64{1, math.NaN()}),
		"some rows":         arrayFile("<f8", "False", "(0, 3)", binary.LittleEndian, []float64{}),
		"not savez":         []byte("PK\x03\x04 and the rest of an archive"),
	} {
		a, err := table.ReadArray(file)
		err = cmp.Or(err, a.CheckFinite())
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func FuzzReadArray(f *testing.F) {
	for _, file := range soundArrays() {
		f.Add(file)
	}
	f.Fuzz(func(t *testing.T, file []byte) {
		a, err := table.ReadArray(file)
		size := 1
		for _, length := range a.Shape {
			size *= length
		}
		if err == nil && (size != len(a.Values) || size == 0) {
			t.Errorf("the shape %v has %d values", a.Shape, len(a.Values))
		}
	})
}
