package attention_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	_ "github.com/ventral-sim/ventral/areas/attention"
	_ "github.com/ventral-sim/ventral/areas/retina"
	_ "github.com/ventral-sim/ventral/areas/v1"
	"github.com/ventral-sim/ventral/scenarios"
	"github.com/ventral-sim/ventral/scenarios/scenariotest"
)

// smallScan is a full scan of one object on levels 3 and 4, which have 810 fragments.
func smallScan(set ...string) scenariotest.Job {
	return scenariotest.Job{Scenario: "contour-scan", Options: scenarios.Options{Set: append([]string{
		"conditions=null", "stimuli.pictures.labels={first: 1}", "areas.gaze={kind: attention.gaze, finest: 4, budget: 1, canvas: 81}",
	}, set...)}}
}

func TestAFullScanFixatesEachFragmentOnceAfterItsParent(t *testing.T) {
	r := smallScan("record=[gaze.fixation]").Run(t)
	rows, seen, before := r.Table("traces.csv"), map[[3]int]bool{}, math.Inf(-1)
	for ; len(rows) > 0; rows = rows[4:] {
		if rows[3].Number("value") != 5 {
			continue
		}
		level, at := int(rows[2].Number("value")), rows[0].Number("time_ms")
		across := math.Pow(3, float64(level-1))
		x, y := int(rows[0].Number("value")*across), int(rows[1].Number("value")*across)
		if seen[[3]int{level, x, y}] || level > 3 && !seen[[3]int{level - 1, x / 3, y / 3}] || at-before < 30+20 {
			t.Fatalf("(%d, %d) of level %d was fixated at %g ms: again, before its parent, or too soon", x, y, level, at)
		}
		seen[[3]int{level, x, y}], before = true, at
	}
	if trial := r.Table("trials.csv")[0]; len(seen) != 810 || trial.Number("gaze.fixations") != 810 || trial.Number("gaze.probed") != 810 {
		t.Errorf("%d fragments were fixated, want 810", len(seen))
	}
}

func TestAScanFindsWhatOneLookAtTheWholeLevelDoes(t *testing.T) {
	r := smallScan("areas.eye.size=81", "areas.whole={kind: v1.sns, cells: on-off, threshold: 0.01, stride: 3, pad: 1}",
		"links.onset.to=[gaze.scene, whole.picture]", "record=[gaze.segments, whole.later]").Run(t)
	later, segments := r.Table("traces.csv"), r.Table("segments.csv").Where("level", "4")
	for _, s := range segments {
		cell := (int(s.Number("orientation_deg"))/30*27+int(27*s.Number("y")))*27 + int(27*s.Number("x"))
		if want := later[cell].Number("value"); s.Number("strength") != want {
			t.Errorf("segment %s has strength %s, want %g", s.Text("segment"), s.Text("strength"), want)
		}
	}
	if want := r.Table("trials.csv").Mean("whole.oriented"); float64(len(segments)) != want {
		t.Errorf("%d segments, want %g", len(segments), want)
	}
}

func TestTheFoveaShowsMeansOfThreeByThree(t *testing.T) {
	rows := smallScan("areas.eye.size=81", "areas.gaze.budget=0", "record=[eye.picture, eye.fovea]").Run(t).Table("traces.csv")
	fine, window := rows.Where("signal", "eye.picture"), rows.Where("signal", "eye.fovea")
	for i := range 29 * 29 {
		x, y, want := min(max(i%29-1, 0), 26), min(max(i/29-1, 0), 26), 0.0
		for k := range 9 {
			want += fine[(3*y+k/3)*81+3*x+k%3].Number("value") / 9
		}
		if got := window[i].Number("value"); math.Abs(got-want) > 1e-6 {
			t.Fatalf("pixel %d is %g, want %g", i, got, want)
		}
	}
}

func TestSegmentsOfAnEdgeLieAlongItAndAlongEachOther(t *testing.T) {
	r := smallScan("stimuli.pictures={draw: {what: edge, size: 243, angles: 90deg, offset: -1.5}}").Run(t)
	segments := r.Table("segments.csv")
	for _, s := range segments {
		if s.Number("orientation_deg") != 90 || math.Abs(s.Number("y")-0.5) > s.Number("length") {
			t.Errorf("a segment of %s° lies at y = %s", s.Text("orientation_deg"), s.Text("y"))
		}
	}
	relations := r.Table("relations.csv")
	for _, relation := range relations {
		s, other := segments[int(relation.Number("segment"))], segments[int(relation.Number("other"))]
		dx, dy := s.Number("x")-other.Number("x"), s.Number("y")-other.Number("y")
		distance, bearing := relation.Number("distance")*other.Number("length"), relation.Number("bearing_deg")*math.Pi/180
		if math.Abs(distance-math.Hypot(dx, dy)) > 1e-9 || math.Abs(dx*math.Sin(bearing)-dy*math.Cos(bearing)) > 1e-9 || relation.Number("turn_deg") != 0 {
			t.Errorf("segments %s and %s are related wrongly", s.Text("segment"), other.Text("segment"))
		}
	}
	if fine, parents := len(segments.Where("level", "4")), len(relations.Where("relation", "parent")); fine < 27 || parents != fine ||
		len(relations.Where("relation", "neighbour")) < 8+26 {
		t.Errorf("%d fine segments have %d parents, among %d relations", fine, parents, len(relations))
	}
}

func TestABudgetOrADurationEndsTheScanWithItsPictures(t *testing.T) {
	for set, want := range map[string]float64{"areas.gaze.budget=0.1": 81, "protocol.scan.duration=100ms": 2} {
		r := smallScan(set).Run(t)
		if trial := r.Table("trials.csv")[0]; trial.Number("gaze.fixations") != want || trial.Text("gaze.share_for_80") != "" || len(r.Table("pictures.csv")) != 2 {
			t.Errorf("%s: %s fixations, want %g, and two pictures", set, trial.Text("gaze.fixations"), want)
		}
	}
}

func TestAScanThatCannotWorkIsExplained(t *testing.T) {
	for set, want := range map[string]string{"areas.sns.stride=2": "stride: 3", "areas.eye.size=100": "write 27", "areas.eye.size=27": "write 81", "areas.gaze.finest=2": "at least 3"} {
		if _, err := smallScan(set).Try(t); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("%s gave %v, want %s", set, err, want)
		}
	}
}

func TestAQuarterOfTheFragmentsGivesMostOfTheContourOnPhotographs(t *testing.T) {
	for _, name := range []string{"orl", "coil20"} {
		trials := scenariotest.Job{Scenario: "contour-scan", Options: scenarios.Options{
			Stimuli: []string{scenariotest.Data(t, name)}, Set: []string{"stimuli.pictures.first=1", "stimuli.pictures.labels={first: 2}", "record=null"},
		}}.Run(t).Table("trials.csv")
		for _, full := range trials.Where("condition", "full") {
			found := trials.Where("condition", "quarter").Where("pair", full.Text("pair")).Mean("gaze.energy") / full.Number("gaze.energy")
			if found < 0.8 || full.Number("gaze.share_for_80") > 0.25 {
				t.Errorf("%s: a quarter of the fragments gave %.2f of the energy", full.Text("stimulus"), found)
			}
		}
	}
}
