package neurons

import (
	"math/rand/v2"
	"testing"
)

// BenchmarkSNSBank solves the six structures on fragments of white noise.
func BenchmarkSNSBank(b *testing.B) {
	random, fragments := rand.New(rand.NewPCG(1, 2)), make([]Fragment, 100)
	for f := range fragments {
		var pixels Fragment
		for cell := range pixels {
			pixels[cell] = random.Float32()
		}
		CentreSurround(fragments[f][:], pixels[:], FragmentSide)
		for cell := range pixels {
			fragments[f][cell] -= 0.05
		}
	}
	bank := NewSNSBank(1.5, 5, 50)
	for b.Loop() {
		if !bank.Settle(fragments, func(int, int, *Fragment) {}) {
			b.Fatal("the structures diverged")
		}
	}
}
