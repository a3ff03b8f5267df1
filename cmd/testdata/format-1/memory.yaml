version: 1
stimuli:
  views: {bits: ["1100", "1110", "1101"]}
areas:
  v1: {kind: v1.encoder}
  v4: {kind: v4.channel, table: &table [[0.4, 0.3, 0.2, 0.1], [0.1, 0.2, 0.3, 0.4]], replay: DCA DDB DDA DDD}
  it: {kind: it.decoder, channel: *table}
  memory: {kind: memory, counts: dictionary}
links:
  light: {from: stimulus, to: [v1.bits, memory.lesson]}
  tangled: {from: v1.codewords, to: v4.codewords, delay: 20ms}
  received: {from: v4.symbols, to: it.symbols, delay: 20ms}
  untangled: {from: it.percept, to: memory.percept, delay: 10ms}
  priors: {from: memory.priors, to: it.priors, delay: 10ms}
protocol:
  - {name: study, show: views, learn: unlabelled}
  - {name: test, show: views}
record: [memory.dictionary, memory.priors]
