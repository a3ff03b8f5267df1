package language

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/scenarios/internal/tree"
)

func (d *decoder) scalar(n *tree.Node, keys []string, f param.Field, v reflect.Value) error {
	if v.Type() == reflect.TypeFor[param.Path]() {
		path, err := resolvePath(n)
		if err == nil && !filepath.IsAbs(path) && !slices.Contains([]string{"stimuli", "brain", "protocol"}, keys[0]) {
			return errors.New("an area reads its files from the disk, and this scenario is not there; write an absolute path")
		}
		d.paths[n] = path
		v.SetString(path)
		return err
	}
	if v.Kind() == reflect.String && n.MayBeMisread() {
		d.texts[n] = true
	}
	if len(f.OneOf) > 0 && !slices.Contains(f.OneOf, n.Text) {
		return fmt.Errorf("%q is not a choice here; %s", n.Text, param.Suggest(n.Text, f.OneOf))
	}
	if err := parseInto(n.Text, v); err != nil {
		return err
	}
	return checkRange(n.Text, v, f)
}

func checkRange(text string, v reflect.Value, f param.Field) error {
	toMin, errMin := compareTo(v, f.Min)
	toMax, errMax := compareTo(v, f.Max)
	if err := cmp.Or(errMin, errMax); err != nil {
		return fmt.Errorf("its declared range is broken: %w", err)
	}
	if toMin < 0 || toMax > 0 {
		return fmt.Errorf("%s is out of range; it must be %s", text, f.Range())
	}
	return nil
}

// compareTo is the sign of a value less a limit, or 0 if there is no limit.
func compareTo(v reflect.Value, limit string) (int, error) {
	if limit == "" {
		return 0, nil
	}
	bound, err := parseLimit(limit, v.Type())
	if err != nil {
		return 0, err
	}
	if v.CanInt() {
		return cmp.Compare(v.Int(), bound.Int()), nil
	}
	return cmp.Compare(v.Float(), bound.Float()), nil
}

// limits remembers each declared limit that has been parsed.
var limits sync.Map

func parseLimit(text string, of reflect.Type) (reflect.Value, error) {
	type key struct {
		text string
		of   reflect.Type
	}
	if known, ok := limits.Load(key{text, of}); ok {
		return known.(reflect.Value), nil
	}
	limit := reflect.New(of).Elem()
	err := parseInto(text, limit)
	if err == nil {
		limits.Store(key{text, of}, limit)
	}
	return limit, err
}

// resolvePath makes a path absolute, unless it is in the scenario's own file system.
func resolvePath(n *tree.Node) (string, error) {
	if n.Text == "" {
		return "", errors.New("the path is empty; write one")
	}
	if rest, ok := strings.CutPrefix(n.Text, "~/"); ok {
		home, err := os.UserHomeDir()
		return filepath.Join(home, rest), err
	}
	if filepath.IsAbs(n.Text) {
		return filepath.Clean(n.Text), nil
	}
	if n.At.InFS {
		return filepath.Join(n.At.Folder, n.Text), nil
	}
	return filepath.Abs(filepath.Join(n.At.Folder, n.Text))
}

func parseInto(text string, v reflect.Value) (err error) {
	switch target := v.Addr().Interface().(type) {
	case param.Value:
		err = target.UnmarshalText([]byte(text))
	case *string:
		*target = text
	case *bool:
		*target, err = param.ParseBool(text)
	case *float64:
		*target, err = param.ParseNumber(text)
	case *int:
		*target, err = parseWhole(text)
	default:
		err = fmt.Errorf("a parameter cannot be declared as %s", v.Type())
	}
	return err
}

func parseWhole(text string) (int, error) {
	if whole, err := strconv.Atoi(text); err == nil {
		return whole, nil
	}
	number, err := param.ParseNumber(text)
	if err != nil || number != math.Trunc(number) {
		return 0, fmt.Errorf("%q is not a whole number; write one such as 10", text)
	}
	if math.Abs(number) > 1<<53 {
		return 0, fmt.Errorf("%s is too large; write a smaller number", text)
	}
	return int(number), nil
}
