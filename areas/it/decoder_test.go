package it_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"os"
	"strings"
	"testing"

	"github.com/ventral-sim/ventral/areas/internal/fixture"
	"github.com/ventral-sim/ventral/scenarios"
	"github.com/ventral-sim/ventral/scenarios/results"
	"github.com/ventral-sim/ventral/scenarios/scenariotest"
)

// coded is one cell of ctor-rates: the simple code, channel (10) and 60 bits.
const coded = `
version: 1
extends: ctor-rates
sweep: null
conditions: null
protocol: [{name: test, show: object}]
`

func TestTheDecoderGivesEveryReferenceCase(t *testing.T) {
	var reference struct {
		Cases []struct {
			Name, Received, Sent, Bits string
			Generators                 []string
			Channel, Priors            [][]float64
			Terminated                 bool
			Length                     float64 `json:"path_length"`
		}
	}
	text, err := os.ReadFile("testdata/cases.json")
	if err != nil || json.Unmarshal(text, &reference) != nil || len(reference.Cases) != 42 {
		t.Fatal("cannot read 42 cases", err)
	}
	for _, c := range reference.Cases {
		row := scenariotest.Run(t, coded, fixture.InYAML("params.code", c.Generators), fixture.InYAML("params.channel", c.Channel), fixture.InYAML("params.tail", c.Terminated),
			fixture.InYAML("areas.it.priors", c.Priors), fixture.InYAML("areas.v4.replay", c.Received),
			fixture.InYAML("params.K", len(c.Sent)), fixture.InYAML("stimuli.object.draw_bits.pattern", c.Sent)).Table("trials.csv")[0]
		fixture.Within(t, c.Name, row.Number("it.path_length"), c.Length, 1e-6)
		if row.Text("best") != c.Bits {
			t.Errorf("%s: decoded %s, not %s", c.Name, row.Text("best"), c.Bits)
		}
	}
}

func checkRates(t *testing.T, trials int, set ...string) (checked int) {
	reference := scenariotest.Run(t, coded)
	reference.Folder = &results.Folder{Path: "testdata"}
	rates := reference.Table("rates.csv")
	for ending, tail := range map[string]bool{"free": false, "tail": true} {
		rows := scenariotest.Run(t, "ctor-rates", append(set, fixture.InYAML("params.tail", tail), fixture.InYAML("protocol.test.repeats", trials))...).Table("trials.csv")
		for ; len(rows) > 0; rows = rows[trials:] {
			code, channel, _ := strings.Cut(rows[0].Text("condition"), "-")
			k := rows[0].Text("params.K")
			for _, want := range rates.Where("ending", ending).Where("encoder", code).Where("channel", channel).Where("K", k) {
				measure := "it." + strings.ToLower(want.Text("metric"))
				fixture.Within(t, fmt.Sprintln(code, channel, ending, k, measure), rows[:trials].Mean(measure), want.Number("value"), want.Number(fmt.Sprint("tol_", trials)))
				checked++
			}
		}
	}
	return checked
}

func TestRatesOfShortObjectsAreTheReferences(t *testing.T) {
	if n := checkRates(t, 2000, "sweep={params.K: [6]}"); n != 32 {
		t.Errorf("checked %d rates", n)
	}
}

func TestThePapersExampleHoldsStepByStep(t *testing.T) {
	r := scenariotest.Run(t, "ctor-example")
	first, traces := r.Table("trials.csv")[0], r.Table("traces.csv")
	untangle, recall := traces.Where("trial", "0"), traces.Where("trial", "5")
	reordered := scenariotest.Run(t, "ctor-example", "areas.parser.reorder=true").Table("traces.csv").Where("trial", "0")
	trellis := untangle.Where("signal", "it.trellis")
	for _, c := range [][2]string{
		{fixture.Traced(untangle, "v1.codewords"), "111010110011"}, {first.Text("decision"), "1100"}, {first.Text("it.category"), "2"},
		{fixture.Traced(untangle, "parser.parsed"), "1100"}, {fixture.Traced(reordered, "parser.parsed"), "1010"},
		{fixture.Traced(recall, "memory.dictionary"), "11001110"}, {fixture.Traced(trellis[32:], "it.trellis"), "0010" + "0001" + "0100" + "1000"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %s, not %s", c[0], c[1])
		}
	}
	fixture.Within(t, "λ to S0", trellis[0].Number("value"), 4.8283, 1e-4)
	fixture.Within(t, "λ to S2", trellis[2].Number("value"), 4.4228, 1e-4)
	fixture.Within(t, "the entropy", first.Number("v4.entropy"), 1.8464, 1e-4)
	fixture.Within(t, "P(S1 | S3)", recall.Where("signal", "memory.priors")[6].Number("value"), 2.0/3, 1e-12)
}

