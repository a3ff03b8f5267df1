package population

import (
	"math"
	"sync"
	"weak"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/engine"
)

// synapses is a link's key of that name.
type synapses struct {
	Connect     *string     `key:"connect" oneof:"one-to-one all-to-all" doc:"A plain pattern. Give this or one of the next five."`
	Probability *float64    `key:"probability" min:"0" max:"1" doc:"The chance of each pair."`
	Indegree    *int        `key:"indegree" min:"0" doc:"How many different senders each cell has, chosen at random."`
	Gaussian    *gaussian   `key:"gaussian" doc:"A chance that falls with distance, between all maps. The two sheets are stretched to cover each other."`
	Kernel      *kernel     `key:"kernel" doc:"A convolution: the cells of a map share one set of weights, over all the sender's maps."`
	File        *param.Path `key:"file" doc:"A CSV file with the columns pre and post (from 0), and optionally weight_mv and delay_ms."`

	Self   bool                       `key:"self" default:"true" doc:"Whether all-to-all, probability, indegree and gaussian may connect a cell to itself."`
	Weight *weight                    `key:"weight" min:"-1000V" max:"1000V" doc:"A value, {uniform: [low, high]} or {normal: [mean, deviation]}. A normal draw is cut off at zero."`
	Delay  *param.Spread[engine.Time] `key:"delay" min:"0ms" doc:"A value or {uniform: [low, high]}, added to the link's delay."`
	STDP   *stdp                      `key:"stdp" doc:"Plasticity, in phases that learn."`

	listed *listed
	// built lets workers share a wiring for as long as any of them uses it.
	built struct {
		sync.Mutex
		wirings map[wiringKey]weak.Pointer[wiring]
	}
}

type wiringKey struct {
	to     string
	source areas.Shape
}

type gaussian struct {
	Sigma float64 `key:"sigma" min:"0.001" max:"1e9" doc:"Its width, in the sender's cells."`
	Peak  float64 `key:"peak" default:"1" min:"0" max:"1" doc:"The chance at distance 0."`
}

type weight struct {
	Value   *engine.Voltage  `key:"value" short:"true" doc:"A fixed value."`
	Uniform []engine.Voltage `key:"uniform" doc:"The two ends of a range to draw from."`
	Normal  []engine.Voltage `key:"normal" doc:"The mean and the standard deviation."`
}

func (w *weight) Check() error {
	if count(w.Value != nil, w.Uniform != nil, w.Normal != nil) == 1 &&
		(w.Value != nil || len(w.Uniform) == 2 && w.Uniform[0] <= w.Uniform[1] || len(w.Normal) == 2 && w.Normal[1] >= 0) {
		return nil
	}
	return param.Errorf("", "write one value, {uniform: [low, high]} or {normal: [mean, deviation]}")
}

func (w *weight) draw(random *engine.Stream) float64 {
	switch {
	case w.Value != nil:
		return float64(*w.Value)
	case w.Uniform != nil:
		return float64(w.Uniform[0]) + random.Float64()*float64(w.Uniform[1]-w.Uniform[0])
	}
	mean := float64(w.Normal[0])
	x := mean + float64(w.Normal[1])*math.Sqrt(-2*math.Log(random.Float64()))*math.Cos(2*math.Pi*random.Float64())
	if x*mean < 0 {
		return 0
	}
	return x
}

func count(conditions ...bool) (n int) {
	for _, holds := range conditions {
		if holds {
			n++
		}
	}
	return n
}

func (s *synapses) Check() (err error) {
	if count(s.Connect != nil, s.Probability != nil, s.Indegree != nil, s.Gaussian != nil, s.Kernel != nil, s.File != nil) != 1 {
		return param.Errorf("", "say which cells connect by exactly one of connect, probability, indegree, gaussian, kernel and file")
	}
	if s.File != nil {
		s.listed, err = readSynapses(*s.File)
		if err != nil {
			return err
		}
	}
	given := s.listed != nil && s.listed.weights || s.Kernel != nil && s.Kernel.Weights != nil
	switch {
	case given && s.Weight != nil:
		return param.Errorf("weight", "each synapse has its own already; remove this")
	case !given && s.Weight == nil:
		return param.Errorf("", "the synapses have no weight; add one, such as weight: 0.5mV")
	case s.listed != nil && s.listed.delays && s.Delay != nil:
		return param.Errorf("delay", "each synapse has its own already; remove this, or give the link a delay")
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
		for _, row := range s.listed.rows {
			stated = append(stated, engine.Voltage(row.weight))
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
	return s.listed != nil && s.listed.delays || s.Delay != nil && s.Delay.Value == nil
}

func (s *synapses) weightsVary() bool {
	return s.Weight == nil || s.Weight.Value == nil || s.STDP != nil
}

// statedDelays lists the delays that were written: the value, the ends of the range, or each synapse's.
func (s *synapses) statedDelays() (delays []engine.Time) {
	switch {
	case s.Delay != nil && s.Delay.Value != nil:
		return []engine.Time{*s.Delay.Value}
	case s.Delay != nil:
		return s.Delay.Uniform
	case s.listed != nil:
		for _, row := range s.listed.rows {
			delays = append(delays, row.delay)
		}
		return delays
	}
	return []engine.Time{0}
}

// shared returns the wiring of one end of the link, and builds it if no worker holds it.
func (s *synapses) shared(key wiringKey, build func() *wiring) *wiring {
	s.built.Lock()
	defer s.built.Unlock()
	w := s.built.wirings[key].Value()
	if w == nil {
		w = build()
		if s.built.wirings == nil {
			s.built.wirings = map[wiringKey]weak.Pointer[wiring]{}
		}
		s.built.wirings[key] = weak.Make(w)
	}
	return w
}
