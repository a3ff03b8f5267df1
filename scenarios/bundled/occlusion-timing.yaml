version: 1
name: occlusion-timing
description: Does feedback help more as more of an object is hidden?
extends: feedback-timing

sweep:
  stimuli.probe.occlusion: [0, 0.1, 0.25, 0.4]
