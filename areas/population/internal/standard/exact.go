package standard

import (
	"math"
	"slices"

	"github.com/ventral-sim/ventral/areas/population/internal/spiking"
	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/neurons"
)

// exactLIF runs integrate-and-fire cells from event to event.
//
// The equations are linear, so all cells are stored as of one time, the frame's epoch, and an input is stored as the
// change at the epoch that would have had its effect. An instant then costs one solution of the equations, however
// many cells it touches. V counts from Drive, where a cell settles. The agenda holds each cell's release, or the
// earliest time at which it could reach threshold.
type exactLIF struct {
	*part
	model *lif
	// life is how long a frame lasts before its numbers would lose digits.
	life engine.Time
	gap  float64 // The mean time between the background events of all cells.

	now     engine.Time
	since   neurons.Propagator // From the epoch to now.
	back    neurons.Propagator // Its inverse.
	limit   float64            // The threshold, from Drive.
	touched []int32
}

type frame struct {
	Epoch engine.Time
	// Anchored says that the epoch is the time of an event, which makes results independent of when the first comes.
	Anchored bool
	// Event is the time of the next background event, and Growth is exp((Event − Epoch)/tau).
	Event  engine.Time
	Growth float64
	// Drawn holds background events, of which that at Event has the number Taken.
	Drawn [128]neurons.PoissonEvent
	Taken int
}

func newExactLIF(l *lif, p *part) *exactLIF {
	x := &exactLIF{part: p, model: l, life: 4 * l.Tau}
	if x.currents() {
		x.life = 4 * min(l.Tau, l.membrane.Excite, l.membrane.Inhibit)
	}
	if l.Background != nil {
		x.gap = float64(engine.Second) / float64(l.Background.Rate) / float64(p.Size())
	}
	return x
}

func (x *exactLIF) currents() bool { return x.model.membrane.Excite > 0 }

// jumpsOnly reports whether a cell can reach threshold only in the instant of an input.
func (x *exactLIF) jumpsOnly() bool { return x.limit >= 0 && !x.currents() }

func (x *exactLIF) start(potential func() float64) {
	n := x.Size()
	x.V = spiking.Zeroed(x.V, n)
	x.E = spiking.Zeroed(x.E, n)
	x.I = spiking.Zeroed(x.I, n)
	x.Frame = frame{Event: engine.Forever}
	x.Drive = x.driveAt(0)
	x.solve(0)
	for cell := range x.V {
		x.V[cell] = potential() - x.Drive
		x.Agenda.set(cell, x.soonest(cell))
	}
	if x.gap > 0 {
		x.Frame.Event = neurons.PoissonGap(&x.Random, x.gap)
		x.Frame.Taken = len(x.Frame.Drawn)
	}
}

func (x *exactLIF) driveAt(now engine.Time) (drive float64) {
	drive, x.Change = x.model.Current.at(now)
	return drive + float64(x.model.Rest)
}

func (x *exactLIF) next() engine.Time {
	return min(x.Inbox.Next(), x.Agenda.next(), x.Change, x.Frame.Event)
}

func (x *exactLIF) solve(now engine.Time) {
	p := x.model.membrane.Over(now - x.Frame.Epoch)
	b := neurons.Propagator{VV: 1 / p.VV, EE: 1 / p.EE, II: 1 / p.II}
	b.VE, b.VI = -p.VE*b.VV*b.EE, -p.VI*b.VV*b.II
	x.now = now
	x.since = p
	x.back = b
	x.limit = float64(x.model.Threshold) - x.Drive
}

func (x *exactLIF) potential(cell int, p *neurons.Propagator) float64 {
	if x.V[cell] == held {
		return held
	}
	return float64(x.V[cell]*p.VV) + float64(x.E[cell]*p.VE) + float64(x.I[cell]*p.VI)
}

func (x *exactLIF) height(cell int) float64 { return x.potential(cell, &x.since) }

// reframe moves the epoch to now, and takes up any change of the current.
func (x *exactLIF) reframe(now engine.Time) {
	p, before := x.model.membrane.Over(now-x.Frame.Epoch), x.Drive
	x.Drive = x.driveAt(now)
	x.Frame.Epoch = now
	x.Frame.Anchored = true
	x.solve(now)
	for cell := range x.V {
		x.V[cell] = x.potential(cell, &p) + (before - x.Drive)
		x.E[cell] *= p.EE
		x.I[cell] *= p.II
		if x.Drive != before && x.V[cell] != held {
			x.Agenda.set(cell, x.soonest(cell))
		}
	}
}

// soonest is the earliest time at which a cell that is not held could fire, if no more input comes.
func (x *exactLIF) soonest(cell int) engine.Time {
	v := float64(x.V[cell]*x.since.VV) + float64(x.E[cell]*x.since.VE) + float64(x.I[cell]*x.since.VI)
	e := x.E[cell] * x.since.EE
	// A cell that settles exactly at threshold never gets there, though its distance underflows.
	if v > x.limit || v == x.limit && (x.limit != 0 || x.now == 0) {
		return x.now
	}
	wait := x.model.membrane.SafeWait(v, e, x.I[cell]*x.since.II, x.limit)
	if wait == engine.Forever {
		return wait
	}
	return x.now + wait
}

func (x *exactLIF) advance(until engine.Time) {
	for x.err == nil {
		x.limit = float64(x.model.Threshold) - x.Drive
		if x.gap > 0 && x.Frame.Anchored && x.jumpsOnly() {
			x.takeBackground(min(until, x.Inbox.Next(), x.Agenda.next(), x.Change, x.Frame.Epoch+x.life))
		}
		now := x.next()
		if now >= until {
			return
		}
		x.instant(now)
	}
}

