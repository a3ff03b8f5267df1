package memory

import (
	"cmp"
	"errors"
	"slices"

	"github.com/ventral-sim/ventral/areas/ctor"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/areas/internal/coding"
)

// dictionary is the compression of §5.4: objects that share their important features are kept as the commonest of them.
type dictionary struct {
	Groups  []group `json:"groups"`
	entries ctor.Dictionary
}

type group struct {
	// Label is empty if it was learned without one. Its entry is then named by its bits.
	Label string `json:"label"`
	// Key has the important bits, and - for each other.
	Key      string    `json:"key"`
	Versions []version `json:"variants"`
}

type version struct {
	Bits     string `json:"bits"`
	Arranged string `json:"arranged"`
	Seen     int    `json:"seen"`
}

// masked writes the bits of the top features, and a blank for each other.
func masked(p ctor.Percept, features int, blank byte) []byte {
	text := []byte(p.Bits.Text())
	for place, rank := range p.Ranks {
		if rank >= features {
			text[place] = blank
		}
	}
	return text
}

func key(p ctor.Percept, distinct int) string { return string(masked(p, distinct, '-')) }

// retained is what passes attention's gate.
func retained(p ctor.Percept, features int) version {
	bits := masked(p, features, '0')
	arranged := slices.Clone(bits)
	for i, place := range p.Order {
		arranged[i] = bits[place]
	}
	return version{Bits: string(bits), Arranged: string(arranged)}
}

// commonest takes the first seen of equals.
func (g *group) commonest() version {
	return slices.MaxFunc(g.Versions, func(a, b version) int { return cmp.Compare(a.Seen, b.Seen) })
}

func (g *group) entry() ctor.Entry {
	bits := g.commonest().Bits
	return ctor.Entry{Label: cmp.Or(g.Label, bits), Bits: coding.ParseBits(bits, nil)}
}

func (d *dictionary) add(label, key string, object version) {
	at := slices.IndexFunc(d.Groups, func(g group) bool { return g.Key == key && g.Label == label })
	if at < 0 {
		at = len(d.Groups)
		d.Groups = append(d.Groups, group{Label: label, Key: key})
		d.entries = append(d.entries, ctor.Entry{})
	}
	g := &d.Groups[at]
	known := slices.IndexFunc(g.Versions, func(v version) bool { return v.Bits == object.Bits })
	if known < 0 {
		known = len(g.Versions)
		g.Versions = append(g.Versions, object)
	}
	g.Versions[known].Seen++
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
	malformed := func(v version) bool {
		return coding.ParseBits(v.Bits, nil) == nil || coding.ParseBits(v.Arranged, nil) == nil
	}
	d.entries = nil
	for _, g := range d.Groups {
		if len(g.Versions) == 0 || slices.ContainsFunc(g.Versions, malformed) {
			return errors.New("an object of its dictionary is not a string of bits")
		}
		d.entries = append(d.entries, g.entry())
	}
	return nil
}
