package v1

import (
	"maps"
	"slices"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/engine"
)

// delayed is a map or a volley that waits for its time. Its place in gabor.delayed is its timer's tag.
type delayed struct {
	Map    *areas.Orientations
	Volley areas.Spikes
}

func (g *gabor) attend() error {
	if err := takeGains(&g.gain, g.Gain.Arrived(), g.Polarity); err != nil {
		return err
	}
	if g.Latency == 0 && !g.gain.Neutral() {
		return param.Errorf("latency", "a gain reached it, but it has no latency to shorten; write one such as 15ms, or cut that link")
	}
	return nil
}

// respond sends a map when its first cell fires.
func (g *gabor) respond(t *areas.Trial, seen areas.Orientations) {
	first := g.Latency
	if !g.gain.Neutral() {
		first, seen.Lags = g.lags(seen)
	}
	if g.Spikes.Heard() {
		g.fire(t, seen, t.Now()+first)
	}
	if first == 0 {
		g.Orientations.Send(seen)
		return
	}
	g.delay(t, t.Now()+first, delayed{Map: new(seen)})
}

// lags returns the shortest latency of a cell that sees an edge, and how much longer each such cell takes.
func (g *gabor) lags(seen areas.Orientations) (first engine.Time, lags []engine.Time) {
	first = engine.Forever
	lags = g.times.Take(len(seen.Codes))
	for cell, code := range seen.Codes {
		lags[cell] = 0
		if code != 0 {
			lags[cell] = areas.Hastened(g.Latency, g.gain.OfFeature(int(code-1), cell, seen.Width, seen.Height)*g.gain.ForCode(code))
			first = min(first, lags[cell])
		}
	}
	if first == engine.Forever {
		return g.Latency, nil
	}
	for cell := range lags {
		lags[cell] = max(0, lags[cell]-first)
	}
	return first, lags
}

// fire schedules a spike for each cell that sees an edge.
func (g *gabor) fire(t *areas.Trial, seen areas.Orientations, first engine.Time) {
	shape, byLag, toCome := areas.Shape{Maps: seen.Kinds(), Rows: seen.Height, Columns: seen.Width}, map[engine.Time][]int32{0: nil}, 0
	for cell, code := range seen.Codes {
		if code != 0 {
			byLag[seen.Lag(cell)] = append(byLag[seen.Lag(cell)], int32(int(code-1)*len(seen.Codes)+cell))
			toCome++
		}
	}
	for _, lag := range slices.Sorted(maps.Keys(byLag)) {
		toCome -= len(byLag[lag])
		g.delay(t, first+lag, delayed{Volley: areas.Spikes{Shape: shape, Neurons: byLag[lag], ToCome: toCome, Last: toCome == 0}})
	}
}

func (g *gabor) delay(t *areas.Trial, until engine.Time, d delayed) {
	t.Schedule(until, len(g.delayed))
	g.delayed = append(g.delayed, d)
}

func (g *gabor) Wake(_ *areas.Trial, tag int) error {
	if d := g.delayed[tag]; d.Map != nil {
		g.Orientations.Send(*d.Map)
	} else {
		g.Spikes.Send(d.Volley)
	}
	return nil
}
