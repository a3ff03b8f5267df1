package v1_test

import (
	"cmp"
	"encoding/csv"
	"fmt"
	"math"
	"os"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/ventral-sim/ventral/areas"
	_ "github.com/ventral-sim/ventral/areas/v1"
	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/neurons"
	"github.com/ventral-sim/ventral/scenarios"
	"github.com/ventral-sim/ventral/scenarios/scenariotest"
)

// source sends a square picture and gains at the start of a trial.
type source struct {
	Pixels  []float64                 `key:"pixels"`
	Gains   []float64                 `key:"gains"`
	Picture engine.Out[areas.Picture] `port:"picture"`
	Gain    engine.Out[areas.Values]  `port:"gain"`
}

func init() { areas.Register[source]("test.source", "") }

func (*source) Act(*areas.Trial) error { return nil }

func (s *source) Start(*areas.Trial) error {
	side := int(math.Sqrt(float64(len(s.Pixels))))
	p := areas.NewPicture(side, side)
	for i, v := range s.Pixels {
		p.Pixels[i] = float32(v)
	}
	s.Picture.Send(p)
	s.Gain.Send(areas.List(s.Gains...))
	return nil
}

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s is %.6g, want %g ± %g", what, got, want, tolerance)
	}
}

func column(rows scenariotest.Rows, name string) (values []float64) {
	for _, row := range rows {
		values = append(values, row.Number(name))
	}
	return values
}

// oneBar runs a 0° bar on a 0° domain.
func oneBar(set ...string) scenariotest.Job {
	return scenariotest.Job{Scenario: "domain-responses", Options: scenarios.Options{Set: append([]string{"conditions=null"}, set...)}}
}

func TestDomainFollowsEveryReferenceTrace(t *testing.T) {
	for _, tolerance := range []string{"0", "3e-4"} {
		t.Run("tolerance "+tolerance, func(t *testing.T) { followReference(t, tolerance) })
	}
}

func followReference(t *testing.T, tolerance string) {
	text, _ := os.ReadFile("testdata/traces.csv")
	table, err := csv.NewReader(strings.NewReader(string(text))).ReadAll()
	if err != nil || len(table) == 0 || len(table[0]) != 1+27 {
		t.Fatal("the reference is damaged:", err)
	}
	naming, worst := regexp.MustCompile(`^([a-z]+)(\d*)(?:_omega(\d+))?(?:_inh(.+))?$`), 0.0
	for c, name := range table[0][1:] {
		parts := naming.FindStringSubmatch(name)
		got := column(oneBar("stimuli.pattern.draw.what="+parts[1], "params.angle="+cmp.Or(parts[2], "0")+"deg",
			"areas.domain.omega="+cmp.Or(parts[3], "0")+"deg", "areas.domain.inhibition="+cmp.Or(parts[4], "1"),
			"areas.domain.tolerance="+tolerance, "areas.domain.report=2ms", "record.0.every=2ms").Run(t).Table("traces.csv"), "value")
		for i, row := range table[1:] {
			want, _ := strconv.ParseFloat(row[c+1], 64)
			near(t, name+" at "+row[0]+" ms", got[i], want, 1e-4)
			worst = max(worst, math.Abs(got[i]-want))
		}
	}
	t.Logf("largest error %.2g", worst)
}

