package kernel

import "slices"

// LeakLanes is how many cells Leak takes at a time.
const LeakLanes = 16

// Propagator is a linear step: v ← VV·v + VE·e + VI·i, e ← EE·e, i ← II·i. The assembly knows its layout.
type Propagator struct{ VV, VE, VI, EE, II float64 }

// Leak appends each k with v[k] ≥ threshold to crossed, and then applies the step to v alone and adds drive.
// The slices are a multiple of LeakLanes long; e and i may both be nil.
func Leak(v, e, i []float64, p *Propagator, drive, threshold float64, crossed []int32) []int32 {
	if !vector {
		return leakPlain(v, e, i, p, drive, threshold, crossed)
	}
	before, last := len(crossed), LeakLanes*blocks(len(v), LeakLanes)-1
	crossed = slices.Grow(crossed, len(v))[:before+len(v)]
	if _ = v[last]; e == nil {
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
	if !vector {
		deliverPlain(cells, weight, senders, first, posts)
		return
	}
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
				deliverAVX2(&cells[0], weight, &row[0], len(row), &posts[later])
			}
		}
	}
}

func deliverPlain(cells []float64, weight float64, senders []int32, first []uint32, posts []uint16) {
	for _, s := range senders {
		for _, post := range posts[first[s]:first[s+1]] {
			cells[post] += weight
		}
	}
}
