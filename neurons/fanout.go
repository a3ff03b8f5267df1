package neurons

import (
	"slices"

	"github.com/ventral-sim/ventral/neurons/internal/kernel"
)

// Fanout is the cells that each sender reaches. The vector kernels do not check each post, which would take as long
// as adding to it, so a Fanout finds the highest once.
type Fanout struct {
	first []uint32
	posts []uint16
	reach int // Every post is below it.
}

// NewFanout says that a sender reaches posts[first[sender]:first[sender+1]]. It keeps both slices, which must not
// change afterwards.
func NewFanout(first []uint32, posts []uint16) Fanout {
	f := Fanout{first: first, posts: slices.Clip(posts)}
	if len(posts) > 0 {
		f.reach = int(slices.Max(posts)) + 1
	}
	return f
}

// Deliver adds a weight to the cells that each of the senders reaches. It panics if any post is beyond cells.
func (f *Fanout) Deliver(cells []float64, weight float64, senders []int32) {
	f.mustFit(len(cells))
	kernel.Deliver(cells, weight, senders, f.first, f.posts)
}

// Tally is Deliver for many senders onto more cells than fit the cache. No sender may reach a cell twice. Counts is
// as long as cells, a multiple of LeakLanes, and is zero before and after.
func (f *Fanout) Tally(cells []float64, counts []uint8, weight float64, senders []int32) {
	f.mustFit(min(len(cells), len(counts)))
	kernel.Tally(cells, counts, weight, senders, f.first, f.posts)
}

func (f *Fanout) mustFit(cells int) {
	if cells < f.reach {
		panic("neurons: a Fanout reaches beyond its cells")
	}
}
