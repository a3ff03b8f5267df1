package neurons_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
	"pgregory.net/rapid"

	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/neurons"
)

func check(t *testing.T, property func(t *rapid.T, random *rand.Rand)) {
	rapid.Check(t, func(t *rapid.T) { property(t, engine.Seed(rapid.Uint64().Draw(t, "seed")).Rand()) })
}

// correlate is eq. 1 in floats, with no trick.
func correlate(g neurons.Gabor, theta engine.Angle, pixel func(x, y int) float64) float64 {
	var field, patch []float64
	for i := range g.Size * g.Size {
		x, y := i%g.Size, i/g.Size
		field = append(field, g.At(float64(x-g.Size/2), float64(y-g.Size/2), theta))
		patch = append(patch, pixel(x, y))
	}
	mean, sum, norm := stat.Mean(field, nil), 0.0, 0.0
	for i, w := range field {
		sum, norm = sum+(w-mean)*patch[i], norm+(w-mean)*(w-mean)
	}
	return sum / math.Sqrt(norm)
}

func TestTheGaborBankPicksTheStrongestCorrelation(t *testing.T) {
	check(t, func(t *rapid.T, random *rand.Rand) {
		g := neurons.Gabor{Size: 3 + 2*random.IntN(4), Sigma: 2.8, Aspect: 0.3, Wavelength: 3 + 6*random.Float64(), Phase: engine.Angle(45 * random.IntN(3))}
		m := neurons.Mosaic{Stride: 1 + random.IntN(3), Pad: random.IntN(4), Blank: 0.3, Polar: random.IntN(2) == 0}
		bank := neurons.NewGaborBank(g, m)
		for range 2 { // The bank must cope with a change of size.
			width, height := 9+random.IntN(15), 9+random.IntN(5)
			pixels, codes := make([]float32, width*height), make([]uint8, bank.Cells(width)*bank.Cells(height))
			for i := range pixels {
				pixels[i] = random.Float32()
			}
			bank.Strongest(codes, pixels, width)
			for i, code := range codes {
				left, top := i%bank.Cells(width)*m.Stride-m.Pad, i/bank.Cells(width)*m.Stride-m.Pad
				support := []float64{m.Blank, 0, 0, 0, 0, 0, 0, 0, 0}
				for k := range 4 {
					r := correlate(g, engine.Angle(45*k), func(x, y int) float64 {
						return float64(pixels[min(max(top+y, 0), height-1)*width+min(max(left+x, 0), width-1)])
					})
					support[1+k] = math.Abs(r)
					if m.Polar {
						support[1+k], support[5+k] = r, -r
					}
				}
				if support[code] < slices.Max(support)-2e-3 { // Fixed point may swap near ties.
					t.Fatalf("cell %d has code %d, but the responses are %.4f", i, code, support)
				}
			}
		}
	})
}

func TestLatencyFollowsThePapersWaves(t *testing.T) {
	waves := neurons.LatencyCode{Wave: 10, Epsilon: 0.1, Quantised: true}
	for response, want := range map[float64]engine.Time{1: 0, 0.999: 10, 0.9: 10, 0.899: 20, 0.7: 30, 0.05: 100, 0: 100} {
		if got := waves.Delay(response); got != want {
			t.Errorf("response %v waits %d, want %d", response, got, want)
		}
	}
	if got := (neurons.LatencyCode{Wave: 1000, Epsilon: 0.1}).Delay(0.877); got != 1230 {
		t.Errorf("unquantised: %d", got)
	}
}

func TestMetrics(t *testing.T) {
	if got := neurons.CircularMetric(4, 1)[1][:5]; !slices.Equal(got, []uint8{1, 0, 1, 2, 1}) {
		t.Errorf("four orientations: %v", got)
	}
	if got := neurons.CircularMetric(8, 2)[2][:]; !slices.Equal(got, []uint8{2, 1, 0, 1, 2, 3, 4, 3, 2}) {
		t.Errorf("eight directions: %v", got)
	}
	if got := neurons.NumericMetric().Distance(neurons.Patch{1, 2, 3, 4}, neurons.Patch{}); got != 30 {
		t.Errorf("eq. 3: %d", got)
	}
}

func TestEachCellMatchesItsNearestOldestPrototype(t *testing.T) {
	check(t, func(t *rapid.T, random *rand.Rand) {
		metric, stride, width := neurons.CircularMetric(8, 2), 1+random.IntN(4), 3+random.IntN(20)
		code := func() uint8 { return uint8(random.IntN(9) * (random.IntN(4) / 3)) }
		codes, patches, prototypes := make([]uint8, width*(3+random.IntN(9))), make([]neurons.Patch, random.IntN(600)), neurons.NewPrototypes(metric)
		for i := range codes {
			codes[i] = code()
		}
		for i := range patches {
			for k := range 9 {
				patches[i][k] = code()
			}
			prototypes.Add(patches[i])
		}
		var sheet neurons.Sheet
		sheet.Load(codes, width, stride)
		matches := make([]neurons.Match, sheet.Rows*sheet.Columns)
		prototypes.Match(&sheet, 0, sheet.Rows/2, matches)
		prototypes.Match(&sheet, sheet.Rows/2, sheet.Rows, matches)
		for cell, got := range matches {
			var x neurons.Patch
			for k := range x {
				x[k] = codes[(cell/sheet.Columns*stride+k/3)*width+cell%sheet.Columns*stride+k%3]
			}
			want := neurons.Match{Distance: neurons.NoMatch}
			for i, p := range patches {
				if d := metric.Distance(x, p); d < int(want.Distance) {
					want = neurons.Match{Feature: uint16(i + 1), Distance: uint8(d)}
				}
			}
			if x == (neurons.Patch{}) {
				want = neurons.Match{}
			}
			if got != want || sheet.Patch(cell) != x {
				t.Fatalf("cell %d: %+v, want %+v", cell, got, want)
			}
		}
	})
}

