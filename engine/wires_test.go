package engine

import "testing"

func TestALinkThatIsNeverEmptyKeepsItsOrderInBoundedMemory(t *testing.T) {
	const inFlight = 700
	var f flight[int]
	for sent := range 100 * inFlight {
		f.signals = append(f.signals, timed[int]{signal: sent})
		if sent < inFlight {
			continue
		}
		if got := f.signals[f.first].signal; got != sent-inFlight || !f.advance() || len(f.signals) > 3*inFlight {
			t.Fatalf("after sending %d, %d arrived, and %d are held", sent, got, len(f.signals))
		}
	}
}
