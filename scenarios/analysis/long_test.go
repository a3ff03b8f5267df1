//go:build long

package analysis_test

import (
	"errors"
	"flag"
	"fmt"
	"maps"
	"math"
	"os"
	"runtime"
	"slices"
	"strings"
	"testing"

	"golang.org/x/sync/errgroup"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/scenarios/analysis"
	"github.com/ventral-sim/ventral/scenarios/results"
)

var runs = flag.Int("runs", 20, "made-up experiments for each setting of the calibration")

// mostFalseClaims is the share of runs in which one kind of claim may appear without a true effect.
const mostFalseClaims = 0.06

// leastPower is the share of runs in which each of the true effects below must be found.
const leastPower = 0.7

// setting is a kind of made-up experiment with the conditions base, other and blind.
type setting struct {
	stimuli, points int
	accuracy        float64
	// With objects there are 10 labels, or 20 from 100 stimuli on, and each suits some condition better by chance.
	objects bool
	// delay and gain are the true effects of the condition other: on its times, and on its accuracy.
	delay engine.Time
	gain  float64
}

// driftFor gives the race an accuracy at its end, if the drifts of its trials are spread normally by so much.
func driftFor(accuracy, spread float64) float64 {
	return distuv.UnitNormal.Quantile(accuracy) * math.Sqrt(2.0/5+spread*spread)
}

func (s setting) design(run int) design {
	const difficulty, suitability = 0.3, 0.15
	seed := engine.Seed(run).For(fmt.Sprint(s))
	noise := seed.Rand()
	return design{[]string{"base", "other", "blind"}, max(1, s.points), s.stimuli, 1, func(t *results.Trial, condition, stimulus int) {
		accuracy, start := s.accuracy, 70*ms
		if condition == 1 {
			accuracy += s.gain
			start += s.delay
		}
		drift := difficulty * seed.For(t.Stimulus).Rand().NormFloat64()
		if s.objects {
			t.Label = fmt.Sprint("object", stimulus%min(20, s.stimuli/3))
			drift += suitability*seed.For(t.Label).Nth(condition).Rand().NormFloat64() + driftFor(accuracy, math.Hypot(difficulty, suitability))
		} else {
			drift += driftFor(accuracy, difficulty)
		}
		race(t, noise, drift, start, 10*ms)
	}}
}

// claims counts, for each question, what the verdicts on the condition other say.
type claims struct {
	runs   int
	counts map[string]int
	ms     []float64
}

func (s setting) claims(t *testing.T, runs int) claims {
	summaries := make([]*analysis.Summary, runs)
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	for run := range runs {
		folder := s.design(run).folder(t)
		group.Go(func() (err error) {
			summaries[run], err = analysis.Compare(folder, 1)
			return errors.Join(err, os.RemoveAll(folder.Path))
		})
	}
	if err := group.Wait(); err != nil {
		t.Fatal(err)
	}
	c := claims{runs: runs, counts: map[string]int{}}
	for _, summary := range summaries {
		c.count(summary.Verdicts)
	}
	if len(c.ms) != runs*max(1, s.points) {
		t.Fatalf("%+v: %d verdicts in %d runs", s, len(c.ms), runs)
	}
	return c
}

// count reads the sentences of one run. A claim counts once, at however many points of a sweep it is made.
func (c *claims) count(verdicts []analysis.Verdict) {
	made := map[string]bool{}
	for _, v := range verdicts {
		if v.Condition != "other" {
			continue
		}
		for _, claim := range []string{"is faster", "is slower", "is more accurate", "is less accurate", "it beats"} {
			if strings.Contains(v.Text, claim) {
				made[string(v.Question)+": "+claim] = true
			}
		}
		if v.Question == analysis.WhichLabel {
			c.ms = append(c.ms, v.Ms.Estimate)
		}
	}
	for claim := range made {
		c.counts[claim]++
	}
}

func (c *claims) add(other claims) {
	c.runs += other.runs
	c.ms = append(c.ms, other.ms...)
	for claim, n := range other.counts {
		c.counts[claim] += n
	}
}

func (c claims) share(claim string) float64 { return float64(c.counts[claim]) / float64(c.runs) }

