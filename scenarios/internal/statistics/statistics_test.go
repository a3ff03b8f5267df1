package statistics

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

func near(t *testing.T, what string, within float64, got []float64, want ...float64) {
	t.Helper()
	if len(got) != len(want) || floats.HasNaN(got) || floats.Distance(got, want, math.Inf(1)) > within {
		t.Errorf("%s: got %v, want %v", what, got, want)
	}
}

func sampleOfSize(units int) *Sample {
	var names []string
	for i := range units {
		names = append(names, fmt.Sprint(i))
	}
	return SampleOf(names)
}

func normals(random *rand.Rand, n int) (values []float64) {
	for range n {
		values = append(values, random.NormFloat64())
	}
	return values
}

func resampledMean(s *Sample, values []float64, replicates, workers int) Resampled {
	return s.Resample(replicates, workers, func(weights []float64) []float64 { return []float64{floats.Dot(weights, values)} })[0]
}

func TestMeansPassOverNaN(t *testing.T) {
	var m, other Mean
	if m.Defined() != nil || Defined(math.Inf(-1)) != nil {
		t.Error("nothing has a value")
	}
	m.Add(5)
	m.Add(math.NaN())
	other.Count(true)
	other.Count(false)
	m.Join(other)
	near(t, "mean", 0, []float64{*m.Defined(), float64(m.N)}, 2, 3)
}

func TestQuantilesAreNumPys(t *testing.T) {
	for share, want := range map[float64]float64{0: 1, 0.25: 1.75, 0.75: 5, 1: 8} {
		near(t, "quantile", 0, []float64{Quantile([]float64{1, 2, 4, 8}, share)}, want)
	}
}

func TestGroupsAreNumberedAsTheyCome(t *testing.T) {
	var g Groups[string]
	var got []string
	for _, key := range []string{"b", "a", "b", "c"} {
		got = append(got, fmt.Sprint(g.Number(key)))
	}
	if _, found := g.Find("d"); found || !slices.Equal(got, []string{"0 true", "1 true", "0 false", "2 true"}) || !slices.Equal(g.Keys, []string{"b", "a", "c"}) {
		t.Error(got, g.Keys)
	}
}

func TestStrataWeighTheSameAndTheSmallestSetsTheSize(t *testing.T) {
	s := NewSample([]Unit{{1, 0, 1}, {2, 0, 1}, {3, 0, 2}, {4, 1, 5}, {5, 1, 5}, {6, 1, 5}, {7, 1, 5}})
	near(t, "size", 1e-12, []float64{s.Effective, float64(s.Strata), s.Smaller(Size{2, 1}).Effective}, 16.0/6, 2, 2)
	near(t, "weights", 1e-12, s.EvenWeights(), 0.125, 0.125, 0.125, 0.025, 0.025, 0.025, 0.025)

	// The strata's means are 2 and 1. The residuals are ±0.125 and ±0.25, and Student has 2 · (8/3 − 1) degrees of freedom.
	m := 16.0 / 6
	half := distuv.StudentsT{Sigma: 1, Nu: 2 * (m - 1)}.Quantile(0.975) * math.Sqrt((2*0.125*0.125+2*0.125*0.125)*m/(m-1))
	interval := s.MeanInterval([]float64{1, 3, 4, 0, 10, 5, 5})
	near(t, "interval", 1e-9, interval[:], 1.5-half, 1.5+half)
}

func TestReplicatesHaveTheBayesianBootstrapsVarianceOnAnyWorkers(t *testing.T) {
	const m = 10
	values := normals(rand.New(rand.NewPCG(1, 1)), m)
	r := resampledMean(sampleOfSize(m), values, 20000, 3)
	near(t, "estimate", 1e-12, []float64{r.Estimate}, stat.Mean(values, nil))
	near(t, "variance", 0.03, []float64{stat.Variance(r.Replicates, nil) / (stat.Variance(values, nil) / m * (m - 1) / (m + 1))}, 1)
	near(t, "on one worker", 0, resampledMean(sampleOfSize(m), values, 20000, 1).Replicates, r.Replicates...)
	near(t, "exponentials", 0.01, []float64{stat.Mean(exponentials[:], nil), stat.Variance(exponentials[:], nil)}, 1, 1)
}

