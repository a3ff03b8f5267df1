package spiking

// Zeroed returns n zeros, in the memory of old if that is large enough.
func Zeroed[T any](old []T, n int) []T { return append(old[:0], make([]T, n)...) }

// Count says how many hold.
func Count(conditions ...bool) (n int) {
	for _, holds := range conditions {
		if holds {
			n++
		}
	}
	return n
}
