package picture_test

import (
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"image"
	"image/color"
	"image/gif"
	"image/jpeg"
	"image/png"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/image/bmp"
	"golang.org/x/image/draw"
	"golang.org/x/image/tiff"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/scenarios/internal/picture"
)

func encoded(t *testing.T, encode func(io.Writer, image.Image) error, into draw.Image) string {
	t.Helper()
	draw.Draw(into, into.Bounds(), &image.Gray{Pix: []uint8{0, 51, 102, 153, 204, 255}, Stride: 3, Rect: image.Rect(0, 0, 3, 2)}, image.Point{}, draw.Src)
	var file bytes.Buffer
	if err := encode(&file, into); err != nil {
		t.Fatal(err)
	}
	return file.String()
}

func read(t testing.TB, path string) []byte {
	t.Helper()
	file, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return file
}

func decode(data []byte) (areas.Picture, error) {
	file, err := picture.OpenStill(data)
	if err != nil {
		return areas.Picture{}, err
	}
	decoded, err := file.Frame(0)
	if err != nil {
		return areas.Picture{}, err
	}
	return decoded.Grey(), nil
}

// fifths writes a picture as its size and its greys in fifths.
func fifths(file string) string {
	p, err := decode([]byte(file))
	if err != nil {
		return err.Error()
	}
	text := fmt.Sprint(p.Width, "x", p.Height, " ")
	for _, v := range p.Pixels {
		text += fmt.Sprint(math.Round(float64(v)*50) / 10)
	}
	return text
}

func TestEveryFormatGivesTheSameGreys(t *testing.T) {
	box := image.Rect(0, 0, 3, 2)
	var greys color.Palette
	for i := range 6 {
		greys = append(greys, color.Gray{uint8(51 * i)})
	}
	for name, file := range map[string]string{
		"png":       encoded(t, png.Encode, image.NewGray(box)),
		"png 16":    encoded(t, png.Encode, image.NewGray16(box)),
		"png rgb":   encoded(t, png.Encode, image.NewNRGBA64(box)),
		"palette":   encoded(t, png.Encode, image.NewPaletted(box, greys)),
		"bmp":       encoded(t, bmp.Encode, image.NewRGBA(box)),
		"gif":       encoded(t, func(w io.Writer, m image.Image) error { return gif.Encode(w, m, nil) }, image.NewPaletted(box, greys)),
		"tiff":      encoded(t, func(w io.Writer, m image.Image) error { return tiff.Encode(w, m, nil) }, image.NewGray(box)),
		"raw":       "P5 3 2 255\n\x00\x33\x66\x99\xcc\xff",
		"raw, crlf": "P5\r\n3 2\r\n5\r\n\x00\x01\x02\x03\x04\x05",
		"raw 16":    "P5\n3 2\n1280\n\x00\x00\x01\x00\x02\x00\x03\x00\x04\x00\x05\x00",
		"comment":   "P5 3 2 5#white\n\x00\x01\x02\x03\x04\x05",
		"plain":     "P2\n# made by hand\n3 2 # size\n10\n0 2 4\n6 8 10",
		"ppm":       "P3 3 2 5 0 0 0 1 1 1 2 2 2 3 3 3 4 4 4 5 5 5\n",
	} {
		if got := fifths(file); got != "3x2 012345" || !picture.Recognised([]byte(file)) {
			t.Errorf("%s gave %s", name, got)
		}
	}
}

func TestColourIsWeighedAndTransparencyIsBlack(t *testing.T) {
	var file bytes.Buffer
	if err := png.Encode(&file, &image.NRGBA{Pix: []uint8{255, 0, 0, 255, 0, 255, 0, 255, 0, 0, 255, 255, 255, 255, 255, 0}, Stride: 16, Rect: image.Rect(0, 0, 4, 1)}); err != nil {
		t.Fatal(err)
	}
	if p, err := decode(file.Bytes()); err != nil || !slices.Equal(p.Pixels, []float32{0.299, 0.587, 0.114, 0}) {
		t.Errorf("%v, %v", p.Pixels, err)
	}
}

