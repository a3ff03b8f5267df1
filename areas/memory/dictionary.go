package memory

import (
	"cmp"
	"errors"
	"slices"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/areas/internal/coding"
)

// dictionary is the compression of §5.4: objects that share their important features are kept as the commonest of them.
type dictionary struct {
	Groups  []group `json:"groups"`
	entries areas.Dictionary
}

type group struct {
	// Label is empty if it was learned without one. Its entry is then named by its bits.
	Label string `json:"label"`
	// Key has the important bits, and - for each other.
	Key      string    `json:"key"`
	Variants []variant `json:"variants"`
}

type variant struct {
	Bits     string `json:"bits"`
	Arranged string `json:"arranged"`
	Seen     int    `json:"seen"`
}

// masked writes the bits of the top features, and a blank for each other.
func masked(p areas.Percept, features int, blank byte) []byte {
	text := []byte(p.Bits.Text())
	for place, rank := range p.Ranks {
		if rank >= features {
			text[place] = blank
		}
	}
	return text
}

func key(p areas.Percept, distinct int) string { return string(masked(p, distinct, '-')) }

// retained is what passes attention's gate.
func retained(p areas.Percept, features int) variant {
	bits := masked(p, features, '0')
	arranged := slices.Clone(bits)
	for i, place := range p.Order {
		arranged[i] = bits[place]
	}
	return variant{Bits: string(bits), Arranged: string(arranged)}
}

// commonest takes the first seen of equals.
func (g *group) commonest() variant {
	return slices.MaxFunc(g.Variants, func(a, b variant) int { return cmp.Compare(a.Seen, b.Seen) })
}

func (g *group) entry() areas.Entry {
	bits := g.commonest().Bits
	return areas.Entry{Label: cmp.Or(g.Label, bits), Bits: coding.ParseBits(bits, nil)}
}

func (d *dictionary) add(label, key string, object variant) {
	at := slices.IndexFunc(d.Groups, func(g group) bool { return g.Key == key && g.Label == label })
	if at < 0 {
		at, d.Groups, d.entries = len(d.Groups), append(d.Groups, group{Label: label, Key: key}), append(d.entries, areas.Entry{})
	}
	g := &d.Groups[at]
	known := slices.IndexFunc(g.Variants, func(v variant) bool { return v.Bits == object.Bits })
	if known < 0 {
		known, g.Variants = len(g.Variants), append(g.Variants, object)
	}
	g.Variants[known].Seen++
	d.entries[at] = g.entry()
}

// sequence is b̃ᶜ: the compressed objects, one after another.
func (d *dictionary) sequence() (all areas.Bits) {
	for i := range d.Groups {
		all = coding.ParseBits(d.Groups[i].commonest().Arranged, all)
	}
	return all
}

func (d *dictionary) index() error {
	malformed := func(v variant) bool {
		return coding.ParseBits(v.Bits, nil) == nil || coding.ParseBits(v.Arranged, nil) == nil
	}
	d.entries = nil
	for _, g := range d.Groups {
		if len(g.Variants) == 0 || slices.ContainsFunc(g.Variants, malformed) {
			return errors.New("an object of its dictionary is not a string of bits")
		}
		d.entries = append(d.entries, g.entry())
	}
	return nil
}
