//go:build !linux

package spiking

// PreferHugePages does nothing on this system.
func PreferHugePages[T any](values []T) []T { return values }
