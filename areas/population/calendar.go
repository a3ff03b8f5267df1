package population

import (
	"math/bits"
	"slices"

	"github.com/ventral-sim/ventral/engine"
)

// calendar holds, for one projection on a grid whose delays vary, the input that is due to a part at each coming step.
// Filing a sender's synapses there once is far cheaper than walking along them through the inbox, delay by delay.
// It is a ring. Each day is in the order of volleys, senders and synapses, as the inbox would deliver them, so sums
// come out the same.
type calendar [][]input

type input struct {
	Cell   int
	Weight float64
}

// mostDays bounds a calendar, and with that the memory of what waits in it.
const mostDays = 1024

// days is the length that the projection's calendar needs, or 0 if it has none.
func (p *projection) days() int {
	if p.grid == 0 || !p.spec.delaysVary() || p.spec.STDP != nil {
		return 0
	}
	steps := (p.Delay+p.wiring.longest)/p.grid + 1
	if steps >= mostDays {
		return 0
	}
	return 1 << bits.Len(uint(steps))
}

// fileAll puts a volley that arrives on the grid into each part's calendar. The inbox gets one arrival, without
// senders, for each day that has input.
func (p *projection) fileAll(senders []int32, arrives engine.Time) {
	if !slices.IsSorted(senders) {
		senders = slices.Sorted(slices.Values(senders))
	}
	for _, part := range p.owner.parts {
		if part.Calendars == nil {
			part.Calendars = make([]calendar, len(p.owner.projections))
		}
		if len(part.Calendars[p.number]) != p.calendarDays {
			part.Calendars[p.number] = make(calendar, p.calendarDays)
		}
		for s := part.segments.from; s < part.segments.to; s++ {
			for _, pre := range senders {
				p.file(part, &p.wiring.segments[s], pre, int(arrives/p.grid))
			}
		}
	}
}

func (p *projection) file(to *part, g *segment, pre int32, step int) {
	days, offset := to.Calendars[p.number], g.from-to.from
	first, end := int(g.first[pre]), int(g.first[pre+1])
	posts, steps := g.posts[first:end], g.steps[first:end]
	for k, post := range posts {
		due := step + int(steps[k])
		day := &days[due&(len(days)-1)]
		if len(*day) == 0 {
			to.Inbox.push(arrival{At: engine.Time(due) * p.grid, Projection: p.number})
		}
		*day = append(*day, input{offset + int(post), p.weight(g.base + first + k)})
	}
}

func (p *projection) deliverDay(to *part, now engine.Time) {
	days := to.Calendars[p.number]
	day := &days[int(now/p.grid)&(len(days)-1)]
	to.membranes.receiveEach(*day)
	*day = (*day)[:0]
}
