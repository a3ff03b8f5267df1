package attention

import (
	"container/heap"
	"slices"

	"github.com/ventral-sim/ventral/areas/contour"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/engine"
)

var _ interface {
	areas.Preparer
	areas.Waker
	areas.Finisher
} = (*gaze)(nil)

func init() {
	areas.Register[gaze]("attention.gaze", "Moves the eye over a picture, coarse to fine. Initial phases choose where to look next, "+
		"and later phases give the contour there. No fragment is fixated twice.")
}

type gaze struct {
	areas.Base
	Coarsest int         `key:"coarsest" default:"3" min:"2" max:"7" doc:"The level of resolution that is surveyed first. At level n the retina shows the picture as 3ⁿ×3ⁿ pixels."`
	Finest   int         `key:"finest" default:"5" min:"2" max:"7" doc:"The finest level that is looked at."`
	Saccade  engine.Time `key:"saccade" default:"30ms" min:"0ms" max:"10s" doc:"Time from choosing a fragment to fixating it."`
	Budget   float64     `key:"budget" default:"0.25" min:"0" max:"1" doc:"The share of all the levels' fragments that may be fixated."`
	Canvas   int         `key:"canvas" default:"486" min:"27" max:"4374" doc:"Width and height of sketch and path, in pixels."`

	Scene    engine.In[areas.Picture]    `port:"scene" doc:"The retina's picture. The first starts the scan, and lies under the drawn path."`
	Initial  engine.In[contour.Contrast] `port:"initial" doc:"The initial phase of each fragment of the fovea."`
	Later    engine.In[contour.Contours] `port:"later" doc:"V1's later response at the fixated fragment, which gives the orientation of the contour there."`
	Fixation engine.Out[areas.Fixation]  `port:"fixation" doc:"Each part of the picture that the retina is to show next, either to measure its contrast or to fixate it."`
	Segments engine.Out[contour.Segment] `port:"segments" doc:"Each contour segment as it is found, with its relations to earlier ones."`
	Sketch   engine.Out[areas.Picture]   `port:"sketch" doc:"When the scan ends: the segments, drawn."`
	Path     engine.Out[areas.Picture]   `port:"path" doc:"When the scan ends: the fixations, drawn over the scene."`

	Fixations areas.Measure `measure:"fixations" doc:"Fragments fixated."`
	Probed    areas.Measure `measure:"probed" doc:"Fragments whose initial phase was read."`
	Found     areas.Measure `measure:"segments" doc:"Segments found."`
	Energy    areas.Measure `measure:"energy" doc:"Contour energy: the sum of the segments' strengths."`
	Share80   areas.Measure `measure:"share_for_80" doc:"After a full scan: the share of the fragments that had given 80% of the energy."`

	contourScan `state:"trial"`
}

// contourScan is how far a trial has got.
type contourScan struct {
	state     gazeState
	scene     areas.Picture
	probing   patch
	queue     candidates
	fixations areas.Buffer[fixated]
	outline   outline
}

// gazeState says what the scan is waiting for.
type gazeState int

const (
	awaitingScene gazeState = iota
	awaitingSurvey
	inSaccade
	awaitingProbe
	awaitingInitial
	awaitingLater
	scanOver
)

// fixated is a fragment, and the energy found up to and including it.
type fixated struct {
	fragment
	energy float64
}

func (g *gaze) Prepare() error {
	if g.Finest < g.Coarsest {
		return param.Errorf("finest", "it is coarser than coarsest; write at least %d", g.Coarsest)
	}
	return nil
}

func (g *gaze) fragments() (count int) {
	for level := g.Coarsest; level <= g.Finest; level++ {
		count += fragmentsAcross(level) * fragmentsAcross(level)
	}
	return count
}

