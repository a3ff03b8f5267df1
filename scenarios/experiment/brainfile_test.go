package experiment

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"os"
	"testing"

	_ "github.com/ventral-sim/ventral/areas/it"
	_ "github.com/ventral-sim/ventral/areas/retina"
	_ "github.com/ventral-sim/ventral/areas/v1"
	_ "github.com/ventral-sim/ventral/areas/v4"
	"github.com/ventral-sim/ventral/scenarios"
	"github.com/ventral-sim/ventral/scenarios/internal/disk"
)

// FuzzBrain gives its input a right checksum, so that it reaches the areas. Whatever they accept must then run.
func FuzzBrain(f *testing.F) {
	s, err := scenarios.Load("feedback-timing", scenarios.Options{Set: []string{
		"stimuli.objects.draw={what: objects, count: 2, size: 8}", "areas.eye.size=8", "stimuli.study.views=1", "conditions=null",
	}})
	if err != nil {
		f.Fatal(err)
	}
	plan, err := Prepare(s, 1)
	if err != nil {
		f.Fatal(err)
	}
	saved := f.TempDir() + "/brain"
	if _, err := plan.Run(f.Context(), Options{Out: f.TempDir(), Save: saved}); err != nil {
		f.Fatal(err)
	}
	file, _ := os.ReadFile(saved)
	unzipped, err := gzip.NewReader(bytes.NewReader(file[bytes.IndexByte(file, '\n')+1:]))
	if err != nil {
		f.Fatal(err)
	}
	sound, _ := io.ReadAll(unzipped)
	f.Add(sound)
	f.Add([]byte(`{"states": {"v4.dictionary": {}, "it.views": {"features": -1}}}`))

	f.Fuzz(func(t *testing.T, text []byte) {
		if _, err := parseBrain("raw", text); err == nil {
			t.Fatal("a file without a checksum was read")
		}
		var body bytes.Buffer
		zipper := gzip.NewWriter(&body)
		if _, err := zipper.Write(text); errors.Join(err, zipper.Close()) != nil {
			t.Fatal(err)
		}
		variant := *plan.variants[0]
		variant.brain, err = parseBrain("fuzzed", append(fmt.Appendln(nil, brainMagic, brainFormat, disk.Sum(body.Bytes())), body.Bytes()...))
		var w *worker
		if err == nil {
			w, err = newWorker(&variant, &plan.layout, nil)
		}
		if err == nil {
			err = w.begin()
		}
		for i := len(variant.phases) - 1; i >= 0 && err == nil; i-- {
			_, err = w.run(variant.phases[i], 0)
		}
		if err != nil && bytes.Equal(text, sound) {
			t.Fatal(err)
		}
	})
}
