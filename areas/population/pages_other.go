//go:build !linux

package population

func preferHugePages[T any](values []T) []T { return values }