func TestADifferenceIsPairedByTheUnitsNames(t *testing.T) {
	values := normals(rand.New(rand.NewPCG(1, 2)), 12)
	lower := resampledMean(sampleOfSize(12), values, 50, 1)
	floats.AddConst(3, values)
	d := resampledMean(sampleOfSize(12), values, 50, 2).Minus(lower)
	near(t, "difference", 1e-9, []float64{d.Estimate, d.Percentiles()[0], d.Percentiles()[1]}, 3, 3, 3)
	if lower.Minus(Resampled{}).Percentiles() != nil || (Resampled{}).Minus(lower).Percentiles() != nil {
		t.Error("there is an interval without replicates")
	}
}

// standardNormal has replicates at evenly spaced quantiles around 5, in a random order.
func standardNormal(seed uint64, size Size) Resampled {
	r := Resampled{Estimate: 5, Size: size}
	for _, rank := range rand.New(rand.NewPCG(seed, 3)).Perm(4000) {
		r.Replicates = append(r.Replicates, 5+distuv.UnitNormal.Quantile((float64(rank)+0.5)/4000))
	}
	return r
}

func TestIntervalsAreWidenedForFewUnits(t *testing.T) {
	for size, half := range map[Size]float64{{10, 1}: 2.2622 * math.Sqrt(11.0/9), {10, 2}: 2.1009 * math.Sqrt(11.0/9), {1e6, 1}: 1.96, {1, 1}: 12.706 * math.Sqrt(3)} {
		r := standardNormal(1, size)
		near(t, "percentiles", half/300, r.Percentiles()[:], 5-half, 5+half)
		near(t, "by the standard error", half/300, Simultaneous([]Resampled{r})[0][:], 5-half, 5+half)
	}
}

func TestAnUndefinedReplicateMayLieAtEitherEnd(t *testing.T) {
	r := standardNormal(1, Size{1e6, 1})
	for i := range 60 {
		r.Replicates[i] = math.NaN()
	}
	near(t, "with 1.5% undefined", 0.05, r.Percentiles()[:], 5-2.32, 5+2.32)
	for i := range 101 {
		r.Replicates[i] = math.NaN()
	}
	if r.Percentiles() != nil {
		t.Error("over 2.5% are undefined, and there is an interval")
	}
}

func TestAFamilysIntervalsHoldAllAtOnce(t *testing.T) {
	large := Size{1e6, 1}
	var independent []Resampled
	for seed := range uint64(5) {
		independent = append(independent, standardNormal(seed, large))
	}
	near(t, "Šidák's", 0.03, Simultaneous(independent)[3][:], 5-2.569, 5+2.569)
	constant := Resampled{2, slices.Repeat([]float64{2}, 4000), large}
	alike := Simultaneous([]Resampled{independent[0], independent[0], constant})
	near(t, "copies", 0.01, []float64{alike[1][1], alike[2][0], alike[2][1]}, 6.96, 2, 2)
}

func TestWithoutAnEffectAnIntervalSeldomExcludesZero(t *testing.T) {
	const runs = 400
	random, s, wrong := rand.New(rand.NewPCG(4, 4)), sampleOfSize(10), 0
	for range runs {
		if Sign(*resampledMean(s, normals(random, 10), 400, 1).Percentiles()) != 0 {
			wrong++
		}
	}
	if wrong > runs*7/100 || wrong < runs/50 {
		t.Errorf("%d of %d do", wrong, runs)
	}
}

