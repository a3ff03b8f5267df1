package kernel

import (
	"math"
	"slices"
)

// LeakLanes is how many cells Leak takes at a time.
const LeakLanes = 16

// Propagator is a linear step: v ← VV·v + VE·e + VI·i, e ← EE·e, i ← II·i. The assembly knows its layout.
type Propagator struct{ VV, VE, VI, EE, II float64 }

// Leak appends each k with v[k] ≥ threshold to crossed, and then applies the step to v alone and adds drive.
// The slices are a multiple of LeakLanes long; e and i may both be nil.
func Leak(v, e, i []float64, p *Propagator, drive, threshold float64, crossed []int32) []int32 {
	if !avx2 {
		return leakPlain(v, e, i, p, drive, threshold, crossed)
	}
	before, last := len(crossed), LeakLanes*blocks(len(v), LeakLanes)-1
	crossed = slices.Grow(crossed, len(v))[:before+len(v)]
	_ = v[last]
	if e == nil {
		return crossed[:before+leakAVX2(&v[0], nil, nil, len(v), &p.VV, drive, threshold, &crossed[before])]
	}
	_, _ = e[last], i[last]
	return crossed[:before+leakCurrentsAVX2(&v[0], &e[0], &i[0], len(v), &p.VV, drive, threshold, &crossed[before])]
}

func leakPlain(v, e, i []float64, p *Propagator, drive, threshold float64, crossed []int32) []int32 {
	for k, x := range v {
		if x >= threshold {
			crossed = append(crossed, int32(k))
		}
		x = float64(x*p.VV) + drive
		if e != nil {
			x += float64(e[k]*p.VE) + float64(i[k]*p.VI)
		}
		v[k] = x
	}
	return crossed
}

// Deliver adds weight to cells[post] for each post in posts[first[s]:first[s+1]], for each s of senders. The caller
// makes sure that every post is below len(cells), since checking would take as long as adding.
func Deliver(cells []float64, weight float64, senders []int32, first []uint32, posts []uint16) {
	if !avx2 {
		deliverPlain(cells, weight, senders, first, posts)
		return
	}
	eachRow(senders, first, posts, func(row []uint16, later *uint16) { deliverAVX2(&cells[0], weight, &row[0], len(row), later) })
}

// eachRow calls visit with each sender's row that is not empty, and the start of a later one to fetch.
func eachRow(senders []int32, first []uint32, posts []uint16, visit func(row []uint16, later *uint16)) {
	// The rows' bounds are fetched first, so that their cache misses overlap.
	const batch, ahead = 30, 2
	var bounds [batch + ahead][2]uint32
	for ; len(senders) > 0; senders = senders[min(batch, len(senders)):] {
		n := min(len(bounds), len(senders))
		for k, s := range senders[:n] {
			bounds[k] = [2]uint32{first[s], first[s+1]}
		}
		for k := range min(n, batch) {
			if row := posts[bounds[k][0]:bounds[k][1]]; len(row) > 0 {
				later := min(int(bounds[min(k+ahead, n-1)][0]), len(posts)-1)
				visit(row, &posts[later])
			}
		}
	}
}

func deliverPlain(cells []float64, weight float64, senders []int32, first []uint32, posts []uint16) {
	for _, s := range senders {
		for _, post := range posts[first[s]:first[s+1]] {
			cells[post] += float64(weight)
		}
	}
}

// Tally is Deliver by way of counts, which take an eighth of the cache. No row may hold a post twice. Counts is as
// long as cells, a multiple of LeakLanes, and is zero before and after.
func Tally(cells []float64, counts []uint8, weight float64, senders []int32, first []uint32, posts []uint16) {
	for batch := range slices.Chunk(senders, math.MaxUint8) {
		if !avx2 {
			tallyPlain(cells, counts, weight, batch, first, posts)
			continue
		}
		sixteens := blocks(len(counts), LeakLanes)
		_, _ = counts[LeakLanes*sixteens-1], cells[LeakLanes*sixteens-1]
		eachRow(batch, first, posts, func(row []uint16, later *uint16) { tallyAVX2(&counts[0], &row[0], len(row), later) })
		addTalliesAVX2(&cells[0], &counts[0], sixteens, weight)
	}
}

func tallyPlain(cells []float64, counts []uint8, weight float64, senders []int32, first []uint32, posts []uint16) {
	for _, s := range senders {
		for _, post := range posts[first[s]:first[s+1]] {
			counts[post]++
		}
	}
	for k, count := range counts {
		cells[k], counts[k] = cells[k]+float64(float64(count)*weight), 0
	}
}