// viewModel is IT by its definition.
type viewModel struct {
	neurons.FeatureMap
	shift, pool int // A negative pool stands for the paper's distance.
}

func (m viewModel) at(x, y int) int {
	if x < 0 || y < 0 || x >= m.Columns || y >= m.Rows {
		return 0
	}
	return int(m.Features[y*m.Columns+x])
}

func (m viewModel) expects(feature, x, y int) bool {
	pool := max(m.pool, 0)
	for i := range (2*pool + 1) * (2*pool + 1) {
		if dx, dy := i%(2*pool+1)-pool, i/(2*pool+1)-pool; dx*dx+dy*dy <= pool*(pool+1) && m.at(x+dx, y+dy) == feature {
			return true
		}
	}
	return false
}

func (m viewModel) activation(seen neurons.FeatureMap, features, total, shiftX, shiftY int) float64 {
	var hits, synapses, distance, squares float64
	for cell, f := range seen.Features {
		x, y, own := cell%m.Columns+shiftX, cell/m.Columns+shiftY, float64(m.Features[cell])
		if f != 0 && m.expects(int(f), x, y) {
			hits++
		}
		distance = distance + float64(f)*float64(int(f)-2*m.at(x, y)) + own*own
		squares += own * own
	}
	if m.pool < 0 {
		return math.Exp(-distance/max(squares, 1)) * min(squares, 1)
	}
	for y := -m.shift; y < m.Rows+m.shift; y++ {
		for x := -m.shift; x < m.Columns+m.shift; x++ {
			for f := 1; f <= features; f++ {
				if m.expects(f, x, y) {
					synapses++
				}
			}
		}
	}
	return hits / math.Sqrt(max(synapses, 1)*float64(max(total, 1)))
}

func TestViewUnitsEqualTheirDefinition(t *testing.T) {
	check(t, func(t *rapid.T, random *rand.Rand) {
		shift, pool, features, rows, columns := random.IntN(3), random.IntN(4)-1, 1+random.IntN(5), 1+random.IntN(20), 1+random.IntN(20)
		views := make([]neurons.FeatureMap, 2+random.IntN(300))
		for v := range views {
			views[v] = neurons.FeatureMap{Rows: rows, Columns: columns, Features: make([]uint16, rows*columns)}
			for cell := range rows * columns {
				views[v].Features[cell] = uint16(random.IntN(features + 1))
			}
		}
		units, seen := neurons.NewPooledUnits(shift, pool), views[0]
		views = views[1:]
		if pool < 0 {
			units = neurons.NewDistanceUnits(shift)
		}
		for _, n := range []int{random.IntN(len(views)), len(views)} {
			if err := units.Update(views[:n], features); err != nil {
				t.Fatal(err)
			}
		}
		var spikes []int32
		for cell, f := range seen.Features {
			if f != 0 {
				spikes = append(spikes, int32((int(f)-1)*rows*columns+cell))
			}
		}
		response, split, side := units.NewResponse(), random.IntN(len(spikes)+1), 2*shift+1
		response.Reset()
		if response.Add(spikes[:split]) != nil || response.Add(spikes[split:]) != nil {
			t.Fatal("too many spikes")
		}
		view, best, grid := random.IntN(len(views)), make([]float64, len(views)), make([]float64, side*side)
		response.Best(len(spikes), best)
		response.Grid(view, len(spikes), grid)
		model, s := viewModel{views[view], shift, pool}, random.IntN(len(grid))
		x, y, votes := s%side-shift, s/side-shift, make([]uint8, len(spikes))
		if want := model.activation(seen, features, len(spikes), x, y); math.Abs(grid[s]-want) > 1e-12 || best[view] != slices.Max(grid) {
			t.Fatalf("activation %v, want %v; best %v of %v", grid[s], want, best[view], grid)
		}
		units.Predict(view, x, y, spikes, votes)
		for i, neuron := range spikes {
			if cell := int(neuron) % (rows * columns); (votes[i] == 1) != model.expects(int(seen.Features[cell]), cell%columns+x, cell/columns+y) {
				t.Fatalf("neuron %d got %d votes", neuron, votes[i])
			}
		}
	})
}

func TestPixelNoiseIsGaussianAndIndependent(t *testing.T) {
	const n, sigma = 200_000, 0.05
	draw := func(seed engine.Seed) []float64 {
		greys, z := slices.Repeat([]float32{0.5}, n), make([]float64, n)
		neurons.AddNoise(greys, sigma, seed)
		for i, v := range greys {
			z[i] = (float64(v) - 0.5) / sigma
		}
		return z
	}
	z, other := draw(engine.Seed(1).Nth(1)), draw(engine.Seed(1).Nth(2))
	for name, r := range map[string]float64{
		"neighbours": stat.Correlation(z[1:], z[:n-1], nil), "rows": stat.Correlation(z[100:], z[:n-100], nil), "seeds": stat.Correlation(z, other, nil),
	} {
		if math.Abs(r) > 4/math.Sqrt(n) {
			t.Errorf("%s correlate by %v", name, r)
		}
	}
	slices.Sort(z)
	for i, x := range z {
		if math.Abs(distuv.UnitNormal.CDF(x)-float64(i)/n) > 1.95/math.Sqrt(n) { // Kolmogorov–Smirnov at 0.001.
			t.Fatalf("the %v quantile is %v", float64(i)/n, x)
		}
	}
	if z[0] > -3.8 || z[n-1] < 3.8 {
		t.Errorf("the tails end at %v and %v", z[0], z[n-1])
	}
}
