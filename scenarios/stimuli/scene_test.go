package stimuli

import (
	"image"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/engine"
)

// flat is a picture of one grey.
func flat(label string, grey float32) Stimulus {
	return Stimulus{Name: label, Label: label, source: &source{id: label, read: func(bool) (areas.ColourPicture, digest, error) {
		return areas.ColourPicture{Grey: areas.Picture{Width: 1, Height: 1, Pixels: []float32{grey}}}, digest{1}, nil
	}}}
}

// whites is the box around a picture's white pixels.
func whites(p areas.Picture) (box image.Rectangle) {
	for i, v := range p.Pixels {
		if v == 1 {
			box = box.Union(image.Rect(i%p.Width, i/p.Width, i%p.Width+1, i/p.Width+1))
		}
	}
	return box
}

func TestASceneHoldsItsPictureOnceAmongOthersAndAValidCueFramesIt(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		scene := Scene{Columns: rapid.IntRange(1, 4).Draw(t, "columns"), Rows: rapid.IntRange(1, 4).Draw(t, "rows"), Fill: rapid.Float64Range(0.01, 1).Draw(t, "fill")}
		scene.Distractors = rapid.IntRange(0, scene.Columns*scene.Rows-1).Draw(t, "distractors")
		size, seed := Size{rapid.IntRange(4, 40).Draw(t, "width"), rapid.IntRange(4, 40).Draw(t, "height")}, engine.Seed(rapid.Uint32().Draw(t, "seed"))
		scenes, err := scene.compose([]Stimulus{flat("a", 1)}, []Stimulus{flat("a", 1), flat("b", 0.2)})
		if err != nil {
			t.Fatal(err)
		}
		var scratch areas.Scratch[float32]
		p, _ := scenes[0].Picture(size, seed, &scratch)
		cue, _ := (&Cue{Validity: 1}).stimuli()[0].Accompanying(scenes[0], seed).Picture(size, seed.For("cue"), &scratch)
		side, lit := scene.tile(size).Width, len(slices.DeleteFunc(slices.Clone(p.Pixels), func(v float32) bool { return v == 0 }))
		if box := whites(p); box.Size() != image.Pt(side, side) || lit != (1+scene.Distractors)*side*side || whites(cue) != box {
			t.Fatalf("the picture is at %v and the cue at %v; %d pixels are lit in tiles of %d", box, whites(cue), lit, side)
		}
	})
}

func TestACueIsValidAsOftenAsItSaysAndAPictureKeepsToItsPlaces(t *testing.T) {
	scenes, _ := (&Scene{Columns: 3, Rows: 1, Fill: 1, At: []int{0, 2}}).compose([]Stimulus{flat("a", 1)}, nil)
	const trials = 1000
	valid, taken := 0.0, [3]int{}
	for seed := range engine.Seed(trials) {
		var scratch areas.Scratch[float32]
		p, _ := scenes[0].Picture(Size{3, 1}, seed, &scratch)
		cue, _ := (&Cue{Validity: 0.8}).stimuli()[0].Accompanying(scenes[0], seed).Picture(Size{3, 1}, 0, &scratch)
		taken[whites(p).Min.X]++
		if whites(p) == whites(cue) {
			valid++
		}
	}
	if math.Abs(valid/trials-0.8) > 0.04 || taken[1] != 0 || min(taken[0], taken[2]) < 450 {
		t.Errorf("%v cues were valid, and the places were taken %v times", valid, taken)
	}
}
