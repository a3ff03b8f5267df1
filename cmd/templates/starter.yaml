# yaml-language-server: $schema=ventral.schema.json
version: 1
description: Does feedback from IT to V4 speed up the recognition of noisy objects?
seed: 1

# Named sets of pictures. For your own, write {from: FOLDER}, with a subfolder for each label.
stimuli:
  objects: {draw: {what: objects, count: 12}}
  study: {of: objects, views: 4}
  probe: {of: objects, except: study, noise: 0.02}

# `ventral areas` lists the kinds, with their ports and parameters.
areas:
  eye: {kind: retina, size: 100}
  v1: {kind: v1.gabor}
  v4: {kind: v4.features, wave: 10ms}
  it: {kind: it.objects}

# Each link joins an output, area.port, to one input or a list of them.
links:
  light: {from: stimulus, to: eye.light}
  optic: {from: eye.picture, to: v1.picture, delay: 45ms}
  v1-v4: {from: v1.orientations, to: v4.orientations, delay: 25ms}
  v4-it: {from: v4.spikes, to: it.spikes, delay: 4ms}
  upkeep: {from: v4.disposals, to: it.disposals, delay: 4ms}
  feedback: {from: it.hypothesis, to: v4.modulation, delay: 4ms}

# The area whose decisions are scored.
answer: it

# A phase has a trial for each picture of its set.
protocol:
  - {name: study, show: study, learn: true}
  - {name: test, show: probe, duration: 300ms}

# Changes by dotted path. `ventral compare` sets each condition beside the first.
conditions:
  feedforward: {links.feedback.enabled: false}
  feedback: {}
  blind: {areas.v4.modulation: blind}   # the control: as many spikes moved, chosen at random

# To repeat it all at several values, or to keep signals, take away the # signs:
# sweep:
#   stimuli.probe.noise: [0, 0.05]
# record:
#   - {signal: v4.spikes, first: 1}
