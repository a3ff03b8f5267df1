package report

import (
	"slices"
	"sort"

	"github.com/ventral-sim/ventral/cmd/internal/figure"
	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/scenarios/results"
)

// mostCoursePoints bounds a time course. A longer one keeps the extremes of each stretch.
const mostCoursePoints = 1 << 16

// recording is what the figures keep of one signal in one group.
type recording struct {
	group  *group
	signal string
	// courses are those of the group's first trial, by index. They are nil unless it has few indices, at several times.
	courses [][]figure.Point
	// rows has the last values of each trial kept, and trials counts those recorded.
	rows    [][]float32
	trials  int
	indices int

	// These are of the trial being read.
	courseIndices []int
	latest        engine.Time
	row           []float32
}

// readTraces goes through traces.csv once, in memory that does not grow with it.
func (r *Report) readTraces() (all []*recording, err error) {
	type key struct {
		group  *group
		signal string
	}
	known := map[key]*recording{}
	var current *recording
	currentTrial := -1
	err = r.Folder.VisitSamples(func(trial int, s results.Sample) error {
		if current == nil || trial != currentTrial || s.Signal != current.signal {
			current.endTrial()
			current, currentTrial = nil, trial
			i := sort.Search(len(r.stretches), func(i int) bool { return r.stretches[i].first > trial }) - 1
			if i < 0 || !r.stretches[i].group.detailed {
				return nil
			}
			k := key{r.stretches[i].group, s.Signal}
			if known[k] == nil {
				known[k] = &recording{group: k.group, signal: s.Signal}
				all = append(all, known[k])
			}
			current = known[k]
		}
		current.add(s)
		return nil
	})
	current.endTrial()
	return all, err
}

func (c *recording) add(s results.Sample) {
	if s.At != c.latest {
		c.latest, c.row = s.At, c.row[:0]
	}
	if len(c.row) <= mostIndices {
		c.row = append(c.row, float32(s.Value))
	}
	if c.trials > 0 || len(c.courseIndices) > fewIndices {
		return
	}
	i := slices.Index(c.courseIndices, s.Index)
	if i < 0 {
		i = len(c.courseIndices)
		c.courseIndices = append(c.courseIndices, s.Index)
		c.courses = append(c.courses, nil)
	}
	if len(c.courses[i]) == mostCoursePoints {
		c.courses[i] = extremes(c.courses[i])
	}
	c.courses[i] = append(c.courses[i], figure.Point{X: s.At.Milliseconds(), Y: s.Value})
}

// extremes keeps the lowest and the highest point in each of some equal stretches of time, far more than can be seen.
func extremes(course []figure.Point) (kept []figure.Point) {
	stretch := (course[len(course)-1].X - course[0].X) / (mostCoursePoints / 8)
	for len(course) > 0 {
		low, high, end := 0, 0, 0
		for ; end < len(course) && course[end].X <= course[0].X+stretch; end++ {
			if course[end].Y < course[low].Y {
				low = end
			}
			if course[end].Y > course[high].Y {
				high = end
			}
		}
		kept = append(kept, course[min(low, high)], course[max(low, high)])
		course = course[end:]
	}
	return kept
}

func (c *recording) endTrial() {
	if c == nil {
		return
	}
	if c.trials == 0 && (len(c.courses) > fewIndices || len(c.courses[0]) < 3) {
		c.courses = nil
	}
	if c.trials%(1+c.group.Trials/mostKymographTrials) == 0 {
		c.rows = append(c.rows, c.row)
	}
	c.trials++
	c.indices = max(c.indices, len(c.row))
	c.row = nil
}
