version: 1
description: >-
  A V2 of spiking cells. The cells of a map share a kernel over V1's orientations, the maps compete at each place, and
  the winner learns by STDP, as in Masquelier and Thorpe (2007).

params:
  maps: {default: 8, doc: How many features to learn.}
  field: {default: 5, doc: "The width of a kernel, in V1's cells."}
  stride: {default: 2, doc: V1's cells from one field to the next.}
  side: {default: 23, doc: "Rows and columns of a map: (V1's − field)/stride + 1, rounded down. V1 has 50 by default."}
  threshold: {default: 12mV, doc: "What a cell needs to fire, where a fully learned synapse gives 1mV."}
  gain: {default: 0.3, doc: The rate at which a synapse grows if its spike came before the cell's.}
  loss: {default: 0.2, doc: The rate at which it shrinks otherwise.}

inputs:
  orientations: {to: edges.map, doc: An orientation map.}

outputs:
  spikes: {from: cells.spikes, doc: "A map for each feature, with at most one spike at each place."}
  found: {from: places.spikes, doc: One map of the places at which any feature was found.}
  weights: {from: cells.weights, doc: "The kernels in mV, for recording: by map, orientation code, row and column."}

areas:
  edges: {kind: population.latency}
  cells:
    kind: population.lif
    shape: {rows: $side, columns: $side, maps: $maps}
    rest: 0mV
    reset: 0mV
    threshold: $threshold
    refractory: 1s
    winner_take_all: {among: place, radius: 0}
  places:
    kind: population.lif
    shape: {rows: $side, columns: $side}

links:
  kernel:
    from: edges.spikes
    to: cells.input
    delay: 1ms
    synapses:
      kernel: {size: $field, stride: $stride}
      weight: {normal: [0.8mV, 0.05mV]}
      stdp: {rule: order, max: 1mV, a_plus: $gain, a_minus: $loss}
  pool: {from: cells.spikes, to: places.input, delay: 1ms, synapses: {kernel: {size: 1}, weight: 20mV}}
