// Package stimuli reads, draws, selects and degrades the stimuli of a scenario.
package stimuli

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/engine"
)

// Set is a named set of stimuli as a scenario declares it: one source, then a selection, any scene, degradations,
// and any copies.
type Set struct {
	From     *param.Path       `key:"from" doc:"A picture; a folder with a subfolder for each label, or of pictures that are each their own label; a CSV or xlsx list with the columns path and label; an IDX file of images; or a .npy file of pictures × features."`
	Rows     *param.Path       `key:"rows" doc:"For a .npy file: a list with a label, and perhaps a path, for each of its rows. By default, the .csv file of the same name, if there is one."`
	Movie    *engine.Frequency `key:"movie" min:"0.01Hz" max:"10kHz" doc:"Take from as movies, with frames at this rate: each GIF or TIFF stack is one, and so are the still pictures of a folder."`
	Draw     *Drawing          `key:"draw" doc:"Generated pictures."`
	Bits     []string          `key:"bits" doc:"Strings of 0 and 1, each its own label."`
	DrawBits *BitDrawing       `key:"draw_bits" doc:"Generated strings of bits, each its own label."`
	Cue      *Cue              `key:"cue" doc:"One picture, to be shown with a scene: a white frame around one of its places."`
	Of       *string           `key:"of" doc:"Another set, with its degradations."`
	First    *int              `key:"first" min:"1" doc:"Keep each label's first N stimuli, in natural order."`
	Step     *int              `key:"step" min:"1" doc:"Keep every Nth of each label's stimuli, from its first."`
	Views    *int              `key:"views" min:"1" doc:"Of each label's M stimuli, keep the N at ⌊i·M/N⌋."`
	Except   []string          `key:"except" doc:"Drop what these sets hold."`
	Labels   *Labels           `key:"labels" doc:"Keep only some labels."`
	Scene    *Scene            `key:"scene" doc:"Put each picture in a larger scene. This set's degradations then spoil the whole scene."`
	Degradations
	Copies []Degradations `key:"copies" doc:"Further degradations. For each entry, the set also holds a copy of every stimulus that has undergone those."`
}

// Labels chooses labels by name, or in ways that suit any folder.
type Labels struct {
	Names []string `key:"names" short:"true" doc:"The labels to keep."`
	Share *float64 `key:"share" min:"0" max:"1" doc:"The share of the labels to keep, evenly spaced in natural order."`
	First *int     `key:"first" min:"1" doc:"How many labels to keep, from the first in natural order."`
}

// Check implements param.Checker.
func (l *Labels) Check() error {
	if !exactlyOne(l.Names != nil, l.Share != nil, l.First != nil) {
		return param.Errorf("", "write a list of labels, {share: 0.5} or {first: 10}")
	}
	return nil
}

// Check implements param.Checker.
func (s *Set) Check() error {
	if !exactlyOne(s.From != nil, s.Draw != nil, s.Bits != nil, s.DrawBits != nil, s.Cue != nil, s.Of != nil) {
		return param.Errorf("", "a set has exactly one source; give one of from, draw, bits, draw_bits, cue and of, "+
			"and remove any that comes from a scenario that this extends, as in draw: null")
	}
	if s.Movie != nil && s.From == nil {
		return param.Errorf("movie", "movies come from files; put this key in the set that has from")
	}
	if s.Rows != nil && (s.From == nil || !isArray(string(*s.From))) {
		return param.Errorf("rows", "this names the rows of an array; put it in the set that is from a .npy file")
	}
	if plain := slices.IndexFunc(s.Copies, Degradations.Neutral); plain >= 0 {
		return param.Errorf("copies."+strconv.Itoa(plain), "this copy changes nothing, and the set keeps its own stimuli anyway; remove it, or give it a degradation")
	}
	for i, bits := range s.Bits {
		if bits == "" || strings.Trim(bits, "01") != "" {
			return param.Errorf("bits", "%q is not a string of bits; use only 0 and 1", bits)
		}
		if slices.Contains(s.Bits[:i], bits) {
			return param.Errorf("bits", "%s is listed twice; use repeats in the phase to show it more often", bits)
		}
	}
	return nil
}

