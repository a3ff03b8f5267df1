version: 1
name: ctor-memory
description: Sorooshyari et al.'s Fig. 10. Over a thousand views of one object, does memory help IT to untangle it?
extends: ctor-rates

areas:
  memory: {kind: memory}

links:
  untangled: {from: it.percept, to: memory.percept, delay: 10ms}
  priors: {from: memory.priors, to: it.priors, delay: 10ms, enabled: false}
  trace: {from: memory.trace, to: it.trace, delay: 10ms, enabled: false}

protocol:
  - {name: test, show: object, repeats: 1000}

conditions:
  simple-10: null
  simple-21: null
  complex-10: null
  complex-21: null
  mle: {}
  map: {links.priors.enabled: true}    # the paper's rule
  trace: {links.trace.enabled: true}   # the rule for any object

sweep: null

record:   # the kymographs of Fig. 10E and F
  - {signal: it.percept, first: 1000}
  - {signal: memory.priors, first: 1000}
