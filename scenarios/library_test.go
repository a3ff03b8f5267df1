package scenarios_test

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/ventral-sim/ventral/scenarios"
	"github.com/ventral-sim/ventral/scenarios/analysis"
	"github.com/ventral-sim/ventral/scenarios/experiment"
	"github.com/ventral-sim/ventral/scenarios/scenariotest"
)

func TestAScenarioRunsFromAnotherFileSystemToTheResultsOfTheDisk(t *testing.T) {
	picture := func(greys string) *fstest.MapFile { return &fstest.MapFile{Data: []byte("P2 2 2 1 " + greys + "\n")} }
	files := fstest.MapFS{
		"lab/test.yaml":    {Data: []byte("version: 1\nextends: ../base.yaml\nareas: {extra: {kind: group.yaml}}\nrecord: [v4.spikes, {signal: eye.picture, png: true}]")},
		"lab/group.yaml":   {Data: []byte("version: 1\ndescription: An eye.\nareas: {eye: {kind: retina}}")},
		"base.yaml":        {Data: []byte("version: 1\nextends: feedback-timing\nstimuli: {objects: {draw: null, from: pictures}, study: {views: 1}}\nareas: {eye: {size: 16}}")},
		"pictures/a/0.pgm": picture("1 0 0 0"), "pictures/a/1.pgm": picture("1 1 0 0"), "pictures/b/0.pgm": picture("0 1 1 0"), "pictures/b/1.pgm": picture("0 1 1 1"),
	}
	disk := t.TempDir()
	if err := os.CopyFS(disk, files); err != nil {
		t.Fatal(err)
	}
	want := scenariotest.Run(t, filepath.Join(disk, "lab/test.yaml"))

	t.Chdir(t.TempDir())
	got := must(experiment.Run(t.Context(), must(scenarios.LoadFS(files, "lab/test.yaml", scenarios.Options{}))))
	if got.Fingerprint != want.Fingerprint || got.Trials != 12 || !reflect.DeepEqual(must(analysis.Compare(got, 1)), want.Compare()) {
		t.Errorf("got %+v, want %+v", got.Manifest, want.Manifest)
	}
	png := want.Table("pictures.csv")[0].Text("file")
	if !bytes.Equal(must(io.ReadAll(must(got.OpenFile(png)))), must(os.ReadFile(filepath.Join(want.Path, png)))) {
		t.Errorf("%s differs", png)
	}
	if written := must(os.ReadDir(".")); len(written) > 0 {
		t.Errorf("it wrote %v", written)
	}

	files["spikes.yaml"] = &fstest.MapFile{Data: []byte("version: 1\nareas: {a: {kind: population.replay, size: 1, file: a.csv}}\nprotocol: [{name: p, duration: 1ms}]")}
	if _, err := scenarios.LoadFS(files, "spikes.yaml", scenarios.Options{}); !strings.Contains(fmt.Sprint(err), "spikes.yaml:2:53: areas.a.file: an area reads its files from the disk") {
		t.Errorf("a file for an area: %v", err)
	}
}
