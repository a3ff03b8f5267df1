package v4

import (
	"cmp"
	"slices"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/neurons"
)

// The timers that are not volleys.
const (
	fadeTimer    = -1
	silenceTimer = -2
)

// schedule is the pending spikes of one trial. A cell holds one at a time.
type schedule struct {
	volleys engine.Volleys // Its items are cells.
	cells   areas.Buffer[cell]
	// onset is when the latest picture with an edge arrived. Waves count from it.
	onset      engine.Time
	responding bool
	learned    bool
	// earlier holds the neurons that fired for earlier pictures of the trial.
	earlier map[int32]bool
	fired   areas.Buffer[[]int32]
	// queue is the order in which spikes get their turn, under a limit on bandwidth.
	queue areas.Buffer[int32]
}

type cell struct {
	neuron int32
	// ready is, under a limit on bandwidth, when the spike would fire without one.
	ready engine.Time
	// fades, if not 0, is when the spike is lost, since its patch has gone blank.
	fades engine.Time
}

// late lists the cells whose spikes are due after a time. The list is valid until the next call.
func (f *features) late(after engine.Time) []int32 {
	f.waiting = f.volleys.After(after, f.waiting[:0])
	return f.waiting
}

// drive schedules the spikes of the matches, and reports whether there were any. An edge takes its cell from an
// earlier picture's pending spike; a blank leaves that spike to fade.
func (f *features) drive(t *areas.Trial, d *dictionary) (driven bool) {
	first, now := len(f.cells) == 0, t.Now()
	if first {
		f.cells = append(f.cells, make([]cell, len(f.matches))...)
		f.responding = true
	} else {
		f.carryOver(t)
	}
	// Cells that match alike fire together, so they are sorted into groups and scheduled a group at a time.
	f.groups = append(f.groups, make([][]int32, f.groupCount()-len(f.groups))...)
	for i, m := range f.matches {
		if m.Feature == 0 {
			continue
		}
		neuron := int32((int(m.Feature)-1)*len(f.matches) + i)
		driven = true
		if !first && f.earlier[neuron] {
			f.volleys.Cancel(int32(i))
			continue
		}
		group := f.groupOf(d, m)
		f.cells[i] = cell{neuron: neuron}
		f.groups[group] = append(f.groups[group], int32(i))
	}
	alike := f.gain.Neutral() && len(f.complete) == 0
	for g, group := range f.groups {
		if len(group) > 0 && !alike {
			f.driveEach(now, d, group)
			f.groups[g] = group[:0]
		} else if len(group) > 0 {
			ready := now + f.latency.Delay(f.response(d, f.matches[group[0]]))
			f.volleys.Set(ready, group...)
			for k := 0; k < len(group) && f.perWave > 0; k++ {
				f.cells[group[k]].ready = ready
			}
			f.groups[g] = group[:0]
		}
	}
	if driven {
		f.onset, f.responding = now, true
	}
	if driven && f.perWave > 0 {
		f.queue = append(f.queue[:0], f.late(-1)...)
		// Spikes that are equally ready go in a random order, so that no part of the picture is favoured.
		t.Rand().Shuffle(len(f.queue), func(i, j int) { f.queue[i], f.queue[j] = f.queue[j], f.queue[i] })
		slices.SortStableFunc(f.queue, func(a, b int32) int { return cmp.Compare(f.cells[a].ready, f.cells[b].ready) })
		f.pace(now)
	}
	return driven
}

// groupOf is equal for matches whose responses are sure to be equal.
func (f *features) groupOf(d *dictionary, m neurons.Match) int {
	if f.Relative {
		return d.sizes[m.Feature-1]*neurons.NoMatch + int(m.Distance)
	}
	return int(m.Distance)
}

func (f *features) groupCount() int {
	if f.Relative {
		return neurons.NoMatch * neurons.NoMatch
	}
	return neurons.NoMatch
}

// carryOver carries the response over into a new picture.
func (f *features) carryOver(t *areas.Trial) {
	if f.earlier == nil {
		f.earlier = map[int32]bool{}
	}
	for _, volley := range f.fired {
		for _, neuron := range volley {
			f.earlier[neuron] = true
		}
	}
	if pending := f.late(-1); len(pending) > 0 {
		for _, i := range pending {
			f.cells[i].fades = cmp.Or(f.cells[i].fades, t.Now()+f.Persistence)
		}
		t.Schedule(t.Now()+f.Persistence, fadeTimer)
	}
}

// nextWave is the first time, from now on, at which a spike can fire.
func (f *features) nextWave(now engine.Time) engine.Time {
	if !f.latency.Quantised {
		return now
	}
	return f.onset + (now-f.onset+f.Wave-1)/f.Wave*f.Wave
}

// pace gives the queue's spikes, in its order, the first wave that has room once they are ready.
func (f *features) pace(now engine.Time) {
	wave, used := f.nextWave(now), 0
	for _, i := range f.queue {
		if _, pending := f.volleys.When(i); !pending {
			continue
		}
		if ready := f.cells[i].ready; ready > wave {
			wave = f.nextWave(ready)
			used = 0
		} else if used == f.perWave {
			wave, used = wave+f.Wave, 0
		}
		f.volleys.Set(wave, i)
		used++
	}
}

// endIfSilent ends a response that has no spike left to end it.
func (f *features) endIfSilent(t *areas.Trial) {
	if f.responding && f.volleys.Pending() == 0 {
		t.Schedule(t.Now(), silenceTimer)
	}
}

func (f *features) Wake(t *areas.Trial, tag int) error {
	switch tag {
	case fadeTimer:
		for _, i := range f.late(t.Now()) {
			if fades := f.cells[i].fades; 0 < fades && fades <= t.Now() {
				f.volleys.Cancel(i)
			}
		}
		f.endIfSilent(t)
	case silenceTimer:
		if f.responding {
			f.send(t, nil)
		}
	default:
		volley := f.volleys.Fire(tag)
		for k, i := range volley {
			volley[k] = f.cells[i].neuron
		}
		f.fired = append(f.fired, volley)
		f.send(t, volley)
	}
	return nil
}

func (f *features) send(t *areas.Trial, volley []int32) {
	f.responding = f.volleys.Pending() > 0
	f.Fired.Add(float64(len(volley)))
	f.Spikes.Send(areas.Spikes{Shape: f.shape, Neurons: volley, ToCome: f.volleys.Pending(), Last: !f.responding})
	if t.Learning && !f.responding && !f.learned {
		f.learn()
	} else if !f.responding && f.Bits.Heard() && !t.Learning {
		f.sendBits(f.Dictionary.Get(), func(cell int) uint16 { return f.matches[cell].Feature })
	}
}
