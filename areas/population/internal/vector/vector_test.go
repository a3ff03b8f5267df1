package vector

import (
	"math"
	"os"
	"regexp"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/ventral-sim/ventral/engine"
)

var special = []float64{0, math.Copysign(0, -1), 1, -1, 0.5, 3, 1e-310, 1e300, -708.4, 709.7, 709.9, math.Inf(1), math.Inf(-1), math.NaN()}

func anyNumber() *rapid.Generator[float64] {
	return rapid.OneOf(rapid.Float64Range(-3, 3), rapid.Float64Range(-800, 800), rapid.SampledFrom(special))
}

// randomProgram uses every operation. Its many results make it spill registers and run out of kept pointers.
func randomProgram(t *rapid.T, columns int) *Program {
	g := NewGraph()
	numbers, truths := []Value{g.Uniform(0), g.Uniform(1)}, []Value{g.Truth(true)}
	for slot := range columns {
		numbers = append(numbers, g.Column(slot))
	}
	number := func() Value { return numbers[len(numbers)-1-rapid.IntRange(0, len(numbers)-1).Draw(t, "number")] }
	condition := func() Value { return rapid.SampledFrom(truths).Draw(t, "truth") }
	binary := []func(a, b Value) Value{g.Add, g.Sub, g.Mul, g.Div, g.Min, g.Max, g.Mod, g.Power}
	unary := []func(Value) Value{g.Abs, g.Sqrt, g.Floor, g.Exp, g.Expm1, g.Exprel}
	for site := range rapid.IntRange(1, 150).Draw(t, "operations") {
		switch rapid.IntRange(0, 11).Draw(t, "sort") {
		case 0, 1, 2, 3:
			numbers = append(numbers, rapid.SampledFrom(binary).Draw(t, "binary")(number(), number()))
		case 4, 5:
			numbers = append(numbers, rapid.SampledFrom(unary).Draw(t, "unary")(number()))
		case 6:
			numbers = append(numbers, g.Constant(anyNumber().Draw(t, "constant")))
		case 7:
			numbers = append(numbers, g.mulAdd(number(), number(), number()))
		case 8:
			numbers = append(numbers, g.Choose(condition(), number(), number()))
		case 9:
			truths = append(truths, g.Less(number(), number()), g.AtMost(number(), number()), g.Equal(number(), number()), g.NotFinite(number()))
		case 10:
			truths = append(truths, g.And(condition(), condition()), g.Or(condition(), condition()), g.Not(condition()))
		default:
			seed := engine.Seed(site)
			numbers = append(numbers, g.Call(Sin, number()), g.Rand(seed), g.Normal(seed), g.Poisson(seed, number()))
		}
	}
	values := make([]Value, columns)
	for slot := range values {
		values[slot] = number()
	}
	if rapid.Bool().Draw(t, "regrouped") {
		values = g.Regroup(values)
	}
	var stores []Store
	for slot, v := range values {
		stores = append(stores, Store{slot, v})
	}
	return g.Compile(stores, condition())
}

func sameBits(a, b float64) bool {
	return math.Float64bits(a) == math.Float64bits(b) || math.IsNaN(a) && math.IsNaN(b)
}

// Without machine code, this still shows that results do not depend on how rows are divided among runs.
func TestMachineCodeAndInterpreterGiveTheSameBits(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		columns, rows := rapid.IntRange(1, 30).Draw(t, "columns"), rapid.SampledFrom([]int{1, 3, 9, 70, 301}).Draw(t, "rows")
		p := randomProgram(t, columns)
		pool, stream := rapid.SliceOfN(anyNumber(), 20, 20).Draw(t, "pool"), engine.Stream(rapid.Uint64().Draw(t, "seed"))
		ours, theirs := Input{Uniforms: pool, Seed: 7}, Input{Uniforms: pool, Seed: 7}
		for range columns {
			column := NewColumn(rows)
			for row := range rows {
				column[row] = pool[stream.Below(len(pool))]
			}
			ours.Columns = append(ours.Columns, column)
			theirs.Columns = append(theirs.Columns, slices.Clone(column))
		}
		runners, half := []Runner{p.newInterpreter()}, rows/2/mostLanes*mostLanes
		for _, set := range instructionSets {
			runners = append(runners, p.translate(set).newRunner())
		}
		runner := runners[len(runners)-1-rapid.IntRange(0, len(runners)-1).Draw(t, "runner")]
		got := runner.Run(&ours, half, rows, runner.Run(&ours, 0, half, nil))
		if want := p.newInterpreter().Run(&theirs, 0, rows, nil); !slices.Equal(got, want) {
			t.Fatalf("it marked %v, and the interpreter %v", got, want)
		}
		for slot := range columns {
			if got, want := ours.Columns[slot][:rows], theirs.Columns[slot][:rows]; !slices.EqualFunc(got, want, sameBits) {
				t.Fatalf("column %d is %v, and the interpreter's %v", slot, got, want)
			}
		}
	})
}

