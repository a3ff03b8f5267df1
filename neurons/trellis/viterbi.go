package trellis

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/ventral-sim/ventral/neurons/internal/kernel"
)

// rebaseEvery is how many steps may pass before lengths are brought back near 0, where float32 sums are exact.
const rebaseEvery = 100

// Priors is the first term of eq. 6, −ln P(next input | state), for each branch.
type Priors struct {
	nats    []float64
	rounded []float32 // In the order of kernel.Butterflies.
}

// NewPriors takes P(next input | state), with a row for each state.
func NewPriors(rows [][2]float64) *Priors {
	states := len(rows)
	p := &Priors{make([]float64, 2*states), make([]float32, 2*states)}
	for branch := range p.nats {
		p.nats[branch] = -math.Log(rows[branch%states][branch/states])
		p.rounded[branch%2*states+branch/2] = onGrid(p.nats[branch])
	}
	return p
}

// Viterbi finds the shortest path through a trellis, a step at a time (§3.4). It keeps every survivor's length and
// no choices: the way back compares again, at one state a step, which is also where ties are broken.
type Viterbi struct {
	code        *Code
	states      int
	butterflies *kernel.Butterflies
	lengths     []float32 // A row of states for the start, and one for each step.
	costs       []Cost
	rounded     [][2]float32
	steps       []step
}

type step struct {
	priors *Priors
	rebase float32 // What was taken off the step's row.
	branch int32   // That of the path of the last traceback.
}

// NewViterbi returns a decoder at the start of a frame.
func NewViterbi(code *Code) *Viterbi {
	v := &Viterbi{code: code, states: code.States(), butterflies: kernel.NewButterflies(code.codewords, code.Width)}
	v.lengths = slices.Repeat([]float32{float32(math.Inf(1))}, code.States())
	v.lengths[0] = 0
	return v
}

// Reset starts a frame, in state 0.
func (v *Viterbi) Reset() { v.steps = v.steps[:0] }

// grow makes room for more steps, in every slice alike.
func (v *Viterbi) grow() {
	v.steps = slices.Grow(v.steps, 32)
	room := cap(v.steps)
	v.lengths = lengthened(v.lengths, (room+1)*v.states)
	v.costs = lengthened(v.costs, room*v.code.Width)
	v.rounded = lengthened(v.rounded, room*v.code.Width)
}

func lengthened[T any](values []T, n int) []T {
	return append(values, make([]T, max(0, n-len(values)))...)
}

// Steps counts the codewords taken.
func (v *Viterbi) Steps() int { return len(v.steps) }

// Costs lists the costs taken, until the next Reset.
func (v *Viterbi) Costs() []Cost { return v.costs[:len(v.steps)*v.code.Width] }

func (v *Viterbi) row(k int) []float32 { return v.lengths[k*v.states:][:v.states] }

// Advance takes the costs of one codeword's bits. Without priors it is MLE, and with them MAP.
func (v *Viterbi) Advance(costs []Cost, priors *Priors) {
	k := len(v.steps)
	if k == cap(v.steps) {
		v.grow()
	}
	v.steps = v.steps[:k+1]
	v.steps[k] = step{priors: priors}
	kept, own := v.costs[k*v.code.Width:][:len(costs)], v.rounded[k*v.code.Width:][:len(costs)]
	for j := range costs {
		kept[j], own[j] = costs[j], costs[j].rounded
	}
	var rounded []float32
	if priors != nil {
		rounded = priors.rounded
	}
	next := v.row(k + 1)
	v.butterflies.Step(next, v.row(k), own, rounded)
	if (k+1)%rebaseEvery != 0 {
		return
	}
	if shortest := least(next); !forbidden(shortest) {
		v.steps[k].rebase = shortest
		for s := range next {
			next[s] -= shortest
		}
	}
}

func forbidden(length float32) bool { return length > math.MaxFloat32 }

