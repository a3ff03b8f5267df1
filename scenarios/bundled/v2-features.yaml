version: 1
name: v2-features
description: >-
  A V2 made in YAML learns features by STDP, and V4's spikes are advanced wherever it finds one. Is recognition
  faster, and does the learning matter?
extends: feedback-timing

areas:
  v2: {kind: v2.stdp}

links:
  feedback: null
  v1-v2: {from: v1.orientations, to: v2.orientations, delay: 12ms}
  v2-v4: {from: v2.found, to: v4.facilitation, delay: 12ms}

conditions:
  feedforward: null
  feedback: null
  blind: null
  without: {links.v1-v2.enabled: false}
  learned: {}
  untrained: {areas.v2.gain: 0, areas.v2.loss: 0}

record:
  - {signal: v2.weights, first: 1}