func TestCategoriesAreReadOutWithGivenOrTrainedWeights(t *testing.T) {
	const eq8 = coded + `stimuli: {object: {draw_bits: null, bits: ["110010111001001", "110010111001100", "101100101100101"]}}`
	for want, set := range map[string][]string{
		"888": nil,
		"324": {"areas.it.weights=[1,0,1,1,0,1,0,1,0,0,1,0,0,1,1]"},
		"112": {`areas.it.categories=[["110010111001001", "110010111001100"], ["101100101100101"]]`, "protocol=[{name: study, show: object, learn: true}, {name: test, show: object}]"},
	} {
		got := ""
		for _, row := range scenariotest.Run(t, eq8, append(set, "params.channel=[[1, 0], [0, 1]]")...).Table("trials.csv").Where("phase", "test") {
			got += row.Text("it.category")
		}
		if got != want {
			t.Errorf("the categories are %s, not %s", got, want)
		}
	}
}

func TestNoiseAndSpikeCountsFollowTheirEquations(t *testing.T) {
	uncoded := []string{"params.code=['1']", "params.K=20000"}
	row := scenariotest.Run(t, coded, append(uncoded, "areas.v4={kind: v4.channel, noise: 0.5}", "areas.it={kind: it.decoder, generators: $code, noise: 0.5}")...).Table("trials.csv")[0]
	fixture.Within(t, "the SNR", row.Number("v4.snr"), 4, 0)
	fixture.Within(t, "Φ(1)", row.Number("it.bcr"), 0.8413, 0.01)
	// Counts have the means 5 and 1, and pass α from 3.
	row = scenariotest.Run(t, coded, append(uncoded, "params.channel=[[1, 0], [0, 1]]", "areas.v1.rate_code={}")...).Table("trials.csv")[0]
	fixture.Within(t, "the BCR of counts", row.Number("it.bcr"), (1-18.5*math.Exp(-5)+2.5*math.Exp(-1))/2, 0.01)
}

func TestAFrameThatNoPathExplainsIsAnErasure(t *testing.T) {
	for _, dictionary := range []string{"null", "['10', '01']"} {
		row := scenariotest.Run(t, coded, "params.channel=[[1, 0], [0, 1]]", "params.K=2", "areas.v4.replay=BAA AAA", "areas.it.dictionary="+dictionary).Table("trials.csv")[0]
		if got := fmt.Sprint(row.Text("it.erased"), row.Text("it.scr"), row.Text("decision"), row.Text("best"), row.Text("it.path_length")); got != "10" {
			t.Errorf("with the dictionary %s, got %q", dictionary, got)
		}
	}
}

func TestALostCodewordIsBridged(t *testing.T) {
	row := scenariotest.Run(t, coded, "params.channel=[[1, 0], [0, 1]]", "links.tangled.off={from: 10ms, for: 2ms}").Table("trials.csv")[0]
	fixture.Within(t, "the SCR", row.Number("it.scr"), 1, 0)
	fixture.Within(t, "the codewords heard", row.Number("it.steps"), 58, 0)
}

func TestBadCodesAndChannelsAreBlamedAtTheirPlace(t *testing.T) {
	for set, want := range map[string]string{
		"areas.v4.table=[[0.5, 0.5], [0.5, 0.4]]":                       "areas.v4.table.1: this row sums to 0.9",
		"areas.v4.table=[[], []]":                                       "areas.v4.table.0: this row sums to 0",
		"areas.v1.generators=['110', '10']":                             "areas.v1.generators: 10 has 2 taps",
		"areas.v1.generators=['10000000000001']":                        "the most is 12",
		"areas.v4.replay=DCE":                                           `areas.v4.replay: "E" in DCE is an unknown symbol`,
		"areas.v4.replay=0,1,4":                                         `"4" in 0,1,4 is an unknown symbol`,
		"areas.v4.replay=DCA":                                           "areas.v4.replay: the encoder sends 60 codewords",
		"areas.it.generators=['110', '101']":                            "areas.it.generators: it has 2 generators of 3 taps",
		"areas.it.tail=true":                                            "areas.it.tail: it is true here",
		"areas.it.channel=[[0.5, 0.5], [0.1, 0.9]]":                     "areas.it.channel: it assumes 2 symbols",
		"areas.it.priors=[[0.5, 0.5]]":                                  "areas.it.priors: the priors have 1 rows",
		"areas.it.weights=[1, 2]":                                       "areas.it.weights: there are 2 weights",
		"areas.v4={kind: v4.channel, noise: 1}":                         "receives real values",
		"areas.m={kind: memory, channel: [[1, 0], [1, 0]]}":             "areas.m.channel: Baum–Welch cannot",
		"areas.a={kind: attention, features: [[1, 2], [2, 3]]}":         "areas.a.features: bit 2 is missing or repeated",
		"stimuli.object.draw_bits={length: $K, count: 2, pattern: '1'}": "a pattern makes one string",
	} {
		_, err := scenariotest.Job{Scenario: coded, Options: scenarios.Options{Set: []string{set}}}.Try(t)
		if _, located := errors.AsType[*scenarios.InputError](err); !located || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", set, err, want)
		}
	}
}
