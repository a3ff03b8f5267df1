package analysis_test

import (
	"strings"
	"testing"

	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/scenarios/analysis"
)

func TestWhatCannotBeDecodedIsRefusedWithoutNamingAFlag(t *testing.T) {
	folder := smallRun()
	for want, o := range map[string]analysis.DecodeOptions{
		"are in one fold": {Group: "label"}, "window: 15ms": {Window: 15 * engine.Millisecond},
		"phase: ": {Phase: "rest"}, "no trial has both": {Phase: "study"}, `"v4.spikes" was recorded`: {Signal: "v4.spikes"}, "mood": {Column: "mood"},
	} {
		if _, err := analysis.Decode(folder, o); err == nil || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), "--") {
			t.Errorf("%+v: got %v, want %q", o, err, want)
		}
	}
	plain, shuffled := must(analysis.Decode(folder, analysis.DecodeOptions{})), must(analysis.Decode(folder, analysis.DecodeOptions{Shuffle: true}))
	if plain.Notes != nil || plain.Curves[0].Onset.Estimate == nil || shuffled.Curves[0].Onset.Estimate != nil {
		t.Errorf("notes %q; onsets %v, and %v when shuffled", plain.Notes, plain.Curves[0].Onset, shuffled.Curves[0].Onset)
	}
}
