package experiment

import (
	"math"
	"slices"
	"strconv"

	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/scenarios/internal/language"
)

// text rounds a number to what trials.csv will show, so that the column holds the very value that was used.
func (v drawnVariable) text(number float64) string {
	const digits = 6
	number, _ = strconv.ParseFloat(strconv.FormatFloat(number, 'g', digits, 64), 64) // It was just written.
	low, high := v.Distribution.Range()
	number = min(max(number, low), high)
	if v.whole {
		number = math.Round(number)
	}
	return language.Quantity{Number: number, Unit: v.Distribution.Unit()}.String()
}

// draw gives a trial's variables their values. Those that follow the answers come from the tracks.
func (d *design) draw(values []string, seed engine.Seed, tracks []track) []string {
	for i, v := range d.drawn {
		switch random := seed.For("vary").For(v.Name).Rand(); {
		case v.Distribution.Staircase != nil:
			values = append(values, v.text(tracks[i].value))
		case v.Distribution.Choice != nil:
			values = append(values, v.Distribution.Choice[random.IntN(len(v.Distribution.Choice))])
		case v.whole && v.Distribution.Uniform != nil: // Rounding would give each end half its share.
			low, high := v.Distribution.Range()
			values = append(values, v.text(math.Floor(math.Ceil(low)+float64(random.Float64()*(math.Floor(high)-math.Ceil(low)+1)))))
		default:
			values = append(values, v.text(v.Distribution.Draw(random)))
		}
	}
	return values
}

// extremes crosses those of the drawn variables, as far as that stays quick.
func (d *design) extremes() [][]string {
	const most = 4096
	crossed := [][]string{nil}
	for _, v := range d.drawn {
		own := v.Distribution.Choice
		if own == nil {
			low, high := v.Distribution.Range()
			own = []string{v.text(low), v.text(high)}
		}
		var longer [][]string
		for _, values := range crossed {
			for _, value := range own {
				longer = append(longer, append(slices.Clip(values), value))
			}
		}
		crossed = longer[:min(len(longer), most)]
	}
	return crossed
}

// track is where a staircase stands.
type track struct {
	value float64
	// streak counts the right answers since the last step.
	streak int
	// erred says that some answer was wrong. Until then each right one is a step, which finds the threshold sooner.
	erred bool
}

// newTracks has one for each drawn variable, which only staircases use.
func (d *design) newTracks() []track {
	tracks := make([]track, len(d.drawn))
	for i, v := range d.drawn {
		if s := v.Distribution.Staircase; s != nil {
			tracks[i].value = s.Start.Number
		}
	}
	return tracks
}

func (t *track) follow(d *language.Distribution, correct bool) {
	s := d.Staircase
	if s == nil {
		return
	}
	t.erred = t.erred || !correct
	t.streak++
	if correct && t.erred && t.streak < s.Down {
		return
	}
	t.streak = 0
	direction := 1.0
	if correct == (s.Harder == "lower") {
		direction = -1
	}
	if s.Factor != nil {
		t.value *= math.Pow(*s.Factor, direction)
	} else {
		t.value += float64(direction * s.Step.Number)
	}
	t.value = min(max(t.value, d.Min.Number), d.Max.Number)
}
