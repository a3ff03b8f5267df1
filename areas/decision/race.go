package decision

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/engine"
)

// The timers.
const (
	onsetTimer = iota
	stepTimer
	motorTimer
)

// race is the accumulators of one trial.
type race struct {
	labels []string
	// choiceOf has, for each of the labels that the support names, the choice that it counts for, or −1.
	named    []string
	choiceOf areas.Buffer[int]
	// support is the sum of the links' evidence, and gathered the input since the last step.
	levels, support, gathered areas.Buffer[float64]
	// format1Fading is set only by a checkpoint of that format, which has one link's evidence.
	format1Fading         engine.Time
	links                 heldSupports `since:"2"`
	supported             bool
	spikes, supportSpikes int

	gatheredAt, steppedAt, reportAt engine.Time
	running, heard, over            bool
	standing                        standing
	answer                          string
}

// standing is the leader, and its lead over the next.
type standing struct {
	leader      int
	level, lead float64
}

func (r *race) choose(labels []string) {
	r.labels = labels
	for _, buffer := range []*areas.Buffer[float64]{&r.levels, &r.support, &r.gathered} {
		*buffer = append((*buffer)[:0], make([]float64, len(labels))...)
	}
}

func (d *decision) Start(t *areas.Trial) error {
	switch {
	case t.Learning:
		return nil
	case t.Task == nil:
		d.race.choose(d.choices())
	case len(d.Labels) == 0:
		d.race.choose(t.Task.Responses)
	case !slices.Equal(d.Labels, t.Task.Responses):
		return param.Errorf("labels", "the task's responses are %q; list those, in that order, or remove this", t.Task.Responses)
	default:
		d.race.choose(d.Labels)
	}
	t.Schedule(t.Onset, onsetTimer)
	return nil
}

// begin starts the accumulators from 0, at the onset or when a prime's evidence comes before it.
func (d *decision) begin(t *areas.Trial) {
	r := &d.race
	r.running = true
	r.gatheredAt = t.Now()
	r.steppedAt = t.Now()
	r.reportAt = t.Onset + d.Wait
	d.scheduleStep(t)
}

// scheduleStep keeps the steps in time with the onset, and makes the deadline the last.
func (d *decision) scheduleStep(t *areas.Trial) {
	sinceStep := ((t.Now()-t.Onset)%d.Step + d.Step) % d.Step
	t.Schedule(min(t.Now()-sinceStep+d.Step, t.Onset+d.Deadline), stepTimer)
}

func (d *decision) Wake(t *areas.Trial, timer int) error {
	switch {
	case timer == motorTimer:
		d.Decision.Send(areas.Decision{Label: d.race.answer})
	case timer == stepTimer:
		return d.step(t)
	case !d.race.running:
		d.begin(t)
	}
	return nil
}

func (d *decision) step(t *areas.Trial) error {
	r := &d.race
	r.over = t.Now() >= t.Onset+d.Deadline
	if !r.over {
		d.scheduleStep(t)
	}
	if len(r.labels) == 0 && r.over {
		return param.Errorf("labels", "by its deadline it had no labels to choose between; list them, or study them first")
	}
	seconds, before := (t.Now() - r.steppedAt).Seconds(), r.standing
	r.steppedAt = t.Now()
	if len(r.labels) == 0 {
		return nil
	}
	d.gather(t.Now())
	d.integrate(t, seconds)
	r.standing = standingOf(r.levels, t.Rand())
	if t.Now() < t.Onset+d.Wait {
		return nil
	}
	if r.answer == "" {
		d.decide(t, d.reachedBound(t, before, seconds))
	}
	if r.over || t.Now() >= r.reportAt && (r.heard || d.Drift != nil) {
		d.report(t)
	}
	return nil
}