func TestTheLaterPhaseIsSharperUnlessInhibitionIsBlocked(t *testing.T) {
	const a0 = `["10001", "11011", "11011", "11011", "10001"]`
	sharpness := func(count int, set string) (early, late float64) {
		var angles []engine.Angle
		var written []string
		for i := range count {
			angles = append(angles, engine.Angle(i*180/count))
			written = append(written, fmt.Sprint(i*180/count, "deg"))
		}
		r := oneBar("record.0.every=2ms", "params.angle=["+strings.Join(written, ",")+"]", set).Run(t)
		rows, traces := r.Table("trials.csv"), r.Table("traces.csv")
		// The reference's initial phase is the mean of the samples at 0, 2, … 10 ms, where ours is an integral.
		var sampled []float64
		for _, row := range rows {
			samples := traces.Where("trial", row.Text("trial"))[:6]
			sampled = append(sampled, samples.Mean("value"))
		}
		_, early = neurons.Tuning(angles, sampled)
		_, late = neurons.Tuning(angles, column(rows, "domain.late"))
		return early, late
	}
	for _, c := range []struct {
		angles      int
		omega       string
		early, late float64
	}{{4, "0deg", 0.068, 1}, {12, "0deg", 0.021, 0.235}, {12, a0, 0.141, 0.911}} {
		early, late := sharpness(c.angles, "areas.domain.omega="+c.omega)
		near(t, fmt.Sprint("early sharpness of ", c), early, c.early, 0.001)
		near(t, fmt.Sprint("late sharpness of ", c), late, c.late, 0.001)
	}
	for inhibition, want := range map[float64]float64{0.5: 1, 0.25: 1, 0.1: 0.51, 0: 0} {
		_, late := sharpness(4, fmt.Sprint("areas.domain.inhibition=", inhibition))
		near(t, fmt.Sprint("late sharpness at inhibition ", inhibition), late, want, 0.005)
	}
}

func TestAnAngleTunesADomainToItself(t *testing.T) {
	for angle := 0; angle < 180; angle += 15 {
		rows := oneBar("record=null", fmt.Sprintf("areas.domain.omega=%ddeg", angle-180),
			fmt.Sprintf("params.angle=[%ddeg, %ddeg]", angle, angle+90)).Run(t).Table("trials.csv")
		own, crossed := rows.Where("label", fmt.Sprint("bar", angle)), rows.Where("label", fmt.Sprint("bar", angle+90))
		if own.Mean("domain.late") < 0.3 || crossed.Mean("domain.late") > 0.01 {
			t.Errorf("at %d° the later phase is %g, and %g across", angle, own.Mean("domain.late"), crossed.Mean("domain.late"))
		}
	}
}

// Without connections a cell is a low-pass filter, whose response to steps is known.
func TestInputsBetweenStepsTakeEffectAtTheirOwnTimes(t *testing.T) {
	r := oneBar("areas.domain={kind: v1.domain, excitation: 0, inhibition: 0, step: 1ms}", "links.light.delay=0.37ms",
		"areas.cue={kind: test.source, gains: [3]}", "links.cue={from: cue.gain, to: domain.modulation, delay: 5.81ms}",
		"protocol.test.exposure=12.2ms", "protocol.test.duration=20ms", "areas.domain.early_until=5ms").Run(t)
	rows, trial := r.Table("traces.csv"), r.Table("trials.csv")[0]
	near(t, "the initial phase", trial.Number("domain.early"), 1-2*(1-math.Exp(-0.5)), 1e-3)
	if late := trial.Text("domain.late"); late != "" {
		t.Errorf("the later phase is %s, though the trial ended before it", late)
	}
	if len(rows) != 19 {
		t.Fatalf("%d samples, want 19", len(rows))
	}
	for _, row := range rows {
		rise := func(from float64) float64 { return 1 - math.Exp(-max(row.Number("time_ms")-from, 0)/10) }
		near(t, "the rate at "+row.Text("time_ms"), row.Number("value"), rise(0.37)+2*rise(5.81)-3*rise(12.57), 1e-5)
	}
}

func TestASheetAtRestSchedulesNothingUntilWoken(t *testing.T) {
	rows := oneBar("protocol.test={name: test, show: pattern, onset: 10s, exposure: 50ms, event_limit: 20000, with: [{name: again, show: pattern, onset: 100s}]}",
		"record=[{signal: domain.rate, at: [8, 8]}]").Run(t).Table("traces.csv")
	for _, at := range column(rows, "time_ms") {
		if at < 10_000 || 11_500 < at && at < 100_000 || at > 101_500 {
			t.Fatalf("the sheet was stepped at %g ms", at)
		}
	}
	near(t, "the first response", rows.Where("time_ms", "10004").Mean("value"), 0.33882, 1e-4)
	near(t, "the second", rows.Where("time_ms", "100004").Mean("value"), 0.33882, 1e-4)
	near(t, "the rate at rest", rows[len(rows)-1].Number("value"), 1/2.3, 2e-3)
}

