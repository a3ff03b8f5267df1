package areas

import "github.com/ventral-sim/ventral/neurons/trellis"

// Text writes the bits as zeros and ones, which is also the label of a stimulus of bits.
func (b Bits) Text() string {
	text := make([]byte, len(b))
	for i, bit := range b {
		text[i] = '0' + bit
	}
	return string(text)
}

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
func (c Codeword) Field() Field {
	return Field{Shape{1, 1, c.Frame.Code.Width}, func(j int) float64 { return float64(c.Bits >> j & 1) }}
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
func (s Symbols) Field() Field { return List(s.Values...).Field() }

// Channel is an account of a channel, for a decoder to use.
type Channel struct{ trellis.Channel }

// Field implements Traceable: the table's two rows, or the noise.
func (c Channel) Field() Field {
	if c.Table == nil {
		return List(c.Noise).Field()
	}
	n := len(c.Table[0])
	return Field{Shape{1, 2, n}, func(i int) float64 { return c.Table[i/n][i%n] }}
}

// Transitions has P(next input | state), with a row for each state of a code.
type Transitions [][2]float64

// Field implements Traceable.
func (t Transitions) Field() Field {
	return Field{Shape{1, len(t), 2}, func(i int) float64 { return t[i/2][i%2] }}
}

// Trace is what the latest views of one object showed of each code bit.
type Trace struct{ Odds trellis.Trace }

// Field implements Traceable: ln of the odds that each bit is 0.
func (t Trace) Field() Field { return List(t.Odds...).Field() }

// Trellis is a decoded frame's survivors, step after step.
type Trellis struct {
	States    int
	Survivors []trellis.Survivor
}

// Field implements Traceable, with a row for each step and a column for each state. The maps hold the survivor's
// length, the state that it came from (−1 if none arrives), and 1 along the decoded path.
func (t Trellis) Field() Field {
	n := len(t.Survivors)
	return Field{Shape{3, n / t.States, t.States}, func(i int) float64 {
		s, chosen := t.Survivors[i%n], 0.0
		if s.Chosen {
			chosen = 1
		}
		return [...]float64{s.Length, float64(s.From), chosen}[i/n]
	}}
}

// Percept is an untangled object.
type Percept struct {
	// Bits are in the order decoded.
	Bits Bits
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
func (p Percept) Field() Field {
	if p.Order == nil {
		return p.Bits.Field()
	}
	return Field{Shape{1, 1, len(p.Bits)}, func(i int) float64 { return float64(p.Bits[p.Order[i]]) }}
}

// Dictionary lists the objects that are known. A label may have several entries.
type Dictionary []Entry

// Entry is a known object.
type Entry struct {
	Label string
	Bits  Bits
}

// Field implements Traceable: a row for each entry, which −1 pads to the longest.
func (d Dictionary) Field() Field {
	longest := 0
	for _, e := range d {
		longest = max(longest, len(e.Bits))
	}
	return Field{Shape{1, len(d), longest}, func(i int) float64 {
		if bits := d[i/longest].Bits; i%longest < len(bits) {
			return float64(bits[i%longest])
		}
		return -1
	}}
}

// Beliefs gives labels probabilities that sum to 1: a posterior on the way up, and a prior on the way down.
type Beliefs struct {
	Labels        []string  `json:"labels"`
	Probabilities []float64 `json:"probabilities"`
}

// Field implements Traceable.
func (b Beliefs) Field() Field { return List(b.Probabilities...).Field() }

// Category is the kind of thing that an object was declared to be.
type Category float64

// Field implements Traceable.
func (c Category) Field() Field { return List(float64(c)).Field() }
