package areas

import "math"

// Picture is a grey picture, in rows from the top, from 0 (black) to 1 (white).
type Picture struct {
	Width, Height int
	Pixels        []float32
}

// NewPicture returns a black picture.
func NewPicture(width, height int) Picture {
	return Picture{width, height, make([]float32, width*height)}
}

// Field implements Traceable.
func (p Picture) Field() Field {
	return Field{Shape{1, p.Height, p.Width}, func(i int) float64 { return float64(p.Pixels[i]) }}
}

// Resize stretches the picture by an anti-aliased bilinear filter. A picture of that size is returned as it is.
func (p Picture) Resize(width, height int) Picture {
	if p.Width == width && p.Height == height {
		return p
	}
	triangle := func(d float64) float64 { return 1 - math.Abs(d) }
	return p.filterRows(width, max(1, float64(p.Width)/float64(width)), triangle).
		filterRows(height, max(1, float64(p.Height)/float64(height)), triangle)
}

// Blur smooths the picture by a Gaussian of sigma pixels.
func (p Picture) Blur(sigma float64) Picture {
	const reach = 4 // In sigmas.
	bell := func(d float64) float64 { return math.Exp(-reach * reach * d * d / 2) }
	return p.filterRows(p.Width, reach*sigma, bell).filterRows(p.Height, reach*sigma, bell)
}

// filterRows resamples each row to n pixels, and transposes, so that two calls filter both axes. A pixel's weight
// is a function of its distance as a share of radius; the weights that fall inside the picture sum to 1.
func (p Picture) filterRows(n int, radius float64, weight func(float64) float64) Picture {
	out := NewPicture(p.Height, n)
	var weights []float32
	for i := range n {
		centre := (float64(i)+0.5)*float64(p.Width)/float64(n) - 0.5
		first, last := max(0, int(math.Ceil(centre-radius))), min(p.Width-1, int(centre+radius))
		weights = weights[:0]
		var total float32
		for x := first; x <= last; x++ {
			weights = append(weights, float32(weight((float64(x)-centre)/radius)))
			total += weights[x-first]
		}
		for y := range p.Height {
			var sum float32
			for k, v := range p.Pixels[y*p.Width+first:][:len(weights)] {
				sum += float32(v * weights[k])
			}
			out.Pixels[i*p.Height+y] = sum / total
		}
	}
	return out
}
