package neurons

import (
	"math"
	"slices"

	"github.com/ventral-sim/ventral/neurons/internal/kernel"
)

const (
	// reach is the largest displacement of a block on each axis, in a template's vectors.
	reach = kernel.Displacements / 2
	// softEnergy keeps nearly blank blocks from matching well.
	softEnergy = 0.32
	// slack is the share of its match that a block keeps one displacement away.
	slack = 0.8
	// tableRows is a block's rows of fits, and the zeros that part them from the next block's.
	tableRows = kernel.Displacements + 2*reach
)

// Checker lays templates over an edge field. Each block of a template is matched at nearby displacements, and the
// blocks then vote for a pose: a change of scale, angle and place. It holds working memory; the zero value is ready.
type Checker struct {
	layout blockLayout
	poses  []poseUnit

	samples samples
	// energy has, at each sample, the sum over a block that begins there.
	energy, rowEnergy []float32
	fits              []float32
	blocks            []BlockFit
}

// Fit is the outcome of a check.
type Fit struct {
	// Blocks is valid until the next check, and may be reordered.
	Blocks []BlockFit
	// Window is the one through which the field would look most like the template.
	Window Window
}

// BlockFit is the energy E in view at one block, and the part of it that the template explains, E·M²/V.
type BlockFit struct{ Energy, Explained float64 }

// Quality is the share of the energy in view that the template explains, from 0 to 1.
func (f Fit) Quality() float64 {
	explained, total := 0.0, 1.0
	for _, block := range f.Blocks {
		explained += block.Explained
		total += block.Energy
	}
	return explained / total
}

// Load takes the field for later checks.
func (c *Checker) Load(f EdgeField) {
	c.samples.load(f.saturated(c.samples.field))
	if layout := blocksOf(f); layout != c.layout {
		c.layout = layout
		c.fits = make([]float32, fitsOf(layout.count()))
		c.poses = poseUnits(layout)
	}
}

// fitsOf is where a block's table begins.
func fitsOf(block int) int { return (kernel.Displacements + block*tableRows) * kernel.FitPitch }

// Suits reports whether a template comes from a sheet like the one loaded.
func (c *Checker) Suits(t Template) bool {
	return len(t) > 0 && len(t) == c.layout.count()*blockLength
}

// Operations counts the products and sums of one check.
func (c *Checker) Operations() int {
	const shifts, perSample, perVector, perFit = kernel.Displacements * kernel.Displacements, 10, 3, 10
	g := c.grid()
	return perSample*g.rows*g.columns + c.layout.count()*shifts*(perVector*kernel.BlockSide*kernel.BlockSide+perFit+len(c.poses))
}

// grid has a sample for each vector of a template, and as many more around it as a block may be displaced.
func (c *Checker) grid() grid {
	first := func(before, cells int) float64 { return float64(before) + 0.5 - float64(float64(cells-1)/2) - 2*reach }
	return grid{
		rows: c.layout.down*kernel.BlockSide + 2*reach, columns: c.layout.across*kernel.BlockSide + 2*reach,
		left: first(c.layout.left, c.samples.field.Columns), top: first(c.layout.top, c.samples.field.Rows), step: 2,
	}
}

// Check lays a template that Suits over what a window shows.
func (c *Checker) Check(t Template, w Window) Fit {
	c.samples.take(w, c.grid())
	c.sumEnergy()
	c.matchBlocks(t)
	unit, shift := c.vote()
	return Fit{Blocks: c.blockFits(t, unit, shift), Window: moved(w, unit.scales, unit.turns, shift)}
}

func (c *Checker) sumEnergy() {
	var across, down [kernel.BlockSide]kernel.Weighted
	for i := range across {
		across[i] = kernel.Weighted{Offset: uint32(i), Weight: 1}
		down[i] = kernel.Weighted{Offset: uint32(i * c.samples.pitch), Weight: 1}
	}
	const spare = kernel.BlockSide - 1
	c.rowEnergy = sized(c.rowEnergy, len(c.samples.energy))
	c.energy = sized(c.energy, len(c.rowEnergy)-spare*c.samples.pitch)
	kernel.Filter(c.rowEnergy[:len(c.rowEnergy)-spare], c.samples.energy, across[:])
	kernel.Filter(c.energy, c.rowEnergy, down[:])
}

// cornerOf is a block's first sample, at its most negative displacement.
func (c *Checker) cornerOf(block int) int {
	return kernel.BlockSide * (block/c.layout.across*c.samples.pitch + block%c.layout.across)
}

// matchBlocks finds m = √V·max(C, 0)²/((E + ε)(V + ε)), where C is the sum of a block's dot products with the samples,
// E their energy, and V its own.
func (c *Checker) matchBlocks(t Template) {
	s := &c.samples
	weights := kernel.BlockWeights{Soft: softEnergy, Near: slack, Far: slack * slack * slack * slack}
	for block := range c.layout.count() {
		vectors, corner := t.block(block), c.cornerOf(block)
		v := t.strength(block)
		if v == 0 {
			clear(c.fits[fitsOf(block):][:kernel.Displacements*kernel.FitPitch])
			continue
		}
		weights.Scale = float32(math.Sqrt(v) / (v + softEnergy))
		kernel.MatchBlock(c.fits[fitsOf(block):], vectors, s.x[corner:], s.y[corner:], c.energy[corner:], s.pitch, &weights)
	}
}

// vote finds the pose unit and the shift whose blocks fit best. Of near equals it takes the smaller change.
func (c *Checker) vote() (winner *poseUnit, shift Offset) {
	const thrift = 1e-4
	var votes kernel.Votes
	winner = &c.poses[len(c.poses)/2]
	best := 0.0
	for i := range c.poses {
		unit := &c.poses[i]
		kernel.Vote(&votes, c.fits, unit.tables)
		columns := votes[kernel.Displacements][:kernel.Displacements]
		weight := 1 - float64(thrift*float64(unit.scales*unit.scales+unit.turns*unit.turns))
		for x, most := range columns {
			if score := weight * float64(most); score > best {
				y := slices.IndexFunc(votes[:], func(row [8]float32) bool { return row[x] == most })
				best, winner = score, unit
				shift = Offset{x - reach, y - reach}
			}
		}
	}
	return winner, shift
}

// blockFits takes each block at the winner's displacement.
func (c *Checker) blockFits(t Template, unit *poseUnit, shift Offset) []BlockFit {
	c.blocks = c.blocks[:0]
	for block, move := range unit.moves {
		x, y := move.X+shift.X+reach, move.Y+shift.Y+reach
		nearX, nearY := min(max(x, 0), 2*reach), min(max(y, 0), 2*reach)
		own := BlockFit{Energy: float64(c.energy[c.cornerOf(block)+nearY*c.samples.pitch+nearX])}
		if v := t.strength(block); v > 0 && x == nearX && y == nearY {
			fit := float64(c.fits[fitsOf(block)+y*kernel.FitPitch+x])
			own.Explained = own.Energy * fit * fit / v
		}
		c.blocks = append(c.blocks, own)
	}
	return c.blocks
}
