package report

import (
	"context"
	"math"
	"reflect"
	"slices"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/cmd/internal/lists"
	"github.com/ventral-sim/ventral/cmd/internal/replay"
	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/scenarios"
	"github.com/ventral-sim/ventral/scenarios/experiment"
)

// Bounds on the trial viewer.
const (
	viewerStimuli, viewerConditions = 8, 6
	viewerFrames, viewerSide        = 24, 128
	viewerSpikes, viewerBytes       = 6000, 1_300_000
)

// viewer is the data of viewer.js. Times are in ms.
type viewer struct {
	Point   string   `json:"point"`
	Choices []choice `json:"choices"`
	// Maps holds each distinct map once, a byte a cell.
	Maps [][]byte `json:"maps"`

	numbers map[string]int
	bytes   int
}

type choice struct {
	Name   string        `json:"name"`
	Trials []viewedTrial `json:"trials"`
}

type viewedTrial struct {
	Number    int           `json:"number"`
	Condition string        `json:"condition"`
	Label     string        `json:"label"`
	Decision  string        `json:"decision"`
	DecidedAt float64       `json:"decidedAt"`
	Correct   bool          `json:"correct"`
	Tracks    []viewedTrack `json:"tracks"`
}

type viewedTrack struct {
	Name string `json:"name"`
	// Kind is picture, orientations, spikes, evidence, bound or outline.
	Kind string `json:"kind"`
	// Scene marks the picture that outlines lie on.
	Scene   bool          `json:"scene,omitempty"`
	Rows    int           `json:"rows"`
	Columns int           `json:"columns"`
	Frames  []viewedFrame `json:"frames"`
}

type viewedFrame struct {
	At  float64 `json:"at"`
	Map int     `json:"map"`
	// Cells fired on time, and Moved sooner than they were first due.
	Cells    []int         `json:"cells,omitempty"`
	Moved    []int         `json:"moved,omitempty"`
	Label    string        `json:"label,omitempty"`
	Strength float64       `json:"strength,omitempty"`
	Margin   float64       `json:"margin,omitempty"`
	Bound    *areas.Bound  `json:"bound,omitempty"`
	Outline  []areas.Point `json:"outline,omitempty"`
}

func viewedKind(signal reflect.Type) string {
	if signal.Implements(reflect.TypeFor[areas.Located]()) {
		return "outline"
	}
	return map[reflect.Type]string{
		reflect.TypeFor[areas.Picture](): "picture", reflect.TypeFor[areas.Orientations](): "orientations",
		reflect.TypeFor[areas.Spikes](): "spikes", reflect.TypeFor[areas.Evidence](): "evidence", reflect.TypeFor[areas.Bound](): "bound",
	}[signal]
}

// isViewed takes evidence and its bound, the pictures of areas that are told where to look, and what travels on a link.
// Of an area whose links carry nothing that can be shown, it takes all that can.
func isViewed(variant *scenarios.Variant, name string, port engine.Output) bool {
	kind := viewedKind(port.Signal())
	area := areaOf(name)
	if kind == "" || kind == "evidence" || kind == "bound" || kind == "picture" && isSteered(variant, area) {
		return kind != ""
	}
	var sends, shows bool
	for _, out := range variant.Declaration(area).Outputs {
		for _, link := range variant.Links {
			if link.From == name {
				return true
			}
			if link.From == area+"."+out.Name {
				sends = true
				shows = shows || viewedKind(out.Value.Signal()) != ""
			}
		}
	}
	return sends && !shows
}

// firstFolds has one of the plan's groups for each phase of each variant.
func (r *Report) firstFolds() []experiment.Group {
	return slices.DeleteFunc(r.Plan.Groups(), func(g experiment.Group) bool { return g.Fold > 1 })
}

// buildViewer simulates a few stimuli in each condition, at the middle point of the sweep.
func (r *Report) buildViewer(ctx context.Context) error {
	all := slices.DeleteFunc(r.firstFolds(), func(g experiment.Group) bool {
		return g.Trials == 0 || g.Stimuli == 0 || g.Phase.Learn != scenarios.Frozen || g.Variant.Answer == nil
	})
	if len(all) == 0 {
		return nil
	}
	points := lists.Split(all, func(g experiment.Group) string { return r.Summary.PointName(g.Variant.Point) })
	middle := points[len(points)/2]
	v := &viewer{Point: r.Summary.PointName(middle[0].Variant.Point), numbers: map[string]int{}}
	options := replay.Options{Values: true, Keep: isViewed}
	phases := some(r, lists.Split(middle, func(g experiment.Group) string { return g.Phase.Name }), mostPhases, "phases")
	for p, groups := range phases {
		gaze := new(gazeSheet)
		groups = some(r, groups, viewerConditions, "conditions in the viewer")
		count := min(groups[0].Stimuli, max(1, viewerStimuli/len(phases)))
		for k := 0; k < count && (k == 0 || v.bytes < viewerBytes*(p+1)/len(phases)); k++ {
			c, index := choice{}, k*groups[0].Stimuli/count
			if groups[0].InOrder {
				index = k // Each would need all the trials before it.
			}
			for _, g := range groups {
				t, err := r.replay(ctx, g.First+index%g.Trials, options)
				if err != nil {
					return err
				}
				c.Name = t.Phase + ": " + t.Stimulus
				c.Trials = append(c.Trials, v.view(r, t))
				gaze.add(t, k)
			}
			if tracks := c.Trials[0].Tracks; len(tracks) == 0 || len(tracks) == 1 && len(tracks[0].Frames) == 1 {
				return nil // Nothing unfolds in time.
			}
			v.Choices = append(v.Choices, c)
			r.Viewer = v
		}
		r.drawGaze(gaze, groups[0].Phase.Name)
	}
	r.note("The trial viewer has %d of the stimuli; ventral explain works on any trial.", len(v.Choices))
	return nil
}

