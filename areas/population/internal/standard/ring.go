package standard

import (
	"math/bits"
	"slices"

	"github.com/ventral-sim/ventral/areas/population/internal/synaptic"
	"github.com/ventral-sim/ventral/engine"
)

// delayRing holds, for one projection on a grid whose delays vary, the input that is due to a part at each coming step.
// Filing a sender's synapses there once is far cheaper than walking along them through the inbox, delay by delay.
// Each slot is in the order of volleys, senders and synapses, as the inbox would deliver them, so sums
// come out the same.
type delayRing [][]input

type input struct {
	Cell   int
	Weight float64
}

// longestRing bounds a ring, and with that the memory of what waits in it.
const longestRing = 1024

// ringNeeded is the length that the projection's ring needs, or 0 if it has none.
func (p *projection) ringNeeded() int {
	if p.grid == 0 || !p.spec.delaysVary() || p.spec.STDP != nil {
		return 0
	}
	steps := (p.Delay+p.Table.longest)/p.grid + 1
	if steps >= longestRing {
		return 0
	}
	return 1 << bits.Len(uint(steps))
}

// fileAll puts a volley that arrives on the grid into each part's ring. The inbox gets one arrival, without
// senders, for each step that has input.
func (p *projection) fileAll(senders []int32, arrives engine.Time) {
	if !slices.IsSorted(senders) {
		senders = slices.Sorted(slices.Values(senders))
	}
	for _, part := range p.owner.parts {
		if part.Rings == nil {
			part.Rings = make([]delayRing, len(p.owner.projections))
		}
		if len(part.Rings[p.number]) != p.ringLength {
			part.Rings[p.number] = make(delayRing, p.ringLength)
		}
		for s := part.segments.From; s < part.segments.To; s++ {
			for _, pre := range senders {
				p.file(part, &p.Table.segments[s], pre, int(arrives/p.grid))
			}
		}
	}
}

func (p *projection) file(to *part, g *segment, pre int32, step int) {
	ring, offset := to.Rings[p.number], g.From-to.From
	first, end := int(g.first[pre]), int(g.first[pre+1])
	posts, steps := g.posts[first:end], g.steps[first:end]
	for k, post := range posts {
		due := step + int(steps[k])
		slot := &ring[due&(len(ring)-1)]
		if len(*slot) == 0 {
			to.Inbox.Push(synaptic.Arrival{At: engine.Time(due) * p.grid, Projection: p.number})
		}
		*slot = append(*slot, input{offset + int(post), p.weight(g.base + first + k)})
	}
}

func (p *projection) deliverStep(to *part, now engine.Time) {
	ring := to.Rings[p.number]
	slot := &ring[int(now/p.grid)&(len(ring)-1)]
	to.membranes.receiveEach(*slot)
	*slot = (*slot)[:0]
}
