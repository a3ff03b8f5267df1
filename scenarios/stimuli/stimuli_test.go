package stimuli_test

import (
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/scenarios/stimuli"
)

const dot = "P2 1 1 1 1"

func folderOf(t *testing.T, files map[string]string) string {
	t.Helper()
	folder := t.TempDir()
	for name, content := range files {
		path := filepath.Join(folder, name)
		if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o777), os.WriteFile(path, []byte(content), 0o666)); err != nil {
			t.Fatal(err)
		}
	}
	return folder
}

func from(path ...string) stimuli.Set {
	return stimuli.Set{From: new(param.Path(filepath.Join(path...))), Degradations: stimuli.Degradations{Contrast: 1}}
}

func loaded(sets map[string]stimuli.Set) ([]stimuli.Stimulus, error) {
	var library stimuli.Library
	all, err := library.Select(sets, "s")
	if err == nil {
		err = library.Load(all, []stimuli.Size{{}}, 2)
	}
	return all, err
}

func names(sets map[string]stimuli.Set) (text string) {
	all, err := loaded(sets)
	if err != nil {
		return err.Error()
	}
	for _, s := range all {
		text += s.Name + "=" + s.Label + " "
	}
	return text
}

func TestSources(t *testing.T) {
	const images, labels = "\x00\x00\x08\x03\x00\x00\x00\x02\x00\x00\x00\x01\x00\x00\x00\x01ab", "\x00\x00\x08\x01\x00\x00\x00\x02\x07\x03"
	for _, c := range []struct {
		files      map[string]string
		path, want string
	}{
		{map[string]string{"b/img10.PGM": dot, "b/img2.png": dot, "b/.DS_Store": "x", "b/._img2.png": "x", "b/Thumbs.db": "x", "cafe\u0301/deep/no-extension": dot, "README.txt": "BMX"},
			"", "b/img2.png=b b/img10.PGM=b café/deep/no-extension=café "},
		{map[string]string{"x.pgm": dot, "y.pgm": dot}, "", "x.pgm=x y.pgm=y "},
		{map[string]string{"x.pgm": dot}, "x.pgm", "x.pgm=x "},
		{map[string]string{"p/x.pgm": dot, "y.pgm": dot, "l.csv": "label,path\nb,y.pgm\na,p\\x.pgm"}, "l.csv", "y.pgm=b p/x.pgm=a "},
		{map[string]string{"t-images-idx3-ubyte": images, "t-labels-idx1-ubyte": labels}, "t-images-idx3-ubyte", "0=7 1=3 "},

		{map[string]string{"t-images-idx3-ubyte": images}, "t-images-idx3-ubyte", "t-labels-idx1-ubyte"},
		{map[string]string{"l.csv": "path,label\nx.pgm,a"}, "l.csv", "l.csv: line 2: there is no picture"},
		{map[string]string{"a/x.pgm": dot, "a/y.png": "x"}, "", "y.png: it is not PNG"},
		{map[string]string{"a/x.pgm": dot, "y.pgm": dot}, "", "both subfolders and loose pictures"},
		{map[string]string{"a/x.pgm": dot, "b/notes.txt": "x"}, "", "b has no PNG"},
		{map[string]string{"novel/x.pgm": dot}, "", `has a label "novel"`},
		{map[string]string{"a/x.pgm": dot, "results/r-1/manifest.json": "{}", "results/r-1/trials.csv": "t"}, "", "a/x.pgm=a "},
		{map[string]string{"train/a/x.pgm": dot, "train/b/x.pgm": dot, "test/a/x.pgm": dot}, "", "is split into parts"},
		{nil, "", "has no pictures"},
		{nil, "gone", "gone does not exist"},
	} {
		if got := names(map[string]stimuli.Set{"s": from(folderOf(t, c.files), c.path)}); !strings.Contains(got, c.want) || strings.HasSuffix(c.want, " ") && got != c.want {
			t.Errorf("got %q, want %q", got, c.want)
		}
	}
}

