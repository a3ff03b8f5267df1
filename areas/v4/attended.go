package v4

import (
	"slices"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/neurons"
)

// attended is what gives each cell a latency of its own.
type attended struct {
	gain areas.Gain
	// complete has, if the latest map had lags, when the last code of each cell's patch arrives.
	complete areas.Buffer[engine.Time]
}

// noteArrivals notes when each cell has all its input.
func (f *features) noteArrivals(now engine.Time, seen areas.Orientations) {
	f.complete = f.complete[:0]
	for cell := 0; cell < len(f.matches) && seen.Lags != nil; cell++ {
		corner, lag := (cell/f.sheet.Columns*seen.Width+cell%f.sheet.Columns)*f.Stride, engine.Time(0)
		for row := range 3 {
			lag = max(lag, slices.Max(seen.Lags[corner+row*seen.Width:][:3]))
		}
		f.complete = append(f.complete, now+lag)
	}
}

// driveEach schedules cells that match alike. Each waits for its input, and then for its latency over its gain.
func (f *features) driveEach(now engine.Time, d *dictionary, group []int32) {
	latency := neurons.LatencyCode{Wave: f.Wave, Epsilon: f.Epsilon}.Delay(f.response(d, f.matches[group[0]]))
	gains := newCellGains(f.gain, d, f.shape)
	for _, i := range group {
		delay := areas.Hastened(latency, gains.of(int(f.matches[i].Feature-1), int(i)))
		if len(f.complete) > 0 {
			delay += f.complete[i] - now
		}
		if f.latency.Quantised {
			delay = (delay + f.Wave - 1) / f.Wave * f.Wave
		}
		f.cells[i].ready = now + delay
		f.volleys.Set(now+delay, i)
	}
}

// withInputBy leaves out the cells whose input is not complete by a time, since no feedback can make them fire then.
func (a *attended) withInputBy(cells []int32, by engine.Time) []int32 {
	if len(a.complete) == 0 {
		return cells
	}
	return slices.DeleteFunc(cells, func(i int32) bool { return a.complete[i] > by })
}

// suppress is saccadic suppression: pending spikes are lost, and every neuron may fire again.
func (f *features) suppress() {
	for _, i := range f.late(-1) {
		f.volleys.Cancel(i)
	}
	f.cells.Reset()
	f.fired.Reset()
	f.queue.Reset()
	f.responding = false
	clear(f.earlier)
}
