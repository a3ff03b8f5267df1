version: 1
description: Two cells that learn which of four senders fire before them.
params:
  gain: {default: 0.3, doc: The rate at which a synapse grows.}
inputs:
  spikes: {to: relay.input, doc: Spikes of four senders.}
outputs:
  spikes: {from: cells.spikes, doc: The cells' spikes.}
  weights: {from: cells.weights, doc: The learned weights.}
areas:
  relay: {kind: population.lif, size: 4}
  cells: {kind: population.lif, size: 2, rest: 0mV, reset: 0mV, threshold: 1mV, refractory: 1s}
links:
  plastic:
    from: relay.spikes
    to: cells.input
    delay: 1ms
    synapses: {connect: all-to-all, weight: 0.6mV, stdp: {rule: order, max: 1mV, a_plus: $gain, a_minus: 0.2}}
