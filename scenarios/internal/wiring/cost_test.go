package wiring_test

import (
	"fmt"
	"runtime"
	"testing"

	"github.com/ventral-sim/ventral/scenarios/scenariotest"
)

// dense sends 100,000 numbers every millisecond to an input, or to none.
func dense(input string, ms int) scenariotest.Job {
	j := scenariotest.Job{Workers: 1, Scenario: `version: 1
areas:
  own: {kind: population.equations, shape: {maps: 4, rows: 125, columns: 200}, grid: 1ms, equations: "dout/dt = (2 - out) / (9*ms) : 1"}
  other: {kind: population.equations, shape: {maps: 4, rows: 125, columns: 200}, grid: 1ms, equations: "in_ : 1"}
  v1: {kind: v1.cycles}
protocol: [{name: run}]
`}
	j.Set = []string{fmt.Sprintf("protocol.run.duration=%dms", ms)}
	if input != "" {
		j.Set = append(j.Set, "links.own={from: own.out, delay: 3ms, to: "+input+"}")
	}
	return j
}

var denseInputs = []string{"other.in_", "other.in_, blind: true", "v1.gain", "v1.gain, blind: true"}

func TestNumbersTravelWithoutAnAllocationForEachStep(t *testing.T) {
	allocated := func(j scenariotest.Job) (times, bytes int64) {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		j.Run(t)
		runtime.ReadMemStats(&after)
		return int64(after.Mallocs - before.Mallocs), int64(after.TotalAlloc - before.TotalAlloc)
	}
	const steps, ofOneSignal = 300, 800_000
	ofSteps := func(input string) (times, bytes int64) {
		allocated(dense(input, 1)) // Whatever is made once is made here.
		few, little := allocated(dense(input, 20))
		many, much := allocated(dense(input, 20+steps))
		return many - few, much - little
	}
	unlinkedTimes, unlinkedBytes := ofSteps("")
	for _, input := range denseInputs {
		if times, bytes := ofSteps(input); times-unlinkedTimes > steps/2 || bytes-unlinkedBytes > ofOneSignal {
			t.Errorf("%s: %d steps allocate %d times and %d bytes; without the link, %d and %d", input, steps, times, bytes, unlinkedTimes, unlinkedBytes)
		}
	}
}

// BenchmarkALinkOf100000Numbers has the same areas without the link as its peer.
func BenchmarkALinkOf100000Numbers(b *testing.B) {
	const steps = 2000
	for _, input := range append([]string{""}, denseInputs...) {
		b.Run("to "+input, func(b *testing.B) {
			for b.Loop() {
				dense(input, steps).Run(b)
			}
			b.ReportMetric(float64(b.Elapsed().Microseconds())/float64(b.N*steps), "µs/step")
		})
	}
}
