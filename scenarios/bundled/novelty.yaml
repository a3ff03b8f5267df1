version: 1
name: novelty
description: With half of the objects never studied, does feedback tell known from novel sooner?
extends: feedback-timing

stimuli:
  study: {labels: {share: 0.5}}

sweep:
  stimuli.probe.noise: [0, 0.15]
