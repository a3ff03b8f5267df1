package synaptic

import (
	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/engine"
)

// kernel is a convolution. Its synapses are never stored: cell (y, x) hears the senders from
// (y·Stride − Pad, x·Stride − Pad) on. Its weights are kept by sender's map, row, column and then cell's map, so a
// sender may gain maps.
type kernel struct {
	Size    int              `key:"size" min:"1" max:"1000" doc:"Its width and height, in the sender's cells."`
	Stride  int              `key:"stride" default:"1" min:"1" max:"1000" doc:"The sender's cells from one cell's field to the next."`
	Pad     int              `key:"pad" default:"0" min:"0" max:"1000" doc:"Silent cells added on each side of the sender."`
	Weights []engine.Voltage `key:"weights" min:"-1000V" max:"1000V" doc:"In place of weight: every one, by map, sender's map, row and column."`
}

func (k *kernel) fit(source, target areas.Shape) error {
	if side := min(source.Rows, source.Columns) + 2*k.Pad; side < k.Size {
		return param.Errorf("synapses.kernel.size", "it does not fit the sender's %d rows and %d columns; write at most %d", source.Rows, source.Columns, side)
	}
	rows, columns := (source.Rows+2*k.Pad-k.Size)/k.Stride+1, (source.Columns+2*k.Pad-k.Size)/k.Stride+1
	if rows != target.Rows || columns != target.Columns {
		return param.Errorf("synapses.kernel", "it does not fit a sender of %d rows and %d columns; give the receiver shape: {rows: %d, columns: %d, maps: %d}",
			source.Rows, source.Columns, rows, columns, target.Maps)
	}
	if n := target.Maps * source.Maps * k.Size * k.Size; k.Weights != nil && len(k.Weights) != n {
		return param.Errorf("synapses.kernel.weights", "there are %d; write %d, for %d maps × %d sender's maps × %d × %[5]d", len(k.Weights), n, target.Maps, source.Maps, k.Size)
	}
	return nil
}

// EachPlace calls visit with each place in a map that a sender reaches, and the slot of the first map's weight there.
func (k *kernel) EachPlace(pre int, source, target areas.Shape, visit func(place, slot int)) {
	m, y, x := pre/(source.Rows*source.Columns), pre/source.Columns%source.Rows+k.Pad, pre%source.Columns+k.Pad
	for row := min(y/k.Stride, target.Rows-1); row >= 0 && y-row*k.Stride < k.Size; row-- {
		for column := min(x/k.Stride, target.Columns-1); column >= 0 && x-column*k.Stride < k.Size; column-- {
			visit(row*target.Columns+column, ((m*k.Size+y-row*k.Stride)*k.Size+x-column*k.Stride)*target.Maps)
		}
	}
}

// EachSender calls visit with each sender of a cell, and the slot of its weight.
func (k *kernel) EachSender(post int, source, target areas.Shape, visit func(pre, slot int)) {
	own, top, left := post/(target.Rows*target.Columns), post/target.Columns%target.Rows*k.Stride-k.Pad, post%target.Columns*k.Stride-k.Pad
	for m := range source.Maps {
		for y := max(0, top); y < min(source.Rows, top+k.Size); y++ {
			for x := max(0, left); x < min(source.Columns, left+k.Size); x++ {
				visit((m*source.Rows+y)*source.Columns+x, ((m*k.Size+y-top)*k.Size+x-left)*target.Maps+own)
			}
		}
	}
}
