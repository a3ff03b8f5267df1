package kernel

import (
	"math"
	"unsafe"
)

// Line is a row of evenly spaced places on a map of vectors. The assembly knows its layout.
type Line struct {
	X, Y, StepX, StepY float32
	// Cos and Sin are of the angle by which each vector is turned back.
	Cos, Sin float32
	// MostX and MostY bound the places, which start at 0. Each is below the map's last column or row.
	MostX, MostY float32
	Pitch        int32
}

// Sample interpolates a map of vectors bilinearly along a line, and sets x, y and their squared length. The three have
// one length, a multiple of 8.
func Sample(x, y, energy []float32, from [][2]float32, line *Line) {
	if !vector {
		samplePlain(x, y, energy, from, line)
		return
	}
	_ = from[(int(line.MostY)+1)*int(line.Pitch)+int(line.MostX)+1]
	lanes := [8]float32{0, 1, 2, 3, 4, 5, 6, 7}
	sampleVector(&x[0], &y[:len(x)][0], &energy[:len(x)][0], &from[0][0], 8*int(line.Pitch), &lanes[0], (*byte)(unsafe.Pointer(line)), len(x)/8)
}

func samplePlain(x, y, energy []float32, from [][2]float32, line *Line) {
	pitch := int(line.Pitch)
	for i := range x {
		atX := within(line.X+float32(float32(i)*line.StepX), line.MostX)
		atY := within(line.Y+float32(float32(i)*line.StepY), line.MostY)
		column, row := int(atX), int(atY)
		across, down := atX-float32(column), atY-float32(row)
		k := row*pitch + column
		u := between(between(from[k][0], from[k+1][0], across), between(from[k+pitch][0], from[k+pitch+1][0], across), down)
		v := between(between(from[k][1], from[k+1][1], across), between(from[k+pitch][1], from[k+pitch+1][1], across), down)
		x[i] = float32(u*line.Cos) + float32(v*line.Sin)
		y[i] = float32(v*line.Cos) - float32(u*line.Sin)
		energy[i] = float32(x[i]*x[i]) + float32(y[i]*y[i])
	}
}

// within takes NaN for 0.
func within(v, most float32) float32 {
	if v > 0 {
		return min(v, most)
	}
	return 0
}

func between(a, b, share float32) float32 { return a + float32(share*(b-a)) }

// Directions sets each code to one of eight directions, from 1 for +x and towards +y, or to 0 unless the energy exceeds
// least. A vector counts as along an axis if its slope to that is under tan, which is at most 1. The slices have one
// length, a multiple of 8.
func Directions(codes []uint8, x, y, energy []float32, least, tan float32) {
	if !vector {
		directionsPlain(codes, x, y, energy, least, tan)
		return
	}
	n := len(codes)
	directionsVector(&codes[0], &x[:n][0], &y[:n][0], &energy[:n][0], &directionCodes[0], n/8, least, tan)
}

// directionCodes is indexed by four bits: x is negative, y is negative, nearly along x, and nearly along y.
var directionCodes = [16]uint8{2, 4, 8, 6, 1, 5, 1, 5, 3, 3, 7, 7}

// Direction is the code of one vector, however short.
func Direction(x, y, tan float32) uint8 {
	const sign = 1 << 31
	bitsX, bitsY := math.Float32bits(x), math.Float32bits(y)
	sizeX, sizeY := math.Float32frombits(bitsX&^sign), math.Float32frombits(bitsY&^sign)
	index := bitsX>>31 | bitsY>>31<<1
	if sizeY < tan*sizeX {
		index |= 4
	}
	if sizeX < tan*sizeY {
		index |= 8
	}
	return directionCodes[index]
}

func directionsPlain(codes []uint8, x, y, energy []float32, least, tan float32) {
	for i := range codes {
		codes[i] = 0
		if energy[i] > least {
			codes[i] = Direction(x[i], y[i], tan)
		}
	}
}

// The sizes of a block of a template, and of its table of fits.
const (
	BlockSide     = 4
	BlockValues   = 2 * BlockSide * BlockSide // x, then y, of each vector in rows.
	Displacements = 7                         // On each axis.
	FitPitch      = 16                        // From one row of fits to the next.
)

// BlockWeights are the constants of MatchBlock. The assembly knows its layout.
type BlockWeights struct{ Scale, Soft, Near, Far float32 }

