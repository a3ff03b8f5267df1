version: 1
name: loop-delay
description: At which delay does feedback stop paying, when the question is known or novel and the pictures are noisy?
extends: novelty

stimuli:
  probe: {noise: 0.15}

sweep:
  stimuli.probe.noise: null
  links.feedback.delay: {from: 4ms, to: 54ms, step: 10ms}   # each step costs one more wave
