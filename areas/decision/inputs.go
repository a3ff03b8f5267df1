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
		if err := d.takeSupport(signal); err != nil {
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
		return 0, param.Errorf("labels", "%d %s cannot be shared equally among %d labels; list the labels, in the order of their pools", count, things, labels)
	}
	return count / labels, nil
}

func (d *decision) takeSupport(signal areas.Traceable) (err error) {
	r := &d.race
	r.fading, r.supported = 0, true
	switch s := signal.(type) {
	case areas.Support:
		r.fading, r.supportSpikes = s.Fading, s.Spikes
		err = d.takeLabelled(s.Labels, s.Values)
	case areas.Beliefs:
		err = d.takeLabelled(s.Labels, s.Probabilities)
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

// takeLabelled passes over labels that are not among the choices.
func (d *decision) takeLabelled(labels []string, values []float64) error {
	for _, listed := range d.Labels {
		if !slices.Contains(labels, listed) {
			return param.Errorf("labels", "its support says nothing of %q; %s", listed, param.Suggest(listed, labels))
		}
	}
	r := &d.race
	if len(r.labels) == 0 {
		r.choose(labels)
	}
	clear(r.support)
	for i, label := range labels[:min(len(labels), len(values))] {
		if i < len(r.labels) && r.labels[i] == label {
			r.support[i] = values[i]
		} else if own := slices.Index(r.labels, label); own >= 0 {
			r.support[own] = values[i]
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
