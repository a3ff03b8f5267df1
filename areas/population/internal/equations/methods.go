package equations

import (
	"slices"

	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/areas/population/internal/vector"
)

// stepper takes some of a scope's variables through one step.
type stepper struct {
	*scope
	stepped []int
	dt      float64
	// free is false where a cell is refractory.
	free vector.Value
}

// step returns the value of each variable after a step of those that the clock drives.
func (s *scope) step(method string, dt float64, free vector.Value) ([]vector.Value, error) {
	m := &stepper{scope: s, dt: dt, free: free}
	for k, d := range s.Variables {
		if d.Role == Differential && !d.Has(EventDriven) {
			m.stepped = append(m.stepped, k)
		}
	}
	slopes, err := m.slopesIn(s)
	if err != nil {
		return nil, err
	}
	if err := m.checkNoiseNames(); err != nil {
		return nil, err
	}
	if noisy := m.firstNoisy(); noisy != nil && method != "euler" && method != "auto" {
		return nil, noisy.Errorf("%s has noise, which the method %s cannot take; write method: euler", noisy.Name, method)
	}
	next, err := m.by(method, slopes)
	if err != nil {
		return nil, err
	}
	return s.graph.Regroup(next), nil
}

func (m *stepper) by(method string, slopes []vector.Value) ([]vector.Value, error) {
	switch method {
	case "rk2":
		return m.midpoint(slopes), nil
	case "rk4":
		return m.rungeKutta(slopes), nil
	case "exponential_euler":
		return m.exponentialEuler(slopes)
	case "exact":
		return m.exact()
	case "auto":
		if next, err := m.exact(); err == nil && m.firstNoisy() == nil {
			return next, nil
		}
	}
	return m.held(m.moved(slopes, 1)), nil
}

func (m *stepper) firstNoisy() *Definition {
	for _, k := range m.stepped {
		if slices.ContainsFunc(m.Variables[k].value.appendNames(nil), isNoise) {
			return m.Variables[k]
		}
	}
	return nil
}

// checkNoiseNames refuses a plain xi in two equations, since that may as well be meant to be shared as not.
func (m *stepper) checkNoiseNames() error {
	used := false
	for _, k := range m.stepped {
		uses := slices.Contains(m.Variables[k].value.appendNames(nil), "xi")
		if uses && used {
			return m.Variables[k].Errorf("an earlier equation has xi too; write xi_1 and xi_2 for two noises, or xi_1 in both for one")
		}
		used = used || uses
	}
	return nil
}

// slopesIn has dx/dt for each of the stepped variables. White noise over a step is N(0, 1)/√dt.
func (m *stepper) slopesIn(s *scope) (slopes []vector.Value, err error) {
	s.noiseScale, _ = s.graph.Number(s.graph.Sqrt(s.graph.Constant(1 / m.dt)))
	defer func() { s.noiseScale = 0 }()
	slopes = make([]vector.Value, len(m.stepped))
	for i, k := range m.stepped {
		slopes[i], err = s.slope(m.Variables[k])
		if err != nil {
			return nil, err
		}
	}
	return slopes, nil
}

func (s *scope) slope(d *Definition) (vector.Value, error) {
	return s.expect("equations", d.value, "d"+d.Name+"/dt", sort{dimension: d.Unit.times(Time, -1)})
}

// runs is the condition under which a variable follows its equation.
func (m *stepper) runs(k int) vector.Value {
	if d := m.Variables[k]; d.Has(UnlessRefractory) {
		return m.graph.And(m.free, m.mayChange(d))
	}
	return m.mayChange(m.Variables[k])
}

// held puts back the variables that do not run.
func (m *stepper) held(next []vector.Value) []vector.Value {
	for _, k := range m.stepped {
		next[k] = m.graph.Choose(m.runs(k), next[k], m.values[k])
	}
	return next
}

// moved is the state after a share of the step along some slopes. With all of it, that is Euler's method.
func (m *stepper) moved(slopes []vector.Value, share float64) []vector.Value {
	next := slices.Clone(m.values)
	for i, k := range m.stepped {
		next[k] = m.graph.Add(next[k], m.graph.Scale(slopes[i], share*m.dt))
	}
	return next
}

// slopesAfter has the slopes after a share of the step along others.
func (m *stepper) slopesAfter(slopes []vector.Value, share float64) []vector.Value {
	time := m.graph.Add(m.given["t"].value, m.graph.Constant(share*m.dt))
	next, _ := m.slopesIn(m.later(m.held(m.moved(slopes, share)), time)) // The first slopes showed any fault.
	return next
}

func (m *stepper) midpoint(k1 []vector.Value) []vector.Value {
	return m.held(m.moved(m.slopesAfter(k1, 0.5), 1))
}

