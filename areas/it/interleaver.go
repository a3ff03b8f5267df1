package it

import (
	"slices"

	"github.com/ventral-sim/ventral/areas/ctor"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/areas/internal/coding"
	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/engine"
)

var _ interface {
	areas.Declarer
	areas.Preparer
} = (*interleaver)(nil)

func init() {
	areas.Register[interleaver]("it.interleaver", "Parses decoded bits into features, ranked by importance.")
}

type interleaver struct {
	coding.Features
	Reorder bool `key:"reorder" default:"false" doc:"Whether the most important feature's bits move to the front (§3.5), or bits are only ranked where they stand (§5.4)."`

	Percept engine.In[ctor.Percept]  `port:"percept" doc:"Decoded bits."`
	Ranking engine.In[ctor.Ranking]  `port:"ranking" doc:"The features of later percepts. Without any, all bits are one feature."`
	Parsed  engine.Out[ctor.Percept] `port:"parsed" doc:"The percept with its ranks, at once."`

	given   ctor.Ranking `state:"derived"`
	ranking ctor.Ranking `state:"trial"`
}

func (*interleaver) Declare(d *areas.Declaration) error {
	d.Sensitivity = areas.Sensitivity{} // It passes each percept on at once.
	return nil
}

func (v *interleaver) Prepare() (err error) {
	v.given, err = v.Features.Ranking()
	return err
}

func (v *interleaver) Start(*areas.Trial) error {
	v.ranking = v.given
	return nil
}

func (v *interleaver) Act(*areas.Trial) error {
	for _, ranking := range v.Ranking.Arrived() {
		v.ranking = ranking
	}
	for _, p := range v.Percept.Arrived() {
		if v.ranking != nil {
			if err := v.interleave(&p); err != nil {
				return err
			}
		}
		v.Parsed.Send(p)
	}
	return nil
}

// interleave is Sorooshyari et al.'s b̂ → b̃.
func (v *interleaver) interleave(p *ctor.Percept) error {
	order := slices.Concat(v.ranking...)
	if len(order) != len(p.Bits) {
		return param.Errorf("", "its features hold %d bits, but the object has %d; give features or sizes that add up to it", len(order), len(p.Bits))
	}
	p.Ranks = make([]int, len(p.Bits))
	for rank, feature := range v.ranking {
		for _, place := range feature {
			p.Ranks[place] = rank
		}
	}
	if v.Reorder {
		p.Order = order
	}
	return nil
}
