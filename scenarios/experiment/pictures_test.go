package experiment_test

import (
	"crypto/sha256"
	"fmt"
	"image"
	"image/png"
	"os"
	"path/filepath"
	"strings"
	"testing"

	_ "github.com/ventral-sim/ventral/areas/retina"
	"github.com/ventral-sim/ventral/scenarios"
	"github.com/ventral-sim/ventral/scenarios/results"
	"github.com/ventral-sim/ventral/scenarios/scenariotest"
)

const snapshots = `version: 1
stimuli: {masks: {draw: {what: masks, count: 3}}}
areas: {eye: {kind: retina, size: 20}}
links: {light: {from: stimulus, to: eye.light}}
protocol: [{name: test, show: masks}]
record: [{signal: eye.picture, png: true}]
`

func TestPicturesAreKeptAsPNGAndEnterTheFingerprint(t *testing.T) {
	r := scenariotest.Run(t, snapshots)
	rows := r.Table("pictures.csv")
	if len(rows) != 3 {
		t.Fatalf("%d pictures, want 3", len(rows))
	}
	for _, row := range rows {
		data, _ := os.ReadFile(filepath.Join(r.Path, row.Text("file")))
		decoded, err := png.Decode(strings.NewReader(string(data)))
		if err != nil {
			t.Fatal(err)
		}
		if sum := fmt.Sprintf("%x", sha256.Sum256(decoded.(*image.Gray).Pix)); sum != row.Text("pixels_sha256") {
			t.Errorf("%s has other pixels than its row says", row.Text("file"))
		}
	}
	if (scenariotest.Job{Scenario: snapshots, Workers: 1}).Run(t).Fingerprint != r.Fingerprint {
		t.Error("the workers change the fingerprint")
	}
	if scenariotest.Run(t, snapshots, "areas.eye.levels=2").Fingerprint == r.Fingerprint {
		t.Error("other pixels leave the fingerprint as it is")
	}
	mine := filepath.Join(r.Path, "pictures", "mine.png")
	if err := os.WriteFile(mine, nil, 0o666); err != nil {
		t.Fatal(err)
	}
	err := results.Remove(r.Path)
	if left, _ := filepath.Glob(filepath.Join(r.Path, "pictures", "*")); err != nil || len(left) != 1 || left[0] != mine {
		t.Errorf("Remove left %v: %v", left, err)
	}
	part := scenarios.Options{Set: []string{"record=[{signal: eye.picture, png: true, at: 3}]"}}
	if _, err := (scenariotest.Job{Scenario: snapshots, Options: part}).Try(t); err == nil || !strings.Contains(err.Error(), "kept whole") {
		t.Errorf("at with png gave %v", err)
	}
}
