package cmd

import (
	"encoding/json"
	"path/filepath"
	"testing"
)

func TestPerfettosArrowsLeadFromTheStimulusToEveryAct(t *testing.T) {
	out := t.TempDir()
	succeed(t, ventral("run", "feedback-timing", "--condition", "feedback", "--set", "stimuli.objects.draw={what: objects, count: 5}", "--no-report", "--out", out))
	succeed(t, ventral("export", out, "--format", "perfetto", "--trial", "59"))
	var trace struct {
		TraceEvents []struct{ Name, Ph string }
	}
	if err := json.Unmarshal([]byte(readFile(t, filepath.Join(out, "export", "trial-59.perfetto.json"))), &trace); err != nil {
		t.Fatal(err)
	}
	acts, events := 0, trace.TraceEvents
	for i, e := range events {
		if e.Name != "act" {
			continue
		}
		acts++
		// A slice is followed by the start and the finish of each arrow that leads to it.
		if i+2 >= len(events) || events[i+1].Ph != "s" || events[i+2].Ph != "f" {
			t.Errorf("no arrow leads to event %d", i)
		}
	}
	if acts < 10 {
		t.Errorf("only %d acts", acts)
	}
}
