package areas

// Task is what a subject would be told about how to answer. Its contents must not be changed.
type Task struct {
	// Responses are those to choose between in this trial.
	Responses []string
	// Of gives labels their responses. Any other label has the response Otherwise, or if that is empty, is its own.
	Of        map[string]string
	Otherwise string
	// Withheld, unless it is empty, is the response that is made by not answering.
	Withheld string
}

// ResponseTo is the right response to a label.
func (t *Task) ResponseTo(label string) string {
	if response, listed := t.Of[label]; listed {
		return response
	}
	if t.Otherwise != "" {
		return t.Otherwise
	}
	return label
}
