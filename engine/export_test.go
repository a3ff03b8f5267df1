package engine

// Queue lets the tests and benchmarks drive the queue alone.
type Queue[T any] = eventQueue[T]
