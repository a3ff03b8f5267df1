package stimuli

import (
	"slices"
	"strconv"

	"github.com/ventral-sim/ventral/engine"
)

// Drawn visits, by the name of its column, each thing that is drawn when the stimulus is rendered from a seed. The
// names do not depend on the seed.
func (s Stimulus) Drawn(seed engine.Seed, visit func(name, value string)) {
	if s.cue != nil {
		visit("place", strconv.Itoa(s.cue.place()))
	}
	var seen []string
	visitOnce := func(name, value string) {
		// A later set that draws the same thing again has a column of its own.
		for base, n := name, 2; slices.Contains(seen, name); n++ {
			name = base + "." + strconv.Itoa(n)
		}
		seen = append(seen, name)
		visit(name, value)
	}
	if s.copyNumber > 0 {
		visitOnce("copy", strconv.Itoa(s.copyNumber))
	}
	if s.scene != nil {
		s.drawnInScene(seed, visitOnce)
	}
	for d, own := range s.degradations(seed) {
		d.drawn(own, visitOnce)
	}
}

func (s Stimulus) drawnInScene(seed engine.Seed, visit func(name, value string)) {
	for i, t := range s.tiles(seed) {
		prefix := ""
		if i > 0 {
			prefix = "distractor" + strconv.Itoa(i) + "."
			visit(prefix+"stimulus", t.Name)
			visit(prefix+"label", t.Label)
		}
		visit(prefix+"place", strconv.Itoa(t.place))
		t.Drawn(t.seed, func(name, value string) { visit(prefix+name, value) })
	}
}

func (d *Varied) drawn(seed engine.Seed, visit func(name, value string)) {
	number := func(name string, x float64) { visit(name, strconv.FormatFloat(x, 'g', -1, 64)) }
	pose := d.drawPose(seed)
	if d.Scale != nil && d.Scale.Uniform != nil {
		number("scale", pose.scale)
	}
	if d.Rotation != nil && d.Rotation.Uniform != nil {
		number("rotation_deg", float64(pose.turn))
	}
	if d.Shift > 0 || slices.Contains(d.Keys, "shift") {
		number("shift_x", float64(pose.right))
		number("shift_y", float64(pose.down))
	}
	if d.Occlusion > 0 || slices.Contains(d.Keys, "occlusion") {
		x, y := drawOccluder(seed)
		number("occluder_x", x)
		number("occluder_y", y)
	}
}
