package experiment_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/ventral-sim/ventral/scenarios"
	"github.com/ventral-sim/ventral/scenarios/experiment"
	"github.com/ventral-sim/ventral/scenarios/results"
	"github.com/ventral-sim/ventral/scenarios/scenariotest"
)

func must[T any](value T, err error) func(*testing.T) T {
	return func(t *testing.T) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
}

func planOf(t *testing.T, j scenariotest.Job) *experiment.Plan {
	t.Helper()
	path := filepath.Join(t.TempDir(), "test.yaml")
	must(0, os.WriteFile(path, []byte(j.Scenario), 0o666))(t)
	return must(experiment.Prepare(must(scenarios.Load(path, j.Options))(t), 2))(t)
}

func runShards(t *testing.T, plan *experiment.Plan, n int, options experiment.Options) (paths []string) {
	t.Helper()
	for i := range n {
		options.Out = t.TempDir()
		options.Shard = &results.Shard{Index: i, Of: n}
		paths = append(paths, must(plan.Run(t.Context(), options))(t).Path)
	}
	return paths
}

func merged(t *testing.T, paths []string) *results.Folder {
	t.Helper()
	return must(must(results.OpenShards(paths))(t).Merge(t.TempDir()))(t)
}

func TestShardsMergeToOneMachinesResults(t *testing.T) {
	const three = "conditions={a: {}, b: {}, c: {areas.p.gain: 2}}"
	relearning := "protocol=[{name: a, show: words}, {name: b, show: words, learn: true, repeats: 3}, {name: c, show: words, repeats: 4}, {name: d, show: words, learn: true}]"
	for _, j := range []scenariotest.Job{job(three, "record=p.steps"), job(three, "areas.c={kind: counter}"), job(three, relearning), {Scenario: snapshots}} {
		whole, plan := j.Run(t), planOf(t, j)
		for _, n := range []int{1, 2, 7} {
			paths := runShards(t, plan, n, experiment.Options{})
			got := merged(t, append(paths[1:], paths[0]))
			pictures, _ := filepath.Glob(filepath.Join(got.Path, "pictures", "*"))
			if got.Fingerprint != whole.Fingerprint || got.Trials != whole.Trials || got.Pictures && len(pictures) != 3 {
				t.Errorf("%v in %d shards differs", j.Set, n)
			}
		}
	}
}

func TestTrialsThatCarryStateStayInOneShard(t *testing.T) {
	plan := planOf(t, job("conditions={a: {}, b: {}, c: {}}", "areas.c={kind: counter}"))
	for i := range 5 {
		if trials := plan.ShardTrials(&results.Shard{Index: i, Of: 5}); trials != 0 && trials != 123 {
			t.Errorf("shard %d has %d trials", i, trials)
		}
	}
}

func TestSharedLearningIsDoneOnceForAllShards(t *testing.T) {
	j := job("conditions={a: {}, b: {links.back.enabled: false}}", "sweep.areas.p.gain=[1, 2]")
	want, plan, options := j.Run(t).Fingerprint, planOf(t, j), experiment.Options{LearningCache: t.TempDir()}
	taught.Store(0)
	must(0, plan.Teach(t.Context(), 6, options))(t)
	if got := merged(t, runShards(t, plan, 6, options)); got.Fingerprint != want || taught.Load() != 2*3 || !plan.Taught(options) {
		t.Errorf("%d pictures were learned, or the results differ", taught.Load())
	}
	other := job("conditions={a: {}, b: {}}", "sweep.areas.p.gain=[3, 4]")
	if merged(t, runShards(t, planOf(t, other), 2, options)).Fingerprint != other.Run(t).Fingerprint {
		t.Error("another experiment used the cache")
	}
}

func TestMergeNamesEveryBadShard(t *testing.T) {
	paths := runShards(t, planOf(t, job()), 5, experiment.Options{})
	foreign := runShards(t, planOf(t, job("seed=2")), 5, experiment.Options{})[4]
	edit := func(path, old, new string) {
		must(0, os.WriteFile(path, []byte(strings.Replace(string(must(os.ReadFile(path))(t)), old, new, 1)), 0o666))(t)
	}
	edit(filepath.Join(paths[0], "manifest.json"), `"processor": "`, `"processor": "other-`)
	if mixed := merged(t, paths).Mixed(); !strings.Contains(mixed, "other-") {
		t.Errorf("mixed kinds gave %q", mixed)
	}
	edit(filepath.Join(paths[2], "manifest.json"), `"complete": true`, `"complete": false`)
	edit(filepath.Join(paths[3], "trials.csv"), "test", "tset")
	_, err := results.OpenShards([]string{foreign, paths[0], paths[0], paths[2], paths[3]})
	for _, want := range []string{
		foreign + " is of another experiment", "shard 0/5 is doubled", "shard 2/5, in " + paths[2] + ", is incomplete", "has changed since the run",
		"missing, of 5 shards: shard 1, shard 4",
	} {
		if !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("%v\nlacks %q", err, want)
		}
	}
}

func TestTheOutputIsEstimatedClosely(t *testing.T) {
	j := job("conditions={a: {}, b: {}}", "protocol.test.repeats=400", "record=p.steps")
	r, actual := j.Run(t), int64(0)
	for name := range r.Tables {
		actual += must(os.Stat(filepath.Join(r.Path, name)))(t).Size()
	}
	if got := must(planOf(t, j).Estimate(t.Context()))(t).Output; got < actual*8/10 || got > actual*12/10 {
		t.Errorf("%d bytes were estimated, and %d written", got, actual)
	}
}
