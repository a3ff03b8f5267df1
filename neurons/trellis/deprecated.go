package trellis

import "math/rand/v2"

// Trace is what earlier views showed of each code bit.
//
// Deprecated: Use [LogOdds].
type Trace = LogOdds

// Trace finds the shortest path.
//
// Deprecated: Use [Viterbi.Traceback].
func (v *Viterbi) Trace(message []uint8, terminated bool, coin *rand.Rand) (length float64, found bool) {
	return v.Traceback(message, terminated, coin)
}

// NewTrace is the log odds of one view.
//
// Deprecated: Use [NewLogOdds].
func NewTrace(view []Cost) LogOdds { return NewLogOdds(view) }
