package picture

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"errors"
	"image"
	"image/png"
	"io"
	"slices"

	"github.com/jsummers/gobmp"

	"github.com/ventral-sim/ventral/scenarios/internal/picture/jpeg"
	"github.com/ventral-sim/ventral/scenarios/internal/picture/tiff"
)

// libraryFrame is the frame of a file that a library decodes.
func libraryFrame(file []byte, header func(io.Reader) (image.Config, error), decode func(io.Reader) (image.Image, error)) (frame, error) {
	config, err := header(bytes.NewReader(file))
	return frame{width: config.Width, height: config.Height, decode: func() (image.Image, error) { return decode(bytes.NewReader(file)) }}, err
}

const pngSignature = "\x89PNG\r\n\x1a\n"

func readPNG(file []byte) (first frame, frames int, err error) {
	const framing = 12 // A chunk is its length, name, data and checksum.
	first, err = libraryFrame(file, png.DecodeConfig, png.Decode)
	for rest := file[len(pngSignature):]; len(rest) >= framing; {
		end := min(framing+uint64(binary.BigEndian.Uint32(rest)), uint64(len(rest)))
		switch string(rest[4:8]) {
		case "eXIf":
			first.orientation = exifOrientation(rest[8:end])
		case "fcTL": // One comes before each frame of an animation.
			frames++
		case "IDAT": // This is a further frame unless one has been announced.
			frames = max(frames, 1)
		case "IEND":
			return first, max(frames, 1), err
		}
		rest = rest[end:]
	}
	return first, 0, cmp.Or(err, errCutShort)
}

func exifOrientation(exif []byte) int {
	return tiff.Orientation(bytes.TrimPrefix(exif, []byte("Exif\x00\x00")))
}

func readJPEG(file []byte) (first frame, frames int, err error) {
	f, err := jpeg.Open(file)
	if err != nil {
		return first, 0, err
	}
	return frame{f.Width, f.Height, exifOrientation(f.Exif()), f.Decode}, f.Frames(), nil
}

// isBMP looks at the size of the header too, since text may begin with BM.
func isBMP(start []byte) bool {
	return len(start) >= 18 && string(start[:2]) == "BM" && start[14] >= 12 && string(start[15:18]) == "\x00\x00\x00"
}

func readBMP(file []byte) (first frame, frames int, err error) {
	const shortHeader, compressionAt, holdsJPEG, holdsPNG = 16, 30, 4, 5
	if file[14] > shortHeader && len(file) > compressionAt && slices.Contains([]byte{holdsJPEG, holdsPNG}, file[compressionAt]) {
		return first, 0, errors.New("it is a BMP wrapped around JPEG or PNG data, as only printers take")
	}
	first, err = libraryFrame(file, gobmp.DecodeConfig, gobmp.Decode)
	return first, 1, err
}

func openTIFF(data *io.SectionReader) (*File, error) {
	f, err := tiff.Open(data)
	if err != nil {
		return nil, err
	}
	return &File{f.Pages(), func(i int) (frame, error) {
		page, err := f.Page(i)
		if err != nil {
			return frame{}, err
		}
		return frame{page.Width, page.Height, page.Orientation, page.Decode}, nil
	}}, nil
}
