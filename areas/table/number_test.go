package table_test

import (
	"math"
	"slices"
	"testing"

	"github.com/ventral-sim/ventral/areas/table"
)

func numbers(file string) (read []float64, err error) {
	err = table.Read([]byte(file), []string{"n", "x"}, func(row table.Row) error {
		x, err := row.Number("x")
		read = append(read, x)
		if err == nil && row.Has("y") {
			_, err = row.Index("y")
		}
		return err
	}, "y")
	return read, err
}

func TestNumbersAreReadOrRefusedButNeverGuessed(t *testing.T) {
	for file, want := range map[string][]float64{
		"n,x\n0,1.5\n0,-2e-1": {1.5, -0.2}, "n;x\n0;1,5\n0;−2": {1.5, -2}, "n\tx\n0\t1.250": {1.25}, "n,x,y\n0,1,1.2e+01": {1},
		"n,x\n0,\"1,500\"": nil, "n;x\n0;1.234,5": nil, "n;x\n0;1,5\n0;2.500": nil, "n;x\n0;1,2,3": nil, "n,x\n0,": nil, "n,x\n0,inf": nil,
		"n,x,y\n0,1,0.5": nil, "n,x,y\n0,1,-1": nil, "n;x;y\n0;1;2,000": nil, "n,x,y,y\n0,1,2,3": nil,
	} {
		if got, err := numbers(file); (err != nil) != (want == nil) || err == nil && !slices.Equal(got, want) {
			t.Errorf("%q: got %v, %v; want %v", file, got, err, want)
		}
	}
}

func FuzzNumbers(f *testing.F) {
	f.Add("n;x;y\n0;1,5;2\n")
	f.Fuzz(func(t *testing.T, file string) {
		if read, err := numbers(file); err == nil && slices.ContainsFunc(read, func(x float64) bool { return math.IsNaN(x) || math.IsInf(x, 0) }) {
			t.Errorf("%q gave %v", file, read)
		}
	})
}