func TestATolerantSheetTakesFewerSteps(t *testing.T) {
	for tolerance, fits := range map[string]bool{"0": false, "3e-4": true} {
		if _, err := oneBar("areas.domain.tolerance="+tolerance, "areas.domain.report=2ms", "protocol.test.event_limit=750").Try(t); fits != (err == nil) {
			t.Errorf("tolerance %s, within half the events of fixed steps: %v", tolerance, err)
		}
	}
}

func TestBadParametersAreExplained(t *testing.T) {
	for set, want := range map[string]string{
		"areas.domain={kind: v1.domain, excitation: 2, inhibition: 0}":  `areas.domain: the sheet diverged at [\d.]+ms`,
		"areas.domain={kind: v1.domain, excitation: 1000, input: 1000}": `areas.domain: the sheet diverged at [\d.]+ms`,
		"areas.domain.omega=['101', '101']":                             "needs a centre",
		"areas.domain.omega=['101', '1x1', '101']":                      "no row",
		"areas.domain.omega=['111']":                                    "the cell itself",
		"areas.domain.omega=[]":                                         "needs a centre",
		"areas.domain.omega=45":                                         "no unit",
		"areas.domain.step=5ms":                                         "too coarse",
		"areas.domain.probe=[16, 0]":                                    "outside",
		"areas.domain.late_until=50ms":                                  "ends before",
		"params.angle=[0deg, 0deg]":                                     "twice",
	} {
		if _, err := oneBar(set).Try(t); err == nil || !regexp.MustCompile(want).MatchString(err.Error()) {
			t.Errorf("%s gave %v, want %s", set, err, want)
		}
	}
}

func TestBreakingThePapersConditionsIsDoubted(t *testing.T) {
	for set, want := range map[string]string{"size=16": "", "lateral=3": "lateral·inhibition = 3", "excitation=0.125": "not below 1", "tau_i=10ms": "condition 7"} {
		s, err := scenarios.Load("domain-responses", scenarios.Options{Set: []string{"areas.domain." + set}})
		if err != nil {
			t.Fatal(err)
		}
		network, err := s.Variants()[0].Wire()
		if err != nil {
			t.Fatal(err)
		}
		if got := strings.Join(network.Doubts(), "\n"); !strings.Contains(got, want) || (got == "") != (want == "") {
			t.Errorf("%s gave %q, want %q", set, got, want)
		}
	}
}

func TestGratingsAndBarsGetTheirOrientationWhenTheLaterPhaseArrives(t *testing.T) {
	const scenario = `version: 1
stimuli: {shown: {draw: {what: grating, wavelength: 6, size: 24, angles: [0deg, 45deg, 90deg, 135deg]}}}
links: {light: {from: stimulus, to: v1.picture}}
protocol: [{name: test, show: shown, duration: 50ms}]
record: [{signal: v1.orientations, at: [6, 6]}]
`
	for kind, due := range map[string]float64{"v1.sns": 20, "v1.hypercolumn": 30} {
		for _, what := range []string{"grating", "bar"} {
			set := []string{"areas={v1: {kind: " + kind + "}}", "stimuli.shown.draw.what=" + what}
			r := scenariotest.Run(t, scenario, set...)
			labels := r.Table("trials.csv")
			for trial, row := range r.Table("traces.csv").Where("time_ms", fmt.Sprint(due)) {
				if want := fmt.Sprint(what, 45*(row.Number("value")-1)); labels[trial].Text("label") != want {
					t.Errorf("%s took %s for %s", kind, labels[trial].Text("label"), want)
				}
			}
		}
	}
}

func TestAnUnwatchedHypercolumnTakesTheSameSteps(t *testing.T) {
	later := func(record string) []float64 {
		return column(oneBar("areas.domain={kind: v1.hypercolumn, tolerance: 0.01}", "protocol.test.exposure=33.33ms", "protocol.test.duration=70ms",
			"areas.domain.readout=10ms", "record="+record).Run(t).Table("traces.csv").Where("signal", "domain.later"), "value")
	}
	if a, b := later("[domain.later]"), later("[domain.later, {signal: domain.rate, at: 0}]"); fmt.Sprint(a) != fmt.Sprint(b) {
		t.Errorf("watching changed\n%v to\n%v", a, b)
	}
}