func (c claims) bias() (mean, standardError float64) {
	mean, deviation := stat.MeanStdDev(c.ms, nil)
	return mean, stat.StdErr(deviation, float64(len(c.ms)))
}

func (c claims) String() string {
	mean, standardError := c.bias()
	text := fmt.Sprintf("%d runs, %+.2f ms (SE %.2f)", c.runs, mean, standardError)
	for _, claim := range slices.Sorted(maps.Keys(c.counts)) {
		text += fmt.Sprintf(", %s %.1f%%", claim, 100*c.share(claim))
	}
	return text
}

func (c claims) checkCalibrated(t *testing.T, name string) {
	t.Logf("%s: %s", name, c)
	for claim := range c.counts {
		if c.share(claim) > mostFalseClaims {
			t.Errorf("%s: with no true effect, %q appears in %.1f%% of runs", name, claim, 100*c.share(claim))
		}
	}
	if mean, standardError := c.bias(); math.Abs(mean) > 3.5*standardError {
		t.Errorf("%s: the mean difference is %.2f ms (SE %.2f), not 0", name, mean, standardError)
	}
}

// Settings that share a size, an accuracy or a kind of labels are judged together, since a few runs of one say
// little. From 200 runs on, each is judged alone too.
func TestLongCopiesOfOneModelSeldomGetAVerdict(t *testing.T) {
	pools := map[string]*claims{}
	for _, stimuli := range []int{30, 100, 1000} {
		for _, accuracy := range []float64{0.5, 0.8, 0.98} {
			for _, objects := range []bool{false, true} {
				names := []string{fmt.Sprint(stimuli, " stimuli"), fmt.Sprint("accuracy ", accuracy), fmt.Sprint("objects ", objects)}
				t.Run(strings.Join(names, ", "), func(t *testing.T) {
					c := setting{stimuli: stimuli, accuracy: accuracy, objects: objects}.claims(t, *runs)
					if *runs >= 200 {
						c.checkCalibrated(t, "alone")
					}
					for _, name := range names {
						if pools[name] == nil {
							pools[name] = &claims{counts: map[string]int{}}
						}
						pools[name].add(c)
					}
				})
			}
		}
	}
	for _, name := range slices.Sorted(maps.Keys(pools)) {
		pools[name].checkCalibrated(t, name)
	}
}

func TestLongNorDoTheyOverASweepOrFromTheFewestStimuli(t *testing.T) {
	setting{stimuli: 30, accuracy: 0.8, points: 3}.claims(t, max(*runs, 100)).checkCalibrated(t, "a sweep of three")
	setting{stimuli: 8, accuracy: 0.8}.claims(t, max(*runs, 200)).checkCalibrated(t, "8 stimuli")
}

func TestLongTrueEffectsAreFound(t *testing.T) {
	for _, power := range []struct {
		setting
		claim string
	}{
		{setting{stimuli: 30, accuracy: 0.8, delay: -20 * ms}, "which: is faster"},
		{setting{stimuli: 100, accuracy: 0.8, delay: -20 * ms}, "which: is faster"},
		{setting{stimuli: 1000, accuracy: 0.8, delay: -20 * ms, objects: true}, "which: it beats"},
		{setting{stimuli: 1000, accuracy: 0.98, delay: 10 * ms}, "which: is slower"},
		{setting{stimuli: 30, accuracy: 0.6, gain: 0.35}, "accuracy: is more accurate"},
		{setting{stimuli: 100, accuracy: 0.8, gain: 0.15}, "accuracy: is more accurate"},
		{setting{stimuli: 1000, accuracy: 0.8, gain: -0.06}, "accuracy: is less accurate"},
		{setting{stimuli: 1000, accuracy: 0.8, gain: -0.12, objects: true}, "which: is less accurate"},
	} {
		n := *runs
		if power.stimuli == 1000 && n < 200 {
			n = max(1, n/2) // These cost the most, and are found most surely.
		}
		c := power.claims(t, n)
		t.Logf("%+v: %s", power.setting, c)
		if c.share(power.claim) < leastPower {
			t.Errorf("%+v: %q appears in only %.0f%% of runs", power.setting, power.claim, 100*c.share(power.claim))
		}
	}
}
