package v1

import (
	"math"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/areas/routing"
)

const (
	// blobSide is the pixels on each side of a blob's field.
	blobSide = 4
	// leastLight is the grey below which a blob is dark.
	leastLight = 0.04
)

// blobs are single-opponent cells. Each divides its channels by the light, grey + |channels|/2, so that they lie within ±2.
func (c *cycles) blobs(t *areas.Trial, p areas.ColourPicture) routing.Blobs {
	b := routing.Blobs{Rows: max(1, p.Grey.Height/blobSide), Columns: max(1, p.Grey.Width/blobSide)}
	cells := b.Rows * b.Columns
	b.RedGreen = c.values.Take(cells)
	b.BlueYellow = c.values.Take(cells)
	b.Lit = c.lit.Take(cells)
	noise := c.Noise / blobSide // That of one cell, averaged over the field.
	if t.Learning {
		noise = 0
	}
	planes := p.Planes()
	for cell := range cells {
		var means [len(planes)]float64
		for i, plane := range planes {
			means[i] = meanOfField(plane, cell%b.Columns, cell/b.Columns) + float64(noise*t.Rand().NormFloat64())
		}
		light := means[0] + float64(math.Hypot(means[1], means[2])/2)
		b.Lit[cell] = light > leastLight
		b.RedGreen[cell], b.BlueYellow[cell] = 0, 0
		if b.Lit[cell] {
			b.RedGreen[cell], b.BlueYellow[cell] = float32(means[1]/light), float32(means[2]/light)
		}
	}
	c.Count(len(planes) * len(p.Grey.Pixels))
	return b
}

func meanOfField(p areas.Picture, column, row int) float64 {
	width, height, sum := min(blobSide, p.Width), min(blobSide, p.Height), float32(0)
	for y := range height {
		for _, value := range p.Pixels[(row*blobSide+y)*p.Width+column*blobSide:][:width] {
			sum += value
		}
	}
	return float64(sum) / float64(width*height)
}
