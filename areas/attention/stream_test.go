package attention_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/ventral-sim/ventral/areas/internal/fixture"
	"github.com/ventral-sim/ventral/scenarios"
	"github.com/ventral-sim/ventral/scenarios/areatest"
	"github.com/ventral-sim/ventral/scenarios/scenariotest"
)

// spikeTimes maps each trial to the times of one area's neurons.
func spikeTimes(spikes scenariotest.Rows, area string) map[string]map[int]float64 {
	trials := map[string]map[int]float64{}
	for _, spike := range spikes.Where("area", area) {
		if trials[spike.Text("trial")] == nil {
			trials[spike.Text("trial")] = map[int]float64{}
		}
		trials[spike.Text("trial")][int(spike.Number("neuron"))] = spike.Number("time_ms")
	}
	return trials
}

func earliest(times map[int]float64) float64 {
	first := math.Inf(1)
	for _, at := range times {
		first = min(first, at)
	}
	return first
}

func TestFirstSpikesComeAtAPrimatesLatencies(t *testing.T) {
	r := scenariotest.Run(t, "ventral-stream", fixture.FewObjects("5", "record=[v1.spikes, v4.spikes]", "conditions={feedforward: {links.gain-v1.enabled: false, links.gain-v4.enabled: false}, whole: {}}")...)
	spikes, evidence := r.Table("spikes.csv"), r.Table("evidence.csv")
	v1, v4 := spikeTimes(spikes, "v1"), spikeTimes(spikes, "v4")
	for _, row := range r.Table("trials.csv").Where("phase", "test") {
		trial := row.Text("trial")
		a, b, c := earliest(v1[trial]), earliest(v4[trial]), evidence.Where("trial", trial)[0].Number("time_ms")
		if a < 40 || a > 60 || b < 60 || b > 80 || c < 80 || c > 110 {
			t.Errorf("%s: V1 at %v, V4 at %v, IT at %v ms", row.Text("condition"), a, b, c)
		}
	}
}

// attending runs the stream with gain alone, and returns V1's and V4's spikes for one picture without and with it.
func attending(t *testing.T, set ...string) (v1, v4 [2]map[int]float64) {
	t.Helper()
	r := scenariotest.Run(t, "ventral-stream", fixture.FewObjects("5", append(set, "record=[{signal: v1.spikes, first: 1}, {signal: v4.spikes, first: 1}]", "links.feedback.enabled=false",
		"conditions={plain: {links.gain-v1.enabled: false, links.gain-v4.enabled: false}, attended: {}}")...)...)
	spikes := r.Table("spikes.csv")
	for i, condition := range []string{"plain", "attended"} {
		trial := fixture.TestTrials(r, condition)[0].Text("trial")
		v1[i] = spikeTimes(spikes, "v1")[trial]
		v4[i] = spikeTimes(spikes, "v4")[trial]
	}
	if len(v1[0]) == 0 || len(v4[0]) == 0 || len(v1[0]) != len(v1[1]) || len(v4[0]) != len(v4[1]) {
		t.Fatalf("gain changed how many fire: %d and %d in V1, %d and %d in V4", len(v1[0]), len(v1[1]), len(v4[0]), len(v4[1]))
	}
	return v1, v4
}

func TestAnEvenGainDividesEveryLatency(t *testing.T) {
	v1, v4 := attending(t, "areas.attention={kind: attention, gain: 2}", "areas.v4.latency=continuous")
	for neuron, at := range v1[1] {
		if v1[0][neuron] != 50 || at != 42.5 {
			t.Fatalf("V1's %d: %v ms, and %v with gain", neuron, v1[0][neuron], at)
		}
	}
	for neuron, at := range v4[1] {
		if want := 62.5 + (v4[0][neuron]-70)/2; math.Abs(at-want) > 1e-6 {
			t.Fatalf("V4's %d: %v ms, want %v", neuron, at, want)
		}
	}
}

