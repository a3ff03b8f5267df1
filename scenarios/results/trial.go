package results

import (
	"slices"
	"strconv"
	"strings"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/engine"
)

// KnownMeasure ends the name of the measure that is 1 if the answering area had learned the label, else 0.
const KnownMeasure = ".known"

// Trial is all that is kept of one trial.
type Trial struct {
	Number int
	// Pair is shared by the trials that show the same stimulus with the same noise.
	Pair      int
	Condition string
	// Point has the value of each swept path.
	Point                  []string
	Phase, Stimulus, Label string
	// Decision is a label, areas.Novel, or empty.
	Decision  string
	DecidedAt engine.Time
	// Scored says that an answer was expected, so that Correct has a meaning.
	Scored, Correct bool
	// Best is the leading label at the trial's end.
	Best string
	// Measures are in the order of the layout.
	Measures []areas.Measure
	Evidence []Evidence
	Spikes   []Spike
	Samples  []Sample
	Pictures []Picture
	Segments []Segment
}

// Evidence is a row of evidence.csv.
type Evidence struct {
	At engine.Time
	areas.Evidence
}

// Spike is a row of spikes.csv.
type Spike struct {
	At     engine.Time
	Area   string
	Neuron int32
}

// Sample is a row of traces.csv.
type Sample struct {
	At     engine.Time
	Signal string
	Index  int
	Value  float64
}

// The tables of a folder.
const (
	trialsTable = iota
	evidenceTable
	spikesTable
	tracesTable
	picturesTable
	segmentsTable
	relationsTable
	tableCount
)

type table struct {
	file    string
	columns []string // Nil if the folder has no such table.
}

func (l *Layout) tables() [tableCount]table {
	optional := func(wanted bool, columns string) []string {
		if !wanted {
			return nil
		}
		return strings.Fields(columns)
	}
	return [...]table{
		{"trials.csv", slices.Concat(strings.Fields("trial pair condition"), l.Swept,
			strings.Fields("phase stimulus label decision decision_ms correct best"), l.Measures)},
		{"evidence.csv", optional(l.Evidence, "trial time_ms label strength margin spikes final")},
		{"spikes.csv", optional(l.Spikes, "trial area neuron time_ms")},
		{"traces.csv", optional(l.Traces, "trial signal index time_ms value")},
		{"pictures.csv", optional(l.Pictures, "trial signal time_ms file width height pixels_sha256")},
		{"segments.csv", optional(l.Segments, "trial signal segment time_ms level x y length orientation_deg strength")},
		{"relations.csv", optional(l.Segments, "trial signal segment other relation distance bearing_deg turn_deg")},
	}
}

// Block is the rows of consecutive trials. Workers format their own blocks, so that writing is only copying.
type Block struct {
	tables   [tableCount]row
	trials   int
	pictures []pictureFile
}

// Add appends a trial's rows.
func (b *Block) Add(l *Layout, t *Trial) {
	b.trials++
	r := b.tables[trialsTable].whole(t.Number).whole(t.Pair).text(t.Condition)
	for _, value := range t.Point {
		r = r.text(value)
	}
	r = r.text(t.Phase).text(t.Stimulus).text(t.Label).text(t.Decision)
	if t.Decision == "" {
		r = r.text("")
	} else {
		r = r.time(t.DecidedAt)
	}
	if t.Scored {
		r = r.flag(t.Correct)
	} else {
		r = r.text("")
	}
	r = r.text(t.Best)
	for _, measure := range t.Measures {
		if value, set := measure.Value(); set {
			r = r.number(value)
		} else {
			r = r.text("")
		}
	}
	b.tables[trialsTable] = r.end()
	for i := 0; i < len(t.Evidence) && l.Evidence; i++ {
		e := &t.Evidence[i]
		b.tables[evidenceTable] = b.tables[evidenceTable].whole(t.Number).time(e.At).text(e.Label).
			number(e.Strength).number(e.Margin).whole(e.Spikes).flag(e.Final).end()
	}
	for _, s := range t.Spikes {
		b.tables[spikesTable] = b.tables[spikesTable].whole(t.Number).text(s.Area).whole(int(s.Neuron)).time(s.At).end()
	}
	for _, s := range t.Samples {
		b.tables[tracesTable] = b.tables[tracesTable].whole(t.Number).text(s.Signal).whole(s.Index).time(s.At).number(s.Value).end()
	}
	b.addPictures(t)
	b.addSegments(t)
}

// row is CSV text being built. Each cell ends in a comma, and end turns the last into a line break.
type row []byte

func (r row) whole(n int) row        { return append(strconv.AppendInt(r, int64(n), 10), ',') }
func (r row) time(t engine.Time) row { return append(t.AppendMilliseconds(r), ',') }

func (r row) number(x float64) row {
	if x == float64(int32(x)) {
		return r.whole(int(x))
	}
	return append(strconv.AppendFloat(r, x, 'g', -1, 64), ',')
}

func (r row) flag(set bool) row {
	if set {
		return append(r, "1,"...)
	}
	return append(r, "0,"...)
}

func (r row) text(s string) row {
	if needsGuard(s) {
		s = "'" + s
	}
	if strings.ContainsAny(s, ",;\"\r\n\t") {
		s = `"` + strings.ReplaceAll(s, `"`, `""`) + `"`
	}
	return append(append(r, s...), ',')
}

func (r row) end() row {
	r[len(r)-1] = '\n'
	return r
}

// needsGuard reports whether a spreadsheet would take s for a formula, or whether s looks guarded already.
// A guard is a leading apostrophe.
func needsGuard(s string) bool {
	bare := strings.TrimLeft(s, "'")
	if bare == "" || strings.IndexByte("=+-@\t\r", bare[0]) < 0 {
		return false
	}
	_, err := strconv.ParseFloat(bare, 64)
	return err != nil || strings.Trim(bare, "0123456789+-.eE") != ""
}

func unguard(s string) string {
	if needsGuard(s) {
		return strings.TrimPrefix(s, "'")
	}
	return s
}
