package language

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/engine"
)

// ItemName names the companion at a position of an RSVP, from 1.
func ItemName(position int) string { return "item" + strconv.Itoa(position) }

// Timed gives every picture of a trial its onset, and checks them. The other items of an RSVP become companions, after
// those of With.
func Timed(p Phase) (Phase, error) {
	p.With = slices.Clone(p.With)
	var err error
	if p.RSVP != nil {
		err = p.timeStream()
	}
	if err != nil {
		return p, err
	}
	if p.Duration != nil && p.Onset >= *p.Duration {
		return p, param.Errorf("onset", "the trial is over by then; lengthen its duration")
	}
	onsets := []engine.Time{p.Onset}
	for i := range p.With {
		c := &p.With[i]
		if c.After != nil {
			c.Onset = p.Onset + *c.After
		}
		switch {
		case c.Onset < 0:
			return p, param.Errorf("with."+c.Name+".after", "that is before the trial begins; give the phase an onset of at least %s", -*c.After)
		case slices.Contains(onsets, c.Onset):
			return p, param.Errorf("with."+c.Name+".onset", "another picture appears at %s; give each an onset of its own", c.Onset)
		}
		onsets = append(onsets, c.Onset)
	}
	return p, nil
}

// timeStream gives each item the phase's exposure, or else the time until the next.
func (p *Phase) timeStream() error {
	r, began := p.RSVP, p.Onset
	if r.Position > r.Items {
		return param.Errorf("rsvp.position", "the stream has only %d items; lower this", r.Items)
	}
	exposure := p.Exposure
	timing := func(position int) Timing {
		slot := r.Delay(position) - r.Delay(position-1)
		return Timing{Onset: began + r.Delay(position-1), Exposure: cmp.Or(exposure, &slot)}
	}
	p.Timing = timing(r.Position)
	taken := []int{r.Position}
	for i := range p.With {
		c := &p.With[i]
		if c.Lag == nil {
			continue
		}
		position := r.Position + *c.Lag
		if position < 1 || position > r.Items || slices.Contains(taken, position) {
			return param.Errorf("with."+c.Name+".lag", "that is item %d, which is taken or not among the %d; change the lag, or add items", position, r.Items)
		}
		taken = append(taken, position)
		c.Timing = Timing{Onset: timing(position).Onset, Exposure: cmp.Or(c.Exposure, timing(position).Exposure)}
	}
	for position := 1; position <= r.Items; position++ {
		if !slices.Contains(taken, position) {
			p.With = append(p.With, Companion{Name: ItemName(position), Show: r.Show, Timing: timing(position)})
		}
	}
	return nil
}

// OnsetMoves reports whether the scored picture may appear at another time than the phase's key onset says.
func OnsetMoves(v *Variant, p *Phase) bool {
	return p.RSVP != nil || slices.ContainsFunc(v.bindings, func(b *Binding) bool { return slices.Equal(b.Path, []string{"protocol", p.Name, "onset"}) })
}
