package experiment_test

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/scenarios"
	"github.com/ventral-sim/ventral/scenarios/scenariotest"
)

var taught atomic.Int64

// pupil sums the ones that it is taught, and reports what it was told.
type pupil struct {
	Gain   float64 `key:"gain" default:"1" binds:"true"`
	Heed   float64 `key:"heed" default:"1" needs:"advice"`
	FailAt int     `key:"fail_at" default:"-1"`

	Bits     engine.In[areas.Bits]      `port:"bits"`
	Advice   engine.In[areas.Values]    `port:"advice"`
	Steps    engine.Out[areas.Values]   `port:"steps"`
	Decision engine.Out[areas.Decision] `port:"decision"`

	Told  areas.Measure `measure:"told"`
	Truth areas.Measure `measure:"truth"`
	Draw  areas.Measure `measure:"draw"`
	Sum   areas.Measure `measure:"sum"`

	Memory areas.Learned[struct{ Sum float64 }] `state:"memory"`
}

func (p *pupil) Start(t *areas.Trial) error {
	p.Told.Set(float64(len(t.Label)))
	p.Draw.Set(t.Rand().Float64())
	return nil
}

func (p *pupil) Act(t *areas.Trial) error {
	for _, bits := range p.Bits.Arrived() {
		if len(bits) == p.FailAt {
			return errors.New("too long")
		}
		if t.Learning {
			taught.Add(1)
			p.Memory.Get().Sum += p.Gain * float64(bytes.Count(bits, []byte{1}))
		} else {
			t.Schedule(t.Now()+3*engine.Millisecond/2, 1)
			t.Schedule(t.Now()+4*engine.Millisecond, 2)
			p.Decision.Send(areas.Decision{Label: "=" + fmt.Sprint(len(bits))})
			p.Decision.Send(areas.Decision{Label: "second thoughts"})
		}
	}
	p.Sum.Set(p.Memory.Get().Sum)
	return nil
}

func (p *pupil) Wake(_ *areas.Trial, tag int) error {
	p.Steps.Send(areas.List(float64(tag), 1/float64(3*tag)))
	return nil
}

func (p *pupil) Finish(t *areas.Trial) error {
	p.Truth.Set(float64(len(t.Truth)))
	return nil
}

// counter carries the number of trials so far.
type counter struct {
	Count  areas.Measure      `measure:"count"`
	Trials areas.Carried[int] `state:"trials"`
}

func (c *counter) Start(*areas.Trial) error {
	*c.Trials.Get()++
	c.Count.Set(float64(*c.Trials.Get()))
	return nil
}

func (*counter) Act(*areas.Trial) error { return nil }

func init() {
	areas.Register[pupil]("pupil", "")
	areas.Register[counter]("counter", "")
}

const school = `
version: 1
stimuli: {words: {bits: ["1", "11", "101"]}}
areas: {p: {kind: pupil}}
links: {in: {from: stimulus, to: p.bits}, back: {from: p.steps, to: p.advice, delay: 1ms}}
answer: p
protocol:
  - {name: study, show: words, learn: true}
  - {name: test, show: words, repeats: 40, duration: 7ms}
`

func job(set ...string) scenariotest.Job {
	return scenariotest.Job{Scenario: school, Options: scenarios.Options{Set: set}}
}

func TestTheLabelIsToldOnlyWhileLearningAndAfterTheTrial(t *testing.T) {
	for learn, want := range map[string]float64{"true": 2, "unlabelled": 0} {
		trials := job("protocol.study.learn=" + learn).Run(t).Table("trials.csv")
		study, test := trials.Where("phase", "study"), trials.Where("phase", "test")
		if study.Mean("p.told") != want || test.Mean("p.told") != 0 || test.Mean("p.truth") != 2 || test.Mean("p.sum") != 5 {
			t.Errorf("learn: %s gave %v and %v", learn, study, test[0])
		}
		if test[0].Text("decision") != "'=1" || test[0].Text("correct") != "0" || study[0].Text("correct") != "" {
			t.Errorf("%v, %v", study[0], test[0])
		}
	}
}

func TestAPairHasOneNoiseWhateverElseRuns(t *testing.T) {
	trials := job("conditions={a: {}, more: {areas.extra: {kind: pupil}}, fewer: {stimuli.words.bits: ['101', '0'], protocol.test.repeats: 2}}").Run(t).Table("trials.csv")
	draws, pairs := map[string]string{}, map[string]string{}
	for i, trial := range trials {
		pair, draw := trial.Text("pair"), trial.Text("p.draw")+trial.Text("stimulus")
		if draws[pair] == "" && pairs[draw] == "" {
			draws[pair], pairs[draw] = draw, pair
		}
		if draws[pair] != draw || pairs[draw] != pair || trial.Number("trial") != float64(i) {
			t.Fatalf("%v", trial)
		}
	}
	if len(draws) != 123+3 || job("seed=2").Run(t).Table("trials.csv")[0].Text("p.draw") == trials[0].Text("p.draw") {
		t.Errorf("%d pairs, or the seed changed nothing", len(draws))
	}
}

