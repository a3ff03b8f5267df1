package analysis

import (
	"math/rand/v2"

	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/scenarios/results"
)

const pairedReplicates = 2000

type decision struct {
	at                        engine.Time
	present, decided, correct bool
}

func decisionOf(t *results.Trial) decision {
	return decision{t.DecidedAt, true, t.Decision != "", t.Correct}
}

// pairedSums holds the differences from the baseline, summed over each stimulus's repeats.
type pairedSums struct {
	byStimulus       []pairedStimulus
	pairs, undecided int
}

type pairedStimulus struct{ ms, correct mean }

func (p *pairedSums) add(stimulus int, baseline, own decision) {
	sums := &p.byStimulus[stimulus]
	sums.correct.add(indicator(own.correct) - indicator(baseline.correct))
	if p.pairs++; own.decided && baseline.decided {
		sums.ms.add((own.at - baseline.at).Milliseconds())
	} else {
		p.undecided++
	}
}

func (p *pairedSums) result(workers int) *Paired {
	var ms, correct []mean
	for _, s := range p.byStimulus {
		if s.ms.n > 0 {
			ms = append(ms, s.ms)
		}
		if s.correct.n > 0 {
			correct = append(correct, s.correct)
		}
	}
	return &Paired{p.pairs, p.undecided, meanDifference(ms, workers), meanDifference(correct, workers)}
}

// meanDifference is the mean over all pairs. Its replicates draw whole stimuli, since the repeats of one stimulus
// are not independent.
func meanDifference(stimuli []mean, workers int) *Difference {
	if len(stimuli) == 0 {
		return nil
	}
	pooled := func(pick func(i int) int) float64 {
		var all mean
		for i := range stimuli {
			s := stimuli[pick(i)]
			all.sum, all.n = all.sum+s.sum, all.n+s.n
		}
		return all.sum / float64(all.n)
	}
	d := &Difference{Estimate: pooled(func(i int) int { return i }), units: len(stimuli), replicates: make([]float64, pairedReplicates)}
	replicate(pairedReplicates, workers, func() func(int, *rand.Rand) {
		return func(b int, random *rand.Rand) {
			d.replicates[b] = pooled(func(int) int { return random.IntN(len(stimuli)) })
		}
	})
	return d
}