func exactlyOne(given ...bool) bool {
	first := slices.Index(given, true)
	return first >= 0 && !slices.Contains(given[first+1:], true)
}

// choose applies the set's selection, in the order first, step, views, except, labels.
func (s *Set) choose(all []Stimulus, excepted map[string]bool) ([]Stimulus, error) {
	labels, members := byLabel(all)
	wanted, err := s.Labels.among(labels)
	if err != nil {
		return nil, err
	}
	kept := make([]bool, len(all))
	for _, label := range wanted {
		own, err := s.thin(label, members[label])
		if err != nil {
			return nil, err
		}
		for _, i := range own {
			kept[i] = !excepted[all[i].source.id]
		}
	}
	var chosen []Stimulus
	for i, stimulus := range all {
		if kept[i] {
			chosen = append(chosen, stimulus)
		}
	}
	if len(chosen) == 0 && len(s.Except) > 0 {
		return nil, param.Errorf("", "nothing is left of its %d stimuli without those of %s; give each label more pictures than that takes", len(all), strings.Join(s.Except, " and "))
	}
	if len(chosen) == 0 {
		return nil, param.Errorf("", "nothing is left of its %d stimuli; select less strictly, or add pictures", len(all))
	}
	return chosen, nil
}

// thin applies first, step and views to one label's stimuli.
func (s *Set) thin(label string, own []int) ([]int, error) {
	const tooFew = "the label %q has only %d, not %d; lower this, or give each label more pictures, in its subfolder or a list"
	if s.First != nil {
		if *s.First > len(own) {
			return nil, param.Errorf("first", tooFew, label, len(own), *s.First)
		}
		own = own[:*s.First]
	}
	if s.Step != nil {
		var some []int
		for run := range slices.Chunk(own, *s.Step) {
			some = append(some, run[0])
		}
		own = some
	}
	if s.Views != nil {
		if *s.Views > len(own) {
			return nil, param.Errorf("views", tooFew, label, len(own), *s.Views)
		}
		own = evenlySpaced(own, *s.Views)
	}
	return own, nil
}

// byLabel returns the labels in natural order, and the indices of each one's stimuli.
func byLabel(all []Stimulus) (labels []string, members map[string][]int) {
	members = map[string][]int{}
	for i, stimulus := range all {
		if members[stimulus.Label] == nil {
			labels = append(labels, stimulus.Label)
		}
		members[stimulus.Label] = append(members[stimulus.Label], i)
	}
	slices.SortFunc(labels, naturally)
	return labels, members
}

func (l *Labels) among(labels []string) ([]string, error) {
	if l == nil {
		return labels, nil
	}
	if l.First != nil {
		if *l.First > len(labels) {
			return nil, param.Errorf("labels.first", "there are only %d labels, not %d; lower this", len(labels), *l.First)
		}
		return labels[:*l.First], nil
	}
	if l.Share != nil {
		return evenlySpaced(labels, int(math.Round(*l.Share*float64(len(labels))))), nil
	}
	wanted := slices.Clone(l.Names)
	for i, name := range wanted {
		wanted[i] = composed(name)
		if !slices.Contains(labels, wanted[i]) {
			return nil, param.Errorf("labels", "there is no label %q; %s", name, param.Suggest(name, labels))
		}
	}
	return wanted, nil
}

func evenlySpaced[T any](all []T, n int) []T {
	some := make([]T, n)
	for i := range some {
		some[i] = all[i*len(all)/n]
	}
	return some
}

// naturally orders names as people do, img2 before img10.
func naturally(a, b string) int {
	const digits = "0123456789"
	for x, y := strings.ToLower(a), strings.ToLower(b); x != y; {
		m, n := len(x)-len(strings.TrimLeft(x, digits)), len(y)-len(strings.TrimLeft(y, digits))
		if m == 0 || n == 0 {
			if x == "" || y == "" || x[0] != y[0] {
				return strings.Compare(x, y)
			}
			m, n = 1, 1
		}
		width := max(m, n)
		if order := strings.Compare(strings.Repeat("0", width-m)+x[:m], strings.Repeat("0", width-n)+y[:n]); order != 0 {
			return order
		}
		x, y = x[m:], y[n:]
	}
	return strings.Compare(a, b)
}
