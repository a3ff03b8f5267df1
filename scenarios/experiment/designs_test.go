package experiment_test

import (
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
	"gonum.org/v1/gonum/stat"

	"github.com/ventral-sim/ventral/scenarios"
	"github.com/ventral-sim/ventral/scenarios/experiment"
	"github.com/ventral-sim/ventral/scenarios/scenariotest"
)

// small is recurrent-timing with feedback alone, and two probes of each object.
const small = `
version: 1
extends: recurrent-timing
stimuli:
  objects: {draw: {what: objects, count: 6}}
  masks: {draw: {what: masks, count: 3}}
conditions: {feedforward: null, blind: null, bank: null}
`

func design(set ...string) scenariotest.Job {
	return scenariotest.Job{Scenario: small, Options: scenarios.Options{Set: set}}
}

func tested(r scenariotest.Results) scenariotest.Rows {
	return r.Table("trials.csv").Where("phase", "test")
}

func written(t *testing.T, name, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	must(0, os.WriteFile(path, []byte(text), 0o666))(t)
	return path
}

func listed(file string, more ...string) scenariotest.Job {
	return design(append([]string{
		fmt.Sprintf("protocol.test.trials={file: %q, units: {soa: s}}", file), "stimuli.probe.contrast=$contrast",
		"protocol.test.with=[{name: mask, show: masks, after: $soa}]", "areas.decision.bound=$bound",
	}, more...)...)
}

const conditions = `image,contrast,soa,bound,label,note
cup/02,1,0.15,0.7,x,"=1+1, and more"
cup/02,0,0.15,0.7,y,
duck/05,1,0.001,0.7,x,
key/02,1,0.15,0.001,y,
`

func TestARowIsTheTrialThatItsValuesWouldGiveAsConstants(t *testing.T) {
	rows := tested(listed(written(t, "list.csv", conditions)).Run(t))
	if len(rows) != 4 || rows[0].Text("note") != "'=1+1, and more" || rows[1].Text("list.label") != "y" || rows[1].Text("label") != "cup" {
		t.Fatalf("got %v", rows)
	}
	if rows[0].Text("rotation_deg") == rows[1].Text("rotation_deg") || rows[0].Text("pair") == rows[1].Text("pair") {
		t.Error("a picture that recurs is the same trial again")
	}
	for _, row := range []scenariotest.Row{rows[0], rows[2], rows[3]} {
		plain := tested(design(
			"stimuli.probe.contrast="+row.Text("contrast"), "areas.decision.bound="+row.Text("bound"),
			"protocol.test.with=[{name: mask, show: masks, onset: "+row.Text("soa")+"s}]",
		).Run(t)).Where("stimulus", row.Text("stimulus"))[0]
		for _, column := range []string{"decision", "decision_ms", "v4.fired", "mask.stimulus", "scale"} {
			if row.Text(column) != plain.Text(column) {
				t.Errorf("%s: %s is %s from the list, and %s without", row.Text("stimulus"), column, row.Text(column), plain.Text(column))
			}
		}
	}
}

func TestAWorkbookIsTheSameListAsItsCSV(t *testing.T) {
	book, path := excelize.NewFile(), filepath.Join(t.TempDir(), "list.xlsx")
	for i, row := range [][]any{{"image", "contrast", "soa", "bound"}, {"cup/02", 0.3, 0.017, 1}, {"key/05", 1, 0.1, 0.5}} {
		must(0, book.SetSheetRow("Sheet1", fmt.Sprint("A", i+1), &row))(t)
	}
	must(0, book.SaveAs(path))(t)
	text := written(t, "list.csv", "image;contrast;soa;bound\r\ncup/02;0,3;0,017;1\r\nkey/05;1;0,1;0,5\r\n")
	if listed(path).Run(t).Fingerprint != listed(text).Run(t).Fingerprint {
		t.Error("the two give other trials")
	}
}

