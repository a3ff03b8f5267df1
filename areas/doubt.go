package areas

// Doubter is an area whose parameters can be valid, and yet outside the range that its model is meant for.
type Doubter interface {
	// Doubts is called after Prepare. Each is shown as a warning, and the run goes on.
	Doubts() []string
}
