package standard

import (
	"cmp"
	"slices"

	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/areas/population/internal/spiking"
	"github.com/ventral-sim/ventral/engine"
)

// winnerTakeAll is lateral winner-take-all.
type winnerTakeAll struct {
	Among  []string     `key:"among" default:"all" oneof:"all place map" doc:"A cell's rivals: all cells, those at its place in any map, those of its own map, or a list of these."`
	Radius int          `key:"radius" default:"0" min:"0" max:"1000000" doc:"How many rows and columns away still count as its place."`
	Hold   *engine.Time `key:"hold" min:"0ms" doc:"How long rivals stay at reset. By default, to the trial's end."`
}

// eachRival may visit a cell twice, and visits the winner too.
func (p *part) eachRival(winner int, visit func(cell int)) {
	r, shape := p.owner.WinnerTakeAll, p.owner.Out.Shape
	places := shape.Rows * shape.Columns
	block := func(maps, rows, columns spiking.Span) {
		for m := maps.From; m < maps.To; m++ {
			for y := max(0, rows.From); y < min(shape.Rows, rows.To); y++ {
				for x := max(0, columns.From); x < min(shape.Columns, columns.To); x++ {
					visit(m*places + y*shape.Columns + x)
				}
			}
		}
	}
	around := func(centre int) spiking.Span { return spiking.Span{From: centre - r.Radius, To: centre + r.Radius + 1} }
	for _, among := range r.Among {
		switch among {
		case "place":
			block(spiking.Span{From: 0, To: shape.Maps}, around(winner%places/shape.Columns), around(winner%shape.Columns))
		case "map":
			block(spiking.Span{From: winner / places, To: winner/places + 1}, spiking.Span{From: 0, To: shape.Rows}, spiking.Span{From: 0, To: shape.Columns})
		default:
			block(spiking.Span{From: 0, To: shape.Maps}, spiking.Span{From: 0, To: shape.Rows}, spiking.Span{From: 0, To: shape.Columns})
		}
	}
}

// deliver hands over all input up to an instant.
func (p *part) deliver(now engine.Time) {
	for p.Inbox.Next() <= now {
		p.owner.projections[p.Inbox[0].Projection].deliver(p, now)
	}
}

// fire makes spikes of the different cells that have reached threshold in an instant.
func (p *part) fire(crossed []int32, now engine.Time) {
	c, before := p.owner, len(p.fired)
	if c.WinnerTakeAll != nil || c.trial.Learning && len(c.parts) == 1 {
		// The strongest go first, since a kernel's map learns from its first spike.
		slices.SortFunc(crossed, func(a, b int32) int {
			return cmp.Or(cmp.Compare(p.membranes.height(int(b)), p.membranes.height(int(a))), cmp.Compare(a, b))
		})
	}
	for _, cell := range crossed {
		if c.WinnerTakeAll != nil && !p.win(int(cell), now) {
			continue
		}
		p.membranes.reset(int(cell), now)
		p.fired = append(p.fired, spiking.Spike{At: now, Cell: int32(p.From) + cell})
		if c.trial.Learning {
			c.learn(p.From+int(cell), now)
		}
	}
	// Spikes that are worked out ahead are not yet the engine's events, so its limits would come too late.
	if len(p.fired) > engine.PendingLimit+100*p.Size() {
		p.err = param.Errorf("", "its cells ran away at %s, with over %d spikes waiting; give them less input, or a refractory period", now, engine.PendingLimit)
	}
	if len(crossed) > 1 {
		spiking.SortSpikes(p.fired[before:])
	}
}

// win inhibits a cell's rivals, unless it has lost to one of them in this instant.
func (p *part) win(winner int, now engine.Time) bool {
	if p.Beaten[winner] > now {
		return false
	}
	until := engine.Forever
	if hold := p.owner.WinnerTakeAll.Hold; hold != nil {
		until = now + *hold
	}
	p.Beaten[winner] = now + 1
	p.eachRival(winner, func(cell int) {
		if p.Beaten[cell] <= now {
			p.Beaten[cell] = now + 1
			p.membranes.inhibit(cell, now, until)
		}
	})
	return true
}

func (c *population) learn(cell int, now engine.Time) {
	early := false
	for _, p := range c.projections {
		early = early || p.spec.STDP != nil && !p.bound()
		if p.plastic != nil {
			p.potentiate(cell, now)
		}
	}
	if early {
		c.state.Early = append(c.state.Early, spiking.Spike{At: now, Cell: int32(cell)})
	}
}

// pulse is a step current into every cell. Its amplitude has the unit of the model's equation.
type pulse[T ~float64] struct {
	Amplitude T            `key:"amplitude" doc:"Its size."`
	From      engine.Time  `key:"from" default:"0ms" min:"0ms" max:"1000000s" doc:"When it begins."`
	Until     *engine.Time `key:"until" min:"0ms" max:"1000000s" doc:"When it ends. By default, with the trial."`
}

type pulses[T ~float64] []pulse[T]

// at returns the summed current from now on, and when it next changes.
func (all pulses[T]) at(now engine.Time) (current float64, change engine.Time) {
	change = engine.Forever
	for _, p := range all {
		until := *cmp.Or(p.Until, new(engine.Forever))
		if now < p.From {
			change = min(change, p.From)
		} else if now < until {
			current, change = current+float64(p.Amplitude), min(change, until)
		}
	}
	return current, change
}

func (all pulses[T]) check(c *population) error {
	for _, p := range all {
		if p.Until != nil && *p.Until < p.From {
			return param.Errorf("current", "a step ends before it begins; write an until of at least %s", p.From)
		}
		if err := cmp.Or(c.onGrid("current", &p.From), c.onGrid("current", p.Until)); err != nil {
			return err
		}
	}
	if c.WinnerTakeAll != nil {
		return c.onGrid("winner_take_all.hold", c.WinnerTakeAll.Hold)
	}
	return nil
}

func (c *population) onGrid(key string, t *engine.Time) error {
	if t != nil && c.grid > 0 && *t%c.grid != 0 {
		return param.Errorf(key, "%s is off the grid, which steps by %s; write a multiple of that", *t, c.grid)
	}
	return nil
}
