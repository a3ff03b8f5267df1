package stimuli

import (
	"cmp"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/neurons"
	"github.com/ventral-sim/ventral/scenarios/internal/disk"
)

// keptBytes bounds the resized pictures held in memory. The rest are read and resized whenever they are shown.
const keptBytes = 256 << 20

// Library lists each source once, and reads and resizes each picture once. The zero value is ready.
// Once loaded, its stimuli may be rendered concurrently.
type Library struct {
	// Files, if not nil, holds the sets whose paths are relative.
	Files fs.FS

	sources map[string][]Stimulus
	kept    atomic.Int64
}

// Select returns the stimuli of one of the sets, whose references must be free of cycles. A *param.Error has a key
// that begins with the name of the set to blame.
func (l *Library) Select(sets map[string]Set, name string) ([]Stimulus, error) {
	return l.selectOnce(sets, name, map[string][]Stimulus{})
}

func (l *Library) selectOnce(sets map[string]Set, name string, done map[string][]Stimulus) (all []Stimulus, err error) {
	all = done[name]
	if all != nil {
		return all, nil
	}
	set := sets[name]
	if set.Of != nil {
		all, err = l.selectOnce(sets, *set.Of, done)
	} else {
		all, err = l.list(&set)
		if err != nil {
			err = param.Errorf(name+".from", "%v", err)
		}
	}
	excepted := map[string]bool{}
	for i := 0; i < len(set.Except) && err == nil; i++ {
		var others []Stimulus
		others, err = l.selectOnce(sets, set.Except[i], done)
		for _, other := range others {
			excepted[other.source.id] = true
		}
	}
	var distractors []Stimulus
	if err == nil && set.Scene != nil && set.Scene.Among != nil {
		distractors, err = l.selectOnce(sets, *set.Scene.Among, done)
	}
	if err != nil {
		return nil, err
	}
	all, err = set.choose(all, excepted)
	if err == nil && set.Scene != nil {
		all, err = set.Scene.compose(all, distractors)
	}
	for i := range all {
		all[i] = all[i].through(name, set.Degradations)
	}
	if err == nil {
		all, err = withCopies(all, set.Copies)
	}
	done[name] = all
	if blamed, ok := errors.AsType[*param.Error](err); ok {
		blamed.Key = name + "." + blamed.Key
	}
	return done[name], err
}

func (l *Library) list(set *Set) (all []Stimulus, err error) {
	if set.Cue != nil {
		return set.Cue.stimuli(), nil
	}
	if texts := set.bitStrings(); texts != nil {
		for _, text := range texts {
			bits := make(areas.Bits, len(text))
			for i := range bits {
				bits[i] = text[i] - '0'
			}
			all = append(all, Stimulus{Name: text, Label: text, source: &source{id: text, bits: bits, digest: sha256.Sum256(bits)}})
		}
		return all, nil
	}
	key := fmt.Sprint(set.Draw)
	if set.From != nil {
		key = string(*set.From)
	}
	if set.Movie != nil {
		key += fmt.Sprint("\x00", *set.Movie)
	}
	if set.Rows != nil {
		key += "\x00" + string(*set.Rows)
	}
	all = l.sources[key]
	if all != nil {
		return all, nil
	}
	if set.From == nil {
		all = set.Draw.stimuli()
	} else {
		all, err = finder{Files: disk.Files{FS: l.Files}, rate: set.Movie, rows: set.Rows}.list(string(*set.From))
	}
	if err != nil {
		return nil, err
	}
	if l.sources == nil {
		l.sources = map[string][]Stimulus{}
	}
	l.sources[key] = all
	return all, nil
}

// Load reads every picture among the stimuli, so that a broken one is found before any trial, and keeps it at the
// given sizes. It returns the error of the first that is broken.
func (l *Library) Load(all []Stimulus, sizes []Size, workers int) error {
	return l.loadForms(all, formsOf(sizes, false), workers)
}

// LoadColour is Load for ColourPicture.
func (l *Library) LoadColour(all []Stimulus, sizes []Size, workers int) error {
	return l.loadForms(all, formsOf(sizes, true), workers)
}

func formsOf(sizes []Size, colour bool) (forms []form) {
	for _, size := range sizes {
		forms = append(forms, form{size, colour})
	}
	return forms
}

func (l *Library) loadForms(all []Stimulus, forms []form, workers int) error {
	resized := slices.ContainsFunc(forms, func(f form) bool { return f.Size != (Size{}) })
	if len(all) > 0 && all[0].source.features != nil && (resized || all[0].scene != nil) {
		return errors.New("these are features, which neither a retina nor a scene can show; link the stimulus to the map of a population.latency")
	}
	if len(all) > 0 && all[0].scene != nil {
		return l.loadScenes(all, forms, workers)
	}
	var group errgroup.Group
	group.SetLimit(workers)
	failures := make([]error, len(all))
	for i, stimulus := range all {
		s := stimulus.source
		missing := slices.DeleteFunc(slices.Clone(forms), func(f form) bool { return s.kept[f].levels != nil })
		if s.digest == (digest{}) || s.read != nil && s.movie == nil && len(missing) > 0 && l.kept.Load() < keptBytes {
			group.Go(func() error {
				failures[i] = l.load(s, missing)
				return nil
			})
		}
	}
	return cmp.Or(group.Wait(), cmp.Or(failures...))
}

func (l *Library) load(s *source, forms []form) (err error) {
	if s.movie != nil {
		s.digest, err = s.movie.check()
		return err
	}
	p, sum, err := s.readUnchanged(slices.ContainsFunc(forms, func(f form) bool { return f.colour }))
	if err != nil {
		return err
	}
	s.digest = sum
	if s.fromFile {
		neurons.Quantise(p.Grey.Pixels, p.Grey.Pixels, white+1)
		s.appearance = appearanceOf(p)
	}
	for i := 0; i < len(forms) && l.kept.Load() < keptBytes; i++ {
		if s.kept == nil {
			s.kept = map[form]stored{}
		}
		resized := store(p, forms[i])
		s.kept[forms[i]] = resized
		l.kept.Add(int64(len(resized.levels) + len(resized.opponents)))
	}
	return nil
}

// Hash covers the names, labels and contents of loaded stimuli.
func Hash(all []Stimulus) string {
	var text []byte
	hash := sha256.New()
	for _, s := range all {
		text = fmt.Appendf(text[:0], "%q %q %x\n", s.Name, s.Label, s.source.digest)
		hash.Write(text)
	}
	if len(all) > 0 && all[0].scene != nil {
		hash.Write([]byte(Hash(all[0].scene.others)))
	}
	return hex.EncodeToString(hash.Sum(nil))
}
