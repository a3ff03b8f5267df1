package stimuli

import (
	"crypto/sha256"
	"slices"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/neurons"
)

// Stimulus is one picture or string of bits, with the degradations of its set.
type Stimulus struct {
	// Name is unique in its set, and does not depend on where the set is stored.
	Name  string
	Label string

	source       *source
	degradations []Degradations
	// A scene has the picture that it is built around as its target, and that picture's source.
	scene  *composition
	target *Stimulus
	cue    *pointer
}

// Size is the size at which a picture is shown. The zero Size is the picture's own.
type Size struct{ Width, Height int }

// source is what all the sets that hold a stimulus share.
type source struct {
	id   string
	bits areas.Bits
	// read returns the picture and a hash of what it was made from.
	read   func() (areas.Picture, digest, error)
	digest digest // Zero until loaded.
	kept   map[Size]stored

	fromFile bool
	// writtenLabel is the label as the disk or the list has it.
	writtenLabel string
	appearance   appearance
}

type digest = [sha256.Size]byte

// stored is a resized picture in 256 greys.
type stored struct {
	Size
	levels []uint8
}

const white = 0xff

// store resizes across and then down, and rounds to 256 greys at each step. Pillow does the same, so models written
// in Python see the same pixels.
func store(p areas.Picture, size Size) stored {
	neurons.Quantise(p.Pixels, p.Pixels, white+1)
	if size != (Size{}) {
		p = p.Resize(size.Width, p.Height)
		neurons.Quantise(p.Pixels, p.Pixels, white+1)
		p = p.Resize(size.Width, size.Height)
	}
	s := stored{Size{p.Width, p.Height}, make([]uint8, len(p.Pixels))}
	for i, v := range p.Pixels {
		s.levels[i] = uint8(min(max(v, 0), 1)*white + 0.5)
	}
	return s
}

func (s Stimulus) degraded(d Degradations) Stimulus {
	if d != (Degradations{Contrast: 1}) {
		s.degradations = append(slices.Clip(s.degradations), d)
	}
	return s
}

// Bits is the stimulus if it is a string of bits, else nil.
func (s Stimulus) Bits() areas.Bits { return s.source.bits }

// Picture renders the stimulus into a slice from scratch. All that is random in its degradations comes from seed.
func (s Stimulus) Picture(size Size, seed engine.Seed, scratch *areas.Scratch[float32]) (p areas.Picture, err error) {
	switch {
	case s.scene != nil:
		p, err = s.scene.render(*s.target, size, seed, scratch)
	case s.cue != nil:
		p = s.cue.render(size, scratch)
	default:
		p, err = s.source.render(size, scratch)
	}
	for i := 0; i < len(s.degradations) && err == nil; i++ {
		s.degradations[i].apply(p, seed.Nth(i))
	}
	return p, err
}

func (s *source) render(size Size, scratch *areas.Scratch[float32]) (areas.Picture, error) {
	clean, ok := s.kept[size]
	if !ok {
		p, _, err := s.read()
		if err != nil {
			return p, err
		}
		clean = store(p, size)
	}
	p := areas.Picture{Width: clean.Width, Height: clean.Height, Pixels: scratch.Take(len(clean.levels))}
	neurons.Greys(p.Pixels, clean.levels)
	return p, nil
}
