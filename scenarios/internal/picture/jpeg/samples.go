package jpeg

import (
	"encoding/binary"
	"math"
)

// plane is a component with its coefficients.
type plane struct {
	component
	// width and height count its samples.
	width, height int
	blocks        []block
	blocksAcross  int
	// steps are those of the quantisation table that stood at its first scan.
	steps []float64
}

func (p *plane) blockAt(column, row int) *block { return &p.blocks[row*p.blocksAcross+column] }

// decoder holds the tables, which may change from scan to scan.
type decoder struct {
	*File
	planes                 []plane
	mostAcross, mostDown   int
	unitsAcross, unitsDown int

	huffman      huffmanSet
	steps        [4][]float64
	restartEvery int
}

func ceilDiv(a, b int) int { return (a + b - 1) / b }

// Samples decodes the picture to rows of pixels, each with a byte for each channel as it is stored.
func (f *File) Samples() ([]byte, error) {
	d, err := newDecoder(f)
	for i := 0; i < len(f.segments) && err == nil; i++ {
		err = d.read(f.segments[i])
	}
	if err != nil {
		return nil, err
	}
	samples := make([]byte, f.Width*f.Height*f.Channels())
	for channel, p := range d.planes {
		if p.steps == nil {
			return nil, errDamaged
		}
		own, stride := p.samples()
		halved := 2*p.across >= d.mostAcross && 2*p.down >= d.mostDown
		for y := range f.Height {
			row, otherRow := nearest(y, p.down, d.mostDown, p.height, halved)
			near, far := own[row*stride:], own[otherRow*stride:]
			for x := range f.Width {
				column, other := nearest(x, p.across, d.mostAcross, p.width, halved)
				sum := 9*int(near[column]) + 3*int(near[other]) + 3*int(far[column]) + int(far[other])
				samples[(y*f.Width+x)*f.Channels()+channel] = byte((sum + 8) / 16)
			}
		}
	}
	return samples, nil
}

// nearest finds, along one axis, a pixel's two nearest samples in a plane that has own for every most pixels. Like
// libjpeg it interpolates only a plane of half the size, and otherwise gives the nearest twice.
func nearest(pixel, own, most, samples int, interpolates bool) (first, second int) {
	first = pixel * own / most
	if !interpolates || 2*own != most {
		return first, first
	}
	return first, min(max(first+2*(pixel%2)-1, 0), samples-1)
}

func newDecoder(f *File) (*decoder, error) {
	tables, err := usualTables()
	d := &decoder{File: f, huffman: tables}
	for _, c := range f.components {
		d.mostAcross = max(d.mostAcross, c.across)
		d.mostDown = max(d.mostDown, c.down)
	}
	d.unitsAcross = ceilDiv(f.Width, 8*d.mostAcross)
	d.unitsDown = ceilDiv(f.Height, 8*d.mostDown)
	for _, c := range f.components {
		d.planes = append(d.planes, plane{
			component: c, width: ceilDiv(f.Width*c.across, d.mostAcross), height: ceilDiv(f.Height*c.down, d.mostDown),
			blocks: make([]block, d.unitsAcross*c.across*d.unitsDown*c.down), blocksAcross: d.unitsAcross * c.across,
		})
	}
	return d, err
}

func (d *decoder) read(s segment) error {
	switch s.marker {
	case huffmanTables:
		return d.huffman.read(s.data)
	case quantTables:
		return d.readSteps(s.data)
	case restartInterval:
		if len(s.data) != 2 {
			return errDamaged
		}
		d.restartEvery = int(binary.BigEndian.Uint16(s.data))
	case startOfScan:
		scan, err := d.newScan(s)
		if err != nil {
			return err
		}
		for _, m := range scan.members {
			if m.steps == nil {
				m.steps = d.steps[m.quantTable]
			}
		}
		return d.decodeScan(scan)
	}
	return nil
}

func (d *decoder) readSteps(data []byte) error {
	for len(data) > 0 {
		bytesEach, table := 1+int(data[0]>>4), data[0]&0xf
		steps := make([]float64, len(block{}))
		if bytesEach > 2 || table > 3 || len(data) <= bytesEach*len(steps) {
			return errDamaged
		}
		data = data[1:]
		for k := range steps {
			for _, digit := range data[:bytesEach] {
				steps[k] = float64(256*steps[k]) + float64(digit)
			}
			data = data[bytesEach:]
		}
		d.steps[table] = steps
	}
	return nil
}

// samples undoes the cosine transform of every block (A.3.3).
func (p *plane) samples() (samples []byte, stride int) {
	samples = make([]byte, len(p.blocks)*len(block{}))
	stride = 8 * p.blocksAcross
	for i := range p.blocks {
		var sums [64]float64
		for k, coefficient := range &p.blocks[i] {
			if coefficient == 0 {
				continue
			}
			amplitude := float64(coefficient) * p.steps[k]
			for j, wave := range &cosines[k] {
				sums[j] += float64(amplitude * wave) // The conversion rounds, so that no processor fuses the two steps.
			}
		}
		corner := i/p.blocksAcross*8*stride + i%p.blocksAcross*8
		for j, sum := range &sums {
			samples[corner+j/8*stride+j%8] = byte(min(max(sum+128.5, 0), 0xff))
		}
	}
	return samples, stride
}

// cosines has the 8×8 pattern of each coefficient. The zigzag order runs up and down the diagonals.
var cosines = func() (patterns [64][64]float64) {
	wave := func(frequency, position int) float64 {
		if frequency == 0 {
			return math.Sqrt(1.0 / 8)
		}
		return math.Cos(float64((2*position+1)*frequency)*math.Pi/16) / 2
	}
	k := 0
	for diagonal := range 15 {
		for step := max(0, diagonal-7); step <= min(diagonal, 7); step++ {
			across, down := step, diagonal-step
			if diagonal%2 == 1 {
				across, down = down, across
			}
			for j := range patterns[k] {
				patterns[k][j] = wave(across, j%8) * wave(down, j/8)
			}
			k++
		}
	}
	return patterns
}()
