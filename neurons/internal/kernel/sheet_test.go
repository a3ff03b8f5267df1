package kernel

import (
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

func fillSigned(random *rand.Rand, rows ...[]float32) {
	for _, row := range rows {
		for i := range row {
			row[i] = 2*random.Float32() - 1
		}
	}
}

func TestAdvanceSheetEqualsThePlainRoutine(t *testing.T) {
	check(t, func(t *rapid.T, random *rand.Rand) {
		sheet, taps := make([]SheetBlock, 1+random.IntN(3)), below[uint32](random, Neighbours+1+random.IntN(12), 40)
		for i := range sheet {
			b := &sheet[i]
			fillSigned(random, b.E.Start[:], b.E.Stage[:], b.E.Sum[:], b.I.Start[:], b.I.Stage[:], b.I.Sum[:], b.Drive[:], b.Inside[:])
		}
		places, c := len(sheet)*SheetBlockCells, make([]float32, 8)
		rates, next, want := make([]float32, places+40), make([]float32, places), make([]float32, places)
		fillSigned(random, rates, c)
		twin, stage, last := slices.Clone(sheet), &SheetStage{c[0], c[1], c[2], c[3], c[4], c[5], c[6], c[7]}, random.IntN(2) == 0
		equal(t, []uint32{AdvanceSheet(sheet, next, rates, taps, stage, last)}, []uint32{advanceSheetPlain(twin, want, rates, taps, stage, last)})
		equal(t, sheet, twin)
		equal(t, next, want)
	})
}

func TestCompeteEqualsThePlainRoutine(t *testing.T) {
	check(t, func(t *rapid.T, random *rand.Rand) {
		cells := make([]Rival, 1+random.IntN(12))
		weights := make([][Lanes]float32, len(cells)*len(cells))
		for i := range weights {
			fillSigned(random, weights[i][:], cells[i%len(cells)].Drive[:])
		}
		twin, steps := slices.Clone(cells), []float32{random.Float32() / 10, 0.01, random.Float32() / 10}
		Compete(cells, weights, Lanes, steps)
		Compete(twin, weights, Lanes, nil)
		competePlain(twin, weights, Lanes, steps)
		equal(t, cells, twin)
	})
}
