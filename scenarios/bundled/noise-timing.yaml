version: 1
name: noise-timing
description: Does feedback help more as pictures get noisier?
extends: feedback-timing

sweep:
  stimuli.probe.noise: {from: 0, to: 0.2, step: 0.05}
