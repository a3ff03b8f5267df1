package table

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"

	"codeberg.org/sbinet/npyio/npy"
)

// Array is numbers, with the last index running fastest.
type Array struct {
	Shape  []int
	Values []float64
}

// plainType is a type as NumPy writes it. The library panics at some others.
var plainType = regexp.MustCompile(`^'[<>|]([fiu]\d)'$`)

// ReadArray reads a NumPy .npy file of any plain kind of number, in either order.
func ReadArray(file []byte) (a Array, err error) {
	data := bytes.NewReader(file)
	r, err := openArray(file, data)
	if err != nil {
		return a, err
	}
	kind := plainType.ReplaceAllString(r.Header.Descr.Type, "$1")
	read := map[string]func(*npy.Reader) ([]float64, error){
		"f4": readAs[float32], "f8": readAs[float64], "i1": readAs[int8], "i2": readAs[int16], "i4": readAs[int32], "i8": readAs[int64],
		"u1": readAs[uint8], "u2": readAs[uint16], "u4": readAs[uint32], "u8": readAs[uint64],
	}[kind]
	if read == nil || !plainType.MatchString(r.Header.Descr.Type) {
		return a, fmt.Errorf("its values are of the type %.30q; save it again after astype('float32')", r.Header.Descr.Type)
	}
	a.Shape = r.Header.Descr.Shape
	width, _ := strconv.Atoi(kind[1:]) // It is one of the above.
	size := float64(width)
	for _, length := range a.Shape {
		size *= float64(max(length, 0))
	}
	switch {
	case size == 0 || len(a.Shape) == 0:
		return a, fmt.Errorf("its shape is %v; save an array with some rows", a.Shape)
	case size != float64(data.Len()):
		return a, fmt.Errorf("it has %d bytes of values, where its shape %v needs %.0f; save or copy it again", data.Len(), a.Shape, size)
	}
	a.Values, err = read(r)
	if err != nil {
		return a, fmt.Errorf("%w; save it again with numpy.save", err)
	}
	if r.Header.Descr.Fortran {
		a.turnFromFortran()
	}
	return a, nil
}

// CheckFinite names the first row that has NaN or an infinity.
func (a Array) CheckFinite() error {
	if i := slices.IndexFunc(a.Values, func(x float64) bool { return math.IsNaN(x) || math.IsInf(x, 0) }); i >= 0 {
		return fmt.Errorf("its row %d, counted from 0, holds %g; replace that with a number", i/(len(a.Values)/a.Shape[0]), a.Values[i])
	}
	return nil
}

// openArray guards the library, which trusts a header's length and panics at a damaged one.
func openArray(file []byte, data *bytes.Reader) (r *npy.Reader, err error) {
	damaged := errors.New("this is not a whole .npy file; save one array with numpy.save, not savez")
	defer func() {
		if recover() != nil || err != nil {
			r, err = nil, damaged
		}
	}()
	if len(file) < 12 || file[6] > 1 && (file[10] != 0 || file[11] != 0) {
		return nil, damaged
	}
	return npy.NewReader(data)
}

type number interface {
	float32 | float64 | int8 | int16 | int32 | int64 | uint8 | uint16 | uint32 | uint64
}

func readAs[T number](r *npy.Reader) ([]float64, error) {
	var stored []T
	err := r.Read(&stored)
	values := make([]float64, len(stored))
	for i, value := range stored {
		values[i] = float64(value)
	}
	return values, err
}

func (a *Array) turnFromFortran() {
	turned := make([]float64, len(a.Values))
	for i, value := range a.Values {
		place, rest := 0, i
		for _, length := range a.Shape {
			place = place*length + rest%length
			rest /= length
		}
		turned[place] = value
	}
	a.Values = turned
}
