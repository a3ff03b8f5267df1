package trellis

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

// Channel is P(r | s): a table with a row for each code bit, or without one, added Gaussian noise (eq. 3).
type Channel struct {
	Table [][]float64
	// Noise is the standard deviation.
	Noise float64
}

// SNR is eq. 4.
func (c Channel) SNR() float64 { return 1 / (c.Noise * c.Noise) }

// Entropy is eq. 5, in bits.
func (c Channel) Entropy(bit int) float64 { return stat.Entropy(c.Table[bit]) / math.Ln2 }

// Sharpen is the channel under attention: P to the power of the gain, renormalised.
func (c Channel) Sharpen(gain float64) Channel {
	if gain == 1 {
		return c
	}
	sharp := Channel{Noise: c.Noise / math.Sqrt(gain)}
	for _, row := range c.Table {
		powers, most := make([]float64, len(row)), slices.Max(row)
		for r, p := range row {
			powers[r] = math.Pow(p/most, gain)
		}
		floats.Scale(1/floats.Sum(powers), powers)
		sharp.Table = append(sharp.Table, powers)
	}
	return sharp
}

// Cost is that of one received value. With a table, the value is a symbol's number.
func (c Channel) Cost(r float64) Cost {
	if c.Table != nil {
		return newCost(-math.Log(c.Table[0][int(r)]), -math.Log(c.Table[1][int(r)]))
	}
	scale, base := c.SNR()/2, math.Log(c.Noise*math.Sqrt(2*math.Pi))
	return newCost(base+float64(scale*r*r), base+float64(scale*(r-1)*(r-1)))
}

// Cost is −ln P(r | s) for the two values of a code bit s. The zero Cost says nothing of the bit.
type Cost struct {
	nats    [2]float64
	rounded [2]float32 // Less the lesser of the two.
	_       [8]byte    // Go copies 24 bytes by overlapping moves, and reading those back stalls.
}

// newCost takes the costs of 0 and 1, in nats. +Inf forbids.
func newCost(zero, one float64) Cost {
	c := Cost{nats: [2]float64{zero, one}}
	c.rounded = [2]float32{onGrid(zero - c.least()), onGrid(one - c.least())}
	return c
}

func (c Cost) least() float64 {
	if least := min(c.nats[0], c.nats[1]); !math.IsInf(least, 1) {
		return least
	}
	return 0
}

// onGrid rounds to 2⁻¹⁶ nats. Sums of such values are exact up to 256, so that equal paths tie exactly.
func onGrid(nats float64) float32 { return float32(math.RoundToEven(nats*(1<<16)) / (1 << 16)) }

// Length is the channel's term of eq. 6: −ln P(received | codeword).
func Length(codeword uint32, costs []Cost) (nats float64) {
	for j := range costs {
		nats += costs[j].nats[codeword&1]
		codeword >>= 1
	}
	return nats
}