func TestAFaultOfAListIsNamedWithItsFileRowAndColumn(t *testing.T) {
	const header = "image,contrast,soa,bound\ncup/02,1,0.1,1\n"
	for _, c := range []struct{ list, set, want string }{
		{"image,soa,bound\ncup/02,0.1,1\n", "seed=1", "list.csv, row 1: there is no column contrast"},
		{"contrast,soa,bound\n1,0.1,1\n", "seed=1", "list.csv, row 1: there is no column stimulus or image"},
		{header + "cup/00,1,0.1,1\n", "seed=1", `list.csv, row 3, column image: "cup/00" is not in the set probe`},
		{header + "02,1,0.1,1\n", "seed=1", `row 3, column image: "02" could be`},
		{header, "protocol.test.trials.units=null", "list.csv, row 2, column soa: 0.1 has no unit"},
		{header + "cup/02,high,0.1,1\n", "seed=1", `list.csv, row 3, column contrast: "high" is not a number`},
		{header + "cup/02,-1,0.1,1\n", "seed=1", "list.csv, row 3, column contrast: -1 is out of range"},
		{header + "cup/02,1,,1\n", "seed=1", "list.csv, row 3, column soa: the cell is empty"},
		{"image,contrast,soa,bound,a\ncup/02,1,0.1,1,dukc\n", "protocol.test.task={between: [cup, $a]}", `list.csv, row 2, column a: no label "dukc" is studied`},
		{header + "cup/02,1,0,1\n", "seed=1", "list.csv, row 3, column"},
		{header, "areas.v1.noise=$contrast", "this key cannot"},
	} {
		_, err := listed(written(t, "list.csv", c.list), c.set).Try(t)
		if !isInputError(err) || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %s", err, c.want)
		}
	}
}

func isInputError(err error) bool { return errors.As(err, new(*scenarios.InputError)) }

func TestASplitHasEachValuesOwnTrials(t *testing.T) {
	r := design("protocol.test.vary={contrast: {choice: [1, 0]}}", "stimuli.probe.contrast=$contrast", "protocol.test.repeats=4", "analysis.by=contrast").Run(t)
	groups := r.Compare().By.Groups
	if len(groups) != 2 || groups[0].Point[0] != "0" || groups[0].Answers.Accuracy > 0.25 || groups[1].Answers.Accuracy < 0.7 {
		t.Fatalf("got %+v", groups)
	}
	for _, g := range groups {
		if rows := tested(r).Where("contrast", g.Point[0]); g.Trials != len(rows) || g.Answers.Accuracy != rows.Mean("correct") {
			t.Errorf("contrast %s has %d trials at %g", g.Point[0], g.Trials, g.Answers.Accuracy)
		}
	}
}

func TestOnlyGoIsAnsweredAndAnInvisibleTargetHasNoSensitivity(t *testing.T) {
	task := "protocol.test.task={responses: {vessel: [cup, teapot, bottle]}, otherwise: other, withhold: other}"
	r := design(task, "protocol.test.repeats=2").Run(t)
	for _, row := range tested(r) {
		answered := row.Text("decision") != ""
		if row.Text("decision") == "other" || (answered == (row.Text("expected") == "vessel")) != (row.Text("correct") == "1") {
			t.Errorf("got %v", row)
		}
	}
	if g := r.Compare().Groups[1].Answers.GoNoGo; g.Go != 12 || g.NoGo != 36 || g.DPrime < 2 {
		t.Errorf("got %+v", g)
	}
	if g := design(task, "protocol.test.repeats=8", "stimuli.probe.contrast=0").Run(t).Compare().Groups[1].Answers.GoNoGo; math.Abs(g.DPrime) > 0.5 {
		t.Errorf("unseen, got %+v", g)
	}
}

func TestACueOffersTwoChoicesAndTellsNothingOfTheAnswer(t *testing.T) {
	rows := tested(design("protocol.test.task={foils: 1}", "protocol.test.repeats=12", "stimuli.probe.contrast=0").Run(t))
	for _, row := range rows {
		choices := strings.Split(row.Text("choices"), "|")
		if len(choices) != 2 || !slices.Contains(choices, row.Text("label")) || !slices.Contains(choices, row.Text("decision")) {
			t.Fatalf("got %v", row)
		}
	}
	if accuracy := rows.Mean("correct"); math.Abs(accuracy-0.5) > 0.08 {
		t.Errorf("unseen, %g are right", accuracy)
	}
}

