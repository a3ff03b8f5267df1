package neurons

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/ventral-sim/ventral/engine"
)

func allocate(n int) []float32 { return make([]float32, n) }

// blobs is a picture of soft spots, as it looks when magnified, turned and moved by a window's worth of cells.
func blobs(w Window) []float32 {
	random, pixels := rand.New(rand.NewPCG(3, 4)), make([]float32, 100*100)
	for range 40 {
		spot := w.Shifted(34*random.Float64()-17, 34*random.Float64()-17)
		for i := range pixels {
			d := math.Hypot(float64(i%100)-49-2*spot.X, float64(i/100)-49-2*spot.Y) / (3 * w.Scale)
			pixels[i] += float32(0.5 * math.Exp(-d*d/2))
		}
	}
	return pixels
}

var edgeCell = Gabor{Size: 7, Sigma: 2.8, Aspect: 0.3, Wavelength: 8, Phase: 90}

func edgesOf(pixels []float32) EdgeField {
	f := NewEdgeField(50, 50, allocate)
	NewEdgeBank(edgeCell, 2).Respond(f, pixels, 100)
	return f
}

func TestLowPassFollowsTheClosedForm(t *testing.T) {
	const tau, period, flash = 15 * engine.Millisecond, 25 * engine.Millisecond, 4 * engine.Millisecond
	var l LowPass
	l.Reset(1)
	l.Follow([]float32{0.8}, 1, flash, tau, period)
	l.Follow([]float32{0}, 0, period-flash, tau, period)
	total, mean := 0.0, make([]float32, 1)
	for cycle := range 20 {
		bound := l.Brightest()
		l.TakeMeans(mean)
		if math.Abs(0.8*bound-float64(mean[0])) > 1e-7 {
			t.Errorf("cycle %d has the bound %v for a mean of %v", cycle, bound, mean[0])
		}
		total += float64(mean[0])
		want := 0.8 * (4 - 15*(1-math.Exp(-4.0/15))*math.Exp(-21.0/15)) / 25
		if cycle == 0 && math.Abs(float64(mean[0])-want) > 1e-7 {
			t.Errorf("the first mean is %v, not %v", mean[0], want)
		}
		l.Follow([]float32{0}, 0, period, tau, period)
	}
	if want := 0.8 * 4 / 25; math.Abs(total-want) > 1e-6 {
		t.Errorf("the flash gave %v in all, not %v", total, want)
	}
}

func TestEdgeVectorsAreTheSumOfFourGaborCells(t *testing.T) {
	pixels := blobs(HomeWindow())
	field := edgesOf(pixels)
	for _, cell := range []int{0, 49, 777, 1275, 2499} {
		var wantX, wantY float64
		for k := range 4 {
			response := 0.0
			for i, weight := range edgeCell.weights(engine.Angle(45 * k)) {
				x, y := min(max(2*(cell%50)+i%7-3, 0), 99), min(max(2*(cell/50)+i/7-3, 0), 99)
				response += float64(weight) / weightOne * float64(pixels[100*y+x])
			}
			wantX += response * math.Cos(float64(k)*math.Pi/4) / 2
			wantY += response * math.Sin(float64(k)*math.Pi/4) / 2
		}
		if x, y := field.At(cell); math.Hypot(float64(x)-wantX, float64(y)-wantY) > 1e-5 {
			t.Errorf("cell %d has (%v, %v), not (%v, %v)", cell, x, y, wantX, wantY)
		}
	}
}

func TestNoiseOnEdgesIsGaussianAndFresh(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	var xs, ys, next []float64
	for range 20 {
		first, second := NewEdgeField(50, 50, allocate), NewEdgeField(50, 50, allocate)
		first.AddNoise(0.3, random)
		second.AddNoise(0.3, random)
		for cell := range 2500 {
			x, y := first.At(cell)
			again, _ := second.At(cell)
			xs = append(xs, float64(x))
			ys = append(ys, float64(y))
			next = append(next, float64(again))
		}
	}
	mean, sigma := stat.MeanStdDev(xs, nil)
	departures := []float64{mean, sigma/0.3 - 1, stat.ExKurtosis(xs, nil) / 4, stat.Correlation(xs, ys, nil), stat.Correlation(xs, next, nil), stat.Correlation(xs[1:], xs[:len(xs)-1], nil)}
	if slices.Max(departures) > 0.02 || slices.Min(departures) < -0.02 {
		t.Errorf("mean, σ, kurtosis and three correlations are off by %.3f", departures)
	}
}