func TestCarriedStateRunsInOrderAndStartsAfreshInEachCell(t *testing.T) {
	j := job("areas.c={kind: counter}", "conditions={a: {}, b: {}, c: {}}")
	j.Workers = 8
	for i, trial := range j.Run(t).Table("trials.csv") {
		if trial.Number("c.count") != float64(i%123+1) {
			t.Fatalf("%v", trial)
		}
	}
}

func TestCellsShareLearningOnlyWhereItIsIdentical(t *testing.T) {
	for _, c := range []struct {
		other string
		want  int64
		sum   float64
	}{
		{"protocol.test.repeats: 1", 3, 5}, {"links.back.enabled: false", 3, 5}, {"links.back.delay: 2ms", 3, 5}, {"areas.p.heed: 2", 3, 5},
		{"areas.p.gain: 2", 6, 10}, {"seed: 2", 6, 5}, {"links.in.delay: 1ms", 6, 5}, {"stimuli.words.bits: ['111']", 4, 3},
		{"protocol.study.repeats: 2", 9, 10}, {"protocol.test: {name: test, show: words, learn: true}", 9, 10},
	} {
		taught.Store(0)
		trials := job("conditions={a: {}, b: {" + c.other + "}, c: {}}").Run(t).Table("trials.csv")
		a, b, again := trials.Where("condition", "a"), trials.Where("condition", "b"), trials.Where("condition", "c")
		if taught.Load() != c.want || b[len(b)-1].Number("p.sum") != c.sum || again.Mean("p.sum") != a.Mean("p.sum") || again.Mean("p.draw") != a.Mean("p.draw") {
			t.Errorf("%s: %d taught, want %d; %v", c.other, taught.Load(), c.want, b[len(b)-1])
		}
	}
}

func TestWorkersChangeNeitherResultsNorErrors(t *testing.T) {
	sound, broken := job("record=p.steps"), job("protocol.study=null", "areas.p.fail_at=3")
	want := sound.Run(t).Fingerprint
	for _, workers := range []int{1, 3, 8} {
		sound.Workers, broken.Workers = workers, workers
		_, err := broken.Try(t)
		if sound.Run(t).Fingerprint != want || fmt.Sprint(err) != `trial 2 (condition default, phase test, stimulus "101"): p, at 0ms: too long` {
			t.Errorf("%d workers: another fingerprint, or %v", workers, err)
		}
	}
}

func TestTracesAreExactAndCanBeSampled(t *testing.T) {
	for record, want := range map[string]string{
		"{signal: p.steps, first: 1}":                    "0@1.5=1 1@1.5=0.3333333333333333 0@4=2 1@4=0.16666666666666666 ",
		"{signal: p.steps, first: 1, at: 0, every: 1ms}": "0@2=1 0@3=1 0@4=2 0@5=2 0@6=2 ",
	} {
		got := ""
		for _, row := range job("record=" + record).Run(t).Table("traces.csv") {
			got += row.Text("index") + "@" + row.Text("time_ms") + "=" + row.Text("value") + " "
		}
		if got != want {
			t.Errorf("%s gave %s", record, got)
		}
	}
}

func TestARunawayNamesItsAreaAndTheCure(t *testing.T) {
	if _, err := job("protocol.test.event_limit=3").Try(t); !strings.Contains(fmt.Sprint(err), "p ran away at 0ms, past the limit of 3 events in one trial; if that is meant, raise protocol.test.event_limit") {
		t.Error(err)
	}
}

func TestABrainGoesOnAndIsRefusedByName(t *testing.T) {
	saving := job()
	saving.Save = filepath.Join(t.TempDir(), "x.brain")
	saving.Run(t)
	saved, _ := os.ReadFile(saving.Save)
	flipped := bytes.Clone(saved)
	flipped[len(flipped)-9] ^= 1
	for _, c := range []struct {
		file      []byte
		set, want string
	}{
		{saved, "links.back.delay=5ms", ""},
		{flipped, "seed=1", "is damaged (its checksum does not match)"},
		{saved[:len(saved)-1], "seed=1", "is damaged"},
		{bytes.Replace(saved, []byte("brain 1"), []byte("brain 2"), 1), "seed=1", "has format 2, and this Ventral reads up to 1"},
		{[]byte("version: 1"), "seed=1", "is not a saved brain"},
		{saved, "areas.p.gain=2", "it has the parameter p.gain = 1, and this scenario has the parameter p.gain = 2"},
		{saved, "links.back=null", "it has the link from p.steps to p.advice, and this scenario has nothing in its place"},
		{saved, "areas.q={kind: counter}", "this scenario has the area q of kind counter"},
	} {
		loading := job(c.set)
		loading.Load = filepath.Join(t.TempDir(), "y.brain")
		if err := os.WriteFile(loading.Load, c.file, 0o666); err != nil {
			t.Fatal(err)
		}
		r, err := loading.Try(t)
		_, located := errors.AsType[*scenarios.InputError](err)
		if c.want == "" && (err != nil || r.Table("trials.csv").Where("phase", "test").Mean("p.sum") != 10) ||
			c.want != "" && (!located || !strings.Contains(err.Error(), c.want) || !strings.Contains(err.Error(), "y.brain")) {
			t.Errorf("got %v, want %q", err, c.want)
		}
	}
}
