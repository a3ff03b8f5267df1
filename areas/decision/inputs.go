package decision

import (
	"strings"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/areas/param"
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
	for link, signal := range d.Support.ByLink() {
		if err := d.takeSupport(t.Task, signal, r.links.of(link)); err != nil {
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
