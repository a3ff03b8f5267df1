package stimuli

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/engine"
)

// appearance is what a picture from a file looks like, whatever its format. It is zero for all other stimuli.
type appearance struct {
	hash  engine.Seed
	blank bool
}

// appearanceOf takes a picture in 256 greys, with its colour if that is seen.
func appearanceOf(p areas.ColourPicture) appearance {
	const prime = 0x100000001b3 // FNV's.
	hash, differs := uint64(p.Grey.Width), uint32(0)
	for i, plane := range p.Planes() {
		blank := uint32(0)
		if i == 0 {
			blank = math.Float32bits(plane.Pixels[0])
		}
		for _, value := range plane.Pixels {
			bits := math.Float32bits(value)
			hash = (hash ^ uint64(bits)) * prime
			hash ^= hash >> 32
			differs |= bits ^ blank
		}
	}
	return appearance{hash: engine.Seed(hash).Nth(p.Grey.Height), blank: differs == 0}
}

// CheckPictures looks at the loaded stimuli that a phase scores, beside those that earlier phases studied. It warns
// of pictures that are blank, that stand under two labels, or that were studied under another name.
func CheckPictures(set string, shown, studied []Stimulus) (warnings []string) {
	studiedAs := map[appearance]Stimulus{}
	studiedFiles := map[string]bool{}
	for _, s := range studied {
		studiedAs[s.source.appearance] = s
		studiedFiles[s.source.id] = true
	}
	var blanks, copies, ambiguous []string
	shownAs := map[appearance]Stimulus{}
	for _, s := range shown {
		look := s.source.appearance
		if look.blank {
			blanks = append(blanks, s.Name)
		}
		if look.blank || look == (appearance{}) {
			continue
		}
		// A set that shows the studied files themselves says so in the scenario.
		if original, found := studiedAs[look]; found && !studiedFiles[s.source.id] {
			copies = append(copies, s.Name+" = "+original.Name)
		}
		if other, found := shownAs[look]; found && other.Label != s.Label {
			ambiguous = append(ambiguous, s.Name+" = "+other.Name)
		}
		shownAs[look] = s
	}
	warn := func(names []string, fault, cure string) {
		if len(names) > 0 {
			warnings = append(warnings, fmt.Sprintf("%d of the %d pictures of %s %s (%s); %s", len(names), len(shown), set, fault, firstFew(names), cure))
		}
	}
	warn(blanks, "are blank", "transparency is shown as black, so put dark shapes on an opaque ground")
	warn(copies, "were studied, as copies under other names", "they make the test too easy, so remove them")
	warn(ambiguous, "are copies of a picture with another label", "no answer is right for both, so keep one")
	return warnings
}

func firstFew(names []string) string {
	const few = 3
	if len(names) > few {
		names = append(slices.Clip(names[:few]), "…")
	}
	return strings.Join(names, ", ")
}
