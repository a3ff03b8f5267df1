package picture

import (
	"encoding/binary"
	"errors"
	"image"
	"io"

	"golang.org/x/image/webp"
)

func isWebP(start []byte) bool {
	return len(start) >= 12 && string(start[:4]) == "RIFF" && string(start[8:12]) == "WEBP"
}

func readWebP(file []byte) (first frame, frames int, err error) {
	const framing = 8 // A chunk is its name, length, and data padded to an even size.
	first, err = libraryFrame(file, webp.DecodeConfig, decodeWebP)
	for rest := file[12:]; len(rest) >= framing; {
		length := uint64(binary.LittleEndian.Uint32(rest[4:]))
		end := min(framing+length+length%2, uint64(len(rest)))
		switch string(rest[:4]) {
		case "EXIF":
			first.orientation = exifOrientation(rest[framing:end])
		case "ANMF":
			frames++
		}
		rest = rest[end:]
	}
	if frames == 1 {
		err = errors.New("it is a WebP animation of one frame")
	}
	return first, max(frames, 1), err
}

// decodeWebP converts a lossy picture itself. The library hands it over as if its samples had a JPEG's range.
func decodeWebP(file io.Reader) (image.Image, error) {
	decoded, err := webp.Decode(file)
	switch lossy := decoded.(type) {
	case *image.YCbCr:
		return fromVideoRange(lossy), nil
	case *image.NYCbCrA:
		converted := fromVideoRange(&lossy.YCbCr)
		for i := range len(converted.Pix) / 4 {
			converted.Pix[4*i+3] = lossy.A[lossy.AOffset(i%converted.Rect.Dx(), i/converted.Rect.Dx())]
		}
		return converted, nil
	}
	return decoded, err
}

// fromVideoRange follows ITU-R BT.601, where black is 16 and white 235. Its factors are in units of 2^−16.
func fromVideoRange(stored *image.YCbCr) *image.NRGBA {
	converted := image.NewNRGBA(stored.Rect)
	level := func(scaled int) uint8 { return uint8(min(max((scaled+1<<15)>>16, 0), 0xff)) }
	converted.Pix = converted.Pix[:0]
	for y := range stored.Rect.Dy() {
		for x := range stored.Rect.Dx() {
			luma := 76309 * (int(stored.Y[stored.YOffset(x, y)]) - 16)
			blue, red := chromaAt(stored, stored.Cb, x, y)-128, chromaAt(stored, stored.Cr, x, y)-128
			converted.Pix = append(converted.Pix, level(luma+104597*red), level(luma-25675*blue-53279*red), level(luma+132201*blue), 0xff)
		}
	}
	return converted
}

// chromaAt interpolates a plane of half the size, whose samples lie between the pixels.
func chromaAt(stored *image.YCbCr, plane []uint8, x, y int) int {
	beside := min(max(x+2*(x%2)-1, 0), stored.Rect.Dx()-1)
	across := min(max(y+2*(y%2)-1, 0), stored.Rect.Dy()-1)
	at := func(x, y int) int { return int(plane[stored.COffset(x, y)]) }
	return (9*at(x, y) + 3*at(beside, y) + 3*at(x, across) + at(beside, across) + 8) / 16
}
