package kernel

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestLeakAndDeliverEqualTheirPlainTwins(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for round := range 200 {
		n := LeakLanes * (1 + random.IntN(9))
		var fast, plain [3][]float64
		for k := range 1 + 2*(round%2) {
			for range n {
				fast[k] = append(fast[k], random.NormFloat64())
			}
			fast[0][random.IntN(n)] = math.Inf(-1)
			fast[0][random.IntN(n)] = 1
		}
		for k := range fast {
			plain[k] = slices.Clone(fast[k])
		}
		p := &Propagator{random.Float64(), random.Float64(), random.Float64(), random.Float64(), random.Float64()}
		got, want := Leak(fast[0], fast[1], fast[2], p, 0.3, 1, []int32{7}), leakPlain(plain[0], plain[1], plain[2], p, 0.3, 1, []int32{7})

		first, posts, senders := []uint32{0}, []uint16(nil), []int32(nil)
		for range 6 {
			for range random.IntN(50) {
				posts = append(posts, uint16(random.IntN(n)))
			}
			first = append(first, uint32(len(posts)))
			senders = append(senders, random.Int32N(6))
		}
		Deliver(fast[0], 0.1, senders, first, posts)
		deliverPlain(plain[0], 0.1, senders, first, posts)
		counts := make([]uint8, n)
		Tally(fast[0], counts, 0.3, senders, first, posts)
		tallyPlain(plain[0], counts, 0.3, senders, first, posts)
		if !slices.Equal(got, want) || !slices.EqualFunc(fast[:], plain[:], slices.Equal) {
			t.Fatalf("round %d: crossed %v and %v, values %v and %v", round, got, want, fast, plain)
		}
	}
}

func TestTallyCountsPastAByte(t *testing.T) {
	cells := make([]float64, LeakLanes)
	Tally(cells, make([]uint8, LeakLanes), 0.5, make([]int32, 600), []uint32{0, 1}, []uint16{3})
	if cells[3] != 300 {
		t.Errorf("got %v", cells)
	}
}