// MatchBlock finds m = Scale × max(C, 0)² / (E + Soft) at each displacement of a block over the maps x and y. C is the
// sum of its dot products with them, and E is read from energy. Each fit then becomes the greatest of its own m, Near ×
// that of a neighbour, and Far × that of a second neighbour, first across and then down. A row of fits ends with a 0.
func MatchBlock(fits []float32, block *[BlockValues]float32, x, y, energy []float32, pitch int, weights *BlockWeights) {
	if !vector {
		matchBlockPlain(fits, block, x, y, energy, pitch, weights)
		return
	}
	last := (BlockSide+Displacements-2)*pitch + BlockSide + Displacements - 1
	_, _ = x[last], y[last]
	_, _ = fits[(Displacements-1)*FitPitch+7], energy[(Displacements-1)*pitch+7]
	matchBlockVector(&fits[0], &block[0], &x[0], &y[0], &energy[0], 4*pitch, (*byte)(unsafe.Pointer(weights)), &neighbourLanes[0][0])
}

// neighbourLanes has the lane to either side, and then the second to either side, with lane 7 for none. Its last row
// keeps all lanes but 7.
var neighbourLanes = [5][8]int32{
	{1, 2, 3, 4, 5, 6, 7, 7}, {7, 0, 1, 2, 3, 4, 5, 7}, {2, 3, 4, 5, 6, 7, 7, 7}, {7, 7, 0, 1, 2, 3, 4, 7},
	{-1, -1, -1, -1, -1, -1, -1, 0},
}

func matchBlockPlain(fits []float32, block *[BlockValues]float32, x, y, energy []float32, pitch int, w *BlockWeights) {
	const margin = 2
	var across [Displacements + 2*margin][Displacements]float32
	for row := range Displacements {
		var m [Displacements + 2*margin]float32
		for column, c := range correlateRow(block, x[row*pitch:], y[row*pitch:], pitch) {
			c = max(c, 0)
			m[margin+column] = c * c * w.Scale / (energy[row*pitch+column] + w.Soft)
		}
		for i := range Displacements {
			across[margin+row][i] = max(m[i+2], w.Near*max(m[i+1], m[i+3]), w.Far*max(m[i], m[i+4]))
		}
	}
	for row := range Displacements {
		m := across[row:]
		for i := range Displacements {
			fits[row*FitPitch+i] = max(m[2][i], w.Near*max(m[1][i], m[3][i]), w.Far*max(m[0][i], m[4][i]))
		}
		fits[row*FitPitch+Displacements] = 0
	}
}

// correlateRow has C at each displacement across. Its seven sums are seven chains for the processor to overlap.
func correlateRow(block *[BlockValues]float32, xs, ys []float32, pitch int) [Displacements]float32 {
	var c0, c1, c2, c3, c4, c5, c6 float32
	for k := range uint(BlockSide * BlockSide) {
		at, a, b := int(k/BlockSide)*pitch+int(k%BlockSide), block[2*k], block[2*k+1]
		x, y := (*[Displacements]float32)(xs[at:]), (*[Displacements]float32)(ys[at:])
		c0 += float32(a*x[0]) + float32(b*y[0])
		c1 += float32(a*x[1]) + float32(b*y[1])
		c2 += float32(a*x[2]) + float32(b*y[2])
		c3 += float32(a*x[3]) + float32(b*y[3])
		c4 += float32(a*x[4]) + float32(b*y[4])
		c5 += float32(a*x[5]) + float32(b*y[5])
		c6 += float32(a*x[6]) + float32(b*y[6])
	}
	return [Displacements]float32{c0, c1, c2, c3, c4, c5, c6}
}

// Votes has a sum for each shift, in rows, and then a row with the greatest of each column. Its last column means nothing.
type Votes [Displacements + 1][8]float32

// Vote adds up the tables of fits that begin at the offsets, which are sorted and not empty. No fit is negative.
func Vote(votes *Votes, fits []float32, offsets []uint32) {
	if !vector {
		votePlain(votes, fits, offsets)
		return
	}
	_ = fits[int(offsets[len(offsets)-1])+(Displacements-1)*FitPitch+7]
	voteVector(&votes[0][0], &fits[0], &offsets[0], len(offsets))
}

func votePlain(votes *Votes, fits []float32, offsets []uint32) {
	*votes = Votes{}
	for row := range Displacements {
		var s0, s1, s2, s3, s4, s5, s6, s7 float32
		for _, offset := range offsets {
			fit := (*[8]float32)(fits[int(offset)+row*FitPitch:])
			s0, s1 = s0+fit[0], s1+fit[1]
			s2, s3 = s2+fit[2], s3+fit[3]
			s4, s5 = s4+fit[4], s5+fit[5]
			s6, s7 = s6+fit[6], s7+fit[7]
		}
		sums := [8]float32{s0, s1, s2, s3, s4, s5, s6, s7}
		votes[row] = sums
		for i, sum := range sums {
			votes[Displacements][i] = max(votes[Displacements][i], sum)
		}
	}
}