// least compares bits, which order lengths as their values do, and faster.
func least(lengths []float32) float32 {
	shortest := uint32(math.MaxUint32)
	for _, length := range lengths {
		shortest = min(shortest, math.Float32bits(length))
	}
	return math.Float32frombits(shortest)
}

// Redo decodes the frame again from other costs, under the same priors.
func (v *Viterbi) Redo(costs []Cost) {
	steps := v.steps
	v.Reset()
	for k, s := range steps {
		v.Advance(costs[k*v.code.Width:][:v.code.Width], s.priors)
	}
}

// rivals returns the lengths of the two paths that step k brings to a state.
func (v *Viterbi) rivals(k, state int) (even, odd float32) {
	first, second, mask := v.code.codewords[2*state], v.code.codewords[2*state+1], v.states-1
	costs := v.rounded[k*v.code.Width:][:v.code.Width]
	for j := range costs {
		even, odd = even+costs[j][first&1], odd+costs[j][second&1]
		first, second = first>>1, second>>1
	}
	even, odd = v.lengths[k*v.states+2*state&mask]+even, v.lengths[k*v.states+(2*state+1)&mask]+odd
	if p := v.steps[k].priors; p != nil {
		even, odd = even+p.rounded[state], odd+p.rounded[mask+1+state]
	}
	return even, odd
}

// Traceback fills the message with the first inputs of the shortest path, and returns its length (eq. 6, summed).
// A terminated path ends in state 0. Ties go by a fair coin. It returns false if every path is forbidden.
func (v *Viterbi) Traceback(message []uint8, terminated bool, coin *rand.Rand) (length float64, found bool) {
	state, last := 0, v.row(len(v.steps))
	if !terminated {
		state = anyShortest(last, coin)
	}
	if forbidden(last[state]) {
		return 0, false
	}
	for k := len(v.steps) - 1; k >= 0; k-- {
		even, odd := v.rivals(k, state)
		branch := 2*state + int((math.Float32bits(odd)-math.Float32bits(even))>>31) // Odd if shorter, without a jump.
		if even == odd {
			branch += int(coin.Uint64() & 1)
		}
		length += Length(v.code.codewords[branch], v.costs[k*v.code.Width:][:v.code.Width])
		if p := v.steps[k].priors; p != nil {
			length += p.nats[branch]
		}
		if k < len(message) {
			message[k] = uint8(branch >> v.code.Memory)
		}
		v.steps[k].branch, state = int32(branch), branch&(v.states-1)
	}
	return length, true
}

func anyShortest(lengths []float32, coin *rand.Rand) (state int) {
	shortest, ties := least(lengths), 0
	for s, length := range lengths {
		if length == shortest {
			ties++
			if ties == 1 || coin.IntN(ties) == 0 {
				state = s
			}
		}
	}
	return state
}

// Survivor is the best path into one state after one step.
type Survivor struct {
	// Length is in nats, to within the rounding of the search.
	Length float64
	// From is the state before, or −1 if no path arrives.
	From int
	// Chosen says that it is part of the decoded path.
	Chosen bool
}

// Survivors lists, after a Traceback that found a path, the survivor of each step and state (Fig. 8).
func (v *Viterbi) Survivors() []Survivor {
	all, base := make([]Survivor, 0, len(v.steps)*v.states), 0.0
	for k, s := range v.steps {
		base += float64(s.rebase)
		for _, cost := range v.costs[k*v.code.Width:][:v.code.Width] {
			base += cost.least()
		}
		for state, length := range v.row(k + 1) {
			branch, chosen := 2*state, int(s.branch/2) == state
			even, odd := v.rivals(k, state)
			if chosen {
				branch = int(s.branch)
			} else if odd < even {
				branch++
			}
			if forbidden(length) {
				all = append(all, Survivor{From: -1})
			} else {
				all = append(all, Survivor{base + float64(length), branch % v.states, chosen})
			}
		}
	}
	return all
}
