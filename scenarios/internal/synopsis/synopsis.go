// Package synopsis says what the analysis of a run must know of its scenario, beyond the trials.
package synopsis

import (
	"fmt"
	"slices"

	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/scenarios/internal/disk"
	"github.com/ventral-sim/ventral/scenarios/internal/language"
)

// Synopsis is kept in a results folder's manifest.
type Synopsis struct {
	// Experiment is a hash of the scenario without its description, which changes no trial.
	Experiment string      `json:"experiment"`
	Conditions []Condition `json:"conditions"`
	// Onsets lists the phases whose scored picture comes at a fixed time after the trial's start.
	Onsets []Onset `json:"onsets,omitempty"`
}

// Condition is one as it stands at the sweep's first point.
type Condition struct {
	Name        string `json:"name"`
	Description string `json:"description,omitempty"`
	Rival       bool   `json:"rival,omitempty"`
	// Model is a hash of its areas, its links and what it learns from, and Bound is its answering area's bound or threshold.
	Model string `json:"model"`
	Bound string `json:"bound,omitempty"`
}

// Onset is that of one phase of one variant.
type Onset struct {
	Phase     string      `json:"phase"`
	Point     []string    `json:"point,omitempty"`
	Condition string      `json:"condition"`
	At        engine.Time `json:"at"`
}

// Of takes a scenario's variants, and its identity as Canonical wrote it.
func Of(variants []*language.Variant, identity []byte) *Synopsis {
	d := &Synopsis{Experiment: disk.Sum(language.Undescribed(identity))}
	for _, v := range variants {
		if d.Condition(v.Condition).Name == "" {
			d.Conditions = append(d.Conditions, Condition{
				Name: v.Condition, Description: v.Description, Rival: v.Rival, Model: disk.Sum([]byte(language.ModelOf(v)))[:16], Bound: language.BoundOf(v),
			})
		}
		for _, phase := range v.Protocol {
			if phase.Onset > 0 && phase.Show != nil && !language.OnsetMoves(v, &phase) {
				d.Onsets = append(d.Onsets, Onset{phase.Name, v.Point, v.Condition, phase.Onset})
			}
		}
	}
	return d
}

// Recover reads the synopsis from the scenario of a folder whose manifest has none. The hash is the manifest's.
func Recover(scenario, hash string) (*Synopsis, error) {
	doc, err := language.Read(language.Source{Name: scenario}, language.Options{}, language.Unchecked())
	if err != nil {
		return nil, err
	}
	identity := doc.Identity.Canonical()
	if disk.Sum(identity) != hash {
		return nil, fmt.Errorf("%s has changed since the run", scenario)
	}
	return Of(doc.Variants, identity), nil
}

// Condition is the zero value if there is none of that name, or no synopsis.
func (d *Synopsis) Condition(name string) Condition {
	if d == nil {
		return Condition{}
	}
	if i := slices.IndexFunc(d.Conditions, func(c Condition) bool { return c.Name == name }); i >= 0 {
		return d.Conditions[i]
	}
	return Condition{}
}

// Onset is 0 for a phase that is not listed, or without a synopsis.
func (d *Synopsis) Onset(phase string, point []string, condition string) engine.Time {
	if d == nil {
		return 0
	}
	for _, o := range d.Onsets {
		if o.Phase == phase && o.Condition == condition && slices.Equal(o.Point, point) {
			return o.At
		}
	}
	return 0
}
