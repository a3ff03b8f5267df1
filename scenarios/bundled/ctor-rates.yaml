version: 1
name: ctor-rates
description: >-
  Sorooshyari et al.'s Fig. 9. How do the four rates of recognition fall as objects grow, with a simple and a
  complex code, in a more and a less dispersive channel?
seed: 1

params:
  code: ["110", "101", "111"]
  channel: [[0.4, 0.3, 0.2, 0.1], [0.1, 0.2, 0.3, 0.4]]   # eq. 10
  tail: false
  K: 60

stimuli:
  object: {draw_bits: {pattern: "10", length: $K}}

areas:
  v1: {kind: v1.encoder, generators: $code, tail: $tail}
  v4: {kind: v4.channel, table: $channel}
  it: {kind: it.decoder, generators: $code, channel: $channel, tail: $tail}

links:
  light: {from: stimulus, to: v1.bits}
  tangled: {from: v1.codewords, to: v4.codewords, delay: 20ms}
  received: {from: v4.symbols, to: it.symbols, delay: 20ms}

answer: it
evidence: false

protocol:
  - {name: test, show: object, repeats: 2000}

conditions:
  simple-10: {}
  simple-21:
    params.channel: &clearer [[0.65, 0.2, 0.1, 0.05], [0.05, 0.1, 0.2, 0.65]]   # eq. 21
  complex-10:
    params.code: &complex ["101101111", "110110011", "111001001"]
  complex-21: {params.code: *complex, params.channel: *clearer}

sweep:
  params.K: [6, 12, 24, 36, 48, 60]

analysis: {measures: [it.bcr, it.scr, it.ccr, it.accr]}   # the four rates
