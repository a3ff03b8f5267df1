package equations

import (
	"strings"

	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/areas/population/internal/vector"
)

// execute gives the variables the values that they have after some statements, which may be nil.
func (s *scope) execute(key string, statements *Statements) error {
	if statements == nil {
		return nil
	}
	for _, each := range statements.list {
		owner, k, err := s.target(key, each.target)
		if err != nil {
			return err
		}
		owner.values[k], err = s.assigned(key, each, owner, k)
		if err != nil {
			return err
		}
		clear(owner.expanded)
		clear(s.expanded)
	}
	return nil
}

// target finds the variable that a statement sets: a synapse's own, or else its cell's.
func (s *scope) target(key string, name token) (owner *scope, k int, err error) {
	owner = s
	k = s.Index(name.text)
	known := s.VariableNames()
	if k < 0 && s.post != nil {
		owner = s.post
		k = owner.Index(strings.TrimSuffix(name.text, "_post"))
		known = append(known, owner.VariableNames()...)
	}
	switch {
	case k < 0:
		return nil, 0, errorAt(key, name.at, "%s is no variable, so it cannot be set; define it in the equations as %[1]s : unit, or %s", name.text, param.Suggest(name.text, known))
	case owner.Variables[k].Has(Constant):
		return nil, 0, errorAt(key, name.at, "%s is constant; remove that flag, or this statement", name.text)
	}
	return owner, k, nil
}

// assigned keeps += a sum even under a condition, so that it can be seen to be one.
func (s *scope) assigned(key string, a statement, owner *scope, k int) (vector.Value, error) {
	g, d, old := s.graph, owner.Variables[k], owner.values[k]
	allowed := owner.mayChange(d)
	switch a.operator.text {
	case "=":
		v, err := s.stored(key, a.value, d)
		if err != nil {
			return 0, err
		}
		return g.Choose(allowed, v, old), nil
	case "+=", "-=":
		v, err := s.expect(key, a.value, "a change of "+d.Name, sort{dimension: d.Unit.Dimension})
		if err != nil {
			return 0, err
		}
		if a.operator.text == "-=" {
			v = g.Scale(v, -1)
		}
		return g.Add(old, g.Choose(allowed, v, g.Constant(0))), nil
	}
	v, err := s.expect(key, a.value, "a factor", sort{})
	if err != nil {
		return 0, err
	}
	if a.operator.text == "/=" {
		return g.Choose(allowed, g.Div(old, v), old), nil
	}
	return g.Choose(allowed, g.Mul(old, v), old), nil
}