// rungeKutta moves along (k₁ + 2k₂ + 2k₃ + k₄)/6.
func (m *stepper) rungeKutta(k1 []vector.Value) []vector.Value {
	g := m.graph
	k2 := m.slopesAfter(k1, 0.5)
	k3 := m.slopesAfter(k2, 0.5)
	k4 := m.slopesAfter(k3, 1)
	sums := make([]vector.Value, len(k1))
	for i := range sums {
		sums[i] = g.Add(g.Add(k1[i], k4[i]), g.Scale(g.Add(k2[i], k3[i]), 2))
	}
	return m.held(m.moved(sums, 1.0/6))
}

// exponentialEuler solves each equation exactly, with the other variables as they were when the step began.
func (m *stepper) exponentialEuler(slopes []vector.Value) ([]vector.Value, error) {
	next := slices.Clone(m.values)
	for i, k := range m.stepped {
		a, b, ok := m.graph.Linear(slopes[i], m.values[k])
		if !ok {
			d := m.Variables[k]
			return nil, d.Errorf("d%s/dt is not linear in %[1]s, as exponential_euler needs; write method: rk4 or euler", d.Name)
		}
		next[k] = solveLine(m.graph, m.values[k], a, b, m.graph.Constant(m.dt))
	}
	return m.held(next), nil
}

// solveLine solves dx/dt = a·x + b over a span h: x + (a·x + b)·h·exprel(a·h).
func solveLine(g *vector.Graph, x, a, b, h vector.Value) vector.Value {
	if b == g.Constant(0) {
		return g.Mul(x, g.Exp(g.Mul(a, h)))
	}
	return g.Add(x, g.Mul(g.Add(g.Mul(a, x), b), g.Mul(h, g.Exprel(g.Mul(a, h)))))
}

// linear writes the equations as dx/dt = A·x + b, where A and b depend on neither x nor t.
func (m *stepper) linear() (a matrix, b []vector.Value, err error) {
	g := m.graph
	withinStep := g.Uniform(unusedUniform)
	b, _ = m.slopesIn(m.later(m.values, withinStep))
	state := m.graph.Uses(withinStep)
	for _, k := range m.stepped {
		state.Columns = append(state.Columns, g.Uses(m.values[k]).Columns...)
	}
	a = newMatrix(g, len(m.stepped), 0)
	for row, k := range m.stepped {
		isLinear := true
		for column := 0; column < len(m.stepped) && isLinear; column++ {
			a[row][column], b[row], isLinear = g.Linear(b[row], m.values[m.stepped[column]])
		}
		uses := g.Uses(append(slices.Clone(a[row]), b[row])...)
		switch d := m.Variables[k]; {
		case !isLinear || overlap(uses.Columns, state.Columns):
			return nil, nil, d.Errorf("d%s/dt is not linear in the variables, as the method exact needs; write method: rk4 or euler", d.Name)
		case overlap(uses.Uniforms, state.Uniforms):
			return nil, nil, d.Errorf("d%s/dt changes with t, which the method exact cannot follow; write method: rk4, or name that part and flag it (constant over dt)", d.Name)
		}
	}
	return a, b, nil
}

func overlap(a, b []int) bool {
	return slices.ContainsFunc(a, func(x int) bool { return slices.Contains(b, x) })
}

// exact solves the equations twice: with all that run in a free cell, and with those that run in a refractory one.
func (m *stepper) exact() ([]vector.Value, error) {
	const mostCoupled = 16
	g := m.graph
	a, b, err := m.linear()
	if err != nil {
		return nil, err
	}
	if !a.isDiagonal(g) && len(a) > mostCoupled {
		return nil, param.Errorf("method", "exact solves at most %d coupled equations; write rk4", mostCoupled)
	}
	free := m.solve(a, b, func(k int) bool { return m.runs(k) != g.Truth(false) })
	refractory := m.solve(a, b, func(k int) bool { return m.runs(k) == g.Truth(true) })
	for _, k := range m.stepped {
		free[k] = g.Choose(m.free, free[k], refractory[k])
	}
	return free, nil
}

// solve is x + Ψ·(A·x + b), where Ψ is the integral of exp(A·s) over the step.
func (m *stepper) solve(all matrix, b []vector.Value, runs func(k int) bool) []vector.Value {
	g, next := m.graph, slices.Clone(m.values)
	a := newMatrix(g, len(all), 0)
	for row, k := range m.stepped {
		if runs(k) {
			a[row] = all[row]
		}
	}
	growth, integral := a.exponential(g, m.dt)
	for row, k := range m.stepped {
		for column, other := range m.stepped {
			next[k] = g.Add(next[k], g.Mul(growth[row][column], m.values[other]))
			if runs(other) {
				next[k] = g.Add(next[k], g.Mul(integral[row][column], b[column]))
			}
		}
	}
	return next
}