func evaluate(g *Graph, v Value, x ...float64) []float64 {
	in := Input{Columns: [][]float64{NewColumn(len(x))}}
	copy(in.Columns[0], x)
	g.Compile([]Store{{0, v}}, 0).NewRunner().Run(&in, 0, len(x), nil)
	return in.Columns[0][:len(x)]
}

func TestExponentialsAreAccurate(t *testing.T) {
	x := []float64{0, 1e-300, -1e-20, 709.7, 709.9, -707, math.Inf(1), math.Inf(-1), math.NaN()}
	for at := -40.0; at < 40; at += 0.00731 {
		x = append(x, at, at*17, at/1000)
	}
	g := NewGraph()
	exp := func(x float64) float64 { return math.Exp(x/2) * math.Exp(x/2) } // Go's overflows too soon on amd64.
	for v, want := range map[Value]func(float64) float64{g.Exp(g.Column(0)): exp, g.Expm1(g.Column(0)): math.Expm1} {
		for i, got := range evaluate(g, v, x...) {
			if exact := want(x[i]); !sameBits(got, exact) && !(math.Abs(got-exact) <= (5e-15+1e-16*math.Abs(x[i]))*math.Abs(exact)) {
				t.Fatalf("at %g it gives %g, not %g", x[i], got, exact)
			}
		}
	}
}

func TestRegroupingAndSplittingKeepTheValue(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g := NewGraph()
		x := g.Column(0)
		// Sums and products of positive numbers lose no digits.
		parts := []Value{x, g.Constant(0.3), g.Constant(7), g.Sqrt(x)}
		for range rapid.IntRange(1, 8).Draw(t, "operations") {
			operate := rapid.SampledFrom([]func(a, b Value) Value{g.Add, g.Mul, g.Div, func(a, b Value) Value { return g.Sub(a, g.Scale(b, -2)) }}).Draw(t, "operation")
			parts = append(parts, operate(rapid.SampledFrom(parts).Draw(t, "a"), rapid.SampledFrom(parts).Draw(t, "b")))
		}
		v := parts[len(parts)-1]
		forms := g.Regroup([]Value{v})
		if slope, rest, ok := g.Linear(v, x); ok {
			if len(g.Uses(slope, rest).Columns) > 0 {
				t.Fatal("a part of the line depends on x")
			}
			forms = append(forms, g.Add(g.Mul(slope, x), rest))
		}
		for _, form := range forms {
			if got, want := evaluate(g, form, 1.7)[0], evaluate(g, v, 1.7)[0]; math.Abs(got/want-1) > 1e-12 {
				t.Fatalf("%g became %g", want, got)
			}
		}
	})
}

func TestRegroupingSurvivesALongChainOfProducts(t *testing.T) {
	g := NewGraph()
	v := g.Scale(g.Column(0), 0x1p-30)
	for range 30 {
		v = g.Add(g.Mul(v, v), g.Scale(v, 2))
	}
	if got := evaluate(g, g.Regroup([]Value{v})[0], 1)[0]; math.Abs(got-(math.E-1)) > 1e-8 {
		t.Errorf("(1 + 2⁻³⁰) to the power 2³⁰, less 1, is %g", got)
	}
}

func TestRegroupingLeavesWhatIsRoundedDown(t *testing.T) {
	g := NewGraph()
	v := g.Regroup([]Value{g.Floor(g.Div(g.Column(0), g.Constant(49)))})[0]
	if got := evaluate(g, v, 49)[0]; got != 1 {
		t.Errorf("floor(49/49) is %g", got)
	}
}

func TestNoMemoryIsWritableAndExecutable(t *testing.T) {
	g := NewGraph()
	runner := g.Compile([]Store{{0, g.Exp(g.Column(0))}}, 0).NewRunner()
	mappings, err := os.ReadFile("/proc/self/maps")
	if err != nil {
		t.Skip("needs Linux's list of mappings")
	}
	if both := regexp.MustCompile(`(?m)^\S+ rwx.*`).Find(mappings); both != nil {
		t.Errorf("with a %T there is the mapping %s", runner, both)
	}
}
