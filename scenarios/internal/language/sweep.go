package language

import (
	"errors"
	"fmt"
	"math/big"
	"regexp"
	"slices"
	"strings"

	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/scenarios/internal/tree"
)

// mostVariants bounds conditions times sweep points.
const mostVariants = 10_000

// varying turns an entry of a condition or a sweep into an override, if its path may differ between variants.
func (d *decoder) varying(e tree.Entry) override {
	top, _, _ := strings.Cut(e.Key, ".")
	if slices.Contains([]string{"version", "name", "description", "extends", "groups", "conditions", "rivals", "sweep", "evidence", "analysis"}, top) {
		d.complain(e.At, nil, "%s is the same for every variant; set it at the top of the file", top)
	}
	return override{e.Key, e.At, e.Value}
}

// sweep returns every combination of the swept values. The last path varies fastest.
func (d *decoder) sweep(root *tree.Node, conditions int) [][]override {
	points, n := [][]override{nil}, root.Get("sweep")
	if n == nil {
		return points
	}
	if n.Kind != tree.Map {
		d.complain(n.At, []string{"sweep"}, "expected a map; write each entry as PATH: [VALUE, …]")
	}
	for _, e := range n.Entries {
		if e.Value.Kind == tree.Null {
			continue
		}
		o := d.varying(e)
		values, err := sweptValues(d.substitute(e.Value, root.Get("params")))
		if err == nil && len(points)*len(values)*conditions > mostVariants {
			err = fmt.Errorf("with the conditions, the sweep has over %d variants; use fewer values", mostVariants)
		}
		if err != nil {
			d.complain(e.Value.At, []string{"sweep", e.Key}, "%v", err)
			continue
		}
		var crossed [][]override
		for _, point := range points {
			for _, value := range values {
				crossed = append(crossed, append(slices.Clip(point), override{o.path, o.at, value}))
			}
		}
		points = crossed
	}
	return points
}

func sweptValues(n *tree.Node) ([]*tree.Node, error) {
	if n.Kind == tree.Map {
		return rangeValues(n)
	}
	if len(n.Items) == 0 {
		return nil, errors.New("expected a list of values, or {from: …, to: …, step: …}")
	}
	seen := map[string]bool{}
	for _, item := range n.Items {
		if seen[item.String()] {
			return nil, fmt.Errorf("%s is listed twice; keep one", item)
		}
		seen[item.String()] = true
	}
	return n.Items, nil
}

var rangeBound = regexp.MustCompile(`^([+-]?(?:\d{1,20}\.?\d{0,20}|\.\d{1,20})(?:[eE][+-]?\d)?) ?([\pL°]*)$`)

// rangeValues counts in exact decimals, so that 0.1 steps reach 0.3. Both ends are included.
func rangeValues(n *tree.Node) ([]*tree.Node, error) {
	keys := []string{"from", "to", "step"}
	for _, key := range n.Keys() {
		if !slices.Contains(keys, key) {
			return nil, fmt.Errorf("unknown key %q in a range; %s", key, param.Suggest(key, keys))
		}
	}
	var bounds [3]*big.Rat
	var unit string
	for i, key := range keys {
		bound := n.Get(key)
		if bound == nil && key == "step" {
			bound = tree.Text("1"+unit, n.At)
		} else if bound == nil {
			return nil, fmt.Errorf("a range needs %q; write {from: …, to: …, step: …}", key)
		}
		text := bound.Text
		if time, err := engine.ParseTime(text); err == nil {
			text = string(time.AppendMilliseconds(nil)) + "ms"
		}
		parts := rangeBound.FindStringSubmatch(text)
		if parts == nil || i > 0 && parts[2] != unit {
			return nil, fmt.Errorf("%s: %s does not fit; write from, to and step as numbers with the same unit", key, bound)
		}
		bounds[i], _ = new(big.Rat).SetString(parts[1]) // The pattern admits only decimals.
		unit = parts[2]
	}
	value, to, step := bounds[0], bounds[1], bounds[2]
	if step.Sign() == 0 || value.Cmp(to) == step.Sign() {
		return nil, errors.New("the range never reaches its end; give step the sign of to − from")
	}
	var values []*tree.Node
	for ; value.Cmp(to) != step.Sign() && len(values) <= mostVariants; value.Add(value, step) {
		digits, _ := value.FloatPrec()
		values = append(values, tree.Text(value.FloatString(digits)+unit, n.At))
	}
	return values, nil
}
