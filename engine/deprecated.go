package engine

import (
	"encoding/binary"
	"errors"
)

// Trace keeps the causes of a trial's events.
//
// Deprecated: Use [Causes].
type Trace = Causes

// Notice calls sent whenever the port sends, until it is called again with another function or nil.
//
// Deprecated: Use [Observe], or [Used], which does not make the port heard.
func Notice(port Output, sent func()) { port.notice(sent) }

// MarshalBinary lets a Handle be kept in a Checkpoint, after which it names the same event.
//
// Deprecated: [Keep] takes a Handle as it is.
func (h Handle) MarshalBinary() ([]byte, error) {
	return binary.BigEndian.AppendUint64(nil, uint64(h.slot)<<32|uint64(h.generation)), nil
}

// UnmarshalBinary undoes MarshalBinary.
//
// Deprecated: [Keep] takes a Handle as it is.
func (h *Handle) UnmarshalBinary(data []byte) error {
	if len(data) != 8 {
		return errors.New("not a handle")
	}
	*h = Handle{binary.BigEndian.Uint32(data), binary.BigEndian.Uint32(data[4:])}
	return nil
}
