package decision

import (
	"math"
	"slices"
	"strings"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/engine"
)

func namesAPort(label string) bool { return !strings.Contains(label, ".") }

func (d *decision) Act(t *areas.Trial) error {
	r := &d.race
	if t.Learning || r.over {
		return nil
	}
	if !r.running {
		d.begin(t)
	}
	d.gather(t.Now())
	r.heard = true
	for _, signal := range d.Support.Arrived() {
		if err := d.takeSupport(t.Task, signal); err != nil {
			return err
		}
	}
	for _, volley := range d.Spikes.Arrived() {
		each, err := d.shareOf(volley.Shape.Size(), "neurons")
		if err != nil {
			return err
		}
		for _, neuron := range volley.Neurons {
			r.gathered[int(neuron)/each] += d.SpikeWeight / float64(each)
		}
		r.spikes += len(volley.Neurons)
	}
	for label := range d.pools {
		for _, volley := range d.pools[label].Arrived() {
			r.gathered[label] += d.SpikeWeight * float64(len(volley.Neurons)) / float64(max(1, volley.Shape.Size()))
			r.spikes += len(volley.Neurons)
		}
	}
	return nil
}

// shareOf is how many of some things each label gets.
func (d *decision) shareOf(count int, things string) (int, error) {
	labels := len(d.race.labels)
	if labels == 0 || count == 0 || count%labels != 0 {
		return 0, param.Errorf("labels", "%d %s cannot be shared equally among %d labels; make the size of the area that sends them a multiple of %[3]d, or list the labels in the order of their pools", count, things, labels)
	}
	return count / labels, nil
}

func (d *decision) takeSupport(task *areas.Task, signal areas.Traceable) (err error) {
	r := &d.race
	r.fading, r.supported = 0, true
	switch s := signal.(type) {
	case areas.Support:
		r.fading, r.supportSpikes = s.Fading, s.Spikes
		err = d.takeLabelled(task, s.Labels, s.Values)
	case areas.Beliefs:
		err = d.takeLabelled(task, s.Labels, s.Probabilities)
	default:
		err = d.takeRuns(signal.Field())
	}
	if slices.ContainsFunc(r.support, func(v float64) bool { return math.IsNaN(v) || math.IsInf(v, 0) }) {
		return param.Errorf("", "its support is not a finite number; look at the area that sends it")
	}
	return err
}

// takeRuns gives each label the mean of its run of numbers.
func (d *decision) takeRuns(field areas.Field) error {
	each, err := d.shareOf(field.Shape.Size(), "numbers")
	if err != nil {
		return err
	}
	clear(d.race.support)
	for i := range field.Shape.Size() {
		d.race.support[i/each] += field.At(i) / float64(each)
	}
	return nil
}

// takeLabelled gives each choice the greatest value among its labels, and passes over the other labels.
func (d *decision) takeLabelled(task *areas.Task, labels []string, values []float64) error {
	r := &d.race
	if !slices.Equal(r.named, labels) {
		if err := d.assign(task, labels); err != nil {
			return err
		}
	}
	for i := range r.support {
		r.support[i] = math.Inf(-1)
	}
	for i, choice := range r.choiceOf[:min(len(labels), len(values))] {
		if choice >= 0 {
			r.support[choice] = max(r.support[choice], values[i])
		}
	}
	for i, value := range r.support {
		if math.IsInf(value, -1) {
			r.support[i] = 0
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

// gather adds what the support has given since it was last gathered.
func (d *decision) gather(now engine.Time) {
	r := &d.race
	elapsed := now - r.gatheredAt
	r.gatheredAt = now
	if elapsed == 0 || !r.supported {
		return
	}
	share, left := d.Gain*elapsed.Seconds(), 1.0
	if d.Normalise {
		greatest := 0.0
		for _, value := range r.support {
			greatest = max(greatest, math.Abs(value))
		}
		share /= greatest + d.Saturation
	}
	if r.fading > 0 {
		left = math.Exp(-float64(elapsed) / float64(r.fading))
	}
	for i, value := range r.support {
		r.gathered[i] += share * value
		r.support[i] *= left
	}
}
