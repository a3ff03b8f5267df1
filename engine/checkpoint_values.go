package engine

import (
	"bytes"
	"encoding/binary"
	"encoding/gob"
	"errors"
	"fmt"
	"io"
	"reflect"
	"strconv"
	"unsafe"
)

// Each function of this file both saves and restores. It is given what there is now, and returns or leaves what
// there is to be.

// mostElements bounds a slice or a map, so that a damaged file gives an error.
const mostElements = 1 << 34

// address tells a struct from its first field.
type address struct {
	at      unsafe.Pointer
	pointer reflect.Type
}

func (c *Checkpoint) bytes(data []byte) {
	var err error
	switch {
	case c.err != nil:
	case c.Restoring():
		_, err = io.ReadFull(c.reader, data)
	default:
		_, err = c.writer.Write(data)
	}
	c.fail(err)
}

// count returns 0 after an error.
func (c *Checkpoint) count(n int) int {
	var data [8]byte
	binary.LittleEndian.PutUint64(data[:], uint64(n))
	c.bytes(data[:])
	kept := binary.LittleEndian.Uint64(data[:])
	if kept > mostElements {
		c.fail(errors.New("the checkpoint is damaged"))
	}
	if c.err != nil {
		return 0
	}
	return int(kept)
}

func (c *Checkpoint) flag(set bool) bool {
	if set {
		return c.count(1) == 1
	}
	return c.count(0) == 1
}

func (c *Checkpoint) text(s string) string {
	data := make([]byte, c.count(len(s)))
	copy(data, s)
	c.bytes(data)
	return string(data)
}

// isPlain reports whether a type refers to no other memory, so that its bytes are all there is to it.
func (c *Checkpoint) isPlain(t reflect.Type) bool {
	plain, known := c.met.plain[t]
	if known {
		return plain
	}
	switch t.Kind() {
	case reflect.Array:
		plain = c.isPlain(t.Elem())
	case reflect.Struct:
		plain = true
		for field := range t.Fields() {
			plain = plain && !c.isLeftAlone(field) && c.isPlain(field.Type)
		}
	default:
		plain = t.Kind() <= reflect.Complex128
	}
	c.met.plain[t] = plain
	return plain
}

func (c *Checkpoint) isLeftAlone(field reflect.StructField) bool {
	since, _ := strconv.Atoi(field.Tag.Get("since")) // Without the tag, every format has the field.
	return field.Tag.Get("keep") == "-" || c.predates(since)
}

// value takes one that is addressable.
func (c *Checkpoint) value(v reflect.Value) {
	if c.err != nil {
		return
	}
	if c.isPlain(v.Type()) {
		c.bytes(unsafe.Slice((*byte)(v.Addr().UnsafePointer()), v.Type().Size()))
		return
	}
	switch v.Kind() {
	case reflect.String:
		c.set(v, reflect.ValueOf(c.text(v.String())).Convert(v.Type()))
	case reflect.Array:
		c.elements(v)
	case reflect.Struct:
		c.fields(v)
	default:
		c.reference(v)
	}
}

// set writes nothing while saving, since other workers may be reading the same memory.
func (c *Checkpoint) set(v, to reflect.Value) {
	if c.Restoring() && c.err == nil {
		v.Set(to)
	}
}

func (c *Checkpoint) fields(v reflect.Value) {
	for i := range v.NumField() {
		field := v.Type().Field(i)
		if c.err != nil || c.isLeftAlone(field) {
			continue
		}
		// Reflection would not let an unexported field be set.
		c.value(reflect.NewAt(field.Type, unsafe.Pointer(v.Field(i).UnsafeAddr())).Elem())
		if c.err != nil {
			c.err = fmt.Errorf("%s: %w", field.Name, c.err)
		}
	}
}

func (c *Checkpoint) reference(v reflect.Value) {
	if c.flag(v.IsZero()) {
		c.set(v, reflect.Zero(v.Type()))
		return
	}
	switch v.Kind() {
	case reflect.Slice:
		c.slice(v)
	case reflect.Map:
		c.entries(v)
	case reflect.Pointer:
		c.pointer(v)
	case reflect.Interface:
		c.dynamic(v)
	default:
		c.fail(fmt.Errorf("a %s is not data", v.Kind()))
	}
}

