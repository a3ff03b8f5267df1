package trellis

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func randomCode(random *rand.Rand) *Code {
	generators, memory := make([]string, 1+random.IntN(5)), random.IntN(MostMemory+1)
	for j := range generators {
		generators[j] = "1"
		for range memory {
			generators[j] += string(rune('0' + random.IntN(2)))
		}
	}
	code, _ := NewCode(generators)
	return code
}

// lengthOf is eq. 6, summed along one message.
func lengthOf(code *Code, message []uint8, costs []Cost, priors [][2]float64) (length float64) {
	state := 0
	for k := range len(costs) / code.Width {
		length += Length(code.Codeword(message, k), costs[k*code.Width:][:code.Width])
		if k < len(message) && priors != nil {
			length -= math.Log(priors[state][message[k]])
			_, state = code.Encode(state, message[k])
		}
	}
	return length
}

func TestViterbiAndTheForwardSumEqualBruteForce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
		code, bits, terminated := randomCode(random), 1+random.IntN(8), random.IntN(2) == 0
		chance := func() float64 { return float64(random.IntN(21)) / 20 }
		steps, v := bits, NewViterbi(code)
		if terminated {
			steps += code.Memory
		}
		var rows [][2]float64
		var priors *Priors
		if random.IntN(2) == 0 {
			for range code.States() {
				p := chance()
				rows = append(rows, [2]float64{p, 1 - p})
			}
			priors = NewPriors(rows)
		}
		for k := range steps {
			costs := make([]Cost, code.Width)
			for j := range costs {
				costs[j] = newCost(-math.Log(chance()), -math.Log(chance()))
			}
			if k == bits {
				priors = nil
			}
			v.Advance(costs, priors)
		}
		shortest, mean, message := math.Inf(1), 0.0, make([]uint8, bits)
		for m := range 1 << bits {
			for k := range message {
				message[k] = uint8(m >> k & 1)
			}
			shortest = min(shortest, lengthOf(code, message, v.Costs(), rows))
			mean += math.Exp(-lengthOf(code, message, v.Costs(), nil)) / float64(int(1)<<bits)
		}
		if e := code.evidence(v.Costs(), bits); !(math.Abs(math.Exp(e)-mean) <= 1e-9*mean) {
			t.Fatalf("E is %v, not %v", e, math.Log(mean))
		}
		length, found := v.Traceback(message, terminated, random)
		if found == math.IsInf(shortest, 1) {
			t.Fatalf("found is %t, and the shortest path is %v", found, shortest)
		}
		if own := lengthOf(code, message, v.Costs(), rows); found && !(math.Abs(length-shortest) < 1e-4 && math.Abs(length-own) < 1e-9) {
			t.Fatalf("it reports %v for a path of %v, and the shortest is %v", length, own, shortest)
		}
	})
}

func TestALongFrameKeepsItsPrecision(t *testing.T) {
	code, _ := NewCode([]string{"11001", "10111"})
	random, v, message := rand.New(rand.NewPCG(1, 2)), NewViterbi(code), make([]uint8, 5000)
	for range message {
		v.Advance([]Cost{newCost(9*random.Float64(), 9*random.Float64()), newCost(9*random.Float64(), 9*random.Float64())}, nil)
	}
	length, _ := v.Traceback(message, false, random)
	searched := 0.0
	for _, s := range v.Survivors() {
		if s.Chosen {
			searched = s.Length
		}
	}
	if math.Abs(searched-length) > 2e-3 || math.Abs(lengthOf(code, message, v.Costs(), nil)-length) > 1e-6 {
		t.Errorf("the search has %v for a path of %v", searched, length)
	}
}

func complexCode() *Code {
	code, _ := NewCode(strings.Fields("101101111 110110011 111001001"))
	return code
}

// BenchmarkViterbi decodes terminated frames of 60 bits with 256 states, from symbols to bits.
func BenchmarkViterbi(b *testing.B) {
	channel := Channel{Table: [][]float64{{0.4, 0.3, 0.2, 0.1}, {0.1, 0.2, 0.3, 0.4}}}
	bySymbol := []Cost{channel.Cost(0), channel.Cost(1), channel.Cost(2), channel.Cost(3)}
	random, v, message, costs := rand.New(rand.NewPCG(1, 2)), NewViterbi(complexCode()), make([]uint8, 60), make([]Cost, 3)
	symbols := make([]uint8, 3*68)
	for i := range symbols {
		symbols[i] = uint8(random.IntN(4))
	}
	for b.Loop() {
		v.Reset()
		for k := range 68 {
			for j := range costs {
				costs[j] = bySymbol[symbols[3*k+j]]
			}
			v.Advance(costs, nil)
		}
		v.Traceback(message, true, random)
	}
}