func TestSignIgnoresRounding(t *testing.T) {
	for interval, want := range map[[2]float64]int{{1, 2}: 1, {-2, -1}: -1, {-1, 1}: 0, {Rounding, 1}: 0, {-1, -Rounding}: 0} {
		if Sign(interval) != want {
			t.Error(interval)
		}
	}
}

func TestASharesIntervalIsWilsonsForTheTrialsThatItIsWorth(t *testing.T) {
	wilson := func(p, n float64) []float64 {
		const q = 2.262157
		half := q * math.Sqrt(p*(1-p)/n+q*q/(4*n*n))
		return []float64{(p + q*q/(2*n) - half) / (1 + q*q/n), (p + q*q/(2*n) + half) / (1 + q*q/n)}
	}
	s := sampleOfSize(10)
	for i := range s.Units {
		s.Units[i].Trials = 10
	}
	alike, unlike := s.ShareInterval(slices.Repeat([]float64{7}, 10)), s.ShareInterval([]float64{10, 10, 10, 10, 10, 10, 10, 0, 0, 0})
	near(t, "units that are alike", 1e-6, alike[:], wilson(0.7, 100)...)
	near(t, "units that are all right or all wrong", 1e-6, unlike[:], wilson(0.7, 9)...)
}

func TestSmoothingKeepsTheLinearPartAndAShareOfTheRest(t *testing.T) {
	random, s := rand.New(rand.NewPCG(5, 5)), sampleOfSize(8)
	linear, noise := resampledMean(s, normals(random, 8), 3000, 1).Replicates, normals(random, 3000)
	near(t, "what is linear", 1e-9, Smooth(linear, 0, s, s), linear...)
	for _, share := range []float64{0, 0.25, 1} {
		rest := Smooth(floats.AddTo(make([]float64, 3000), linear, noise), share, s)
		floats.Sub(rest, linear)
		near(t, "the rest", 0.04, []float64{floats.Dot(rest, noise) / floats.Dot(noise, noise)}, math.Sqrt(share))
	}
}

func TestACorrelationRemovesEachCellsMeans(t *testing.T) {
	random := rand.New(rand.NewPCG(6, 6))
	x, y, weights := normals(random, 9), normals(random, 9), []float64{1, 2, 3, 4, 5, 6, 7, 8, 9}
	p, flatX, flatY := make(Pairs, 3), make(Pairs, 1), make(Pairs, 1)
	for i, weight := range weights {
		p.Add(0, x[i], y[i], weight)
		p.Add(2, x[i]+10, y[i]-20, weight)
		flatX.Add(0, 1000.1, y[i], weight)
		flatY.Add(0, x[i], 1000.1, weight)
	}
	p.Add(0, math.NaN(), 1, 1)
	near(t, "r", 1e-9, []float64{p.Correlation()}, stat.Correlation(x, y, weights))
	if !math.IsNaN(flatX.Correlation()) || !math.IsNaN(flatY.Correlation()) {
		t.Error("what does not vary is correlated")
	}
}

func TestKappaIsCohens(t *testing.T) {
	// They agree in 0.5 + 0.1 of the trials, and would by chance in 0.48 + 0.08.
	near(t, "κ", 1e-12, []float64{Kappa(0.8, 0.6, 0.5), Kappa(0.5, 0.5, 0.5), Kappa(0.5, 0.5, 0)}, (0.6-0.56)/(1-0.56), 1, -1)
	if !math.IsNaN(Kappa(1, 1, 1)) {
		t.Error("two who are always right have a κ")
	}
}

func TestRanksAndStandardValues(t *testing.T) {
	near(t, "ranks", 0, Ranks([]float64{7, 1, 7, 3, 9, 9}), 3.5, 1, 3.5, 2, 5.5, 5.5)
	values, flat := []float64{1, 1, 5, 5}, []float64{2, 2}
	if !Standardise(values) || Standardise(flat) {
		t.Error("only what varies can be standardised")
	}
	near(t, "values", 1e-12, append(values, flat...), -0.5, -0.5, 0.5, 0.5, 0, 0)
}
