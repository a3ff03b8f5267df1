// Package picture decodes users' picture files to grey.
package picture

import (
	"bytes"
	"errors"
	"fmt"
	"image"
	_ "image/gif" // The formats that image.Decode knows.
	_ "image/jpeg"
	_ "image/png"
	"path/filepath"
	"slices"
	"strings"

	_ "golang.org/x/image/bmp"
	_ "golang.org/x/image/tiff"
	_ "golang.org/x/image/webp"

	"github.com/ventral-sim/ventral/areas"
)

// mostPixels bounds a picture, before any of it is decoded.
const mostPixels = 64 << 20

// Formats lists what Decode reads.
const Formats = "PNG, JPEG, PGM, PPM, TIFF, BMP, GIF or WebP"

// HasExtension reports whether a file's name says that it is a picture, readable or not.
func HasExtension(name string) bool {
	known := strings.Fields(".png .jpg .jpeg .jpe .jfif .pgm .ppm .pnm .pbm .tif .tiff .bmp .gif .webp .heic .heif .avif .jp2 .jxl")
	return slices.Contains(known, strings.ToLower(filepath.Ext(name)))
}

// Recognised reports whether a file begins like a picture that Decode reads.
func Recognised(start []byte) bool {
	_, _, err := image.DecodeConfig(bytes.NewReader(start))
	if bytes.HasPrefix(start, []byte("BM")) { // So does some text.
		return err == nil
	}
	return isNetpbm(start) || !errors.Is(err, image.ErrFormat)
}

// Decode reads a picture by its content, whatever its name. Colour becomes 0.299 R + 0.587 G + 0.114 B,
// transparency shows black, and a picture is turned upright as its EXIF data says.
func Decode(file []byte) (areas.Picture, error) {
	if isNetpbm(file) {
		return decodeNetpbm(file)
	}
	config, format, err := image.DecodeConfig(bytes.NewReader(file))
	if errors.Is(err, image.ErrFormat) {
		return areas.Picture{}, errors.New("it is not " + Formats)
	}
	if err == nil {
		err = checkSize(config.Width, config.Height)
	}
	var decoded image.Image
	if err == nil {
		decoded, _, err = image.Decode(bytes.NewReader(file))
	}
	if err != nil {
		return areas.Picture{}, err
	}
	return upright(grey(decoded), orientationOf(format, file)), nil
}

func checkSize(width, height int) error {
	if width < 1 || height < 1 || width > mostPixels/height {
		return fmt.Errorf("it is %d×%d, and a picture has 1 to %d pixels", width, height, mostPixels)
	}
	return nil
}

// luma is in whole numbers, so that a grey stored as colour reads the same as the grey.
func luma(r, g, b, white uint32) float32 {
	return float32(float64(299*r+587*g+114*b) / float64(1000*white))
}

func grey(decoded image.Image) areas.Picture {
	bounds := decoded.Bounds()
	p := areas.NewPicture(bounds.Dx(), bounds.Dy())
	plain, _ := decoded.(*image.Gray)
	direct := decoded.(image.RGBA64Image) // Every decoder's result is one.
	for y := range p.Height {
		row := p.Pixels[y*p.Width:][:p.Width]
		if plain != nil {
			for x, v := range plain.Pix[y*plain.Stride:][:p.Width] {
				row[x] = float32(v) / 255
			}
			continue
		}
		for x := range row {
			c := direct.RGBA64At(bounds.Min.X+x, bounds.Min.Y+y)
			row[x] = luma(uint32(c.R), uint32(c.G), uint32(c.B), 0xffff)
		}
	}
	return p
}
