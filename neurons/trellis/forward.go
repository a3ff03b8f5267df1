package trellis

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// walk sums over all the paths of one frame, where Viterbi takes the best. Inputs are fair coins, except in the tail.
type walk struct {
	*Code
	// odds holds P(r | s) for each code bit of the frame, up to a factor for each bit.
	odds [][2]float64
	// bits counts the steps before the tail.
	bits int
	// alphas has, for the start and each step, P(state | all received so far).
	alphas []float64
}

func (w *walk) branches(k int) []uint32 {
	if k >= w.bits {
		return w.codewords[:w.States()]
	}
	return w.codewords
}

func (w *walk) likelihood(k int, codeword uint32) float64 {
	p := 1.0
	for j, odds := range w.odds[k*w.Width:][:w.Width] {
		p *= odds[codeword>>j&1]
	}
	return p
}

// forward returns ln of the mean likelihood of the paths.
func (w *walk) forward() float64 {
	states, steps := w.States(), len(w.odds)/w.Width
	w.alphas = slices.Grow(w.alphas[:0], (steps+1)*states)[:(steps+1)*states]
	clear(w.alphas)
	w.alphas[0] = 1
	evidence := -float64(w.bits) * math.Ln2
	for k := range steps {
		old, next := w.alphas[k*states:][:states], w.alphas[(k+1)*states:][:states]
		for branch, codeword := range w.branches(k) {
			next[branch/2] += float64(old[branch&(states-1)] * w.likelihood(k, codeword))
		}
		total := floats.Sum(next)
		if total < 1e-300 {
			return math.Inf(-1)
		}
		floats.Scale(1/total, next)
		evidence += math.Log(total)
	}
	return evidence
}

// backward follows forward, and tells each code bit's probability of being 1, given the whole frame.
func (w *walk) backward(tell func(bit int, one float64)) {
	states := w.States()
	later, earlier, ones := slices.Repeat([]float64{1}, states), make([]float64, states), make([]float64, w.Width)
	for k := len(w.odds)/w.Width - 1; k >= 0; k-- {
		clear(earlier)
		clear(ones)
		total := 0.0
		for branch, codeword := range w.branches(k) {
			state, rest := branch&(states-1), float64(w.likelihood(k, codeword)*later[branch/2])
			p := float64(w.alphas[k*states+state] * rest)
			earlier[state] += rest
			total += p
			for j := range ones {
				ones[j] += float64(p * float64(codeword>>j&1))
			}
		}
		if total < 1e-300 {
			return
		}
		for j := range ones {
			tell(k*w.Width+j, min(1, ones[j]/total))
		}
		floats.Scale(1/floats.Sum(earlier), earlier)
		later, earlier = earlier, later
	}
}

// LearnChannel fits a channel's table to frames of symbols by Baum–Welch (§4.3), from a start whose rows differ.
// A negative symbol was lost, and each frame ends in tail steps of zeros.
func (c *Code) LearnChannel(start [][]float64, frames [][]int, tail int) [][]float64 {
	const mostRounds, settled = 2000, 1e-6
	table, w := start, &walk{Code: c}
	for range mostRounds {
		// A little of the start keeps every symbol that it allows possible, however little was seen.
		counts := [][]float64{slices.Clone(start[0]), slices.Clone(start[1])}
		floats.Scale(1e-6, counts[0])
		floats.Scale(1e-6, counts[1])
		for _, symbols := range frames {
			w.bits = len(symbols)/c.Width - tail
			w.countSymbols(counts, table, symbols)
		}
		change := 0.0
		for s, row := range counts {
			floats.Scale(1/floats.Sum(row), row)
			change = max(change, floats.Distance(row, table[s], math.Inf(1)))
		}
		table = counts
		if change < settled {
			break
		}
	}
	return table
}

// countSymbols adds how often each symbol is expected to have come from each code bit.
func (w *walk) countSymbols(counts, table [][]float64, symbols []int) {
	w.odds = w.odds[:0]
	for _, r := range symbols {
		if r < 0 {
			w.odds = append(w.odds, [2]float64{1, 1})
		} else {
			w.odds = append(w.odds, [2]float64{table[0][r], table[1][r]})
		}
	}
	if math.IsInf(w.forward(), -1) {
		return
	}
	w.backward(func(bit int, one float64) {
		if r := symbols[bit]; r >= 0 {
			counts[0][r] += 1 - one
			counts[1][r] += one
		}
	})
}

// certain bounds log odds, so that they stay finite and can be saved.
const certain = 1e4

// LogOdds is what views of one object have shown: for each code bit, the cost of 1 less that of 0, summed.
type LogOdds []float64

// NewLogOdds is those of one view.
func NewLogOdds(view []Cost) LogOdds {
	t := make(LogOdds, len(view))
	for i, c := range view {
		if c.nats[0] != c.nats[1] {
			t[i] = min(max(c.nats[1]-c.nats[0], -certain), certain)
		}
	}
	return t
}

// Added returns the costs of a view with these odds on top.
func (t LogOdds) Added(view []Cost) []Cost {
	sum := make([]Cost, len(view))
	for i, c := range view {
		sum[i] = newCost(c.nats[0]+max(0, -t[i]), c.nats[1]+max(0, t[i]))
	}
	return sum
}

// SameObject reports whether one object explains earlier views T and a view c at least as well as two would:
// E(T+c) ≥ E(T) + E(c). The frame has that many bits before its tail.
func (c *Code) SameObject(t LogOdds, view []Cost, bits int) bool {
	if len(t) != len(view) {
		return false
	}
	together := c.evidence(t.Added(view), bits)
	return !math.IsInf(together, -1) && together >= c.evidence(t.Added(make([]Cost, len(t))), bits)+c.evidence(view, bits)
}

// evidence is E: ln of the mean of exp(−length) over all paths.
func (c *Code) evidence(costs []Cost, bits int) float64 {
	w, base := walk{Code: c, bits: bits, odds: make([][2]float64, len(costs))}, 0.0
	for i, cost := range costs {
		least := cost.least()
		w.odds[i] = [2]float64{math.Exp(least - cost.nats[0]), math.Exp(least - cost.nats[1])}
		base += least
	}
	return w.forward() - base
}
