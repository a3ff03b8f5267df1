version: 1
name: frozen
extends: feedback-timing
stimuli:
  objects: {draw: null, from: ../pictures}
  probe: {noise: 0.02}
areas: {eye: {size: 48}}
record:
  - {signal: v4.spikes, first: 1}
  - {signal: it.evidence, first: 1}
