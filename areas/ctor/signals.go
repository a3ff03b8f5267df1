// Package ctor holds the signals of communication-theoretic object recognition (Sorooshyari et al. 2020), which the
// kinds v1.encoder, v4.channel, it.decoder, it.interleaver, memory and attention exchange.
package ctor

import (
	"github.com/ventral-sim/ventral/areas/internal/data"
	"github.com/ventral-sim/ventral/neurons/trellis"
)

// Frame describes the codewords of one object.
type Frame struct {
	Code *trellis.Code
	// Bits is K. Tail is how many zeros follow them: none, or L.
	Bits, Tail int
}

// Steps is the number of codewords.
func (f *Frame) Steps() int { return f.Bits + f.Tail }

// Codeword is one step of a tangled object.
type Codeword struct {
	Frame *Frame
	Step  int
	// Bits has the first generator's output in its lowest bit.
	Bits uint32
}

// Field implements Traceable.
func (c Codeword) Field() data.Field {
	return data.Field{Shape: data.Shape{Maps: 1, Rows: 1, Columns: c.Frame.Code.Width}, At: func(j int) float64 { return float64(c.Bits >> j & 1) }}
}

// Reception describes what a channel made of a frame.
type Reception struct {
	Frame
	// Real says that values are real numbers. Otherwise they number symbols from 0.
	Real bool
	// Alphabet is the number of symbols, or 0 if that is not known.
	Alphabet int
}

// Symbols is a codeword after a channel.
type Symbols struct {
	Reception *Reception
	Step      int
	Values    []float64
}

// Field implements Traceable.
func (s Symbols) Field() data.Field { return data.List(s.Values...).Field() }

// Channel is an account of a channel, for a decoder to use.
type Channel struct{ trellis.Channel }

// Field implements Traceable: the table's two rows, or the noise.
func (c Channel) Field() data.Field {
	if c.Table == nil {
		return data.List(c.Noise).Field()
	}
	n := len(c.Table[0])
	return data.Field{Shape: data.Shape{Maps: 1, Rows: 2, Columns: n}, At: func(i int) float64 { return c.Table[i/n][i%n] }}
}

// Transitions has P(next input | state), with a row for each state of a code.
type Transitions [][2]float64

// Field implements Traceable.
func (t Transitions) Field() data.Field {
	return data.Field{Shape: data.Shape{Maps: 1, Rows: len(t), Columns: 2}, At: func(i int) float64 { return t[i/2][i%2] }}
}

// Trace is the memory trace: what the latest views of one object showed of each code bit.
type Trace struct{ Odds trellis.LogOdds }

// Field implements Traceable: ln of the odds that each bit is 0.
func (t Trace) Field() data.Field { return data.List(t.Odds...).Field() }

// Percept is an untangled object.
type Percept struct {
	// Bits are in the order decoded.
	Bits data.Bits
	// Order lists their places as an interleaver arranged them. If nil, they stand as they are.
	Order []int
	// Ranks has the rank of each of Bits' features, from 0 for the most important. If nil, all are one feature.
	Ranks []int
	// Reception, Received and Costs say what it was decoded from, for each code bit. NaN was lost on the way.
	Reception *Reception
	Received  []float64
	Costs     []trellis.Cost
}

// Field implements Traceable: the bits as arranged.
func (p Percept) Field() data.Field {
	if p.Order == nil {
		return p.Bits.Field()
	}
	return data.Field{Shape: data.Shape{Maps: 1, Rows: 1, Columns: len(p.Bits)}, At: func(i int) float64 { return float64(p.Bits[p.Order[i]]) }}
}

// Dictionary lists the objects that are known. A label may have several entries.
type Dictionary []Entry

// Entry is a known object.
type Entry struct {
	Label string
	Bits  data.Bits
}

// Field implements Traceable: a row for each entry, which −1 pads to the longest.
func (d Dictionary) Field() data.Field {
	longest := 0
	for _, e := range d {
		longest = max(longest, len(e.Bits))
	}
	return data.Field{Shape: data.Shape{Maps: 1, Rows: len(d), Columns: longest}, At: func(i int) float64 {
		if bits := d[i/longest].Bits; i%longest < len(bits) {
			return float64(bits[i%longest])
		}
		return -1
	}}
}

// Category is the kind of thing that an object was declared to be.
type Category float64

// Field implements Traceable.
func (c Category) Field() data.Field { return data.List(float64(c)).Field() }
