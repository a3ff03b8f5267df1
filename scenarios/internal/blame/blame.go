// Package blame marks the errors that are the input's fault.
package blame

import "fmt"

// InputError is bad input. It has a line for each thing wrong, saying where it is and how to mend it.
type InputError struct{ Message string }

// Error is the message.
func (e *InputError) Error() string { return e.Message }

// Input returns an *InputError.
func Input(format string, args ...any) error { return &InputError{fmt.Sprintf(format, args...)} }
