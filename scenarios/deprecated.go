package scenarios

// Cell is one condition at one point of the sweep.
//
// Deprecated: Use [Variant]. A cell is a neuron.
type Cell = Variant

// Lessons is how many phases learn before the first that does not.
//
// Deprecated: Use [Variant.LearningPhases].
func (v *Variant) Lessons() int { return v.LearningPhases() }

// LessonsKey is equal for two variants whose opening phases learn identically.
//
// Deprecated: Use [Variant.LearningKey].
func (v *Variant) LessonsKey(sent map[string]bool) string { return v.LearningKey(sent) }