func (x *exactLIF) instant(now engine.Time) {
	f := &x.Frame
	moved := !f.Anchored || now >= f.Epoch+x.life || now >= x.Change
	if moved {
		x.reframe(now)
	} else {
		x.solve(now)
	}
	x.touched = x.touched[:0]
	for x.Agenda.next() <= now {
		cell := x.Agenda.pop()
		x.touched = append(x.touched, int32(cell))
		if x.V[cell] == held {
			x.release(cell)
		}
	}
	if f.Event == now {
		event := x.upcoming()[0]
		x.receive(event.Cell, float64(x.model.Background.Weight))
		f.Event = now + event.Gap
		f.Taken++
		moved = true
	}
	if moved && x.gap > 0 && !x.currents() {
		f.Growth = math.Exp(float64(min(f.Event-f.Epoch, x.life)) / float64(x.model.Tau))
	}
	x.deliver(now)
	crossed := x.touched[:0]
	for _, cell := range x.touched {
		if x.V[cell] == held {
			continue
		}
		if at := x.soonest(int(cell)); at == now {
			crossed = append(crossed, cell)
		} else {
			x.Agenda.set(int(cell), at)
		}
	}
	if len(crossed) > 0 {
		slices.Sort(crossed)
		x.fire(slices.Compact(crossed), now)
	}
}

// upcoming lists the next background events, at least one.
func (x *exactLIF) upcoming() []neurons.PoissonEvent {
	f := &x.Frame
	if f.Taken == len(f.Drawn) {
		neurons.DrawEvents(f.Drawn[:], &x.Random, x.Size(), x.gap, x.model.Tau)
		f.Taken = 0
	}
	return f.Drawn[f.Taken:]
}

// takeBackground takes the background events before a time, as long as none of them would make its cell fire.
func (x *exactLIF) takeBackground(until engine.Time) {
	for f := &x.Frame; f.Event < until; {
		events, taken := x.upcoming(), 0
		v, weight, limit, at, growth := x.V, float64(x.model.Background.Weight), x.limit*(1-nearly), f.Event, f.Growth
		for ; taken < len(events) && at < until; taken++ {
			e := &events[taken]
			raised := v[e.Cell] + float64(weight*growth)
			if raised >= limit*growth {
				break
			}
			v[e.Cell] = raised
			at += e.Gap
			growth += float64(growth * e.Growth)
		}
		f.Event = at
		f.Growth = growth
		f.Taken += taken
		if taken < len(events) {
			return
		}
	}
}

// nearly widens the quick tests of the threshold by more than rounding could matter. The full test decides.
const nearly = 1e-9

func (x *exactLIF) receive(cell int, weight float64) {
	switch {
	case !x.currents():
		x.V[cell] += float64(weight * x.back.VV)
		if x.limit >= 0 && x.V[cell] < x.limit*x.back.VV*(1-nearly) {
			return
		}
	case weight > 0:
		x.V[cell], x.E[cell] = x.V[cell]+float64(weight*x.back.VE), x.E[cell]+float64(weight*x.back.EE)
	default:
		x.V[cell], x.I[cell] = x.V[cell]+float64(weight*x.back.VI), x.I[cell]+float64(weight*x.back.II)
	}
	// Inhibition can only delay a spike, so the time in the agenda stays early enough.
	if weight > 0 {
		x.touched = append(x.touched, int32(cell))
	}
}

func (x *exactLIF) receiveEach(inputs []input) {
	for _, in := range inputs {
		x.receive(in.Cell, in.Weight)
	}
}

func (x *exactLIF) receiveAll(senders []int32, g *segment, offset int, weight float64) {
	if !x.jumpsOnly() {
		for _, pre := range senders {
			for _, post := range g.posts[g.first[pre]:g.first[pre+1]] {
				x.receive(offset+int(post), weight)
			}
		}
		return
	}
	v, jump, limit := x.V[offset:], float64(weight*x.back.VV), x.limit*x.back.VV*(1-nearly)
	for _, pre := range senders {
		for _, post := range g.posts[g.first[pre]:g.first[pre+1]] {
			raised := v[post] + jump
			v[post] = raised
			if raised >= limit {
				x.touched = append(x.touched, int32(offset+int(post)))
			}
		}
	}
}

// release sets v to reset as of now.
func (x *exactLIF) release(cell int) {
	x.V[cell] = (float64(x.model.Reset) - x.Drive - float64(x.E[cell]*x.since.VE) - float64(x.I[cell]*x.since.VI)) * x.back.VV
}

func (x *exactLIF) reset(cell int, now engine.Time) { x.inhibit(cell, now, now+x.model.Refractory) }

func (x *exactLIF) inhibit(cell int, now, until engine.Time) {
	if until > now || x.V[cell] == held {
		x.holdUntil(cell, until)
		return
	}
	x.release(cell)
	x.Agenda.set(cell, max(now+1, x.soonest(cell)))
}

func (x *exactLIF) sample(now engine.Time, into []float64) {
	x.advance(now + 1)
	p := x.model.membrane.Over(now - x.Frame.Epoch)
	for cell := range into {
		into[cell] = x.potential(cell, &p) + x.Drive
		if x.V[cell] == held {
			into[cell] = float64(x.model.Reset)
		}
	}
}
