package scoring_test

import (
	"bytes"
	"os"
	"path/filepath"
	"testing"

	"github.com/ventral-sim/ventral/scenarios"
	"github.com/ventral-sim/ventral/scenarios/analysis"
	"github.com/ventral-sim/ventral/scenarios/analysis/internal/scoring"
	"github.com/ventral-sim/ventral/scenarios/scenariotest"
)

func TestThePublishedFiguresOfThe92ObjectsAreReproduced(t *testing.T) {
	data := scenariotest.Data(t, "objects92")
	for name, want := range map[string][]float64{"human_evc_2014": {0.083, 0.242, 0.392}, "human_it_2014": {0.148, 0.453, 0.542}, "monkey_it": {0.245}} {
		rho, ceiling, err := scoring.Agreement(filepath.Join(data, "model_rdms", "hmax.npy"), filepath.Join(data, "rdms", name+".npy"))
		if err != nil {
			t.Fatal(err)
		}
		near(t, "HMAX against "+name, rho, want[0], 0.0005)
		for i, bound := range want[1:] {
			near(t, "the ceiling of "+name, ceiling[i], bound, 0.0005)
		}
	}
}

func TestThePublishedFiguresOfTheDigitsAreReproduced(t *testing.T) {
	data := scenariotest.Data(t, "rtnet")
	j := scenariotest.Job{Scenario: "feedback-timing", Options: scenarios.Options{
		Conditions: []string{"feedforward"}, Stimuli: []string{data + "/study", "probe=" + data + "/pictures.csv"}, Set: []string{"areas.eye.size=28"},
	}}
	folder := j.Run(t).Folder

	cells := score(t, folder, analysis.ScoreOptions{Behaviour: data + "/humans.csv", Within: []string{"difficulty", "instruction"}})
	near(t, "the ceiling of accuracy", cells.Scores[0].Ceiling[0], 0.96, 0.005)
	near(t, "the ceiling of time", cells.Scores[1].Ceiling[0], 0.92, 0.005)
	people := score(t, folder, analysis.ScoreOptions{Behaviour: data + "/humans.csv", Within: []string{"difficulty"}}).People
	for i, want := range [][2]float64{{0.593, 911}, {0.811, 835}} {
		near(t, "accuracy", *people[i].Accuracy, want[0], 0.001)
		near(t, "time", *people[i].MeanMs, want[1], 0.5)
	}

	var firstShowings []byte
	for line := range bytes.Lines(must(os.ReadFile(data + "/humans.csv"))) {
		if !bytes.HasSuffix(bytes.TrimSpace(line), []byte(",1")) {
			firstShowings = append(firstShowings, line...)
		}
	}
	path := write(t, "first.csv", string(firstShowings))
	near(t, "error consistency", score(t, folder, analysis.ScoreOptions{Behaviour: path, Within: []string{"difficulty"}}).Scores[3].Ceiling[0], 0.171, 0.0005)
}
