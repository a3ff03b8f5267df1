package it

import (
	"errors"
	"slices"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/areas/waves"
	"github.com/ventral-sim/ventral/neurons"
)

// memory is the stored views, oldest first.
type memory struct {
	Views []view `json:"views"`
	// Features is the size of the dictionary whose numbers the views use.
	Features int `json:"features"`

	// remaps are renumberings that older views have yet to undergo. Composing them and rewriting each view once
	// keeps learning linear in the number of pictures.
	remaps []remap
	// numbers gives each label a number, and labels has each view's.
	numbers map[string]int
	labels  []int
	// names has the label of each number.
	names []string

	units      neurons.ViewUnits   `keep:"-"` // They change only once a trial is over.
	classifier *neurons.Classifier `keep:"-"`
	alpha      float64
	calibrated bool
}

type view struct {
	Label string `json:"label"`
	neurons.FeatureMap
}

type remap struct {
	views    int // It applies to the views before this one.
	renumber []uint16
}

// Predict implements waves.Predictor.
func (m *memory) Predict(view, shiftX, shiftY int, neurons []int32, votes []uint8) {
	m.units.Predict(view, shiftX, shiftY, neurons, votes)
}

// byLabel sets each label's value to the greatest of its views'.
func (m *memory) byLabel(ofLabels, ofViews []float64) []float64 {
	clear(ofLabels)
	for view, label := range m.labels {
		ofLabels[label] = max(ofLabels[label], ofViews[view])
	}
	return ofLabels
}

func (m *memory) knows(label string) bool {
	_, known := m.numbers[label]
	return known
}

func (m *memory) accepts(shape areas.Shape) error {
	if len(m.Views) == 0 {
		return nil
	}
	if first := m.Views[0]; shape.Rows != first.Rows || shape.Columns != first.Columns {
		return param.Errorf("", "its views have %d×%d cells, but this picture has %d×%d; pass all pictures through one retina",
			first.Columns, first.Rows, shape.Columns, shape.Rows)
	}
	if shape.Maps != m.Features {
		return param.Errorf("", "its views use %d features, but the spikes come from %d; link its spikes and disposals to the same area, in every phase", m.Features, shape.Maps)
	}
	return nil
}

// learn remaps the stored views, and stores the picture if it has a label or was not recognised.
func (o *objects) learn(t *areas.Trial) error {
	m := o.Memory.Get()
	if o.storesSpikes() {
		o.disposals = o.firstsAsDisposals()
	} else if len(o.disposals) > 1 || o.heard && len(o.disposals) == 0 {
		return param.Errorf("", "a learning trial brought it %d disposals, not one; link one area's disposals to it, and let the trial last until they arrive; "+
			"or for a population of your own, write store: spikes", len(o.disposals))
	}
	if len(o.disposals) == 0 {
		return nil
	}
	learned := o.disposals[0]
	if err := m.follow(learned); err != nil {
		return err
	}
	o.Stored.Set(0)
	if !recognises(t) || len(m.Views) == 0 || o.strength < o.alpha(m) {
		// A view that is stored without a label is named after its picture, so that later answers can be scored.
		// Whether a view is stored never depends on names.
		m.Views = append(m.Views, view{t.Truth, learned.Picture})
		o.Stored.Set(1)
	}
	o.Views.Set(float64(len(m.Views)))
	o.Neurons.Set(float64(len(m.Views) * len(o.grid)))
	if !recognises(t) {
		return nil
	}
	m.numberLabels()
	err := m.wire(o.newUnits)
	o.Connections.Set(0)
	for i := 0; i < len(m.Views) && err == nil; i++ {
		o.Connections.Add(float64(m.units.Connections(i) * len(o.grid)))
	}
	return err
}

// follow keeps the stored views in step with the dictionary.
func (m *memory) follow(learned waves.Disposals) error {
	if err := m.accepts(areas.Shape{Maps: len(learned.Renumber) - 1, Rows: learned.Picture.Rows, Columns: learned.Picture.Columns}); err != nil {
		return err
	}
	m.Features = learned.Features
	if len(m.Views) > 0 && !isIdentity(learned.Renumber) {
		m.remaps = append(m.remaps, remap{len(m.Views), learned.Renumber})
	}
	return nil
}

func isIdentity(renumber []uint16) bool {
	for old, number := range renumber {
		if int(number) != old {
			return false
		}
	}
	return true
}

// applyRemaps works from the newest view back, composing the renumberings on the way.
func (m *memory) applyRemaps() {
	var composed []uint16
	for i, r := range slices.Backward(m.remaps) {
		later := composed
		composed = slices.Clone(r.renumber)
		for old := 0; old < len(composed) && later != nil; old++ {
			composed[old] = later[composed[old]]
		}
		first := 0
		if i > 0 {
			first = m.remaps[i-1].views
		}
		for v := first; v < r.views; v++ {
			features := slices.Clone(m.Views[v].Features) // Others may hold the signal that it came in.
			for cell, feature := range features {
				features[cell] = composed[feature]
			}
			m.Views[v].Features = features
		}
	}
	m.remaps = nil
}

// wire brings the units up to date with the views.
func (m *memory) wire(newUnits func() neurons.ViewUnits) error {
	if m.units == nil || len(m.remaps) > 0 {
		m.units = newUnits()
	}
	m.applyRemaps()
	maps := make([]neurons.FeatureMap, len(m.Views))
	for i, v := range m.Views {
		maps[i] = v.FeatureMap
	}
	if err := m.units.Update(maps, m.Features); err != nil {
		return param.Errorf("", "%v", err)
	}
	return nil
}

// numberLabels numbers the labels of the views that have no number yet.
func (m *memory) numberLabels() {
	if m.numbers == nil {
		m.numbers = map[string]int{}
	}
	for _, v := range m.Views[len(m.labels):] {
		if _, known := m.numbers[v.Label]; !known {
			m.numbers[v.Label] = len(m.numbers)
			m.names = append(m.names, v.Label)
		}
		m.labels = append(m.labels, m.numbers[v.Label])
	}
}

func (o *objects) Consolidate() error {
	m := o.Memory.Get()
	if err := m.consolidate(o.newUnits); err != nil || !o.Threshold.auto {
		return err
	}
	return m.calibrate(o.FalseAlarms)
}

func (m *memory) consolidate(newUnits func() neurons.ViewUnits) error {
	if m.units == nil { // It is new, or comes from a file.
		if err := m.validate(); err != nil {
			return err
		}
	}
	m.numberLabels()
	return m.wire(newUnits)
}

func (m *memory) validate() error {
	for _, v := range m.Views {
		first, cells := m.Views[0], len(v.Features)
		if v.Rows != first.Rows || v.Columns != first.Columns || v.Rows < 1 || cells == 0 || cells%v.Rows != 0 || cells/v.Rows != v.Columns ||
			int(slices.Max(v.Features)) > m.Features || m.Features > neurons.MostFeatures {
			return errors.New("a stored view does not fit the others")
		}
	}
	return nil
}

// shapesOfViews is for outputs that have a cell for each stored view.
func shapesOfViews(outputs ...string) func(areas.Surroundings) (map[string]areas.Shape, error) {
	return func(around areas.Surroundings) (map[string]areas.Shape, error) {
		shapes := map[string]areas.Shape{}
		for _, output := range outputs {
			shapes[output] = areas.Shape{Maps: 1, Rows: 1, Columns: around.Studied()}
		}
		return shapes, nil
	}
}
