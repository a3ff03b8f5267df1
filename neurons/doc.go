// Package neurons holds what single cells and synapses compute. It knows nothing of scenarios or ports.
// Equation numbers are those of Tarasenko's paper on waves of spikes, unless a comment names another.
package neurons
