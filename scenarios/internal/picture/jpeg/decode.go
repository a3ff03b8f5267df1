// Package jpeg reads every Huffman-coded JPEG of 8 bits. Go's decoder reads the usual ones. It miscounts the blocks of
// some scans and refuses some subsamplings, so this package decodes the others itself, from ITU-T T.81.
package jpeg

import (
	"bytes"
	"errors"
	"image"
	"image/color"
	"image/jpeg"
	"slices"
)

// Decode gives the picture.
func (f *File) Decode() (image.Image, error) {
	if !f.misleadsGo() {
		if decoded, err := jpeg.Decode(bytes.NewReader(f.whole)); err == nil {
			return decoded, nil
		}
	}
	samples, err := f.Samples()
	if err != nil {
		return nil, err
	}
	bounds := image.Rect(0, 0, f.Width, f.Height)
	switch f.Channels() {
	case 1:
		return &image.Gray{Pix: samples, Stride: f.Width, Rect: bounds}, nil
	case 3:
		return f.colour(samples, bounds), nil
	case 4:
		return f.inks(samples, bounds), nil
	}
	return nil, errors.New("it is a JPEG of two channels, which have no agreed meaning")
}

// Channels is how many samples a pixel has.
func (f *File) Channels() int { return len(f.components) }

// misleadsGo reports whether a scan of one component needs its blocks counted singly, where Go counts them by the
// units of an interleaved scan: for restarts, or to find the edge of a subsampled component.
func (f *File) misleadsGo() bool {
	restarts := false
	for _, s := range f.segments {
		if s.marker == restartInterval {
			restarts = !bytes.Equal(s.data, []byte{0, 0})
		}
		if s.marker != startOfScan || len(s.data) < 2 || s.data[0] != 1 || f.Channels() == 1 {
			continue
		}
		i := f.componentIndex(s.data[1])
		if i >= 0 && f.components[i].across*f.components[i].down > 1 && (restarts || i > 0) {
			return true
		}
	}
	return false
}

func (f *File) componentIndex(id byte) int {
	return slices.IndexFunc(f.components, func(c component) bool { return c.id == id })
}

// isYCbCr says what the first three samples are, by libjpeg's rules.
func (f *File) isYCbCr() bool {
	const transformAt = 6
	if _, found := f.application(jfifData, "JFIF\x00"); found && f.Channels() == 3 {
		return true
	}
	if adobe, _ := f.application(adobeData, "Adobe"); len(adobe) > transformAt {
		return adobe[transformAt] != 0
	}
	return f.Channels() == 3 && string([]byte{f.components[0].id, f.components[1].id, f.components[2].id}) != "RGB"
}

func (f *File) colour(samples []byte, bounds image.Rectangle) image.Image {
	decoded, converts := image.NewRGBA(bounds), f.isYCbCr()
	decoded.Pix = decoded.Pix[:0]
	for pixel := range slices.Chunk(samples, 3) {
		r, g, b := pixel[0], pixel[1], pixel[2]
		if converts {
			r, g, b = color.YCbCrToRGB(r, g, b)
		}
		decoded.Pix = append(decoded.Pix, r, g, b, 0xff)
	}
	return decoded
}

// inks follows Photoshop, which stores 255 for no ink.
func (f *File) inks(samples []byte, bounds image.Rectangle) image.Image {
	converts := f.isYCbCr()
	for pixel := range slices.Chunk(samples, 4) {
		if converts {
			pixel[0], pixel[1], pixel[2] = color.YCbCrToRGB(pixel[0], pixel[1], pixel[2])
			pixel[3] = 0xff - pixel[3]
			continue
		}
		for i := range pixel {
			pixel[i] = 0xff - pixel[i]
		}
	}
	return &image.CMYK{Pix: samples, Stride: 4 * f.Width, Rect: bounds}
}
