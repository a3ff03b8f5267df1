package picture_test

import (
	"bytes"
	"image"
	"image/color/palette"
	"image/gif"
	"image/jpeg"
	"image/png"
	"io"
	"path/filepath"
	"slices"
	"testing"

	"golang.org/x/image/bmp"
	"golang.org/x/image/tiff"

	"github.com/ventral-sim/ventral/scenarios/internal/picture"
)

func addSeeds(f *testing.F) {
	for _, seed := range []string{"P5 2 1 255\nab", "P2 # c\n1 1 9 3", "P6 1 1 999\n\x00a\x00b\x00c", "P4 9 1\nab", "P1 2 1 01", idx} {
		f.Add([]byte(seed))
	}
	paths, _ := filepath.Glob("testdata/*.*") // The pattern is well formed.
	for _, path := range slices.DeleteFunc(paths, func(path string) bool { return !picture.HasExtension(path) }) {
		f.Add(read(f, path))
	}
	sample := image.NewPaletted(image.Rect(0, 0, 9, 5), palette.WebSafe[:4])
	for _, encode := range []func(io.Writer, image.Image) error{
		png.Encode, bmp.Encode,
		func(w io.Writer, m image.Image) error { return jpeg.Encode(w, m, nil) },
		func(w io.Writer, m image.Image) error {
			return tiff.Encode(w, m, &tiff.Options{Compression: tiff.Deflate})
		},
		func(w io.Writer, _ image.Image) error {
			return gif.EncodeAll(w, &gif.GIF{Image: []*image.Paletted{sample, sample}, Delay: []int{1, 1}, Disposal: []byte{2, 3}})
		},
	} {
		var file bytes.Buffer
		if err := encode(&file, sample); err != nil {
			f.Fatal(err)
		}
		f.Add(file.Bytes())
	}
}

func FuzzDecode(f *testing.F) {
	const quickPixels = 1 << 14
	addSeeds(f)
	f.Fuzz(func(t *testing.T, data []byte) {
		if sizes, values, err := picture.DecodeIDX(data, 3); err == nil && len(values) != sizes[0]*sizes[1]*sizes[2] {
			t.Errorf("%d values for %v", len(values), sizes)
		}
		file, err := picture.Open(io.NewSectionReader(bytes.NewReader(data), 0, int64(len(data))))
		for i := 0; err == nil && i < min(file.Frames, 3); i++ {
			pixels, _ := file.Pixels(i) // Frame meets any error again.
			if pixels > quickPixels {
				return
			}
			if decoded, err := file.Frame(i); err == nil {
				p := decoded.Grey()
				if len(p.Pixels) != pixels || slices.Min(p.Pixels) < 0 || slices.Max(p.Pixels) > 1 {
					t.Errorf("%d pixels were announced: %+v", pixels, p)
				}
			}
		}
	})
}
