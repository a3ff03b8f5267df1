package engine

import (
	"bufio"
	"fmt"
	"io"
	"reflect"
	"regexp"
	"strings"
)

// Checkpoint is a running trial's state on its way to or from a file. The same calls of Keep, in the same order,
// save it and restore it. After an error they do nothing. A value is restored by the name and the fields of its type,
// which must be as they were saved.
type Checkpoint struct {
	// Format, unless it is 0, is that of the file that is restored. A field with the tag `since:"N"` is then left as it
	// is if N is later.
	Format int

	// One of the two is nil.
	writer *bufio.Writer
	reader *bufio.Reader
	err    error
	met    *met
}

// met is what a checkpoint has come across so far.
type met struct {
	// pointers has each pointer, and numbers its place among them.
	pointers []reflect.Value
	numbers  map[address]int
	plain    map[reflect.Type]bool
}

func newMet() *met { return &met{numbers: map[address]int{}, plain: map[reflect.Type]bool{}} }

// SaveTo returns a Checkpoint that writes.
func SaveTo(w io.Writer) *Checkpoint {
	return &Checkpoint{writer: bufio.NewWriter(w), met: newMet()}
}

// RestoreFrom returns a Checkpoint that reads.
func RestoreFrom(r io.Reader) *Checkpoint {
	return &Checkpoint{reader: bufio.NewReader(r), met: newMet()}
}

// Restoring reports whether Keep replaces values.
func (c *Checkpoint) Restoring() bool { return c.reader != nil }

// predates reports whether a file is restored that is older than a format.
func (c *Checkpoint) predates(format int) bool { return c.Format != 0 && c.Format < format }

// Err is the first error.
func (c *Checkpoint) Err() error { return c.err }

func (c *Checkpoint) fail(err error) {
	if c.err == nil {
		c.err = err
	}
}

// Keep saves or restores a value with all that it refers to, exported or not. Pointers that were equal are equal
// again, but slices that shared memory no longer do. A field with the tag `keep:"-"` is left as it is. A function or
// a channel is an error, and so is an interface whose type is not registered with encoding/gob.
func Keep[T any](c *Checkpoint, value *T) { c.KeepAt(value) }

// KeepAt is Keep for a pointer whose type is known only at run time.
func (c *Checkpoint) KeepAt(pointer any) {
	if c.err != nil {
		return
	}
	v := reflect.ValueOf(pointer).Elem()
	saved := c.text(v.Type().String())
	if c.err == nil && !strings.EqualFold(withoutPackages(saved), withoutPackages(v.Type().String())) {
		c.fail(fmt.Errorf("the checkpoint has %.100s in the place of %s", saved, v.Type()))
	}
	c.value(v)
	if c.writer != nil {
		c.fail(c.writer.Flush())
	}
}

var packageName = regexp.MustCompile(`[\w./-]+\.`)

// withoutPackages lets a type move to another package, and be exported there, without voiding checkpoints.
func withoutPackages(typeName string) string { return packageName.ReplaceAllString(typeName, "") }

// Share says that a pointer is to something that outlives the trial, such as learned state. Keep then saves only
// which one it is, also within an interface, and restores it to the pointer that was given here in its place.
func (c *Checkpoint) Share(pointer any) { c.number(reflect.ValueOf(pointer)) }
