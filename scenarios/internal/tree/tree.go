// Package tree holds YAML as an immutable tree in which every value knows where it was written. It is the only
// package that imports the YAML library.
package tree

import (
	"fmt"
	"slices"
	"strconv"
)

// Kind tells what a Node is.
type Kind int

// The kinds of Node.
const (
	Null Kind = iota
	Scalar
	List
	Map
)

// Node is a value. Scalars keep their text, since only the reader knows whether 010 is a number or bits.
// Nodes are shared, and never changed once built.
type Node struct {
	Kind    Kind
	Text    string
	Items   []*Node
	Entries []Entry
	At      Place
	// IsText says that a scalar was quoted, or is known to be read as text, however much it looks like a number.
	IsText bool
	// Variable, unless it is empty, names what gives a scalar its value in each trial.
	Variable string

	written *written // Nil unless the node is a scalar that was parsed.
}

// Entry is a key of a map, with its value.
type Entry struct {
	Key   string
	At    Place
	Value *Node
}

// Source is a file, a bundled scenario or a flag.
type Source struct {
	Name string
	// Folder is what relative paths start from. If empty, it is the working folder.
	Folder string
	// InFS says that relative paths are in the scenario's own file system, and not on the disk.
	InFS bool
	// Flag says that lines and columns would not help the user.
	Flag bool
}

// Place is where something was written.
type Place struct {
	Source
	Line, Column int
}

// String is the place as an error shows it.
func (p Place) String() string {
	switch {
	case p.Flag || p.Line == 0:
		return p.Name
	case p.Column == 0:
		return fmt.Sprintf("%s:%d", p.Name, p.Line)
	}
	return fmt.Sprintf("%s:%d:%d", p.Name, p.Line, p.Column)
}

// Text returns a scalar.
func Text(text string, at Place) *Node { return &Node{Kind: Scalar, Text: text, At: at} }

// Get returns the value of a map's key, or the item of a list that has that name or index. It returns nil if n is
// nil, or the value is missing or null.
func (n *Node) Get(key string) *Node {
	var child *Node
	switch i := n.index(key); {
	case i < 0:
		return nil
	case n.Kind == Map:
		child = n.Entries[i].Value
	default:
		child = n.Items[i]
	}
	if child.Kind == Null {
		return nil
	}
	return child
}

// Find is Get along a path.
func (n *Node) Find(path []string) *Node {
	for _, key := range path {
		n = n.Get(key)
	}
	return n
}

func (n *Node) index(key string) int {
	if n == nil {
		return -1
	}
	if n.Kind == Map {
		return slices.IndexFunc(n.Entries, func(e Entry) bool { return e.Key == key })
	}
	if i := slices.Index(n.Keys(), key); i >= 0 {
		return i
	}
	if i, err := strconv.Atoi(key); err == nil && 0 <= i && i < len(n.Items) {
		return i
	}
	return -1
}

// Keys lists a map's keys, or the names of a list's items with the index for an item that has none.
func (n *Node) Keys() []string {
	if n == nil {
		return nil
	}
	var keys []string
	for _, e := range n.Entries {
		keys = append(keys, e.Key)
	}
	for i, item := range n.Items {
		key := strconv.Itoa(i)
		if item.Kind == Map {
			if name := item.Get("name"); name != nil && name.Kind == Scalar {
				key = name.Text
			}
		}
		keys = append(keys, key)
	}
	return keys
}

// Locate returns the place of the value at path, or of the last thing on the way to it that exists.
func (n *Node) Locate(path []string) Place { return n.Nearest(path).At }

// Nearest returns the value at path, or the last thing on the way to it that exists.
func (n *Node) Nearest(path []string) *Node {
	for _, key := range path {
		child := n.Get(key)
		if child == nil && key == "0" { // One item may stand for a list.
			continue
		}
		if child == nil {
			break
		}
		n = child
	}
	return n
}

// With returns a copy of a map or list in which key has the value. Nil removes the key. A list must have the key.
func (n *Node) With(key string, at Place, value *Node) *Node {
	changed, i := *n, n.index(key)
	changed.Entries = slices.Clone(n.Entries)
	changed.Items = slices.Clone(n.Items)
	switch {
	case n.Kind == List && value == nil:
		changed.Items = slices.Delete(changed.Items, i, i+1)
	case n.Kind == List:
		changed.Items[i] = value
	case value == nil && i >= 0:
		changed.Entries = slices.Delete(changed.Entries, i, i+1)
	case i >= 0:
		changed.Entries[i].Value = value
	case value != nil:
		changed.Entries = append(changed.Entries, Entry{key, at, value})
	}
	return &changed
}

// Without returns a copy that lacks the value at a path, or n itself if there is none.
func (n *Node) Without(path []string) *Node {
	switch {
	case n.Find(path) == nil:
		return n
	case len(path) == 1:
		return n.With(path[0], n.At, nil)
	}
	return n.With(path[0], n.At, n.Get(path[0]).Without(path[1:]))
}

// Merge lays over on base: maps merge, null removes a key, and anything else replaces.
func Merge(base, over *Node) *Node {
	if base == nil || base.Kind != Map || over.Kind != Map {
		return over
	}
	for _, e := range over.Entries {
		if old := base.Get(e.Key); old != nil && e.Value.Kind == Null {
			base = base.With(e.Key, e.At, nil)
		} else {
			base = base.With(e.Key, e.At, Merge(old, e.Value))
		}
	}
	return base
}

// MapScalars returns n with each scalar replaced by what replace makes of it. What has not changed is the same node.
func (n *Node) MapScalars(replace func(*Node) *Node) *Node {
	if n.Kind == Scalar {
		return replace(n)
	}
	changed := n
	copied := func() *Node {
		if changed == n {
			changed = new(*n)
			changed.Entries = slices.Clone(n.Entries)
			changed.Items = slices.Clone(n.Items)
		}
		return changed
	}
	for i, e := range n.Entries {
		if value := e.Value.MapScalars(replace); value != e.Value {
			copied().Entries[i].Value = value
		}
	}
	for i, item := range n.Items {
		if value := item.MapScalars(replace); value != item {
			copied().Items[i] = value
		}
	}
	return changed
}
