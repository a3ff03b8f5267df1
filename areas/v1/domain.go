package v1

import (
	"strings"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/neurons"
)

var _ interface {
	areas.Declarer
	areas.Preparer
	areas.Waker
	areas.Finisher
} = (*domain)(nil)

func init() {
	areas.Register[domain]("v1.domain", "One of Rybak's iso-orientation domains. It is a sheet of excitatory cells, and one of interneurons that inhibit "+
		"them across the preferred orientation. Its measures are of the central cell, unless probe names another.")
}

type domain struct {
	Omega []string `key:"omega" default:"0deg" doc:"Ω: the preferred orientation as an angle, or a mask as rows of 0 and 1 from the top."`
	sheets

	Early areas.Measure `measure:"early" doc:"The mean output in the initial phase."`
	Late  areas.Measure `measure:"late" doc:"The mean output in the later phase."`
	Peak  areas.Measure `measure:"peak" doc:"The largest output."`
}

func (d *domain) Prepare() error {
	omega, err := parseOmega(d.Omega)
	if err != nil {
		return param.Errorf("omega", "%v", err)
	}
	d.omegas, d.measured = []neurons.Mask{omega}, true
	return d.prepare()
}

// parseOmega takes a single item for an angle, unless it can be a row of a mask with a connection in it.
func parseOmega(items []string) (neurons.Mask, error) {
	if len(items) != 1 || len(items[0]) > 2 && strings.Trim(items[0], "01") == "" {
		return neurons.ParseMask(items)
	}
	var angle engine.Angle
	err := angle.UnmarshalText([]byte(items[0]))
	return neurons.OmegaAt(angle), err
}

func (d *domain) Wake(t *areas.Trial, _ int) error { return d.step(t) }

func (d *domain) Finish(t *areas.Trial) error {
	early, late, err := d.finishPhases(t)
	if early != nil {
		d.Early.Set(early[0])
	}
	if late != nil {
		d.Late.Set(late[0])
	}
	if d.lit {
		d.Peak.Set(d.phases[0].peak)
	}
	return err
}
