package stimuli

import (
	"crypto/sha256"
	"iter"
	"slices"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/scenarios/internal/disk"
)

// Stimulus is one picture, movie or string of bits, with the degradations of its set.
type Stimulus struct {
	// Name is unique in its set, copies aside, and does not depend on where the set is stored.
	Name  string
	Label string

	source     *source
	copyNumber int
	// sets has those that it came through, in order, and varied replaces the degradations of some in one trial.
	sets   []setDegradations
	varied map[string]Varied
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
	// read returns the picture and a hash of what it was made from. It may leave out the colour if that is not wanted.
	read   func(colour bool) (areas.ColourPicture, digest, error)
	digest digest // Zero until loaded.
	kept   map[form]stored
	// movie is nil for a still picture.
	movie *movie
	// features is nil unless it is a row of an array.
	features []float32

	fromFile bool
	// writtenLabel is the label as the disk or the list has it.
	writtenLabel string
	appearance   appearance
	// columns names what a list says of it, and cells has that.
	columns, cells []string
}

type digest = [sha256.Size]byte

type setDegradations struct {
	set string
	Degradations
}

// Varied is a set's degradations in one trial, with the keys that may differ in others.
type Varied struct {
	Degradations
	Keys []string
}

func (s Stimulus) through(set string, d Degradations) Stimulus {
	s.sets = append(slices.Clip(s.sets), setDegradations{set, d})
	return s
}

// Varying is the stimulus with other degradations for some of the sets that it, or any part of it, came through.
func (s Stimulus) Varying(sets map[string]Varied) Stimulus {
	s.varied = sets
	return s
}

// degradations gives each of the sets' that is not neutral its own seed.
func (s Stimulus) degradations(seed engine.Seed) iter.Seq2[Varied, engine.Seed] {
	return func(yield func(Varied, engine.Seed) bool) {
		n := 0
		for i := range s.sets {
			d, varies := s.varied[s.sets[i].set]
			if !varies {
				d.Degradations = s.sets[i].Degradations
			}
			if !varies && d.Neutral() {
				continue
			}
			if !yield(d, seed.Nth(n)) {
				return
			}
			n++
		}
	}
}

// Bits is the stimulus if it is a string of bits, else nil.
func (s Stimulus) Bits() areas.Bits { return s.source.bits }

// Source is equal for the stimuli, of any sets, that come from one picture. For a file it is the path.
func (s Stimulus) Source() string { return s.source.id }

// Columns is what its list says of it, besides its path and label. Neither slice may be changed.
func (s Stimulus) Columns() (names, values []string) { return s.source.columns, s.source.cells }

// Picture renders the stimulus into a slice from scratch. All that is random in its degradations comes from seed.
func (s Stimulus) Picture(size Size, seed engine.Seed, scratch *areas.Scratch[float32]) (areas.Picture, error) {
	p, err := s.render(form{Size: size}, seed, scratch)
	return p.Grey, err
}

// Clean is the grey picture at a size, without its scene or degradations. For features and bits, it is those.
func (s Stimulus) Clean(size Size) (values []float32, err error) {
	for _, bit := range s.Bits() {
		values = append(values, float32(bit))
	}
	if values != nil || s.cue != nil {
		return values, nil
	}
	p, err := s.source.render(form{Size: size}, new(areas.Scratch[float32]))
	return p.Grey.Pixels, err
}

// ColourPicture is Picture with the opponent channels.
func (s Stimulus) ColourPicture(size Size, seed engine.Seed, scratch *areas.Scratch[float32]) (areas.ColourPicture, error) {
	return s.render(form{size, true}, seed, scratch)
}

func (s Stimulus) render(f form, seed engine.Seed, scratch *areas.Scratch[float32]) (p areas.ColourPicture, err error) {
	switch {
	case s.scene != nil:
		p, err = s.renderScene(f, seed, scratch)
	case s.cue != nil:
		p = s.cue.render(f, scratch)
	default:
		p, err = s.source.render(f, scratch)
	}
	if err == nil {
		s.degrade(p, seed, 0)
	}
	return p, err
}

func (s Stimulus) degrade(p areas.ColourPicture, seed engine.Seed, frame int) {
	for d, own := range s.degradations(seed) {
		d.apply(p, own, frame)
	}
}

// readUnchanged refuses a picture that is no longer the one that was loaded. A movie checks its own files.
func (s *source) readUnchanged(colour bool) (areas.ColourPicture, digest, error) {
	p, sum, err := s.read(colour)
	if wasLoaded := s.digest != (digest{}); wasLoaded && s.movie == nil && sum != s.digest {
		return p, sum, disk.Changed(s.id)
	}
	return p, sum, err
}

func (s *source) render(f form, scratch *areas.Scratch[float32]) (areas.ColourPicture, error) {
	if s.features != nil {
		return s.renderFeatures(f, scratch), nil
	}
	clean, ok := s.kept[f]
	if !ok {
		p, _, err := s.readUnchanged(f.colour)
		if err != nil {
			return p, err
		}
		clean = store(p, f)
	}
	return clean.render(f.colour, scratch), nil
}