func (v *viewer) view(r *Report, t *replay.Trial) viewedTrial {
	viewed := viewedTrial{t.Number, t.Condition, t.Label, t.Decision, t.DecidedAt.Milliseconds(), t.Correct, []viewedTrack{}}
	order := flowOrder(t.Variant)
	slices.SortStableFunc(t.Tracks, func(a, b *replay.Track) int { return slices.Index(order, a.Area) - slices.Index(order, b.Area) })
	for _, track := range t.Tracks {
		first := track.Frames[0]
		out := viewedTrack{Name: track.Name, Kind: viewedKind(reflect.TypeOf(first.Signal)), Rows: first.Shape.Rows, Columns: first.Shape.Columns}
		switch out.Kind {
		case "spikes":
			v.addSpikes(r, &out, t, track)
		case "bound", "outline":
			v.addMarks(r, &out, track)
		case "evidence":
			for _, f := range some(r, track.Frames, 10*viewerFrames, "moments of "+track.Name) {
				if e := f.Signal.(areas.Evidence); isFinite(e.Strength + e.Margin) {
					out.Frames = append(out.Frames, viewedFrame{At: f.At.Milliseconds(), Label: e.Label, Strength: e.Strength, Margin: e.Margin})
					v.bytes += 90 + len(e.Label)
				}
			}
		default:
			v.addMaps(r, &out, track)
			out.Scene = track == sceneOf(t)
		}
		if len(out.Frames) > 0 && out.Rows*out.Columns > 0 {
			viewed.Tracks = append(viewed.Tracks, out)
		}
	}
	return viewed
}

func isFinite(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }

func (v *viewer) addMarks(r *Report, out *viewedTrack, track *replay.Track) {
	out.Rows, out.Columns = 1, 1
	for _, f := range some(r, track.Frames, 10*viewerFrames, "moments of "+track.Name) {
		frame := viewedFrame{At: f.At.Milliseconds(), Outline: outlineOf(f)}
		if bound, ok := f.Signal.(areas.Bound); ok && isFinite(bound.Variable+bound.Level) {
			frame.Bound = &bound
		}
		if frame.Bound != nil || frame.Outline != nil {
			out.Frames = append(out.Frames, frame)
			v.bytes += 90 + 50*len(frame.Outline)
		}
	}
}

func (v *viewer) addSpikes(r *Report, out *viewedTrack, t *replay.Trial, track *replay.Track) {
	total := 0
	for _, f := range track.Frames {
		total += len(f.Neurons)
	}
	stride, cells, seen := 1+total/viewerSpikes, max(1, out.Rows*out.Columns), 0
	if stride > 1 {
		r.note("The viewer shows at most %d spikes of a signal, evenly sampled.", viewerSpikes)
	}
	for _, f := range track.Frames {
		frame := viewedFrame{At: f.At.Milliseconds()}
		for k, neuron := range f.Neurons {
			seen++
			if seen%stride == 0 && t.Advanced(f, k) {
				frame.Moved = append(frame.Moved, int(neuron)%cells)
			} else if seen%stride == 0 {
				frame.Cells = append(frame.Cells, int(neuron)%cells)
			}
		}
		if n := len(frame.Cells) + len(frame.Moved); n > 0 {
			out.Frames = append(out.Frames, frame)
			v.bytes = v.bytes + 40 + 5*n
		}
	}
}

func (v *viewer) addMaps(r *Report, out *viewedTrack, track *replay.Track) {
	shape := track.Frames[0].Shape
	step := (max(shape.Rows, shape.Columns, 1) + viewerSide - 1) / viewerSide
	out.Rows, out.Columns = (shape.Rows+step-1)/step, (shape.Columns+step-1)/step
	for _, f := range some(r, track.Frames, viewerFrames, "moments of "+track.Name) {
		if f.Shape != shape {
			continue
		}
		cells := make([]byte, out.Rows*out.Columns)
		for i := range cells {
			value := f.Values[i/out.Columns*step*shape.Columns+i%out.Columns*step]
			cells[i] = byte(value)
			if out.Kind == "picture" {
				cells[i] = grey(value).R
			}
		}
		if _, seen := v.numbers[string(cells)]; !seen {
			v.numbers[string(cells)] = len(v.Maps)
			v.Maps = append(v.Maps, cells)
			v.bytes += 4 * len(cells) / 3
		}
		out.Frames = append(out.Frames, viewedFrame{At: f.At.Milliseconds(), Map: v.numbers[string(cells)]})
	}
}
