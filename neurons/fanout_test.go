package neurons_test

import (
	"testing"

	"github.com/ventral-sim/ventral/neurons"
)

func TestAFanoutNeverWritesBeyondItsCells(t *testing.T) {
	const n = neurons.LeakLanes
	posts, senders := []uint16{0, n - 1, n}, []int32{0}
	fits, beyond := neurons.NewFanout([]uint32{0, 2}, posts[:2]), neurons.NewFanout([]uint32{0, 3}, posts)
	overlong := neurons.NewFanout([]uint32{0, 3}, posts[:2])
	cells, counts := make([]float64, 2*n), make([]uint8, 2*n)

	fits.Deliver(cells[:n], 1, senders)
	fits.Tally(cells[:n], counts[:n], 2, senders)
	if cells[0] != 3 || cells[n-1] != 3 {
		t.Errorf("the first and last cells got %v and %v, want 3", cells[0], cells[n-1])
	}
	for name, misuse := range map[string]func(){
		"too few cells":          func() { beyond.Deliver(cells[:n], 1, senders) },
		"too few cells to tally": func() { beyond.Tally(cells[:n], counts, 1, senders) },
		"too few counts":         func() { beyond.Tally(cells, counts[:n], 1, senders) },
		"a row beyond the posts": func() { overlong.Deliver(cells[:n], 1, senders) },
	} {
		t.Run(name, func(t *testing.T) {
			defer func() {
				if recover() == nil || cells[n] != 0 || counts[n] != 0 {
					t.Error("it was not stopped before writing")
				}
			}()
			misuse()
		})
	}
}
