package neurons

import "github.com/ventral-sim/ventral/neurons/internal/kernel"

// phases is a map split by position modulo a stride, so that fields a stride apart read neighbouring elements,
// and a vector kernel can treat them as one run.
type phases[T uint8 | int16 | float32] struct {
	values []T
	stride int
	// pitch is the length of a row, and plane that of a phase.
	pitch, plane int
}

func (p *phases[T]) resize(width, height, stride int) {
	p.stride, p.pitch = stride, (width+stride-1)/stride
	p.plane = p.pitch * ((height + stride - 1) / stride)
	p.values = sized(p.values, stride*stride*p.plane)
}

// offset is where the element at (x, y) is kept.
func (p *phases[T]) offset(x, y int) int {
	return (y%p.stride*p.stride+x%p.stride)*p.plane + y/p.stride*p.pitch + x/p.stride
}

func (p *phases[T]) setRow(y int, row []T) {
	if p.stride == 1 {
		copy(p.values[y*p.pitch:], row)
		return
	}
	if p.stride == 2 { // The usual stride, in one pass.
		even := p.values[p.offset(0, y):][:(len(row)+1)/2]
		odd := p.values[p.offset(1, y):][:len(row)/2]
		even[len(even)-1] = row[2*(len(even)-1)]
		for i := 0; i < len(odd) && i < len(even) && len(row) >= 2; i++ {
			even[i], odd[i] = row[0], row[1]
			row = row[2:]
		}
		return
	}
	stride := p.stride
	for phase := range stride {
		to := p.values[p.offset(phase, y):][:(len(row)-phase+stride-1)/stride]
		for i := range to {
			to[i] = row[phase+i*stride]
		}
	}
}

// sized reuses a slice for n elements, with the spare capacity that the kernels need.
func sized[T any](s []T, n int) []T {
	if cap(s) < n+kernel.Slack {
		return make([]T, n, n+kernel.Slack)
	}
	return s[:n]
}
