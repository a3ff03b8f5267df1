package analysis

// Showing is one condition's decisions on some pairs.
//
// Deprecated: Use PairDecisions.
type Showing = PairDecisions
