package equations

import (
	"slices"
	"strings"

	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/areas/population/internal/vector"
)

// execute gives the variables the values that they have after some statements, which may be nil.
func (s *scope) execute(key string, statements *Statements) error {
	if statements == nil {
		return nil
	}
	for i, each := range statements.list {
		owner, k, err := s.target(key, each.target)
		if err != nil && s.isTemporary(each, statements.list[i+1:]) {
			s.given[each.target.text], err = s.translateKey(key, each.value)
			if err != nil {
				return err
			}
			continue
		}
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

// isTemporary reports whether a statement gives a new name to a value that a later one reads. Any other new name is a
// slip of the pen.
func (s *scope) isTemporary(a statement, later []statement) bool {
	reads := func(other statement) bool { return slices.Contains(other.value.appendNames(nil), a.target.text) }
	if a.operator.text != "=" || isReserved(a.target.text) || !slices.ContainsFunc(later, reads) {
		return false
	}
	return !slices.Contains(s.names(), a.target.text) && (s.post == nil || !slices.Contains(s.post.names(), a.target.text))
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
