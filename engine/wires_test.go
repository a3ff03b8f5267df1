package engine

import "testing"

func TestALinkThatIsNeverEmptyKeepsItsOrderInBoundedMemory(t *testing.T) {
	const inFlight = 700
	var l line[int]
	for sent := range 100 * inFlight {
		*l.extend() = sent
		if sent < inFlight {
			continue
		}
		if got := *l.take(); got != sent-inFlight || len(l.ring) > 3*inFlight {
			t.Fatalf("after sending %d, %d arrived, and %d are held", sent, got, len(l.ring))
		}
	}
}
