package scenarios_test

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/scenarios"
	"github.com/ventral-sim/ventral/scenarios/areatest"
	"github.com/ventral-sim/ventral/scenarios/scenariotest"
)

// mixer has an input, a gain, an output and a measure for each channel that the scenario names.
type mixer struct {
	Names    []string   `key:"channels" doc:"Their names."`
	channels []*channel `state:"derived"`
}

type channel struct {
	gain  float64
	in    engine.In[areas.Values]
	out   engine.Out[areas.Values]
	heard areas.Measure
}

func (m *mixer) Declare(d *areas.Declaration) error {
	for _, name := range m.Names {
		c := new(channel)
		m.channels = append(m.channels, c)
		d.Parameter(param.Field{Key: name + "_gain", Default: "1", Min: "0", Binds: true, Doc: "Its gain."}, &c.gain)
		d.Input(name, "A number.", &c.in)
		d.Output(name, "It times the gain.", &c.out)
		d.Measure(name, "What was heard.", &c.heard)
	}
	return nil
}

func (m *mixer) Start(*areas.Trial) error {
	m.channels[0].out.Send(areas.List(m.channels[0].gain))
	return nil
}

func (m *mixer) Act(*areas.Trial) error {
	for _, c := range m.channels {
		for _, signal := range c.in.Arrived() {
			c.heard.Add(signal.Values[0])
			c.out.Send(areas.List(c.gain * signal.Values[0]))
		}
	}
	return nil
}

func init() { areas.Register[mixer]("mixer", "A test.") }

const mixing = `version: 1
groups:
  boxed: {version: 1, description: A mixer., areas: {m: {kind: mixer, channels: [w, x]}}, inputs: {x: {to: m.x, doc: A number.}}}
areas:
  a: {kind: mixer, channels: [u, v], u_gain: 2}
  b: {kind: boxed}
links:
  first: {from: a.u, to: a.v, delay: 1ms}
  second: {from: a.v, to: b.x, delay: 1ms}
protocol: [{name: run, duration: 5ms, repeats: 2}]
record: [a.v]
`

func TestPortsAndParametersMayBeDeclaredAtRunTime(t *testing.T) {
	r := scenariotest.Run(t, mixing, "sweep={areas.a.v_gain: [3, 5]}")
	if trials := r.Table("trials.csv"); trials[0].Number("a.v") != 2 || trials[0].Number("b/m.x") != 6 || trials[2].Number("b/m.x") != 10 {
		t.Errorf("got %v", trials)
	}
	if r.Table("traces.csv")[0].Number("value") != 6 || !strings.Contains(string(must(os.ReadFile(r.Scenario()))), "w_gain: 1") {
		t.Error("the output is not recorded, or a default is not filled in")
	}
	areatest.Check(t, "mixer", mixing)

	for set, want := range map[string]string{
		"areas.a.w_gain=1":        `unknown key "w_gain"; did you mean "u_gain"?`,
		"areas.a.v_gain=-1":       "areas.a.v_gain: -1 is out of range",
		"areas.a.channels=[u]":    "test.yaml:8:26: links.first.to: a.v is not an input of a",
		"areas.a.channels=[u, u]": `it declares the name "u_gain", which is empty, taken or has a dot`,
	} {
		_, err := scenarios.Load(scenariotest.File(t, mixing), scenarios.Options{Set: []string{set}})
		if !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("%s: got %v, want %q", set, err, want)
		}
	}
}
