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

// mix is one step of SplitMix64 (Steele, Lea and Flood 2014), a bijection that spreads every bit.
func mix(x uint64) uint64 {
	x += 0x9e3779b97f4a7c15
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}
