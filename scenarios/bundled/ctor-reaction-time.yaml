version: 1
name: ctor-reaction-time
description: Do memory and attention let IT commit to one of 16 objects sooner, in a world where objects tend to stay?
seed: 1

params:
  channel: [[0.4, 0.3, 0.2, 0.1], [0.1, 0.2, 0.3, 0.4]]

stimuli:
  objects: {draw_bits: {length: 60, count: 16}}

areas:
  v1: {kind: v1.encoder, step: 1ms}
  v4: {kind: v4.channel, table: $channel}
  it: {kind: it.decoder, channel: $channel, commit: 0.99}
  memory: {kind: memory, persistence: 0.8}
  attention: {kind: attention, channel: $channel, quality: 1}

links:
  light: {from: stimulus, to: [v1.bits, memory.lesson]}
  tangled: {from: v1.codewords, to: v4.codewords, delay: 20ms}
  received: {from: v4.symbols, to: it.symbols, delay: 20ms}
  dictionary: {from: memory.dictionary, to: it.dictionary, delay: 10ms}
  recognised: {from: it.posterior, to: memory.posterior, delay: 10ms}
  expected: {from: memory.expected, to: it.expected, delay: 10ms}
  quality: {from: attention.quality, to: v4.quality, delay: 10ms}
  table: {from: attention.channel, to: it.channel, delay: 10ms}

answer: it

protocol:
  - {name: study, show: objects, learn: true, duration: 1ms}   # long enough for memory to be told the bits
  - {name: test, show: objects, repeats: 100, recur: 0.8}

conditions:
  feedforward: {links.expected.enabled: false}
  memory: {}
  memory-misled: {protocol.test.recur: 0.0625}   # no more often than by chance
  attention: {links.expected.enabled: false, areas.attention.quality: 2}
  both: {areas.attention.quality: 2}
