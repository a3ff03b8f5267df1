package engine

import (
	"math/bits"
	"math/rand/v2"
)

// Seed is a node in a tree of random streams. What is drawn from one seed does not affect any other.
type Seed uint64

// For derives the seed that belongs to a name.
func (s Seed) For(name string) Seed {
	for i := range len(name) {
		s = s.Nth(int(name[i]))
	}
	return s.Nth(-1 - len(name))
}

// Nth derives the seed that belongs to a number.
func (s Seed) Nth(n int) Seed {
	return Seed(mix(bits.RotateLeft64(uint64(s), 23) ^ mix(uint64(n))))
}

// Rand starts the seed's stream.
func (s Seed) Rand() *rand.Rand { return rand.New(rand.NewPCG(s.state())) }

func (s Seed) state() (high, low uint64) { return mix(uint64(s)), mix(^uint64(s)) }

// Stream is a SplitMix64 generator for inner loops. It is plain data, and any Seed converts to one.
type Stream uint64

// Uint64 draws 64 bits.
func (s *Stream) Uint64() uint64 {
	x := uint64(*s)
	*s += golden
	return mix(x)
}

// Float64 draws from the interval (0, 1].
func (s *Stream) Float64() float64 { return float64(int64(s.Uint64()>>11)+1) / (1 << 53) }

// Below draws a whole number from 0 up to n.
func (s *Stream) Below(n int) int {
	high, _ := bits.Mul64(s.Uint64(), uint64(n))
	return int(high)
}

const golden = 0x9e3779b97f4a7c15

// mix is one step of SplitMix64 (Steele, Lea and Flood 2014), a bijection that spreads every bit.
func mix(x uint64) uint64 {
	x += golden
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}