func TestSpatialAndFeatureGainHastenOnlyWhatIsAttended(t *testing.T) {
	v1, v4 := attending(t, "areas.attention={kind: attention, gain: 3, locus: 0.3, elevation: 0.6, width: 0.1, feature_gain: 2, orientation: 90deg}",
		"areas.v4.latency=continuous", "links.gain-v4.enabled=false")
	lastInput := map[int]float64{} // By V4's cell.
	for neuron, at := range v1[1] {
		column, row := neuron%50, neuron/50%50
		x, y := (float64(column)+0.5)/50-0.3, (float64(row)+0.5)/50-0.6
		gain := (1 + 2*math.Exp(-(x*x+y*y)/0.02)) * []float64{1, 1.5, 2, 1.5}[neuron/2500%4]
		if want := 35 + 15/gain; math.Abs(at-want) > 1e-6 {
			t.Fatalf("V1's %d: %v ms, want %v", neuron, at, want)
		}
		for k := range 9 {
			if across, down := column-k%3, row-k/3; min(across, down) >= 0 && max(across, down) < 48 {
				lastInput[down*48+across] = max(lastInput[down*48+across], at)
			}
		}
	}
	for neuron, at := range v4[1] {
		if want := v4[0][neuron] - 50 + lastInput[neuron%(48*48)]; math.Abs(at-want) > 1e-6 {
			t.Fatalf("V4's %d: %v ms, want %v, once its whole patch has arrived", neuron, at, want)
		}
	}
}

func TestFeatureGainHastensSomeOfV4sFeaturesMoreThanOthers(t *testing.T) {
	_, v4 := attending(t, "areas.attention={kind: attention, feature_gain: 2}", "areas.v4.latency=continuous", "links.gain-v1.enabled=false")
	var gains []float64
	for neuron, at := range v4[1] {
		if at > 70 {
			gains = append(gains, (v4[0][neuron]-70)/(at-70))
		}
	}
	if least, most := slices.Min(gains), slices.Max(gains); math.Abs(least-1) > 1e-6 || math.Abs(most-2) > 1e-6 {
		t.Errorf("gains run from %v to %v, want 1 for horizontal features and 2 for vertical ones", least, most)
	}
}

func TestFeedbackFiresNoCellBeforeItsInput(t *testing.T) {
	set := []string{"areas.attention={kind: attention, gain: 10, width: 0.05}", "areas.v4.latency=continuous", "links.v4-it.delay=1us", "links.feedback.delay=1us",
		"record=[{signal: v1.spikes, first: 1}, {signal: v4.spikes, first: 1}]", "conditions={whole: {}}"}
	r := scenariotest.Run(t, "ventral-stream", fixture.FewObjects("5", set...)...)
	trial, spikes, sent := fixture.TestTrials(r, "whole")[0], r.Table("spikes.csv"), map[int]float64{}
	for neuron, at := range spikeTimes(spikes, "v1")[trial.Text("trial")] {
		sent[neuron%2500] = at
	}
	for neuron, at := range spikeTimes(spikes, "v4")[trial.Text("trial")] {
		if centre := (neuron/48%48+1)*50 + neuron%48 + 1; at < sent[centre]+20-1e-6 || trial.Number("v4.moved") == 0 {
			t.Fatalf("V4's %d fired at %v ms, and its input left V1 at %v; %v moved", neuron, at, sent[centre], trial.Text("v4.moved"))
		}
	}
}

func TestTheLinkedStreamConforms(t *testing.T) {
	for _, kind := range []string{"v1.gabor", "v4.features", "it.objects", "memory", "attention"} {
		areatest.Check(t, kind, "ventral-stream", "conditions=null", "areas.eye.size=32", "stimuli.study.views=2",
			"stimuli.objects={draw: {what: objects, count: 4, size: 32}, labels: {first: 2}}")
	}
}

func TestAValidCueSpeedsTheAnswerMoreThanAnInvalidOne(t *testing.T) {
	r := scenariotest.Run(t, "spatial-cueing", fixture.FewObjects("6", "areas.eye.size=96")...)
	uncued, valid, invalid := fixture.TestTrials(r, "uncued"), fixture.TestTrials(r, "valid"), fixture.TestTrials(r, "invalid")
	for i, trial := range valid {
		if at := trial.Number("decision_ms"); at >= uncued[i].Number("decision_ms") || at >= invalid[i].Number("decision_ms") || trial.Text("best") != uncued[i].Text("best") {
			t.Errorf("%v\n%v\n%v", uncued[i], trial, invalid[i])
		}
	}
}