// Pillow reads these greys, in a picture's first and last pixel.
func TestFilesThatGosDecodersGetWrong(t *testing.T) {
	for name, want := range map[string]struct{ width, first, last int }{
		"fill-byte.jpg":           {48, 149, 89},
		"fill-order.tif":          {2, 1, 1},
		"lossy.webp":              {16, 0, 255},
		"planar-strips.tif":       {16, 0, 255},
		"planar-tiles.tif":        {16, 0, 255},
		"progressive-restart.jpg": {48, 1, 229},
		"run-length.bmp":          {4, 0, 204},
	} {
		p, err := decode(read(t, filepath.Join("testdata", name)))
		if err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		first, last := 255*float64(p.Pixels[0]), 255*float64(p.Pixels[len(p.Pixels)-1])
		if p.Width != want.width || math.Abs(first-float64(want.first)) > 1 || math.Abs(last-float64(want.last)) > 1 {
			t.Errorf("%s is %d wide, from %.1f to %.1f; want %+v", name, p.Width, first, last, want)
		}
	}
}

func TestAJPEGIsTurnedUpright(t *testing.T) {
	file := encoded(t, func(w io.Writer, m image.Image) error { return jpeg.Encode(w, m, &jpeg.Options{Quality: 100}) }, image.NewGray(image.Rect(0, 0, 3, 2)))
	for i, want := range []string{"3x2 012345", "3x2 210543", "3x2 543210", "3x2 345012", "2x3 031425", "2x3 304152", "2x3 524130", "2x3 251403"} {
		exif := "\xff\xe1\x00\x1eExif\x00\x00MM\x00\x2a\x00\x00\x00\x08\x00\x01\x01\x12\x00\x03\x00\x00\x00\x01\x00" + string(rune(i+1)) + "\x00\x00"
		if got := fifths(file[:2] + exif + file[2:]); got != want {
			t.Errorf("orientation %d gave %s, want %s", i+1, got, want)
		}
	}
}

func TestAPNGIsTurnedUpright(t *testing.T) {
	const afterHeader = 33
	file, chunk := encoded(t, png.Encode, image.NewGray(image.Rect(0, 0, 3, 2))), "eXIfMM\x00\x2a\x00\x00\x00\x08\x00\x01\x01\x12\x00\x03\x00\x00\x00\x01\x00\x06\x00\x00"
	chunk = "\x00\x00\x00\x16" + string(binary.BigEndian.AppendUint32([]byte(chunk), crc32.ChecksumIEEE([]byte(chunk))))
	if got := fifths(file[:afterHeader] + chunk + file[afterHeader:]); got != "2x3 304152" {
		t.Error(got)
	}
}

func TestBrokenPicturesSayWhy(t *testing.T) {
	for file, want := range map[string]string{
		"hello": "not PNG", "P5 3 2 255\n\x00": "cut short", "P5 99999 99999 255\n": "pixels", "P2 1 1 5 6": "above its maximum",
		"P2 1 x": "where a number belongs", "P5 1 1 0\n\x00": "maximum value is 0", "P5\r\n2 1\r\n255\r\n\r\n\x00": "line ends were converted",
		encoded(t, png.Encode, image.NewGray(image.Rect(0, 0, 3, 2)))[:45]: "cut short",
		"": "empty", "\x00\x00\x00\x18ftypheic": "HEIC", "P1 1 1 0 P1 1 1 1": "2 frames", "P5 8193 8192 255\n": "pixels",
	} {
		if got := fifths(file); !strings.Contains(got, want) {
			t.Errorf("%q gave %s, want %s", file, got, want)
		}
	}
}

const idx = "\x00\x00\x08\x03\x00\x00\x00\x02\x00\x00\x00\x01\x00\x00\x00\x02abcd"

func TestIDXPlainAndZipped(t *testing.T) {
	var zipped bytes.Buffer
	zipper := gzip.NewWriter(&zipped)
	if _, err := io.WriteString(zipper, idx); err != nil || zipper.Close() != nil {
		t.Fatal(err)
	}
	for file, want := range map[string]string{
		idx: "[2 1 2] abcd <nil>", zipped.String(): "[2 1 2] abcd <nil>", idx[:18]: "cut short", idx + "e": "longer", "\x00\x00\x0d" + idx[3:]: "unsigned bytes",
	} {
		sizes, values, err := picture.DecodeIDX([]byte(file), 3)
		if got := fmt.Sprintf("%v %s %v", sizes, values, err); !strings.Contains(got, want) {
			t.Errorf("%q gave %s, want %s", file, got, want)
		}
	}
}
