package neurons

import "github.com/ventral-sim/ventral/neurons/internal/kernel"

// Template is the saturated edges of a stored view, averaged over 2×2 cells, and cut into blocks of 4×4 vectors.
// Each block is followed by its energy.
type Template []float32

// blockLength is the values of one block, with its energy.
const blockLength = kernel.BlockValues + 1

// blockCells is the side of a block in the sheet's cells.
const blockCells = 2 * kernel.BlockSide

// LeastTemplateCells is the side of the smallest sheet that has a template.
const LeastTemplateCells = blockCells + 2

// blockLayout says where the blocks lie on a sheet. They leave out its outermost cells, which see the picture's border.
type blockLayout struct {
	// down and across count blocks, and top and left the cells before the first.
	down, across, top, left int
}

func blocksOf(f EdgeField) blockLayout {
	down, across := (f.Rows-2)/blockCells, (f.Columns-2)/blockCells
	return blockLayout{down, across, (f.Rows - down*blockCells) / 2, (f.Columns - across*blockCells) / 2}
}

func (l blockLayout) count() int { return l.down * l.across }

// NewTemplate is empty for a sheet that is too small.
func NewTemplate(f EdgeField) Template {
	u, layout := f.saturated(EdgeField{}), blocksOf(f)
	t := make(Template, 0, layout.count()*blockLength)
	for block := range layout.count() {
		corner := (layout.top+block/layout.across*blockCells)*f.Columns + layout.left + block%layout.across*blockCells
		for k := range kernel.BlockSide * kernel.BlockSide {
			first := corner + 2*(k/kernel.BlockSide*f.Columns+k%kernel.BlockSide)
			var sumX, sumY float32
			for _, cell := range [4]int{first, first + 1, first + f.Columns, first + f.Columns + 1} {
				x, y := u.At(cell)
				sumX += x
				sumY += y
			}
			t = append(t, sumX/4, sumY/4)
		}
		vectors := t.block(block)[:]
		t = append(t, float32(kernel.Dot(vectors, vectors)))
	}
	return t
}

func (t Template) block(number int) *[kernel.BlockValues]float32 {
	return (*[kernel.BlockValues]float32)(t[number*blockLength:])
}

// strength is V, the energy of a block. It is 0 for one that is too faint to matter.
func (t Template) strength(block int) float64 {
	const faint = 1e-3
	if v := t[block*blockLength+kernel.BlockValues]; v > faint {
		return float64(v)
	}
	return 0
}
