package experiment_test

import (
	"bytes"
	"fmt"
	"image"
	"image/color"
	"image/color/palette"
	"image/draw"
	"image/gif"
	"image/png"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/ventral-sim/ventral/scenarios/scenariotest"
)

func savePNG(t *testing.T, picture image.Image, path ...string) {
	t.Helper()
	var file bytes.Buffer
	must(0, png.Encode(&file, picture))(t)
	must(0, os.MkdirAll(filepath.Join(path[:len(path)-1]...), 0o777))(t)
	must(0, os.WriteFile(filepath.Join(path...), file.Bytes(), 0o666))(t)
}

func square(side int, ink, ground color.Color) image.Image {
	picture := image.NewRGBA(image.Rect(0, 0, 100, 100))
	draw.Draw(picture, picture.Rect, image.NewUniform(ground), image.Point{}, draw.Src)
	draw.Draw(picture, picture.Rect.Inset(50-side/2), image.NewUniform(ink), image.Point{}, draw.Src)
	return picture
}

func TestRedAndGreenOfEqualLuminanceAreToldApartOnlyInColour(t *testing.T) {
	inks := map[string]color.Color{"red": color.RGBA{255, 0, 0, 255}, "green": color.RGBA{0, 130, 0, 255}} // Both are the grey 76.
	for _, ground := range []color.Color{color.Black, color.Gray{76}} {
		folder := t.TempDir()
		for label, ink := range inks {
			for i := range 12 {
				savePNG(t, square(40+2*i, ink, ground), folder, label, fmt.Sprint(i, ".png"))
			}
		}
		accuracy := func(colour string) float64 {
			j := design("params.colour="+colour, "protocol.test.repeats=6")
			j.Stimuli = []string{"objects=" + folder}
			return tested(j.Run(t)).Mean("correct")
		}
		if coloured, grey := accuracy("true"), accuracy("false"); coloured < 0.98 || grey > 0.65 {
			t.Errorf("on %v, %g are right in colour, and %g in grey", ground, coloured, grey)
		}
	}
}

// shownGreys is the screen's grey at each time that it changes.
func shownGreys(t *testing.T, movie string, set ...string) (shown []string) {
	r := scenariotest.Run(t, fmt.Sprintf(`
version: 1
stimuli: {film: {from: %q, movie: 40Hz}}
areas: {eye: {kind: retina.cycles, size: 4, tau: 1ps, cycle: 25ms, span: 1s}}
links: {light: {from: stimulus, to: eye.light}}
protocol: [{name: test, show: film}]
record: [{signal: eye.picture, at: 0}]
`, movie), set...)
	for _, row := range r.Table("traces.csv") {
		shown = append(shown, fmt.Sprintf("%s ms: %.0f", row.Text("time_ms"), 255*row.Number("value")))
	}
	return shown
}

func TestAMovieShowsEachFrameInItsTime(t *testing.T) {
	folder, animation := t.TempDir(), new(gif.GIF)
	for i, grey := range []uint8{255, 51, 153} {
		savePNG(t, square(0, color.Black, color.Gray{grey}), folder, "frames", fmt.Sprint("f", 9+i, ".png"))
		frame := image.NewPaletted(image.Rect(0, 0, 8, 8), palette.WebSafe)
		draw.Draw(frame, frame.Rect, image.NewUniform(color.Gray{grey}), image.Point{}, draw.Src)
		animation.Image = append(animation.Image, frame)
		animation.Delay = append(animation.Delay, 50)
	}
	var file bytes.Buffer
	must(0, gif.EncodeAll(&file, animation))(t)
	want := []string{"25 ms: 255", "50 ms: 51", "75 ms: 153"}
	for _, movie := range []string{filepath.Join(folder, "frames"), written(t, "film.gif", file.String())} {
		if got := shownGreys(t, movie); !slices.Equal(got, want) {
			t.Errorf("%s shows %q", filepath.Base(movie), got)
		}
		if got := shownGreys(t, movie, "protocol.test.exposure=50ms"); !slices.Equal(got, want[:2]) {
			t.Errorf("%s shows %q in 50 ms", filepath.Base(movie), got)
		}
	}
}
