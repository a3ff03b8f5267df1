package wiring

import (
	"cmp"
	"maps"
	"reflect"
	"slices"
	"strings"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/scenarios/internal/language"
)

// shapes is what an area has said of its outputs. It is asked when another area first needs to know.
type shapes struct {
	asked    bool
	ofOutput map[string]areas.Shape
	err      error
}

// surroundings answers an area's questions. Links count even if they are cut, so that all conditions have the same shapes.
type surroundings struct {
	network *Network
	area    string
}

// settleShape is for the areas that need to know theirs. In a loop, the area that asked first is not known to the others.
func (n *Network) settleShape(i *instance) error {
	if !i.shapes.asked && i.declaration.Shapes != nil {
		i.shapes.asked = true
		i.shapes.ofOutput, i.shapes.err = i.declaration.Shapes(surroundings{n, i.Name()})
	}
	return i.shapes.err
}

func isOfLabels(signal reflect.Type) bool {
	return signal == reflect.TypeFor[areas.Support]() || signal == reflect.TypeFor[areas.Beliefs]()
}

// shapeOf is zero if that of an output is not known. It has labels if its cells stand for those.
func (n *Network) shapeOf(output string) (shape areas.Shape, labels []string) {
	area, port, _ := strings.Cut(output, ".")
	sender := n.instance(area)
	if output == language.StimulusPort || n.settleShape(sender) != nil {
		return shape, nil
	}
	declared, signal := sender.declaration.Numbers[port], n.outputs[output].Signal()
	if declared.ByLabel || isOfLabels(signal) {
		return n.shapeOfLabels()
	}
	if signal == reflect.TypeFor[areas.Spikes]() {
		declared.Shape = sender.declaration.SpikeShape
	}
	shape = cmp.Or(declared.Shape, sender.shapes.ofOutput[port])
	if shape.Size() <= 0 {
		return areas.Shape{}, nil
	}
	return shape, nil
}

func (n *Network) shapeOfLabels() (shape areas.Shape, labels []string) {
	labels, _ = language.LabelsOf(n.variant) // A fault is reported when the set is read.
	if len(labels) == 0 {
		return shape, nil
	}
	return areas.Shape{Maps: 1, Rows: 1, Columns: len(labels)}, labels
}

func (s surroundings) Labels() ([]string, error) { return language.LabelsOf(s.network.variant) }

func (s surroundings) Studied() int { return language.StudiedBy(s.network.variant) }

// Input prefers a link that is not cut.
func (s surroundings) Input(port string) (shape areas.Shape) {
	for _, enabled := range []bool{true, false} {
		for _, l := range s.network.links() {
			if l.Enabled == enabled && slices.Contains(l.To, s.area+"."+port) && shape.Size() == 0 {
				shape, _ = s.network.shapeOf(l.From)
			}
		}
	}
	return shape
}

// Linked looks first at what reaches the area cell by cell, then at whether it feeds an input of labels, and last at
// whatever else reaches it. Among equals it goes by the links' names.
func (s surroundings) Linked() (areas.Shape, []string) {
	n := s.network
	var throughSynapses []language.Link
	feedsLabels := false
	for _, l := range n.links() {
		reaches := slices.ContainsFunc(l.To, func(to string) bool { return language.AreaOf(to) == s.area })
		switch leaves := language.AreaOf(l.From) == s.area; {
		case leaves:
			feedsLabels = feedsLabels || slices.ContainsFunc(l.To, func(to string) bool { return isOfLabels(n.inputs[to].Signal()) })
		case reaches && l.Synapses != nil:
			throughSynapses = append(throughSynapses, l)
		case reaches:
			if shape, labels := n.shapeOf(l.From); shape.Size() > 0 {
				return shape, labels
			}
		}
	}
	if feedsLabels {
		return n.shapeOfLabels()
	}
	for _, l := range throughSynapses {
		if shape, labels := n.shapeOf(l.From); shape.Size() > 0 {
			return shape, labels
		}
	}
	return areas.Shape{}, nil
}

// links are in the order of their names.
func (n *Network) links() (all []language.Link) {
	for _, name := range slices.Sorted(maps.Keys(n.variant.Links)) {
		all = append(all, n.variant.Links[name])
	}
	return all
}
