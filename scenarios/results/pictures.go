package results

import (
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"image"
	"image/png"
	"os"
	"path/filepath"
	"regexp"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/scenarios/internal/atomicfile"
)

const picturesFolder = "pictures"

// Picture is a row of pictures.csv, and the PNG file that it names.
type Picture struct {
	At     engine.Time
	Signal string
	Image  *image.Gray
}

// NewPicture copies a signal into 256 greys.
func NewPicture(at engine.Time, signal string, p areas.Picture) Picture {
	grey := image.NewGray(image.Rect(0, 0, p.Width, p.Height))
	for i, v := range p.Pixels {
		if v > 0 {
			grey.Pix[i] = uint8(float32(min(v, 1)*0xff) + 0.5)
		}
	}
	return Picture{at, signal, grey}
}

// pictureFile is a picture on its way to the folder. Its name is relative to the folder, with slashes.
type pictureFile struct {
	name string
	png  []byte
	err  error
}

// addPicture takes a trial's ith. It lists a hash of the pixels, not of the file, so that the fingerprint does not
// depend on the compressor.
func (b *Block) addPicture(trial, i int, p Picture) {
	name := fmt.Sprintf("%s/%d-%d-%.60s.png", picturesFolder, trial, i, unsafeInName.ReplaceAllString(p.Signal, "-"))
	var encoded bytes.Buffer
	err := (&png.Encoder{CompressionLevel: png.BestSpeed}).Encode(&encoded, p.Image)
	b.pictures = append(b.pictures, pictureFile{name, encoded.Bytes(), err})
	sum := sha256.Sum256(p.Image.Pix)
	b.tables[picturesTable] = b.tables[picturesTable].whole(trial).text(p.Signal).time(p.At).text(name).
		whole(p.Image.Rect.Dx()).whole(p.Image.Rect.Dy()).text(hex.EncodeToString(sum[:])).end()
}

// writePictures comes before a block's rows, so that no row names a file that is missing.
func (b *Block) writePictures(folder string) error {
	for _, p := range b.pictures {
		if p.err != nil {
			return fmt.Errorf("%s: %w", p.name, p.err)
		}
		if err := os.MkdirAll(filepath.Join(folder, picturesFolder), 0o777); err != nil {
			return err
		}
		if err := atomicfile.Write(filepath.Join(folder, filepath.FromSlash(p.name)), p.png); err != nil {
			return err
		}
	}
	b.pictures = nil
	return nil
}

var pictureName = regexp.MustCompile(`^\d+-\d+-[\pL\pN_-]+\.png$`)

// writtenPictures lists the files of a results folder that are named as a run names its pictures.
func writtenPictures(path string) []string {
	entries, _ := os.ReadDir(filepath.Join(path, picturesFolder)) // Most runs have no such folder.
	var names []string
	for _, entry := range entries {
		if pictureName.MatchString(entry.Name()) {
			names = append(names, filepath.Join(picturesFolder, entry.Name()))
		}
	}
	return names
}