func TestASecondTargetComesAtItsLagAndIsAnsweredFromWhatIsSeen(t *testing.T) {
	accuracy := func(set ...string) float64 {
		r := scenariotest.Run(t, "rsvp", append(set, "conditions.feedforward=null", "protocol.test.repeats=1", "protocol.test.vary.lag.choice=[1, 2]")...)
		for _, row := range tested(r) {
			if row.Number("t2.onset_ms") != 200+100*row.Number("lag") || row.Text("item3.stimulus") != "" || row.Text("item1.label") == row.Text("item2.label") {
				t.Fatalf("got %v", row)
			}
		}
		return r.Compare().Groups[1].Companions[0].Accuracy.Value
	}
	if seen, unseen := accuracy(), accuracy("stimuli.second.contrast=0"); seen < 0.75 || unseen > 0.42 {
		t.Errorf("%g are right, and %g of those that are invisible", seen, unseen)
	}
}

func TestAStaircaseSettlesAtTheFittedThreshold(t *testing.T) {
	s := scenariotest.Run(t, "contrast-threshold", "conditions.feedback=null").Compare()
	constant, settled := s.Functions[0], s.Groups[2]
	if ratio := *settled.Staircases[0].Threshold / constant.Threshold.Value; ratio < 0.8 || ratio > 1.25 || math.Abs(settled.Answers.Accuracy-0.794) > 0.02 {
		t.Errorf("it settled at %g times the threshold, with %g right", ratio, settled.Answers.Accuracy)
	}
}

func TestAFoldTestsEachPictureOnceAndNeverAnObjectThatItStudied(t *testing.T) {
	rows := scenariotest.Run(t, "categories", "conditions.feedback=null", "conditions.blind=null").Table("trials.csv")
	seen := map[string]bool{}
	for _, row := range rows.Where("phase", "test") {
		studied := rows.Where("phase", "study").Where("fold", row.Text("fold"))
		sameObject := func(other scenariotest.Row) bool { return other.Text("object") == row.Text("object") }
		if seen[row.Text("stimulus")] || slices.ContainsFunc(studied, sameObject) || len(studied.Where("label", row.Text("label"))) == 0 {
			t.Fatalf("got %v", row)
		}
		seen[row.Text("stimulus")] = true
	}
	// Were a fold to keep what the one before it learned, it would have stored more.
	if last := rows.Where("phase", "study").Where("fold", "5"); len(seen) != 80 || last[0].Number("it.views") != 1 {
		t.Errorf("%d pictures were tested, and the last fold began with %v", len(seen), last[0])
	}
}

func TestDrawnDelaysFollowTheirDistributionAndReachTheLink(t *testing.T) {
	r := scenariotest.Run(t, `
version: 1
stimuli: {cue: {bits: ["1"]}}
areas: {choice: {kind: decision, labels: ["1", "0"], drift: [100, 0], noise: 0, leak: 0, deadline: 20ms}}
answer: choice
protocol:
  - {name: test, show: cue, repeats: 2000, onset: $wait, vary: {wait: {exponential: 100ms, min: 50ms}}}
`)
	var waits []float64
	rows := tested(r)
	latency := rows[0].Number("decision_ms") - rows[0].Number("wait_ms")
	for _, row := range rows {
		waits = append(waits, row.Number("wait_ms"))
		if math.Abs(row.Number("decision_ms")-row.Number("wait_ms")-latency) > 1e-6 {
			t.Fatalf("got %v", row)
		}
	}
	mean, deviation := stat.MeanStdDev(waits, nil)
	if median := *r.Compare().Groups[0].Answers.MedianMs; math.Abs(mean-150) > 7 || math.Abs(deviation-100) > 10 || slices.Min(waits) < 50 || math.Abs(median-latency) > 1e-6 {
		t.Errorf("waits of %g ± %g ms, and a median of %g ms", mean, deviation, median)
	}
	drawn := tested(design("links.it-decision.delay=$delay", "protocol.test.vary={delay: {choice: [6ms, 90ms]}}").Run(t))
	for _, delay := range []string{"6ms", "90ms"} {
		fixed := tested(design("links.it-decision.delay=" + delay).Run(t))
		for _, row := range drawn.Where("delay", delay) {
			if want := fixed.Where("stimulus", row.Text("stimulus"))[0]; row.Text("decision_ms") != want.Text("decision_ms") {
				t.Errorf("got %v, want %v", row, want)
			}
		}
	}
}

