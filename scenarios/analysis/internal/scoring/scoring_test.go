package scoring_test

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"codeberg.org/sbinet/npyio/npy"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	_ "github.com/ventral-sim/ventral/areas/builtin"
	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/scenarios/analysis"
	"github.com/ventral-sim/ventral/scenarios/experiment"
	"github.com/ventral-sim/ventral/scenarios/internal/statistics"
	"github.com/ventral-sim/ventral/scenarios/results"
	"github.com/ventral-sim/ventral/scenarios/scenariotest"
	"github.com/ventral-sim/ventral/scenarios/stimuli"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func near(t *testing.T, what string, got, want, within float64) {
	t.Helper()
	if isNear := math.Abs(got-want) <= within; !isNear {
		t.Errorf("%s is %g, not %g", what, got, want)
	}
}

func write(t *testing.T, name, text string) string {
	path := filepath.Join(t.TempDir(), name)
	must(0, os.WriteFile(path, []byte(text), 0o666))
	return path
}

func score(t *testing.T, folder *results.Folder, o analysis.ScoreOptions) *analysis.Scoring {
	t.Helper()
	s, err := analysis.Score(folder, o)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

// tiny shows 18 pictures of three labels twice, in so much noise that it often errs.
const tiny = `version: 1
extends: recurrent-timing
stimuli:
  objects: {draw: {what: objects, count: 7, size: 32}, labels: {first: 3}}
  study: {views: 1}
  probe: {noise: 0.15, shift: 3}
areas: {eye: {size: 32, span: 25ms}, v4: {keep: 16}}
protocol: [{name: study, show: study, learn: true}, {name: test, show: probe, repeats: 2}]
conditions: {feedback: null, blind: null, bank: null}
record: [{signal: it.support, phase: test, bin: 100ms}]
`

// reply is one answer, of a person or of the model.
type reply struct {
	picture, label, response string
	ms                       float64
}

func (r reply) right() float64 { return statistics.Indicator(r.response == r.label) }

func runTiny(t *testing.T) (r scenariotest.Results, model []reply) {
	r = scenariotest.Run(t, tiny)
	for _, row := range r.Table("trials.csv").Where("phase", "test").Where("condition", "feedforward") {
		model = append(model, reply{row.Text("stimulus"), row.Text("label"), row.Text("decision"), row.Number("decision_ms")})
	}
	return r, model
}

func distinct(all []reply, of func(reply) string) (values []string) {
	for _, r := range all {
		values = append(values, of(r))
	}
	return slices.Compact(slices.Sorted(slices.Values(values)))
}

func labelOf(r reply) string   { return r.label }
func pictureOf(r reply) string { return r.picture }

// person is shown what the model was, and guesses in half of the trials. No time is an outlier.
func person(model []reply, seed uint64) []reply {
	random, own := rand.New(rand.NewPCG(seed, 1)), slices.Clone(model)
	for i, rank := range random.Perm(len(own)) {
		own[i].ms = float64(500 + 5*rank)
		own[i].response = own[i].label
		if random.IntN(2) == 0 {
			own[i].response = distinct(model, labelOf)[random.IntN(3)]
		}
	}
	return own
}

func tableOf(t *testing.T, header string, row func(subject int, r reply) string, people ...[]reply) string {
	lines := []string{header}
	for subject, own := range people {
		for _, r := range own {
			lines = append(lines, row(subject, r))
		}
	}
	return write(t, "people.csv", strings.Join(lines, "\n"))
}

func plainRow(subject int, r reply) string {
	return fmt.Sprintf("%d,%s,%s,%g", subject, r.picture, r.response, r.ms)
}

const plainHeader = "subject,path,response,rt_ms"

func meansBy(all []reply, key func(reply) string, value func(reply) float64) (means []float64) {
	for _, name := range distinct(all, key) {
		var own []float64
		for _, r := range all {
			if key(r) == name {
				own = append(own, value(r))
			}
		}
		means = append(means, stat.Mean(own, nil))
	}
	return means
}

// measures are the four, by their definitions.
func measures(a, b []reply) []float64 {
	time := func(r reply) float64 { return r.ms }
	confusions := func(all []reply) (shares []float64) {
		for i, response := range distinct(all, labelOf) {
			byLabel := meansBy(all, labelOf, func(r reply) float64 { return statistics.Indicator(r.response == response) })
			shares = append(shares, slices.Delete(byLabel, i, i+1)...)
		}
		return shares
	}
	rightA, rightB := meansBy(a, pictureOf, reply.right), meansBy(b, pictureOf, reply.right)
	p, q := stat.Mean(rightA, nil), stat.Mean(rightB, nil)
	agreement, chance := 1-p-q+2*floats.Dot(rightA, rightB)/float64(len(rightA)), p*q+(1-p)*(1-q)
	return []float64{
		stat.Correlation(rightA, rightB, nil), stat.Correlation(meansBy(a, pictureOf, time), meansBy(b, pictureOf, time), nil),
		stat.Correlation(confusions(a), confusions(b), nil), (agreement - chance) / (1 - chance),
	}
}

// byPixels answers each picture with the label of the nearest studied one.
func byPixels(r scenariotest.Results, model []reply) []reply {
	greys := func(s stimuli.Stimulus) (values []float64) {
		for _, grey := range must(s.Clean(stimuli.Size{Width: 32, Height: 32})) {
			values = append(values, float64(grey))
		}
		return values
	}
	groups, own := must(experiment.Reopen(r.Folder, 1)).Groups(), slices.Clone(model)
	studied, shown := slices.Clone(groups[0].Set()), groups[1].Set()
	for i := range own {
		picture := greys(shown[slices.IndexFunc(shown, func(s stimuli.Stimulus) bool { return s.Name == own[i].picture })])
		distance := func(s stimuli.Stimulus) float64 { return floats.Distance(greys(s), picture, 2) }
		slices.SortFunc(studied, func(a, b stimuli.Stimulus) int { return cmp.Compare(distance(a), distance(b)) })
		own[i].response = studied[0].Label
		own[i].ms = distance(studied[0]) / distance(studied[1])
	}
	return own
}

func TestBehaviourIsScoredByTheDefinitions(t *testing.T) {
	r, model := runTiny(t)
	ann, ben := person(model, 1), person(model, 2)
	s := score(t, r.Folder, analysis.ScoreOptions{Behaviour: tableOf(t, plainHeader, plainRow, ann, ben)})
	want, between := measures(model, slices.Concat(ann, ben)), measures(ann, ben)
	want[3] = (measures(model, ann)[3] + measures(model, ben)[3]) / 2
	for i, got := range s.Scores {
		near(t, got.Measure, *got.Estimate, want[i], 1e-9)
		if i < 3 {
			between[i] = 2 * between[i] / (1 + math.Abs(between[i]))
		}
		near(t, "the ceiling of "+got.Measure, got.Ceiling[0], between[i], 1e-9)
		if got.Interval[0] >= *got.Estimate || got.Interval[1] <= *got.Estimate || got.Interval[0] < -1 || got.Interval[1] > 1 {
			t.Errorf("%s: %v", got.Measure, *got.Interval)
		}
	}
	near(t, "the pixels' rt_r", *s.Scores[1].Pixels.Estimate, measures(byPixels(r, model), slices.Concat(ann, ben))[1], 1e-9)
	near(t, "the people's time", *s.People[0].MeanMs, 500+5*35.0/2, 1e-9)
	if len(s.Scores) != 4 || s.Subjects != 2 || s.Pictures != 18 || s.People[0].Trials != 72 || s.Notes != nil {
		t.Errorf("%+v", s)
	}
}

func TestCellsAreScoredApart(t *testing.T) {
	r, model := runTiny(t)
	ann := person(model, 1)
	s := score(t, r.Folder, analysis.ScoreOptions{Behaviour: tableOf(t, plainHeader, plainRow, ann), Within: []string{"label"}})
	withinLabels := func(all []reply) []float64 {
		means := meansBy(all, pictureOf, reply.right)
		for ofLabel := range slices.Chunk(means, 6) {
			floats.AddConst(-stat.Mean(ofLabel, nil), ofLabel)
		}
		return means
	}
	near(t, "accuracy_r", *s.Scores[0].Estimate, stat.Correlation(withinLabels(model), withinLabels(ann), nil), 1e-9)
	if len(s.People) != 3 || s.People[2].Values[0] != "cup" || s.Scores[0].Ceiling != nil {
		t.Errorf("%+v", s)
	}

	// A column that only the people have makes cells too. Their times in the second are all longer by a second.
	twice := tableOf(t, "pace,"+plainHeader, func(pace int, r reply) string {
		r.ms += float64(1000 * pace)
		return fmt.Sprint(pace, ".0,", plainRow(0, r))
	}, ann, ann)
	s = score(t, r.Folder, analysis.ScoreOptions{Behaviour: twice, Within: []string{"pace"}})
	near(t, "rt_r", *s.Scores[1].Estimate, measures(model, ann)[1], 1e-9)
	near(t, "the slow pace", *s.People[1].MeanMs-*s.People[0].MeanMs, 1000, 1e-9)
}

func TestTablesInOtherFormsGiveTheSameScoreAndSayWhatWasAssumed(t *testing.T) {
	r, model := runTiny(t)
	ann := person(model, 1)
	want := measures(model, ann)
	for _, c := range []struct {
		header, more, note string
		row                func(reply) string
		columns            map[string]string
	}{
		{"image,key.keys,key.rt", "\n,space,1", "taken to be in seconds", func(r reply) string {
			return fmt.Sprintf("%s,['%s'],[%g]", r.picture, strings.ToUpper(r.response), r.ms/1000)
		}, nil},
		{"img,response,t", "\nbottle/00,1,600", "1 of the table's 37 rows", func(r reply) string { return fmt.Sprint(r.picture, ",", r.right(), ",", r.ms) }, map[string]string{"path": "img", "rt": "t"}},
		{"path,response,rt", "\ncup/02,,None", "1 rows have no response", func(r reply) string { return fmt.Sprint(r.picture, ",", r.right(), ",", r.ms) }, nil},
		{"path,response,corr,rt", "", "are not the model's", func(r reply) string { return fmt.Sprint(r.picture, ",left,", r.right() == 1, ",", r.ms) }, nil},
		{"correct,path,rt", "", "no column subject", func(r reply) string { return fmt.Sprint(r.right(), ",", r.picture, ",", r.ms) }, nil},
		{"response,path,rt", "", "count as wrong", func(r reply) string {
			return fmt.Sprint([]string{"other", r.label}[int(r.right())], ",", r.picture, ",", r.ms)
		}, nil},
	} {
		file := tableOf(t, c.header+c.more, func(_ int, r reply) string { return c.row(r) }, ann)
		s := score(t, r.Folder, analysis.ScoreOptions{Behaviour: file, Columns: c.columns})
		near(t, c.header+": accuracy_r", *s.Scores[0].Estimate, want[0], 1e-9)
		near(t, c.header+": rt_r", *s.Scores[1].Estimate, want[1], 1e-9)
		near(t, c.header+": accuracy", *s.People[0].Accuracy, stat.Mean(meansBy(ann, pictureOf, reply.right), nil), 1e-9)
		if notes := strings.Join(s.Notes, " "); !strings.Contains(notes, c.note) || strings.Contains(notes, "--") {
			t.Errorf("%s: %s", c.header, notes)
		}
	}
}

func TestBadTablesAreRefusedWithoutNamingAFlag(t *testing.T) {
	r, _ := runTiny(t)
	for text, want := range map[string]string{
		"img,response\ncup/01,cup":                "columns: ",
		"path,rt\ncup/01,500":                     "no column response or correct",
		"path,a.keys,b.keys\ncup/01,cup,cup":      "a.keys or b.keys",
		"path,response\ncup/01,left":              "is one of the model's",
		"path,correct\ncup/01,maybe":              "neither right nor wrong",
		"path,response\nsofa,cup":                 "names no picture",
		"path,response\n,cup":                     "no row with a picture",
		"subject,path,response\n,cup/01,cup":      "the subject is empty",
		"path,response,rt\ncup/01,cup,soon":       "column rt",
		"path,response\ncup/01,cup\ncup/02,chair": "fewer than 8 pictures",
	} {
		_, err := analysis.Score(r.Folder, analysis.ScoreOptions{Behaviour: write(t, "people.csv", text)})
		if err == nil || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), "--") {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
}

func TestOptionsThatNameNothingAreBlamedAndEightPicturesAreEnough(t *testing.T) {
	r, model := runTiny(t)
	eight := tableOf(t, plainHeader, plainRow, person(model, 1)[:8])
	if s := score(t, r.Folder, analysis.ScoreOptions{Behaviour: eight, Phase: "test"}); s.Pictures != 8 {
		t.Error(s.Pictures)
	}
	for want, o := range map[string]analysis.ScoreOptions{
		"within": {Within: []string{"mood"}}, "columns": {Columns: map[string]string{"mood": "path"}}, "phase": {Phase: "rest"},
	} {
		o.Behaviour = eight
		_, err := analysis.Score(r.Folder, o)
		if blamed, ok := errors.AsType[*param.Error](err); !ok || blamed.Key != want {
			t.Errorf("%s: %v", want, err)
		}
	}
}

func TestInGoNoGoAnEmptyResponseIsAnAnswer(t *testing.T) {
	r := scenariotest.Run(t, tiny, "protocol.test.task={responses: {go: [cup]}, otherwise: wait, withhold: wait}")
	text := "path,response"
	for _, row := range r.Table("trials.csv").Where("phase", "test") {
		text += "\n" + row.Text("stimulus") + map[string]string{"cup": ",go", "chair": ",go", "bottle": ","}[row.Text("label")]
	}
	near(t, "accuracy", *score(t, r.Folder, analysis.ScoreOptions{Behaviour: write(t, "go.csv", text)}).People[0].Accuracy, 2.0/3, 1e-9)
	if _, err := analysis.Score(r.Folder, analysis.ScoreOptions{Behaviour: write(t, "keys.csv", strings.ReplaceAll(text, "go", "space"))}); err == nil {
		t.Error("a key is taken for a wrong answer")
	}
}

func saveTriangles(t *testing.T, subjects ...[]float64) string {
	var file bytes.Buffer
	must(0, npy.Write(&file, mat.NewDense(len(subjects), len(subjects[0]), slices.Concat(subjects...))))
	return write(t, "rdm.npy", file.String())
}

func spearman(a, b []float64) float64 {
	return stat.Correlation(statistics.Ranks(a), statistics.Ranks(b), nil)
}

func TestDissimilaritiesAreScoredByTheDefinitions(t *testing.T) {
	const pictures = 18
	r, _ := runTiny(t)
	array := must(r.Array("it.support"))
	// triangle is that of the activity in some bins, over the repeats.
	triangle := func(from, to int) (upper []float64) {
		patterns, trial := make([][]float64, pictures), 0
		must(0, r.VisitActivity(array, func(_ int, row results.Activity) error {
			own := &patterns[trial%pictures]
			trial++
			*own = append(*own, make([]float64, row.Units-len(*own))...)
			for i, value := range row.Values {
				if bin := i % row.Bins; from <= bin && bin <= to {
					(*own)[i/row.Bins] += float64(value)
				}
			}
			return nil
		}))
		for i, pattern := range patterns {
			for _, other := range patterns[i+1:] {
				upper = append(upper, 1-stat.Correlation(pattern, other, nil))
			}
		}
		return upper
	}
	whole, random := triangle(0, 99), rand.New(rand.NewPCG(3, 3))
	subjects := [][]float64{slices.Clone(whole), slices.Clone(whole)}
	for i := range whole {
		subjects[0][i] += random.NormFloat64()
		subjects[1][i] += random.NormFloat64()
	}
	s := score(t, r.Folder, analysis.ScoreOptions{RDM: saveTriangles(t, subjects...)})
	got, both := s.Scores[0], floats.AddTo(make([]float64, len(whole)), statistics.Ranks(subjects[0]), statistics.Ranks(subjects[1]))
	meanRho := func(model []float64) float64 {
		return (spearman(model, subjects[0]) + spearman(model, subjects[1])) / 2
	}
	near(t, "ρ", *got.Estimate, meanRho(whole), 1e-6)
	near(t, "ρ in the first bin", *got.OverTime[0].Estimate, meanRho(triangle(0, 0)), 1e-6)
	near(t, "the second bin's end", got.OverTime[1].Ms, 200, 0)
	near(t, "the lower ceiling", got.Ceiling[0], spearman(subjects[0], subjects[1]), 1e-6)
	near(t, "the upper ceiling", got.Ceiling[1], meanRho(both), 1e-3)
	if got.Pixels.Estimate == nil || got.Interval[1]-got.Interval[0] < 0.1 || s.Subjects != 2 || s.Pictures != pictures || s.Notes != nil {
		t.Errorf("%+v in %+v", got, s)
	}
	if _, err := analysis.Score(r.Folder, analysis.ScoreOptions{RDM: saveTriangles(t, whole[:10])}); err == nil || !strings.Contains(err.Error(), "has 5 pictures") {
		t.Error(err)
	}
}
