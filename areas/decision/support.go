package decision

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/engine"
)

// heldSupport is one link's latest evidence for each choice, as it has faded since.
type heldSupport struct {
	values []float64
	fading engine.Time
	spikes int
}

// heldSupports has one for each link, up to the last that has been heard.
type heldSupports []heldSupport

// Reset keeps the memory for the next trial.
func (h *heldSupports) Reset() {
	for i, held := range *h {
		(*h)[i] = heldSupport{values: held.values[:0]}
	}
}

func (h *heldSupports) of(link int) *heldSupport {
	for len(*h) <= link {
		*h = append(*h, heldSupport{})
	}
	return &(*h)[link]
}

// fill gives each of so many choices a value.
func (h *heldSupport) fill(choices int, value float64) {
	h.values = h.values[:0]
	for range choices {
		h.values = append(h.values, value)
	}
}

func (r *race) addUpSupport() {
	clear(r.support)
	r.supportSpikes = 0
	for _, held := range r.links {
		floats.Add(r.support[:len(held.values)], held.values)
		r.supportSpikes += held.spikes
	}
}

func (r *race) adoptFormat1() {
	if r.supported && !slices.ContainsFunc(r.links, func(held heldSupport) bool { return len(held.values) > 0 }) {
		*r.links.of(0) = heldSupport{slices.Clone(r.support), r.format1Fading, r.supportSpikes}
	}
}

func (d *decision) takeSupport(task *areas.Task, signal areas.Traceable, held *heldSupport) (err error) {
	held.fading = 0
	switch s := signal.(type) {
	case areas.Support:
		held.fading, held.spikes = s.Fading, s.Spikes
		err = d.takeLabelled(task, s.Labels, s.Values, held)
	case areas.Beliefs:
		err = d.takeLabelled(task, s.Labels, s.Probabilities, held)
	default:
		err = d.takeRuns(areas.NumbersOf(signal, &d.room).Values, held)
	}
	if slices.ContainsFunc(held.values, func(v float64) bool { return math.IsNaN(v) || math.IsInf(v, 0) }) {
		return param.Errorf("", "its support is not a finite number; look at the area that sends it")
	}
	d.race.supported = true
	d.race.addUpSupport()
	return err
}

// takeRuns gives each label the mean of its run of numbers.
func (d *decision) takeRuns(numbers []float64, held *heldSupport) error {
	held.fill(len(d.race.labels), 0)
	if len(numbers) == 0 {
		return nil
	}
	each, err := d.shareOf(len(numbers), "numbers")
	if err != nil {
		return err
	}
	for i, x := range numbers {
		held.values[i/each] += x / float64(each)
	}
	return nil
}

// takeLabelled gives each choice the greatest value among its labels, and passes over the other labels.
func (d *decision) takeLabelled(task *areas.Task, labels []string, values []float64, held *heldSupport) error {
	r := &d.race
	if !slices.Equal(r.named, labels) {
		if err := d.assign(task, labels); err != nil {
			return err
		}
	}
	held.fill(len(r.labels), math.Inf(-1))
	for i, choice := range r.choiceOf[:min(len(labels), len(values))] {
		if choice >= 0 {
			held.values[choice] = max(held.values[choice], values[i])
		}
	}
	for i, value := range held.values {
		if math.IsInf(value, -1) {
			held.values[i] = 0
		}
	}
	return nil
}

// assign finds the choice that each label counts for. A choice that was asked for by name must have some label.
func (d *decision) assign(task *areas.Task, labels []string) error {
	r := &d.race
	if len(r.labels) == 0 {
		r.choose(labels)
	}
	r.named = labels
	r.choiceOf.Reset()
	for i, label := range labels {
		if task != nil {
			label = task.ResponseTo(label)
		}
		if i < len(r.labels) && r.labels[i] == label {
			r.choiceOf = append(r.choiceOf, i)
		} else {
			r.choiceOf = append(r.choiceOf, slices.Index(r.labels, label))
		}
	}
	for i := 0; i < len(r.labels) && (task != nil || len(d.Labels) > 0); i++ {
		switch {
		case slices.Contains(r.choiceOf, i):
		case task != nil:
			return param.Errorf("", "its support says nothing of the response %q; study a label that has it", r.labels[i])
		default:
			return param.Errorf("labels", "its support says nothing of %q; %s", r.labels[i], param.Suggest(r.labels[i], labels))
		}
	}
	return nil
}

// gather adds what the support has given since it was last gathered, and lets it fade.
func (d *decision) gather(now engine.Time) {
	r := &d.race
	elapsed := now - r.gatheredAt
	r.gatheredAt = now
	if elapsed == 0 || !r.supported {
		return
	}
	share := d.Gain * elapsed.Seconds()
	if d.Normalise {
		greatest := 0.0
		for _, value := range r.support {
			greatest = max(greatest, math.Abs(value))
		}
		share /= greatest + d.Saturation
	}
	for i, value := range r.support {
		r.gathered[i] += float64(share * value)
	}
	for _, held := range r.links {
		if held.fading > 0 {
			floats.Scale(math.Exp(-float64(elapsed)/float64(held.fading)), held.values)
		}
	}
	r.addUpSupport()
}