func TestSelection(t *testing.T) {
	files := map[string]string{}
	for i := range 28 {
		files[fmt.Sprintf("%c/%d.pgm", 'a'+i/7, i%7)] = dot
	}
	all, a := from(folderOf(t, files)), &stimuli.Labels{Names: []string{"a"}}
	for want, set := range map[string]stimuli.Set{
		"a/0 a/2 a/4 ":             {Views: new(3), Labels: a},
		"a/0 a/3 ":                 {First: new(6), Step: new(3), Labels: a},
		"a/2 a/4 ":                 {Views: new(3), Except: []string{"first"}, Labels: a},
		"a/0 c/0 ":                 {First: new(1), Labels: &stimuli.Labels{Share: new(0.5)}},
		"a/0 b/0 ":                 {First: new(1), Labels: &stimuli.Labels{First: new(2)}},
		`s.views: the label "a"`:   {Views: new(8)},
		`s.labels: there is no la`: {Labels: &stimuli.Labels{Names: []string{"z"}}},
		"s.: nothing is left":      {Except: []string{"all"}},
	} {
		set.Of = new("all")
		got := names(map[string]stimuli.Set{"all": all, "first": {From: all.From, First: new(1)}, "s": set})
		got = strings.NewReplacer(".pgm=a", "", ".pgm=b", "", ".pgm=c", "").Replace(got)
		if got != want && (strings.HasSuffix(want, " ") || !strings.HasPrefix(got, want)) {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

// moments returns the total brightness of a picture, and the centre and variance of it.
func moments(p areas.Picture) (sum, x, y, spread float64) {
	for i, v := range p.Pixels {
		px, py := float64(i%p.Width), float64(i/p.Width)
		sum += float64(v)
		x += px * float64(v)
		y += py * float64(v)
		spread += (px*px + py*py) * float64(v)
	}
	x, y = x/sum, y/sum
	return sum, x, y, spread/sum - x*x - y*y
}

func TestDegradations(t *testing.T) {
	// A white square of 4×4, ten pixels above the centre of 40×40.
	square := make([]byte, 1600)
	for i := range 16 {
		square[(8+i/4)*40+18+i%4] = 1
	}
	folder := folderOf(t, map[string]string{"x.pgm": "P5 40 40 1\n" + string(square)})
	render := func(d stimuli.Degradations, seed engine.Seed) areas.Picture {
		set := from(folder)
		set.Degradations = d
		if d.Contrast == 0 {
			set.Contrast = 1
		}
		all, err := loaded(map[string]stimuli.Set{"degraded": set, "s": {Of: new("degraded"), Degradations: stimuli.Degradations{Contrast: 1}}})
		if err != nil {
			t.Fatal(err)
		}
		p, _ := all[0].Picture(stimuli.Size{}, seed, new(areas.Scratch[float32]))
		return p
	}
	for want, d := range map[string]stimuli.Degradations{
		"16 19.5 9.5 2.5":  {},
		"16 29.5 19.5 2.5": {Rotation: &param.Spread[engine.Angle]{Value: new(engine.Angle(90))}},
		"4 19.5 14.5 1.1":  {Scale: &param.Spread[float64]{Value: new(0.5)}},
		"16 19.5 9.5 10.5": {Blur: 2},
	} {
		if sum, x, y, spread := moments(render(d, 1)); fmt.Sprintf("%.0f %.1f %.1f %.1f", sum, x, y, spread) != want {
			t.Errorf("%+v gave %v %v %v %v, want %s", d, sum, x, y, spread, want)
		}
	}
	if p := render(stimuli.Degradations{Contrast: 0.25}, 1); math.Abs(float64(slices.Max(p.Pixels)-slices.Min(p.Pixels))-0.25) > 1e-6 || math.Abs(float64(p.Pixels[0])-0.0075) > 1e-6 {
		t.Errorf("contrast: %v to %v", slices.Min(p.Pixels), slices.Max(p.Pixels))
	}
	if p := render(stimuli.Degradations{Occlusion: 0.25}, 1); len(slices.DeleteFunc(p.Pixels, func(v float32) bool { return v != 0.5 })) != 400 {
		t.Error("a quarter is not 400 pixels")
	}
	shifts := map[[2]float64]bool{}
	for seed := range engine.Seed(200) {
		_, x, y, _ := moments(render(stimuli.Degradations{Shift: 1}, seed))
		shifts[[2]float64{x, y}] = true
	}
	if len(shifts) != 9 || !shifts[[2]float64{18.5, 10.5}] {
		t.Errorf("shifts: %v", shifts)
	}
	for _, d := range []stimuli.Degradations{{Noise: 0.1}, {Clutter: 5}, {Occlusion: 0.1}, {Scale: &param.Spread[float64]{Uniform: []float64{0.5, 1}}}} {
		if p := render(d, 1).Pixels; !slices.Equal(p, render(d, 1).Pixels) || slices.Equal(p, render(d, 2).Pixels) || slices.Min(p) < 0 || slices.Max(p) > 1 {
			t.Errorf("%+v does not follow its seed, or leaves 0…1", d)
		}
	}
}

func TestAPictureThatIsReadAgainMustBeTheOneThatWasHashed(t *testing.T) {
	path := filepath.Join(t.TempDir(), "a.pgm")
	write := func(text string) {
		if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	write("P2 1 1 9 1\n")
	all, err := loaded(map[string]stimuli.Set{"s": from(path)})
	if err != nil {
		t.Fatal(err)
	}
	write("P2 1 1 9 2\n")
	if _, err := all[0].Picture(stimuli.Size{Width: 7, Height: 7}, 0, new(areas.Scratch[float32])); err == nil || !strings.Contains(err.Error(), "has changed") {
		t.Errorf("at a size that was not kept: %v", err)
	}
}
