package stimuli

import (
	"strings"

	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/engine"
)

// mostDrawnBits bounds the bits of all the strings of one set.
const mostDrawnBits = 1 << 26

// BitDrawing generates strings of bits.
type BitDrawing struct {
	Length  int     `key:"length" min:"1" max:"100000" doc:"Bits in each string."`
	Count   int     `key:"count" default:"1" min:"1" max:"1000000" doc:"How many different random strings."`
	Seed    int     `key:"seed" default:"1" doc:"Chooses the strings. The scenario's seed does not, so that a saved brain still knows them."`
	Pattern *string `key:"pattern" doc:"Bits to repeat up to the length, in place of random ones."`
}

// Check implements param.Checker.
func (d *BitDrawing) Check() error {
	switch {
	case d.Pattern != nil && (*d.Pattern == "" || strings.Trim(*d.Pattern, "01") != ""):
		return param.Errorf("pattern", "%q is not a string of bits; use only 0 and 1", *d.Pattern)
	case d.Pattern != nil && d.Count > 1:
		return param.Errorf("count", "a pattern makes one string; remove count or pattern")
	case d.Length < 30 && d.Count > 1<<d.Length:
		return param.Errorf("count", "there are only %d strings of %d bits; lower this, or lengthen them", 1<<d.Length, d.Length)
	case d.Count > mostDrawnBits/d.Length:
		return param.Errorf("count", "that is over %d bits in all; draw fewer or shorter strings", mostDrawnBits)
	}
	return nil
}

func (d *BitDrawing) strings() (all []string) {
	if d.Pattern != nil {
		return []string{strings.Repeat(*d.Pattern, d.Length/len(*d.Pattern)+1)[:d.Length]}
	}
	random, seen, text := engine.Seed(d.Seed).For("bits").Rand(), map[string]bool{}, make([]byte, d.Length)
	for len(all) < d.Count {
		for i := range text {
			text[i] = '0' + byte(random.Uint64()&1)
		}
		if drawn := string(text); !seen[drawn] {
			seen[drawn] = true
			all = append(all, drawn)
		}
	}
	return all
}

// bitStrings lists the set's strings, or is nil if its source is not bits.
func (s *Set) bitStrings() []string {
	if s.DrawBits != nil {
		return s.DrawBits.strings()
	}
	return s.Bits
}