// searching looks for studied pictures, so that every error is the eye's.
func searching(t *testing.T, set ...string) scenariotest.Results {
	t.Helper()
	return scenariotest.Run(t, "visual-search", fixture.FewObjects("4", append([]string{"sweep=null", "stimuli.probe.except=null", "areas.it.threshold=0.12"}, set...)...)...)
}

func TestSearchFixatesEachThingOnceAndStopsAtTheKnownOne(t *testing.T) {
	trials := fixture.TestTrials(searching(t, "params.distractors=4", "protocol.test.repeats=3", "conditions.steered=null"), "unsteered")
	if mean := trials.Mean("search.fixations"); trials.Mean("correct") != 1 || mean <= 1 || mean >= 5 {
		t.Errorf("%v right, in %v fixations", trials.Mean("correct"), mean)
	}
	absent := searching(t, "params.distractors=4", "areas.it.threshold=1", "areas.search.give_up=novel", "conditions.steered=null")
	for _, trial := range fixture.TestTrials(absent, "unsteered") {
		if trial.Number("search.fixations") != 5 || trial.Text("decision") != "novel" || trial.Text("best") != trial.Text("label") {
			t.Errorf("an exhaustive search: %v", trial)
		}
	}
}

func TestAHypothesisSteersTheEyeOntoAnObject(t *testing.T) {
	// Two of the periphery's pixels are twelve of the eye's, so the shift makes the first fixation miss.
	r := searching(t, "params.distractors=0", "areas.it={kind: it.objects, threshold: 1, shift: 10, pool: 1}", "areas.search.recentre=4",
		"stimuli.probe.shift=2", "record=[search.fixation, it.hypothesis]", "protocol.test.repeats=2")
	traces, corrected := r.Table("traces.csv"), 0
	for _, trial := range fixture.TestTrials(r, "steered") {
		if trial.Number("search.corrections") == 0 {
			continue
		}
		own := traces.Where("trial", trial.Text("trial")).Where("signal", "it.hypothesis")
		if x, y := own[len(own)-2].Number("value"), own[len(own)-1].Number("value"); math.Hypot(x, y) > 1.5 || trial.Number("search.fixations") != 2 {
			t.Errorf("after a correction the guess is still %v, %v cells off: %v", x, y, trial)
		}
		corrected++
	}
	if corrected < 3 || fixture.TestTrials(r, "unsteered").Mean("search.corrections") != 0 {
		t.Errorf("%d corrections", corrected)
	}
}

func TestOtherPicturesKeepTheirSetsScene(t *testing.T) {
	job := scenariotest.Job{Scenario: "spatial-cueing", Options: scenarios.Options{
		Stimuli: []string{"../../cmd/testdata/pictures", "probe=../../cmd/testdata/pictures"}, Conditions: []string{"uncued"}, Set: []string{"stimuli.probe.first=1", "areas.eye.size=96"},
	}}
	// These very pictures were studied in scenes, and would not be known if they filled the retina.
	for _, trial := range fixture.TestTrials(job.Run(t), "uncued") {
		if trial.Text("best") != trial.Text("label") {
			t.Errorf("%s is taken for %s", trial.Text("stimulus"), trial.Text("best"))
		}
	}
}

func TestTheStreamRefusesWhatCannotWork(t *testing.T) {
	for _, c := range []struct{ scenario, set, want string }{
		{"ventral-stream", "areas.v1.latency=0ms", "no latency to shorten"},
		{"visual-search", "sweep={params.distractors: [9]}", "there is room for 8"},
		{"visual-search", "stimuli.probe.scene.among=others", `no set "others"`},
		{"visual-search", "stimuli.probe.scene.among=probe", "circle"},
		{"visual-search", "stimuli.probe.scene.among=null", "add among"},
		{"visual-search", "stimuli.unknown={of: objects, labels: [cup]}", "distractors need another"},
		{"visual-search", "stimuli.unknown={bits: ['01']}", "made of pictures"},
		{"spatial-cueing", "stimuli.probe.scene.at=2", "from 0 to 1"},
	} {
		_, err := scenariotest.Job{Scenario: c.scenario, Options: scenarios.Options{Set: fixture.FewObjects("6", c.set)}}.Try(t)
		if err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: %v, want %q", c.set, err, c.want)
		}
	}
}
