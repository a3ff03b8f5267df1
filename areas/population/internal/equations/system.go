package equations

import (
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/areas/population/internal/vector"
)

// System is the names that a population or a link defines.
type System struct {
	// Variables are the definitions that have a value of their own. Each has the column of its index.
	Variables []*Definition
	named     map[string]*Definition
	constants map[string]quantity
}

// quantity is a constant, in SI units.
type quantity struct {
	number float64
	sort
}

// reserved are the names that cannot be defined. Any other built-in name gives way to a definition.
var reserved = strings.Fields("t dt i j N lastspike not_refractory and or not True False")

func isNoise(name string) bool { return name == "xi" || strings.HasPrefix(name, "xi_") }

func isReserved(name string) bool {
	return slices.Contains(reserved, name) || isNoise(name) || strings.HasSuffix(name, "_pre") || strings.HasSuffix(name, "_post")
}

// newSystem works out the constants, which may use those of an outer system. It leaves out what is summed.
func newSystem(definitions []*Definition, flags map[Role][]Flag, constants map[string]Formula, outer *System) (*System, error) {
	s := &System{named: map[string]*Definition{}, constants: map[string]quantity{}}
	for _, d := range definitions {
		if err := d.checkFlags(flags); err != nil {
			return nil, err
		}
		_, isConstant := constants[d.Name]
		switch {
		case d.Has(Summed):
		case isReserved(d.Name):
			return nil, d.Errorf("the name %s has a meaning already; choose another", d.Name)
		case isConstant:
			return nil, d.Errorf("%s is also under constants; keep one of the two", d.Name)
		case d.Role == Named:
			s.named[d.Name] = d
		default:
			s.Variables = append(s.Variables, d)
		}
	}
	return s, s.workOut(constants, outer)
}

func (s *System) workOut(constants map[string]Formula, outer *System) error {
	scope := (&System{}).newScope(vector.NewGraph())
	scope.formulas = constants
	if outer != nil {
		scope.post = outer.constantsOnly().newScope(scope.graph)
	}
	for _, name := range slices.Sorted(maps.Keys(constants)) {
		if isReserved(name) || patterns[nameToken].FindString(name) != name {
			return param.Errorf("constants."+name, "this name is taken, or an expression could not use it; choose another, of letters, digits and _")
		}
		t, err := scope.lookUp(token{text: name})
		if err != nil {
			return err
		}
		number, isConstant := scope.graph.Number(t.value)
		if !isConstant || math.IsNaN(number) && !t.isTruth {
			return param.Errorf("constants."+name, "it is not one fixed number; for a value that is drawn, define a parameter in the equations, and set it under start")
		}
		s.constants[name] = quantity{number, t.sort}
	}
	return nil
}

func (s *System) constantsOnly() *System { return &System{constants: s.constants} }

// Index is that of a variable, or −1.
func (s *System) Index(name string) int {
	return slices.IndexFunc(s.Variables, func(d *Definition) bool { return d.Name == name })
}

// VariableNames lists them in order.
func (s *System) VariableNames() (names []string) {
	for _, d := range s.Variables {
		names = append(names, d.Name)
	}
	return names
}

func (s *System) names() []string {
	return slices.Concat(s.VariableNames(), slices.Sorted(maps.Keys(s.named)), slices.Sorted(maps.Keys(s.constants)))
}

// checkStarts refuses a start for anything but a variable, or for one that a file gives.
func (s *System) checkStarts(starts map[string]Formula, fromFile []string) error {
	for _, name := range slices.Sorted(maps.Keys(starts)) {
		if s.Index(name) < 0 {
			return param.Errorf("start."+name, "the equations have no variable %s; %s", name, param.Suggest(name, s.VariableNames()))
		}
		if slices.Contains(fromFile, name) {
			return param.Errorf("start."+name, "the file has a column %s too; keep one of the two", name)
		}
	}
	return nil
}