func TestDesignsGiveOneFingerprintOverWorkersShardsAndResuming(t *testing.T) {
	two := "conditions.slow={areas.decision.motor: 200ms}"
	for name, j := range map[string]scenariotest.Job{
		"list":      listed(written(t, "list.csv", conditions), two, "protocol.test.repeats=5", "protocol.test.shuffle=true"),
		"staircase": design(two, "protocol.test.exposure=$flash", "protocol.test.vary={flash: {staircase: {start: 9ms, step: 1ms}, min: 1ms, max: 20ms}}"),
		"folds":     design("folds={count: 2}", "stimuli.probe.except=null", "params.colour=true"),
		"rsvp":      design("protocol.test.rsvp={show: study, items: 4, position: $at}", "protocol.test.vary={at: {uniform: [1, 3]}}", "protocol.test.task={foils: 2}"),
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			j.Workers = 1
			want, plan := j.Run(t).Fingerprint, planOf(t, j)
			if merged(t, runShards(t, plan, 3, experiment.Options{})).Fingerprint != want {
				t.Error("shards differ")
			}
			if got, stops := resumedOften(t, plan); got != want || stops == 0 {
				t.Errorf("it differs after %d stops", stops)
			}
		})
	}
}

func BenchmarkPreparingAListOf100000Rows(b *testing.B) {
	list := filepath.Join(b.TempDir(), "list.csv")
	text := []byte("image,contrast,soa,bound\n")
	for i := range 100_000 {
		text = fmt.Appendf(text, "cup/02,%g,%g,0.7\n", float64(i)/1e5, 0.01+float64(i)/1e6)
	}
	if err := os.WriteFile(list, text, 0o666); err != nil {
		b.Fatal(err)
	}
	j := listed(list)
	for b.Loop() {
		s, err := scenarios.Load(scenariotest.File(b, j.Scenario), j.Options)
		if err == nil {
			_, err = experiment.Prepare(s, 1)
		}
		if err != nil {
			b.Fatal(err)
		}
	}
}

func TestAStaircaseAtItsLimitGivesNoThreshold(t *testing.T) {
	j := design("protocol.test.task={foils: 1}", "protocol.test.repeats=4", "stimuli.probe.contrast=$c", "protocol.test.vary={c: {staircase: {start: 0.0005, factor: 1.2}, min: 0.0001, max: 0.001}}")
	if s := j.Run(t).Compare().Groups[1].Staircases[0]; !s.AtLimit || s.Threshold != nil {
		t.Errorf("got %+v", s)
	}
}

func TestAnalysesTakeAListsValuesAsItsTrialsDid(t *testing.T) {
	list := written(t, "list.csv", "image,soa\ncup/02,0.1\ncup/05,0.10\nkey/02,100ms\nkey/05,\nduck/02,0.02\n")
	s := scenariotest.Run(t, small+"params: {soa: 20ms}\nsweep: {params.colour: [false]}\n", "analysis.by=soa",
		fmt.Sprintf("protocol.test.trials={file: %q, units: {soa: s}}", list), "protocol.test.exposure=$soa").Compare()
	if g := s.By.Groups; len(g) != 2 || g[0].Trials != 2 || g[1].Trials != 3 || g[1].Point[1] != "0.1" {
		t.Errorf("got %+v", g)
	}
	shadowed := scenariotest.Run(t, small+"params: {c: 1}\nsweep: {params.c: [0, 1]}\n", "stimuli.probe.contrast=$c", "protocol.test.vary={c: {choice: [1]}}")
	if !slices.ContainsFunc(shadowed.Warnings, func(w string) bool { return strings.Contains(w, "sweep of params.c changes nothing") }) {
		t.Errorf("got %q", shadowed.Warnings)
	}
}
