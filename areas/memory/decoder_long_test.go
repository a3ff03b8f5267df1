//go:build long

package memory_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/ventral-sim/ventral/areas/internal/fixture"
	"github.com/ventral-sim/ventral/scenarios/scenariotest"
)

func TestLongOnlyTheTraceHelpsRandomObjects(t *testing.T) {
	const objects, views = 1000, 5
	trials := scenariotest.Run(t, "ctor-memory", "record=null", "conditions={trace: {links.trace.enabled: true}}", fmt.Sprintf("stimuli.object.draw_bits={length: $K, count: %d}", objects),
		fmt.Sprintf("protocol=[{name: test, show: object, repeats: %d, recur: 1}]", views)).Table("trials.csv")
	// Each object is seen a thousand times, as in Fig. 10. Objects differ with a deviation of 0.03.
	paper := scenariotest.Run(t, "ctor-memory", "record=null", "conditions={map: {links.priors.enabled: true}}",
		"stimuli.object.draw_bits={length: $K, count: 30}", "protocol.test.recur=1").Table("trials.csv")
	t.Log(paper.Mean("it.bcr"))
	fixture.Within(t, "the paper's rule", paper.Mean("it.bcr"), 0.671, 0.02)
	var byView [views]scenariotest.Rows
	for i, row := range trials.Where("condition", "trace") {
		byView[i%views] = append(byView[i%views], row)
	}
	for view, want := range map[int]float64{1: 0.675, 2: 0.834, 3: 0.923, 5: 0.988} {
		t.Log(view, byView[view-1].Mean("it.bcr"))
		fixture.Within(t, fmt.Sprint("view ", view), byView[view-1].Mean("it.bcr"), want, 0.015)
	}
}

func TestLongBaumWelchFindsBothChannels(t *testing.T) {
	for want, row := range map[float64][4]float64{0.011: {0.4, 0.3, 0.2, 0.1}, 0.005: {0.65, 0.2, 0.1, 0.05}} {
		var worst []float64
		for seed := range 9 {
			mirror := [4]float64{row[3], row[2], row[1], row[0]}
			worst = append(worst, worstError(scenariotest.Run(t, listening, fixture.InYAML("params.channel", [][4]float64{row, mirror}), fixture.InYAML("seed", seed)), row))
		}
		slices.Sort(worst)
		t.Log(worst[4])
		fixture.Within(t, "the median worst error", worst[4], want, want/2)
	}
}
