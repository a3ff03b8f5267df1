package language

import (
	"path/filepath"
	"slices"
	"strings"

	"github.com/ventral-sim/ventral/scenarios/internal/tree"
)

// common keeps the defaults that hold in every variant: a condition may give an area another kind.
func common(sofar, next []defaultAt, first bool) []defaultAt {
	same := func(a, b defaultAt) bool {
		return a.key == b.key && a.text == b.text && slices.Equal(a.parent, b.parent)
	}
	if first || slices.EqualFunc(sofar, next, same) {
		return next
	}
	return slices.DeleteFunc(sofar, func(a defaultAt) bool {
		return !slices.ContainsFunc(next, func(b defaultAt) bool { return same(a, b) })
	})
}

func (d *decoder) withDefaults(root *tree.Node, defaults []defaultAt) *tree.Node {
	for _, filled := range defaults {
		parent := root.Find(filled.parent)
		if parent != nil && parent.Kind == tree.Map && parent.Get(filled.key) == nil {
			// The path exists up to its last key, so setting it cannot fail.
			if changed, err := (override{at: root.At, value: d.parseDefault(filled.text)}).set(root, extend(filled.parent, filled.key), 0); err == nil {
				root = changed
			}
		}
	}
	return root
}

// withPaths rewrites each scalar that was read as a path, from its absolute form.
func (d *decoder) withPaths(root *tree.Node, rewrite func(absolute string) string) *tree.Node {
	return root.MapScalars(func(n *tree.Node) *tree.Node {
		if path, ok := d.paths[n]; ok {
			return tree.Text(rewrite(path), n.At)
		}
		return n
	})
}

// withTexts marks each scalar that was read as text, so that it is written as text.
func (d *decoder) withTexts(root *tree.Node) *tree.Node {
	return root.MapScalars(func(n *tree.Node) *tree.Node {
		marked := *n
		marked.IsText = n.IsText || d.texts[n]
		return &marked
	})
}

// pointLabels writes the values of a sweep point. Of a path it keeps only enough of the end to tell it from the
// scenario's other paths, so that results do not depend on where the files are.
func (d *decoder) pointLabels(points [][]override, point int) (labels []string) {
	shortest := func(path string) string {
		parts := strings.Split(path, string(filepath.Separator))
		for i := len(parts) - 1; i > 0; i-- {
			tail, shared := string(filepath.Separator)+filepath.Join(parts[i:]...), false
			for _, other := range d.paths {
				shared = shared || other != path && strings.HasSuffix(other, tail)
			}
			if !shared {
				return strings.Join(parts[i:], "/")
			}
		}
		return path
	}
	for _, o := range points[point] {
		labels = append(labels, d.withPaths(o.value, shortest).String())
	}
	return labels
}
