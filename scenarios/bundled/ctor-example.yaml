version: 1
name: ctor-example
description: >-
  Sorooshyari et al.'s §5, step by step. 1100 is tangled, received as DCA DDB DDA DDD, untangled, categorised and
  parsed; and four views are compressed into two objects, from which priors are counted.
seed: 1

stimuli:
  bear: {bits: ["1100"]}
  others: {bits: ["1110", "1101"]}

areas:
  v1: {kind: v1.encoder}
  v4: {kind: v4.channel, table: &eq10 [[0.4, 0.3, 0.2, 0.1], [0.1, 0.2, 0.3, 0.4]], replay: DCA DDB DDA DDD}
  it: {kind: it.decoder, channel: *eq10}
  parser: {kind: it.interleaver}
  memory: {kind: memory, counts: dictionary, pseudocount: 0}
  attention: {kind: attention, features: [[1, 3], [2, 4]], distinct: 1}

links:
  light: {from: stimulus, to: [v1.bits, memory.lesson]}   # §5.4 takes its four views as decoded without error
  tangled: {from: v1.codewords, to: v4.codewords, delay: 20ms}
  received: {from: v4.symbols, to: it.symbols, delay: 20ms}
  untangled: {from: it.percept, to: parser.percept}
  parsed: {from: parser.parsed, to: memory.percept, delay: 10ms}
  ranking: {from: attention.ranking, to: parser.ranking, delay: 10ms}
  compression: {from: attention.compression, to: memory.compression, delay: 10ms}
  priors: {from: memory.priors, to: it.priors, delay: 10ms, enabled: false}   # §5.2 decodes without them

answer: it

protocol:
  - {name: untangle, show: bear}
  - {name: same-views, show: bear, repeats: 2, learn: unlabelled}
  - {name: other-views, show: others, learn: unlabelled}   # IT hears the same replay; memory is told these bits
  - {name: recall, show: bear}

record: [v1.codewords, v4.symbols, it.trellis, it.category, parser.parsed, memory.dictionary, memory.priors]
