// Package picture decodes users' picture files.
package picture

import (
	"bytes"
	"errors"
	"fmt"
	"image"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/ventral-sim/ventral/scenarios/internal/machine"
	"github.com/ventral-sim/ventral/scenarios/internal/picture/tiff"
)

// mostPixels bounds a picture, before any of it is decoded.
const mostPixels = 64 << 20

// Formats lists what Open reads.
const Formats = "PNG, JPEG, PBM, PGM, PPM, TIFF, BMP, GIF or WebP"

var errCutShort = errors.New("it is cut short")

// HasExtension reports whether a file's name says that it is a picture, readable or not.
func HasExtension(name string) bool {
	known := strings.Fields(".png .jpg .jpeg .jpe .jfif .pgm .ppm .pnm .pbm .tif .tiff .bmp .gif .webp .heic .heif .avif .jp2 .jxl")
	return slices.Contains(known, strings.ToLower(filepath.Ext(name)))
}

// File is a picture file whose header has been read.
type File struct {
	// Frames is how many pictures it holds.
	Frames int
	// frame reads the header of one.
	frame func(i int) (frame, error)
}

type frame struct {
	width, height int
	// orientation is EXIF's, from 1 to 8, or 0.
	orientation int
	decode      func() (image.Image, error)
}

// opener reads the header of a file in one format.
type opener func(*io.SectionReader) (*File, error)

func openerFor(start []byte) opener {
	switch {
	case bytes.HasPrefix(start, []byte(pngSignature)):
		return stillOpener(readPNG)
	case bytes.HasPrefix(start, []byte("\xff\xd8")):
		return stillOpener(readJPEG)
	case isNetpbm(start):
		return stillOpener(readNetpbm)
	case isBMP(start):
		return stillOpener(readBMP)
	case isWebP(start):
		return stillOpener(readWebP)
	case isGIF(start):
		return openGIF
	case tiff.Begins(start):
		return openTIFF
	}
	return nil
}

// stillOpener serves a format whose frames can be counted, but of which only a single one can be read.
func stillOpener(read func(file []byte) (first frame, frames int, err error)) opener {
	return func(data *io.SectionReader) (*File, error) {
		if err := machine.Check(2 * data.Size()); err != nil {
			return nil, err
		}
		file := make([]byte, data.Size())
		if _, err := io.ReadFull(data, file); err != nil {
			return nil, err
		}
		first, frames, err := read(file)
		return &File{frames, func(int) (frame, error) {
			if frames > 1 {
				return frame{}, errors.New("it has several frames, which are read only from a GIF, a TIFF or a folder")
			}
			return first, nil
		}}, err
	}
}

// Recognised reports whether a file begins like a picture that Open reads.
func Recognised(start []byte) bool { return openerFor(start) != nil }

// Open knows a file by its content, whatever its name.
func Open(data *io.SectionReader) (*File, error) {
	start := make([]byte, min(64, data.Size()))
	if _, err := io.ReadFull(io.NewSectionReader(data, 0, data.Size()), start); err != nil {
		return nil, err
	}
	open := openerFor(start)
	if open == nil {
		return nil, whatItIs(start)
	}
	f, err := open(data)
	return f, plainly(err)
}

// whatItIs names a format that is often taken for one that is read.
func whatItIs(start []byte) error {
	if len(start) == 0 {
		return errors.New("it is empty")
	}
	for _, other := range []struct {
		at              int
		signature, name string
	}{
		{4, "ftypavi", "AVIF"}, {4, "ftyphe", "HEIC"}, {4, "ftypmif", "HEIC"}, {4, "jP  ", "JPEG 2000"}, {4, "JXL ", "JPEG XL"},
		{0, "\xff\x0a", "JPEG XL"}, {0, "P7", "PAM"}, {0, "Pf", "a map of floating-point numbers"}, {0, "PF", "a map of floating-point numbers"},
		{0, "<", "a web page or SVG"}, {0, "%PDF", "PDF"}, {0, "version https://git-lfs", "a Git LFS pointer"},
	} {
		if bytes.HasPrefix(start[min(other.at, len(start)):], []byte(other.signature)) {
			return fmt.Errorf("it is %s, not %s", other.name, Formats)
		}
	}
	return errors.New("it is not " + Formats)
}

func plainly(err error) error {
	if errors.Is(err, io.ErrUnexpectedEOF) || errors.Is(err, io.EOF) {
		return errCutShort
	}
	return err
}

// Pixels is the size of the ith frame, which is known without decoding it.
func (f *File) Pixels(i int) (int, error) {
	header, err := f.header(i)
	return header.width * header.height, err
}

func (f *File) header(i int) (frame, error) {
	header, err := f.frame(i)
	if err == nil {
		err = CheckSize(header.width, header.height)
	}
	return header, plainly(err)
}

// Frame decodes the ith frame. It is valid until the next call, which is quickest if that asks for the next frame.
func (f *File) Frame(i int) (Picture, error) {
	header, err := f.header(i)
	if err != nil {
		return Picture{}, err
	}
	decoded, err := header.decode()
	if err != nil {
		return Picture{}, plainly(err)
	}
	return Picture{decoded.(image.RGBA64Image), header.orientation}, nil // Every decoder's result is one.
}

// OpenStill is Open for a file that must hold one picture.
func OpenStill(file []byte) (*File, error) {
	f, err := Open(io.NewSectionReader(bytes.NewReader(file), 0, int64(len(file))))
	if err == nil && f.Frames > 1 {
		return nil, &SeveralFramesError{f.Frames}
	}
	return f, err
}

// SeveralFramesError is that of a movie or a stack where one picture is wanted.
type SeveralFramesError struct{ Frames int }

func (e *SeveralFramesError) Error() string { return fmt.Sprintf("it holds %d frames", e.Frames) }

// SizeError is that of a picture with no pixels, or too many.
type SizeError struct{ Width, Height int }

func (e *SizeError) Error() string {
	return fmt.Sprintf("it is %d×%d, and a picture has 1 to %d pixels", e.Width, e.Height, mostPixels)
}

// CheckSize returns a *SizeError, or nil.
func CheckSize(width, height int) error {
	if width < 1 || height < 1 || width > mostPixels/height {
		return &SizeError{width, height}
	}
	return nil
}
