package standard

import (
	"cmp"
	"math"

	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/areas/population/internal/equations"
	"github.com/ventral-sim/ventral/areas/population/internal/spiking"
	"github.com/ventral-sim/ventral/areas/population/internal/synaptic"
	"github.com/ventral-sim/ventral/engine"
)

// synapses is a link's key of that name.
type synapses struct {
	synaptic.Pattern
	Weight *weight `key:"weight" doc:"A value, {uniform: [low, high]}, {normal: [mean, deviation]} or {formula: …}. A normal draw is cut off at zero."`
	Delay  *delay  `key:"delay" doc:"A value, {uniform: [low, high]} or {formula: …}, added to the link's delay."`
	STDP   *stdp   `key:"stdp" doc:"Plasticity, in phases that learn."`

	built synaptic.TableCache[synapseTable]
}

type weight struct {
	Value   *engine.Voltage    `key:"value" short:"true" min:"-1000V" max:"1000V" doc:"A fixed value."`
	Uniform []engine.Voltage   `key:"uniform" min:"-1000V" max:"1000V" doc:"The two ends of a range to draw from."`
	Normal  []engine.Voltage   `key:"normal" min:"-1000V" max:"1000V" doc:"The mean and the standard deviation."`
	Formula *equations.Formula `key:"formula" doc:"A formula of index and place."`
}

type delay struct {
	Value   *engine.Time       `key:"value" short:"true" min:"0ms" doc:"A fixed value."`
	Uniform []engine.Time      `key:"uniform" min:"0ms" doc:"The two ends of a range to draw from."`
	Formula *equations.Formula `key:"formula" doc:"A formula of index and place. On a grid it is rounded to the nearest step."`
}

func isNilOrRange[T cmp.Ordered](ends []T) bool {
	return ends == nil || len(ends) == 2 && ends[0] <= ends[1]
}

func (d *delay) Check() error {
	if spiking.Count(d.Value != nil, d.Uniform != nil, d.Formula != nil) != 1 || !isNilOrRange(d.Uniform) {
		return param.Errorf("", "write one value, {uniform: [low, high]} or {formula: …}")
	}
	return nil
}

func (w *weight) Check() error {
	isNilOrNormal := w.Normal == nil || len(w.Normal) == 2 && w.Normal[1] >= 0
	if spiking.Count(w.Value != nil, w.Uniform != nil, w.Normal != nil, w.Formula != nil) == 1 && isNilOrRange(w.Uniform) && isNilOrNormal {
		return nil
	}
	return param.Errorf("", "write one value, {uniform: [low, high]}, {normal: [mean, deviation]} or {formula: …}")
}

func (w *weight) draw(random *engine.Stream) float64 {
	switch {
	case w.Value != nil:
		return float64(*w.Value)
	case w.Uniform != nil:
		return float64(w.Uniform[0]) + float64(random.Float64()*float64(w.Uniform[1]-w.Uniform[0]))
	}
	mean := float64(w.Normal[0])
	x := mean + float64(float64(w.Normal[1])*math.Sqrt(-2*math.Log(random.Float64()))*math.Cos(2*math.Pi*random.Float64()))
	if x*mean < 0 {
		return 0
	}
	return x
}

func (s *synapses) Check() error {
	if err := s.Load(nil, s.Delay != nil); err != nil {
		return err
	}
	given := s.Listed != nil && s.Listed.Weights || s.Kernel != nil && s.Kernel.Weights != nil
	switch {
	case given && s.Weight != nil:
		return param.Errorf("weight", "each synapse has its own already; remove this")
	case !given && s.Weight == nil:
		return param.Errorf("", "the synapses have no weight; add one, such as weight: 0.5mV")
	case s.Kernel != nil && s.Weight != nil && s.Weight.Formula != nil:
		return param.Errorf("weight", "the weights of this kernel cannot come from a formula; list them under kernel, or use a condition in its place")
	case s.Kernel != nil && s.delaysVary():
		return param.Errorf("delay", "the synapses of a kernel share one delay; write one value")
	}
	return s.checkBounds()
}

// checkBounds refuses stated weights outside the bounds of plasticity. Drawn ones are clipped.
func (s *synapses) checkBounds() error {
	if s.STDP == nil {
		return nil
	}
	var stated []engine.Voltage
	switch {
	case s.Weight != nil && s.Weight.Value != nil:
		stated = append(stated, *s.Weight.Value)
	case s.Weight != nil && s.Weight.Normal != nil:
		stated = s.Weight.Normal[:1]
	case s.Weight != nil:
		stated = s.Weight.Uniform
	case s.Kernel != nil:
		stated = s.Kernel.Weights
	default:
		for _, row := range s.Listed.Rows {
			stated = append(stated, engine.Voltage(row.Weight))
		}
	}
	for _, w := range stated {
		if s.STDP.clip(float64(w)) != float64(w) {
			return param.Errorf("stdp", "a weight of %gmV lies outside min and max; widen them", w)
		}
	}
	return nil
}

func (s *synapses) delaysVary() bool {
	return s.ListsDelays() || s.Delay != nil && s.Delay.Value == nil
}

func (s *synapses) weightsVary() bool {
	return s.Weight == nil || s.Weight.Value == nil || s.STDP != nil
}

// statedDelays lists the delays that were written: the value, the ends of the range, or each synapse's.
func (s *synapses) statedDelays() (delays []engine.Time) {
	switch {
	case s.Delay != nil && s.Delay.Value != nil:
		return []engine.Time{*s.Delay.Value}
	case s.Delay != nil && s.Delay.Uniform != nil:
		return s.Delay.Uniform
	}
	return s.ListedDelays()
}