func TestTheRightWindowUndoesAPose(t *testing.T) {
	pose := Window{Scale: 1.2, Turn: 25, X: 3, Y: -2}
	read := func(pixels []float32, w Window) []uint8 {
		codes := make([]uint8, 2500)
		new(WindowReader).Read(codes, edgesOf(pixels), w)
		return codes
	}
	upright := read(blobs(HomeWindow()), HomeWindow())
	agreement := func(codes []uint8) float64 {
		same, edges := 0.0, 0.0
		for cell, code := range upright {
			if code != 0 {
				edges++
			}
			if code != 0 && code == codes[cell] {
				same++
			}
		}
		return same / edges
	}
	if right, home := agreement(read(blobs(pose), pose)), agreement(read(blobs(pose), HomeWindow())); right < 0.8 || home > 0.3 {
		t.Errorf("%.2f of the edges agree through the right window, and %.2f through the home one", right, home)
	}
}

func TestACheckFindsThePose(t *testing.T) {
	template := NewTemplate(edgesOf(blobs(HomeWindow())))
	for _, pose := range []Window{HomeWindow(), {Scale: math.Exp(0.1), Turn: -12, X: 4, Y: -2}, {Scale: math.Exp(-0.2), Turn: 12, Y: 2}} {
		var c Checker
		c.Load(edgesOf(blobs(pose)))
		// One check falls short of a pose that displaces blocks beyond their reach, so it takes two.
		found := c.Check(template, c.Check(template, HomeWindow()).Window).Window
		if math.Abs(found.Scale-pose.Scale) > 1e-9 || found.Turn != pose.Turn || math.Hypot(found.X-pose.X, found.Y-pose.Y) > 1 {
			t.Errorf("it asks for %+v, not %+v", found, pose)
		}
		if right, wrong := c.Check(template, pose).Quality(), c.Check(template, Window{Scale: 1, Turn: 180}).Quality(); right < 0.8 || right > 1 || wrong > 0.4 {
			t.Errorf("at %+v the fit is %.2f, and upside down %.2f", pose, right, wrong)
		}
	}
}

func TestNarrowedUnitsAreTheMiddleOfTheWhole(t *testing.T) {
	random, views := rand.New(rand.NewPCG(5, 6)), make([]FeatureMap, 140)
	for i := range views {
		views[i] = FeatureMap{Rows: 9, Columns: 11, Features: make([]uint16, 99)}
		for cell := range views[i].Features {
			views[i].Features[cell] = uint16(random.IntN(21))
		}
	}
	units := NewPooledUnits(3, 1)
	if err := units.Update(views, 20); err != nil {
		t.Fatal(err)
	}
	var spikes []int32
	for cell := range int32(99) {
		spikes = append(spikes, random.Int32N(20)*99+cell)
	}
	whole, narrow := units.NewResponse(), NarrowedResponse(units, 1)
	for _, response := range []ViewResponse{whole, narrow} {
		response.Reset()
		if err := response.Add(spikes); err != nil {
			t.Fatal(err)
		}
	}
	all, middle := make([]float64, 49), make([]float64, 9)
	for view := range views {
		whole.Grid(view, 99, all)
		narrow.Grid(view, 99, middle)
		if want := slices.Concat(all[16:19], all[23:26], all[30:33]); !slices.Equal(middle, want) {
			t.Fatalf("view %d has %v, not %v", view, middle, want)
		}
	}
}

func TestRememberedMatchesEqualFreshOnes(t *testing.T) {
	random, prototypes := rand.New(rand.NewPCG(7, 8)), NewPrototypes(CircularMetric(8, 2))
	for range 300 {
		var patch Patch
		for k := range patch {
			patch[k] = uint8(random.IntN(Codes))
		}
		prototypes.Add(patch)
	}
	codes := make([]uint8, 30*20)
	var matcher Matcher
	for round := range 6 {
		for range 60 {
			codes[random.IntN(len(codes))] = uint8(1 + random.IntN(8))
		}
		var sheet Sheet
		sheet.Load(codes, 30, 1)
		if round == 4 {
			prototypes.Add(sheet.Patch(100))
		}
		got, want := make([]Match, 28*18), make([]Match, 28*18)
		prototypes.Match(&sheet, 0, sheet.Rows, want)
		for _, m := range matcher.Match(prototypes, codes, 30, nil) {
			got[m.Cell] = m.Match
		}
		if !slices.Equal(got, want) {
			t.Fatalf("in round %d, got %v\nwant %v", round, got, want)
		}
	}
}
