package v4

import (
	"cmp"
	"slices"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/engine"
)

// feedback is what V4 keeps of the hypotheses about the latest picture.
type feedback struct {
	guesses []areas.Guess
	// dueLate counts the spikes first due after wave 2, and surged those of them that were moved into it.
	dueLate, surged int

	neurons []int32
	votes   []uint8
	chosen  []bool // By cell.
}

func (b *feedback) reset() { b.newPicture(nil) }

func (b *feedback) newPicture(dueLate []int32) { b.guesses, b.dueLate, b.surged = nil, len(dueLate), 0 }

func (b *feedback) tsunami() float64 { return float64(b.surged) / float64(b.dueLate) }

// modulate is Tarasenko's eq. 6–7: a predicted neuron's response is raised to 1, so it fires in the next wave.
// Spikes that have fired are out of reach, which is the paper's inhibition of them.
func (f *features) modulate(t *areas.Trial, h areas.Hypothesis) {
	blind := f.Modulation == "blind"
	if f.volleys.Pending() == 0 || len(h.Guesses) == 0 || slices.Equal(h.Guesses, f.guesses) || blind && f.Rule == "predicted" && f.guesses != nil {
		return
	}
	f.guesses = h.Guesses
	next := f.nextWave(t.Now())
	// Only a later spike can be advanced, unless the next wave is full or spikes are to be silenced.
	after := next
	if f.perWave > 0 || f.Rule == "explained" {
		after = -1
	}
	pending := f.late(after)
	chosen := f.choose(pending, h.Guesses)
	if blind {
		slices.Sort(pending)
		t.Rand().Shuffle(len(pending), func(i, j int) { pending[i], pending[j] = pending[j], pending[i] })
		chosen = pending[:len(chosen)]
	}
	if f.Rule == "explained" {
		f.silence(t, chosen)
	} else {
		f.advance(t, chosen, next)
	}
	if f.StopAt > 0 && f.dueLate > 0 && f.tsunami() >= f.StopAt {
		for _, i := range f.late(f.onset + f.Wave) {
			f.volleys.Cancel(i)
		}
	}
}

// lateAmong counts the cells whose spikes are due after wave 2, while it is not too late to join that wave.
func (f *features) lateAmong(cells []int32, next engine.Time) (late int) {
	second := f.onset + f.Wave
	for k := 0; k < len(cells) && next <= second; k++ {
		if due, _ := f.volleys.When(cells[k]); due > second {
			late++
		}
	}
	return late
}

func (f *features) silence(t *areas.Trial, chosen []int32) {
	for _, i := range chosen {
		f.volleys.Cancel(i)
	}
	if f.Moved.Add(float64(len(chosen))); f.perWave > 0 {
		f.pace(t.Now())
	}
}

// choose moves the cells that the rule picks to the front of pending, and returns them.
func (f *features) choose(pending []int32, guesses []areas.Guess) []int32 {
	f.neurons = slices.Grow(f.neurons[:0], len(pending))[:len(pending)]
	for k, i := range pending {
		f.neurons[k] = f.cells[i].neuron
	}
	f.votes = append(f.votes[:0], make([]uint8, len(pending))...)
	for _, g := range guesses {
		g.Synapses.Predict(g.View, g.ShiftX, g.ShiftY, f.neurons, f.votes)
	}
	fewest, most := 1, len(guesses)
	switch f.Rule {
	case "disputed":
		most--
	case "explained":
		fewest = most
	}
	n := 0
	for k, votes := range f.votes {
		if fewest <= int(votes) && int(votes) <= most {
			pending[n], pending[k] = pending[k], pending[n]
			n++
		}
	}
	return pending[:n]
}

// overtake puts the chosen spikes at the head of the queue for a limited bandwidth, which holds the others back.
func (f *features) overtake(t *areas.Trial, chosen []int32, next engine.Time) {
	f.chosen = append(f.chosen[:0], make([]bool, len(f.cells))...)
	for _, i := range chosen {
		f.chosen[i], f.cells[i].ready = true, min(f.cells[i].ready, next)
	}
	var head, tail []int32
	var before []engine.Time
	for _, i := range f.queue {
		if due, pending := f.volleys.When(i); pending && f.chosen[i] {
			head, before = append(head, i), append(before, due)
		} else if pending {
			tail = append(tail, i)
		}
	}
	// Spikes that an earlier hypothesis made ready stay ahead of those that are not.
	slices.SortStableFunc(tail, func(a, b int32) int {
		return cmp.Compare(max(f.cells[a].ready, t.Now()), max(f.cells[b].ready, t.Now()))
	})
	f.queue = slices.Concat(head, tail)
	f.pace(t.Now())
	for k, i := range head {
		if due, _ := f.volleys.When(i); due < before[k] {
			f.Moved.Add(1)
		}
	}
}
