version: 1
areas:
  senders: {kind: population.replay, size: 4, times: [[1ms], [2ms], [3ms], [9ms]]}
  layer: {kind: group.yaml, gain: 0.25}
links:
  drive: {from: senders.spikes, to: layer.spikes, delay: 1ms, synapses: {connect: one-to-one, weight: 30mV}}
protocol:
  - {name: study, duration: 20ms, repeats: 3, learn: unlabelled}
  - {name: test, duration: 20ms}
record: [layer.spikes, layer.weights]