func (c *Checkpoint) slice(v reflect.Value) {
	n := c.count(v.Len())
	if c.Restoring() {
		c.set(v, reflect.MakeSlice(v.Type(), n, n))
	}
	if element := v.Type().Elem(); c.isPlain(element) {
		c.bytes(unsafe.Slice((*byte)(v.UnsafePointer()), uintptr(v.Len())*element.Size()))
		return
	}
	c.elements(v)
}

func (c *Checkpoint) elements(v reflect.Value) {
	for i := range v.Len() {
		c.value(v.Index(i))
	}
}

func (c *Checkpoint) entries(v reflect.Value) {
	n := c.count(v.Len())
	if !c.Restoring() {
		for key, value := range v.Seq2() {
			c.value(addressable(key))
			c.value(addressable(value))
		}
		return
	}
	restored := reflect.MakeMap(v.Type())
	for i := 0; i < n && c.err == nil; i++ {
		key := reflect.New(v.Type().Key()).Elem()
		value := reflect.New(v.Type().Elem()).Elem()
		c.value(key)
		c.value(value)
		restored.SetMapIndex(key, value)
	}
	c.set(v, restored)
}

func addressable(v reflect.Value) reflect.Value {
	duplicate := reflect.New(v.Type()).Elem()
	duplicate.Set(v)
	return duplicate
}

func (c *Checkpoint) number(pointer reflect.Value) {
	c.met.numbers[address{pointer.UnsafePointer(), pointer.Type()}] = len(c.met.pointers)
	c.met.pointers = append(c.met.pointers, addressable(pointer))
}

// known keeps a pointer that was met before by its number, and reports whether it was one. V is where it belongs.
func (c *Checkpoint) known(v, pointer reflect.Value) bool {
	number, met := 0, false
	if !c.Restoring() && pointer.Kind() == reflect.Pointer {
		number, met = c.met.numbers[address{pointer.UnsafePointer(), pointer.Type()}]
	}
	if !c.flag(met) {
		return c.err != nil
	}
	number = c.count(number)
	if number >= len(c.met.pointers) || !c.met.pointers[number].Type().AssignableTo(v.Type()) {
		c.fail(errors.New("the checkpoint is of another network"))
		return true
	}
	c.set(v, c.met.pointers[number])
	return true
}

func (c *Checkpoint) pointer(v reflect.Value) {
	if c.known(v, v) {
		return
	}
	if c.Restoring() {
		c.set(v, reflect.New(v.Type().Elem()))
	}
	c.number(v)
	c.value(v.Elem())
}

func (c *Checkpoint) dynamic(v reflect.Value) {
	if c.known(v, v.Elem()) {
		return
	}
	t := c.dynamicType(v)
	if c.err != nil {
		return
	}
	inner := reflect.New(t).Elem()
	if !c.Restoring() {
		inner.Set(v.Elem())
	}
	c.value(inner)
	c.set(v, inner)
}

// dynamicType passes an empty value of an interface's type through gob, which finds types by their registered names.
func (c *Checkpoint) dynamicType(v reflect.Value) reflect.Type {
	var empty any
	var encoded bytes.Buffer
	if !c.Restoring() {
		t := v.Elem().Type()
		empty = reflect.Zero(t).Interface()
		if t.Kind() == reflect.Pointer {
			empty = reflect.New(t.Elem()).Interface()
		}
		if err := gob.NewEncoder(&encoded).Encode(&empty); err != nil {
			c.fail(fmt.Errorf("an interface holds a %s, which cannot be found again: %w", t, err))
		}
	}
	kept := c.text(encoded.String())
	if c.Restoring() && c.err == nil {
		c.fail(gob.NewDecoder(bytes.NewBufferString(kept)).Decode(&empty))
	}
	if !c.Restoring() {
		return v.Elem().Type()
	}
	return reflect.TypeOf(empty)
}
