package population

import (
	"math"
	"slices"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/areas/population/internal/spiking"
	"github.com/ventral-sim/ventral/engine"
)

type latency struct {
	Earliest engine.Time `key:"earliest" default:"0ms" min:"0ms" doc:"The latency of a value of high or more."`
	Latest   engine.Time `key:"latest" default:"20ms" min:"0ms" doc:"The latency that a value of low would have. Between the two it is linear."`
	Low      float64     `key:"low" default:"0" doc:"A value must exceed this to fire."`
	High     float64     `key:"high" default:"1" doc:"The value that fires soonest."`
	Step     engine.Time `key:"step" default:"1ps" min:"1ps" doc:"Latencies are rounded up to a multiple of this. Fewer distinct times run faster."`

	Map engine.In[areas.Traceable] `port:"map" borrows:"true" doc:"Any signal of numbers, such as a picture. A later one replaces the spikes still to come."`
	player

	numbers []float64 `state:"derived"`
}

func (l *latency) Declare(d *areas.Declaration) error {
	// Until the last spike, a later map could still replace it.
	d.Shapes = func(around areas.Surroundings) (map[string]areas.Shape, error) {
		return map[string]areas.Shape{"spikes": around.Input("map")}, nil
	}
	d.Sensitivity = areas.Sensitivity{Exposure: l.Latest, Interval: l.Latest}
	return nil
}

func (l *latency) Prepare() error {
	switch {
	case l.Latest < l.Earliest:
		return param.Errorf("latest", "it is before earliest; write at least %s", l.Earliest)
	case l.High <= l.Low || math.IsInf(l.High-l.Low, 0):
		return param.Errorf("high", "it must exceed low, which is %g, by a finite amount", l.Low)
	}
	return nil
}

func (l *latency) Start(t *areas.Trial) error {
	l.Begin(areas.Shape{})
	l.Sleep(t, engine.Forever, engine.Forever)
	return nil
}

// greyError bounds the relative error of a value that was held in 32 bits, as greys are. It must not decide whether a
// cell fires, or in which step.
const greyError = 1.0 / (1 << 23)

func (l *latency) fires(value float64) bool { return value > l.Low && value != float64(float32(l.Low)) }

// delay falls linearly from Latest at Low to Earliest at High.
func (l *latency) delay(value float64) engine.Time {
	weakness := max(0, (l.High-value)/(l.High-l.Low))
	exact := l.Earliest + engine.Time(math.Round(weakness*float64(l.Latest-l.Earliest)))
	uncertainty := greyError * math.Abs(value) / (l.High - l.Low) * float64(l.Latest-l.Earliest)
	if uncertainty < float64(l.Step)/4 {
		exact = max(l.Earliest, exact-engine.Time(uncertainty))
	}
	return spiking.NextMultiple(exact, l.Step)
}

func (l *latency) Act(t *areas.Trial) error {
	arrived := l.Map.Arrived()
	signal := arrived[len(arrived)-1]
	numbers, o := areas.NumbersOf(signal, &l.numbers), &l.Out
	o.Due = slices.Grow(o.Due[:0], len(numbers.Values))
	if len(numbers.Values) > 0 { // Otherwise the link has gone off, and only the spikes to come are lost.
		o.Shape = numbers.Shape
	}
	if edges, ok := signal.(areas.Orientations); ok {
		o.Shape.Maps = 4
		if edges.Polar {
			o.Shape.Maps = 8
		}
		for place, code := range edges.Codes {
			if code > 0 {
				o.Due = append(o.Due, spiking.Spike{At: t.Now() + l.delay(l.High), Cell: int32(int(code-1)*len(edges.Codes) + place)})
			}
		}
	} else {
		for cell, value := range numbers.Values {
			if l.fires(value) {
				o.Due = append(o.Due, spiking.Spike{At: t.Now() + l.delay(value), Cell: int32(cell)})
			}
		}
	}
	spiking.SortSpikes(o.Due)
	if len(o.Due) == 0 {
		l.Spikes.Send(areas.Spikes{Shape: o.Shape, Last: true})
	}
	l.Sleep(t, engine.Forever, engine.Forever)
	return nil
}
