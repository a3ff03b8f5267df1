package report_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/cmd/internal/report"
	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/scenarios/experiment"
	"github.com/ventral-sim/ventral/scenarios/results"
	"github.com/ventral-sim/ventral/scenarios/scenariotest"
)

// blink is a signal that Ventral knows nothing of.
type blink struct {
	depth float64
	eye   string
}

func (blink) Tables() []areas.Table {
	return []areas.Table{{Name: "blinks", Columns: []string{"time_ms", "eye", "depth"}}}
}

func (b blink) AddRows(rows areas.Rows, sent engine.Time) {
	row := rows.Add("blinks").Time(sent).Text(b.eye)
	if b.eye != "forgotten" {
		row.Number(b.depth)
	}
}

func (b blink) Drawing() areas.Drawing {
	return areas.Drawing{Title: "Lid", X: "Time", Y: "Depth", Curve: []areas.Point{{}, {X: 1, Y: b.depth}, {X: 2}}}
}

type eyelid struct {
	areas.Base
	Eye     string                   `key:"eye" default:"=left"`
	Picture engine.In[areas.Picture] `port:"picture"`
	Blinks  engine.Out[blink]        `port:"blinks"`
}

func (e *eyelid) Act(*areas.Trial) error {
	e.Blinks.Send(blink{-0.5, e.Eye})
	return nil
}

func init() { areas.Register[eyelid]("eyelid", "") }

const blinking = `version: 1
stimuli: {bar: {draw: bar}}
areas: {lid: {kind: eyelid}}
links: {light: {from: stimulus, to: lid.picture, delay: 1.5ms}}
protocol: [{name: look, show: bar, repeats: 3}]
record: [lid.blinks]
`

func TestAUsersOwnSignalIsRecordedAndDrawn(t *testing.T) {
	r := scenariotest.Run(t, blinking)
	const want = "trial,signal,time_ms,eye,depth\n0,lid.blinks,1.5,'=left,-0.5\n1,"
	if got, err := os.ReadFile(filepath.Join(r.Path, "blinks.csv")); !strings.HasPrefix(string(got), want) {
		t.Errorf("got %q (%v)", got, err)
	}
	plan, err := experiment.Reopen(r.Folder, 1)
	if err != nil {
		t.Fatal(err)
	}
	page, err := report.Build(t.Context(), report.Source{Folder: r.Folder, Summary: r.Compare(), Plan: plan})
	if err != nil || len(page.Signals.Figures) != 1 || page.Signals.Figures[0].Title != "Lid of lid.blinks in look" {
		t.Errorf("%v: %+v", err, page.Signals)
	}
	if err := results.Remove(r.Path); err != nil || results.IsFolder(r.Path) {
		t.Fatal(err)
	}
	if left, _ := filepath.Glob(filepath.Join(r.Path, "*.csv")); left != nil {
		t.Errorf("%q are left", left)
	}

	_, err = scenariotest.Job{Scenario: strings.Replace(blinking, "kind: eyelid", "kind: eyelid, eye: forgotten", 1)}.Try(t)
	if !strings.Contains(fmt.Sprint(err), "it gives a row of blinks 2 values for 3 columns") {
		t.Errorf("a short row: %v", err)
	}
}
