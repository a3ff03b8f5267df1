package kernel

import (
	"math"
	"slices"
	"unsafe"
)

// SheetBlockCells is how many places a SheetBlock holds.
const SheetBlockCells = 32

// layer is one kind of cell at the places of a block: the potential at the step's start, that at the current
// stage of Runge–Kutta, and the weighted sum of the stages' changes so far.
type layer struct{ Start, Stage, Sum [SheetBlockCells]float32 }

// SheetBlock is the excitatory and inhibitory cells of consecutive places. The assembly knows its layout.
type SheetBlock struct {
	E, I layer
	// Inside is 1 for a place on the sheet, and 0 for one in the gutter between its rows.
	Drive, Inside [SheetBlockCells]float32
}

// SheetStage is the constants of one stage. The assembly knows its layout.
type SheetStage struct {
	Excitation, Inhibition, Self, Lateral float32
	// StepE and StepI are the step as a share of each time constant.
	StepE, StepI float32
	// The stage's change counts Weight times in the sum, and the next stage lies Ahead times that change from the start.
	Weight, Ahead float32
}

// Neighbours is how many of a sheet's taps excite.
const Neighbours = 8

// AdvanceSheet does one stage. It reads place p's outputs at rates[p+tap], and writes the next at next[p]. The taps
// are the Neighbours, the place itself, then those of Ω. The last stage moves the start by Ahead times the sum, and
// returns the bits of the largest move in size; a NaN's are the largest of all.
func AdvanceSheet(sheet []SheetBlock, next, rates []float32, taps []uint32, s *SheetStage, last bool) uint32 {
	if !avx2 {
		return advanceSheetPlain(sheet, next, rates, taps, s, last)
	}
	places := len(sheet) * SheetBlockCells
	_ = next[places-1]
	_ = rates[places-1+int(slices.Max(taps))]
	_ = taps[Neighbours]
	cells, constants, omega := (*byte)(unsafe.Pointer(&sheet[0])), (*byte)(unsafe.Pointer(s)), len(taps)-Neighbours-1
	if last {
		return sheetLastStageAVX2(cells, len(sheet), &next[0], &rates[0], &taps[0], omega, constants)
	}
	return sheetStageAVX2(cells, len(sheet), &next[0], &rates[0], &taps[0], omega, constants)
}

func advanceSheetPlain(sheet []SheetBlock, next, rates []float32, taps []uint32, s *SheetStage, last bool) (largest uint32) {
	advance := func(l *layer, i int, change float32) {
		if !last {
			l.Sum[i] += float32(s.Weight * change)
			l.Stage[i] = l.Start[i] + float32(s.Ahead*change)
			return
		}
		moved := l.Start[i] + float32(s.Ahead*(l.Sum[i]+change))
		largest = max(largest, math.Float32bits(moved-l.Start[i])&math.MaxInt32)
		l.Start[i] = moved
		l.Stage[i] = moved
		l.Sum[i] = 0
	}
	for place := range len(sheet) * SheetBlockCells {
		b, i, around := &sheet[place/SheetBlockCells], place%SheetBlockCells, rates[place:]
		var near, omega float32
		for _, tap := range taps[:Neighbours] {
			near += around[tap]
		}
		for _, tap := range taps[Neighbours+1:] {
			omega += around[tap]
		}
		advance(&b.E, i, float32(s.StepE*(float32(s.Excitation*near)-float32(s.Inhibition*rectify(b.I.Stage[i]))+b.Drive[i]-b.E.Stage[i])))
		advance(&b.I, i, float32(s.StepI*(float32(s.Lateral*omega)+float32(s.Self*around[taps[Neighbours]])-b.I.Stage[i])))
		next[place] = rectify(b.E.Stage[i]) * b.Inside[i]
	}
	return largest
}

// rectify treats NaN and −0 as the processor's maximum does.
func rectify(u float32) float32 {
	if u > 0 {
		return u
	}
	return 0
}
