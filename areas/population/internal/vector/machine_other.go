//go:build !amd64 || !unix || purego

package vector

var instructionSets []instructionSet

// These are never called.

func newExecutable([]byte) *executable             { return nil }
func enter(*byte, **float64, *float64, int, *byte) {}
