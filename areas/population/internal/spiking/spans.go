package spiking

import "github.com/ventral-sim/ventral/neurons"

// Span is some consecutive cells.
type Span struct{ From, To int }

// SpansOf divides cells into spans that fit a cache and can run in parallel. It ignores the number of workers, so
// that results do.
func SpansOf(cells int) []Span {
	const widest = 1 << 15
	n := max(4, 2*((cells+2*widest-1)/(2*widest)))
	if cells < 2048 {
		n = 1
	} else if cells < 8192 {
		n = 2
	}
	width := (cells + n*neurons.LeakLanes - 1) / (n * neurons.LeakLanes) * neurons.LeakLanes
	var spans []Span
	for from := 0; from < cells; from += width {
		spans = append(spans, Span{from, min(cells, from+width)})
	}
	return spans
}

// Size counts them.
func (s Span) Size() int { return s.To - s.From }