// integrate is a step of dxᵢ = (inputᵢ + driftᵢ − leak·xᵢ − inhibition·mean of max(xⱼ, 0) over j ≠ i)·dt + noise·dWᵢ.
func (d *decision) integrate(t *areas.Trial, seconds float64) {
	r, random := &d.race, t.Rand()
	active := 0.0
	for _, level := range r.levels {
		active += max(level, 0)
	}
	inhibition := d.Inhibition / float64(max(1, len(r.levels)-1))
	noise := d.Noise * math.Sqrt(seconds)
	for i, level := range r.levels {
		rate := float64(-d.Leak*level) - float64(inhibition*(active-max(level, 0)))
		if d.Drift != nil && t.Now() > t.Onset {
			rate += d.Drift[i]
		}
		r.levels[i] += r.gathered[i] + float64(rate*seconds) + float64(noise*random.NormFloat64())
		r.gathered[i] = 0
	}
}

// standingOf draws lots between equals. A single accumulator leads by its level.
func standingOf(levels []float64, random *rand.Rand) standing {
	leader, next, equals := 0, math.Inf(-1), 1
	for i := 1; i < len(levels); i++ {
		switch level := levels[i]; {
		case level > levels[leader]:
			next = levels[leader]
			leader, equals = i, 1
		case level == levels[leader]:
			next = level
			equals++
			if random.IntN(equals) == 0 {
				leader = i
			}
		case level > next:
			next = level
		}
	}
	if len(levels) == 1 {
		next = 0
	}
	return standing{leader, levels[leader], levels[leader] - next}
}

// boundAt halves in each half-life after the wait.
func (d *decision) boundAt(t *areas.Trial) float64 {
	if d.HalfLife == 0 {
		return d.Bound
	}
	return d.Bound * math.Exp2(-float64(t.Now()-t.Onset-d.Wait)/float64(d.HalfLife))
}

// bounded is what must reach the bound.
func (d *decision) bounded(s standing) float64 {
	if d.BoundOn == "lead" {
		return s.lead
	}
	return s.level
}

// reachedBound allows for a crossing between two steps, which would otherwise make every decision late. A Brownian
// path from a to b below the bound has touched it with probability exp(−2ab/(σ²·dt)).
func (d *decision) reachedBound(t *areas.Trial, before standing, seconds float64) bool {
	bound, now, variance := d.boundAt(t), d.race.standing, d.Noise*d.Noise*seconds
	from, to := bound-d.bounded(before), bound-d.bounded(now)
	if d.BoundOn == "lead" {
		variance *= float64(min(2, len(d.race.levels)))
	}
	if to <= 0 {
		return true
	}
	const negligible = 40
	exponent := 2 * from * to / variance
	return before.leader == now.leader && from > 0 && exponent < negligible && t.Rand().Float64() < math.Exp(-exponent)
}

func (d *decision) decide(t *areas.Trial, reached bool) {
	r := &d.race
	known := d.NovelBelow == nil || r.strength() >= *d.NovelBelow
	switch {
	case known && (reached || r.over):
		r.answer = r.labels[r.standing.leader]
	case r.over:
		r.answer = areas.Novel
	default:
		return
	}
	d.Forced.Set(1)
	if known && reached {
		d.Forced.Set(0)
	}
	// Where a response may be withheld, the deadline forces none.
	if t.Task == nil || t.Task.Withheld == "" || known && reached && r.answer != t.Task.Withheld {
		t.Schedule(t.Now()+d.Motor, motorTimer)
	}
}

func (r *race) strength() float64 {
	if r.supported {
		return r.support[r.standing.leader]
	}
	return r.standing.level
}

func (d *decision) report(t *areas.Trial) {
	r := &d.race
	r.reportAt += (t.Now() - r.reportAt + d.Report) / d.Report * d.Report
	d.Evidence.Send(areas.Evidence{
		Label: r.labels[r.standing.leader], Strength: r.strength(), Margin: r.standing.lead, Spikes: r.spikes + r.supportSpikes, Final: r.over,
	})
	if d.Nearness.Heard() {
		d.Nearness.Send(areas.Bound{Variable: d.bounded(r.standing), Level: d.boundAt(t)})
	}
	if d.Levels.Heard() {
		d.Levels.Send(areas.List(append([]float64(nil), r.levels...)...))
	}
}
