package neurons

// Trace sums a cell's spikes, each weighed by its age.
//
// Deprecated: Use [SpikeHistory].
type Trace = SpikeHistory
