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
	return Field{Shape: Shape{Maps: 1, Rows: p.Height, Columns: p.Width}, At: func(i int) float64 { return float64(p.Pixels[i]) }}
}

// Drawing implements Drawable.
func (p Picture) Drawing() Drawing {
	return Drawing{Caption: "The last picture of the trial.", Greys: p.Field()}
}

// Resize stretches the picture by an anti-aliased bilinear filter. A picture of that size is returned as it is.
func (p Picture) Resize(width, height int) Picture {
	triangle := func(d float64) float64 { return 1 - math.Abs(d) }
	if p.Width != width {
		p = p.filterAcross(newFilter(p.Width, width, max(1, float64(p.Width)/float64(width)), triangle))
	}
	if p.Height != height {
		p = p.filterDown(newFilter(p.Height, height, max(1, float64(p.Height)/float64(height)), triangle))
	}
	return p
}

// Blur smooths the picture by a Gaussian of sigma pixels.
func (p Picture) Blur(sigma float64) Picture {
	const reach = 4 // In sigmas.
	bell := func(d float64) float64 { return math.Exp(-reach * reach * d * d / 2) }
	return p.filterAcross(newFilter(p.Width, p.Width, reach*sigma, bell)).filterDown(newFilter(p.Height, p.Height, reach*sigma, bell))
}

// taps are the weights, from the pixel first on, that make one pixel of a result.
type taps struct {
	first   int
	weights []float32
}

// newFilter resamples one axis. A pixel's weight is a function of its distance as a share of radius; the weights
// that fall inside the picture sum to 1.
func newFilter(from, to int, radius float64, weight func(float64) float64) []taps {
	filter := make([]taps, to)
	for i := range filter {
		centre := (float64(i)+0.5)*float64(from)/float64(to) - 0.5
		first, last := max(0, int(math.Ceil(centre-radius))), min(from-1, int(centre+radius))
		weights, total := make([]float32, last-first+1), float32(0)
		for k := range weights {
			weights[k] = float32(weight((float64(first+k) - centre) / radius))
			total += weights[k]
		}
		for k := range weights {
			weights[k] /= total
		}
		filter[i] = taps{first, weights}
	}
	return filter
}

func (p Picture) filterAcross(filter []taps) Picture {
	out := NewPicture(len(filter), p.Height)
	for y := range p.Height {
		for x, t := range filter {
			var sum float32
			for k, v := range p.Pixels[y*p.Width+t.first:][:len(t.weights)] {
				sum += float32(v * t.weights[k])
			}
			out.Pixels[y*out.Width+x] = sum
		}
	}
	return out
}

func (p Picture) filterDown(filter []taps) Picture {
	out := NewPicture(p.Width, len(filter))
	for y, t := range filter {
		row := out.Pixels[y*p.Width:][:p.Width]
		for k, weight := range t.weights {
			for x, v := range p.Pixels[(t.first+k)*p.Width:][:len(row)] {
				row[x] += float32(v * weight)
			}
		}
	}
	return out
}

// ColourPicture is a picture with its opponent channels. An input of this signal gets the stimuli in colour.
type ColourPicture struct {
	// Grey is what an input of Picture would get.
	Grey Picture
	// RedGreen is R − G, and BlueYellow is B − (R + G)/2. Both are 0 for any grey.
	RedGreen, BlueYellow []float32
}

// Planes has the grey, the red–green and the blue–yellow.
func (p ColourPicture) Planes() [3]Picture {
	return [3]Picture{p.Grey, {p.Grey.Width, p.Grey.Height, p.RedGreen}, {p.Grey.Width, p.Grey.Height, p.BlueYellow}}
}

// Field implements Traceable: a map for each of the Planes.
func (p ColourPicture) Field() Field {
	planes, pixels := p.Planes(), len(p.Grey.Pixels)
	return Field{
		Shape: Shape{Maps: len(planes), Rows: p.Grey.Height, Columns: p.Grey.Width},
		At:    func(i int) float64 { return float64(planes[i/pixels].Pixels[i%pixels]) },
	}
}
