package v4

import (
	"cmp"
	"slices"

	"github.com/ventral-sim/ventral/areas/waves"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/engine"
)

// feedback is what V4 keeps of the hypotheses about the latest picture.
type feedback struct {
	guesses []waves.Guess
	// dueLate counts the spikes first due after wave 2, and inTsunami those of them that were moved into it.
	dueLate, inTsunami int
}

func (b *feedback) tsunami() float64 { return float64(b.inTsunami) / float64(b.dueLate) }

// modulate is Tarasenko's eq. 6–7: a predicted neuron's response is raised to 1, so it fires in the next wave.
// Spikes that have fired are out of reach, which is the paper's inhibition of them.
func (f *features) modulate(t *areas.Trial, h waves.Hypothesis) error {
	blind := f.Modulation == "blind"
	repeated := slices.Equal(h.Guesses, f.guesses)
	controlIsSpent := blind && f.Rule == "predicted" && f.guesses != nil
	if f.volleys.Pending() == 0 || len(h.Guesses) == 0 || repeated || controlIsSpent {
		return nil
	}
	f.guesses = h.Guesses
	next := f.nextWave(t.Now())
	// Only a later spike can be advanced, unless the next wave is full or spikes are to be silenced.
	after := next
	if f.perWave > 0 || f.Rule == "explained" {
		after = -1
	}
	pending := f.late(after)
	if err := f.vote(t, pending, h.Guesses); err != nil {
		return err
	}
	chosen := f.choose(pending, len(h.Guesses))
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
	return nil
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
	f.Moved.Add(float64(len(chosen)))
	if f.perWave > 0 {
		f.pace(t.Now())
	}
}

// vote counts, for each pending cell, the guesses that predict its spike.
func (f *features) vote(t *areas.Trial, pending []int32, guesses []waves.Guess) error {
	f.neurons = slices.Grow(f.neurons[:0], len(pending))[:len(pending)]
	for k, i := range pending {
		f.neurons[k] = f.cells[i].neuron
	}
	f.votes = append(f.votes[:0], make([]uint8, len(pending))...)
	for _, g := range guesses {
		views, err := viewsOf(t, g)
		if err != nil {
			return err
		}
		views.Predict(g.View, g.ShiftX, g.ShiftY, f.neurons, f.votes)
	}
	return nil
}

// choose moves the cells that the rule picks by their votes to the front of pending, and returns them.
func (f *features) choose(pending []int32, guesses int) []int32 {
	fewest, most := 1, guesses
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
			head = append(head, i)
			before = append(before, due)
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
