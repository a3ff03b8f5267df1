// Package trellis holds the mathematics of communication-theoretic object recognition (Sorooshyari et al. 2020):
// convolutional codes, noisy channels, and the algorithms that walk a code's trellis. Equation numbers are that paper's.
//
// A state is the last L inputs, the newest in the top bit. A branch is a state with the next input above it.
package trellis

import (
	"errors"
	"fmt"
	"strings"
)

const (
	// MostMemory bounds L.
	MostMemory = 12
	// mostWidth bounds N, so that a codeword fits a word.
	mostWidth = 32
)

// Code is a convolutional code of rate 1/N (§3.2). It never changes, so it may be shared.
type Code struct {
	// Width is N, and Memory is L.
	Width, Memory int
	codewords     []uint32 // By branch. Bit j is generator j's.
}

// NewCode reads generators: strings of taps, the lowest power of D first.
func NewCode(generators []string) (*Code, error) {
	if len(generators) == 0 || len(generators) > mostWidth {
		return nil, fmt.Errorf(`there are %d generators; write 1 to %d, such as ["110", "101", "111"]`, len(generators), mostWidth)
	}
	c := &Code{Width: len(generators), Memory: len(generators[0]) - 1}
	for _, taps := range generators {
		switch {
		case taps == "" || strings.Trim(taps, "01") != "":
			return nil, fmt.Errorf("%q is not a string of taps; use only 0 and 1", taps)
		case len(taps) != c.Memory+1:
			return nil, fmt.Errorf("%s has %d taps, but %s has %d; pad the shorter with zeros on the right", taps, len(taps), generators[0], c.Memory+1)
		case c.Memory > MostMemory:
			return nil, fmt.Errorf("%s has a memory of %d; the most is %d, so use at most %d taps", taps, c.Memory, MostMemory, MostMemory+1)
		}
	}
	if !strings.Contains(strings.Join(generators, ""), "1") {
		return nil, errors.New("no generator has a tap, so nothing is sent; set one to 1")
	}
	c.codewords = make([]uint32, 2*c.States())
	for branch := range c.codewords {
		for j, taps := range generators {
			for power, tap := range taps {
				c.codewords[branch] ^= uint32(branch>>(c.Memory-power)) & uint32(tap-'0') << j
			}
		}
	}
	return c, nil
}

// States is 2^L.
func (c *Code) States() int { return 1 << c.Memory }

// Encode feeds one input to the register.
func (c *Code) Encode(state int, input uint8) (codeword uint32, next int) {
	branch := int(input)<<c.Memory | state
	return c.codewords[branch], branch >> 1
}

// Codeword is what the register sends at one step of a message, which zeros precede and follow.
func (c *Code) Codeword(message []uint8, step int) uint32 {
	branch := 0
	for k := max(0, step-c.Memory); k <= step && k < len(message); k++ {
		branch |= int(message[k]) << (c.Memory - step + k)
	}
	return c.codewords[branch]
}

// CountTransitions estimates P(next input | state) by sliding a window along a sequence (§5.4), for a code of
// that memory. Each count starts from the pseudocount, and a state without any is indifferent.
func CountTransitions(sequence []uint8, memory int, pseudocount float64) [][2]float64 {
	rows, state := make([][2]float64, 1<<memory), 0
	for k, input := range sequence {
		if k >= memory {
			rows[state][input]++
		}
		state = (int(input)<<memory | state) >> 1
	}
	for s, n := range rows {
		if total := n[0] + n[1] + 2*pseudocount; total > 0 {
			rows[s] = [2]float64{(n[0] + pseudocount) / total, (n[1] + pseudocount) / total}
		} else {
			rows[s] = [2]float64{0.5, 0.5}
		}
	}
	return rows
}
