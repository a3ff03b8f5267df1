package scoring

import (
	"bytes"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"testing"

	_ "github.com/ventral-sim/ventral/areas/builtin"
	"github.com/ventral-sim/ventral/cmd/internal/bootstrap"
	"github.com/ventral-sim/ventral/scenarios"
	"github.com/ventral-sim/ventral/scenarios/experiment"
	"github.com/ventral-sim/ventral/scenarios/scenariotest"
)

func must[T any](t *testing.T) func(T, error) T {
	return func(value T, err error) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
}

func near(t *testing.T, what string, got, want, within float64) {
	t.Helper()
	if math.Abs(got-want) > within {
		t.Errorf("%s is %g, not %g", what, got, want)
	}
}

func TestThePublishedFiguresOfThe92ObjectsAreReproduced(t *testing.T) {
	read := func(name string) *matrices {
		return must[*matrices](t)(readMatrices(filepath.Join(scenariotest.Data(t, "objects92"), name+".npy")))
	}
	names := make([]string, 92)
	for i := range names {
		names[i] = strconv.Itoa(i)
	}
	for name, want := range map[string][]float64{"human_evc_2014": {0.083, 0.242, 0.392}, "human_it_2014": {0.148, 0.453, 0.542}, "monkey_it": {0.245}} {
		measured := read("rdms/" + name)
		near(t, "HMAX against "+name, *measured.score(bootstrap.NewWeights(names), read("model_rdms/hmax").mean)[0].Estimate, want[0], 0.0005)
		for i, bound := range want[1:] {
			near(t, "the ceiling of "+name, measured.ceiling()[i], bound, 0.0005)
		}
	}
}

func TestThePublishedFiguresOfTheDigitsAreReproduced(t *testing.T) {
	data := scenariotest.Data(t, "rtnet")
	j := scenariotest.Job{Scenario: "feedback-timing", Options: scenarios.Options{
		Conditions: []string{"feedforward"}, Stimuli: []string{data + "/study", "probe=" + data + "/pictures.csv"}, Set: []string{"areas.eye.size=28"},
	}}
	folder := j.Run(t).Folder
	run := Run{Folder: folder, Plan: must[*experiment.Plan](t)(experiment.Reopen(folder, 2))}
	scored := must[*Result](t)

	cells := scored(run.Behaviour(Behaviour{File: data + "/humans.csv", Within: []string{"difficulty", "instruction"}}))
	near(t, "the ceiling of accuracy", cells.Scores[0].Ceiling[0], 0.96, 0.005)
	near(t, "the ceiling of time", cells.Scores[1].Ceiling[0], 0.92, 0.005)
	people := scored(run.Behaviour(Behaviour{File: data + "/humans.csv", Within: []string{"difficulty"}})).People
	for i, want := range [][2]float64{{0.593, 911}, {0.811, 835}} {
		near(t, "accuracy", *people[i].Accuracy, want[0], 0.001)
		near(t, "time", *people[i].MeanMs, want[1], 0.5)
	}

	var firstShowings []byte
	for line := range bytes.Lines(must[[]byte](t)(os.ReadFile(data + "/humans.csv"))) {
		if !bytes.HasSuffix(bytes.TrimSpace(line), []byte(",1")) {
			firstShowings = append(firstShowings, line...)
		}
	}
	path := filepath.Join(t.TempDir(), "first.csv")
	must[int](t)(0, os.WriteFile(path, firstShowings, 0o666))
	near(t, "error consistency", scored(run.Behaviour(Behaviour{File: path, Within: []string{"difficulty"}})).Scores[3].Ceiling[0], 0.171, 0.0005)
}