// Act tells answers apart by their shape, and so passes over those to a window that it has since left.
func (g *gaze) Act(t *areas.Trial) error {
	if scenes := g.Scene.Arrived(); g.state == awaitingScene && len(scenes) > 0 {
		g.scene = scenes[0]
		g.probe(patch{fragment{level: g.Coarsest}, fragmentsAcross(g.Coarsest)}, awaitingSurvey)
		return nil
	}
	for _, initial := range g.Initial.Arrived() {
		fits := initial.Shape == areas.Shape{Maps: 1, Rows: g.probing.across, Columns: g.probing.across}
		switch {
		case g.state == awaitingSurvey && !fits:
			return param.Errorf("", "it asked for %d×%[1]d fragments, and got %d×%d; feed V1 from the retina's fovea, with stride: 3 and pad: 0",
				g.probing.across, initial.Shape.Columns, initial.Shape.Rows)
		case g.state == awaitingSurvey:
			g.enqueue(initial)
			g.choose(t)
		case g.state == awaitingProbe && fits:
			g.enqueue(initial)
			g.fixate()
		case g.state == awaitingInitial && initial.Shape.Size() == 1:
			g.state = awaitingLater
		}
	}
	for _, later := range g.Later.Arrived() {
		if g.state == awaitingLater && later.Shape.Size() == len(later.Angles) {
			g.read(later)
			g.choose(t)
		}
	}
	return nil
}

func (g *gaze) probe(p patch, state gazeState) {
	g.probing, g.state = p, state
	g.Fixation.Send(p.fixation())
}

func (g *gaze) enqueue(initial contour.Contrast) {
	for i, saliency := range initial.Values {
		heap.Push(&g.queue, candidate{g.probing.nth(i), saliency})
	}
	g.Probed.Add(float64(len(initial.Values)))
}

// choose starts a saccade to the most salient fragment. It stays at the head of the queue until the eye lands.
func (g *gaze) choose(t *areas.Trial) {
	if len(g.queue) == 0 || len(g.fixations) >= int(float64(g.Budget*float64(g.fragments()))+1e-9) {
		g.end()
		return
	}
	g.state = inSaccade
	t.Schedule(t.Now()+g.Saccade, 0)
}

// Wake lands the eye. The fragment leaves the queue for good, which is inhibition of return. Its children are
// probed first, since that needs only an initial phase.
func (g *gaze) Wake(*areas.Trial, int) error {
	target := heap.Pop(&g.queue).(candidate).fragment
	g.fixations = append(g.fixations, fixated{target, g.outline.energy})
	if target.level < g.Finest {
		g.probe(target.children(), awaitingProbe)
	} else {
		g.fixate()
	}
	return nil
}

func (g *gaze) current() *fixated { return &g.fixations[len(g.fixations)-1] }

func (g *gaze) fixate() { g.probe(patch{g.current().fragment, 1}, awaitingInitial) }

// read turns a later phase into a segment, unless orientations tie.
func (g *gaze) read(later contour.Contours) {
	if best, strength := later.Strongest(0); best >= 0 {
		g.Segments.Send(g.outline.add(g.current().fragment, later.Angles[best], strength))
		g.current().energy = g.outline.energy
	}
}

func (g *gaze) end() {
	g.Fixations.Set(float64(len(g.fixations)))
	g.Found.Set(float64(len(g.outline.segments)))
	g.Energy.Set(g.outline.energy)
	if len(g.fixations) == g.fragments() && g.state == awaitingLater && g.outline.energy > 0 {
		enough := slices.IndexFunc(g.fixations, func(f fixated) bool { return f.energy >= 0.8*g.outline.energy })
		g.Share80.Set(float64(enough+1) / float64(len(g.fixations)))
	}
	g.state = scanOver
	if g.Sketch.Heard() {
		g.Sketch.Send(g.drawSketch())
	}
	if g.Path.Heard() {
		g.Path.Send(g.drawPath())
	}
}

// Finish records a scan that the trial's duration cut short.
func (g *gaze) Finish(*areas.Trial) error {
	if g.state != awaitingScene && g.state != scanOver {
		g.state = scanOver
		g.end()
	}
	return nil
}
