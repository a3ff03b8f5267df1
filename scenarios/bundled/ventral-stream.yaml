version: 1
name: ventral-stream
description: V1, V4, IT, memory and attention together, at a primate's latencies. What does each feedback path add?
seed: 1

stimuli:
  objects: {draw: objects}            # your own pictures: --stimuli FOLDER
  study: {of: objects, views: 4}
  probe: {of: objects, except: study, noise: 0}

areas:
  eye: {kind: retina, size: 100}
  v1: {kind: v1.gabor, latency: 15ms}
  v4: {kind: v4.features, wave: 5ms, epsilon: 0.05}
  it: {kind: it.objects, false_alarms: 0.9}   # every probe is of a known object
  memory: {kind: memory, succession: learned}
  attention: {kind: attention, gain: 1.5, width: 0.3}   # on the middle of the picture

links:
  light: {from: stimulus, to: eye.light}
  optic: {from: eye.picture, to: v1.picture, delay: 35ms}
  v1-v4: {from: v1.orientations, to: v4.orientations, delay: 20ms}
  v4-it: {from: v4.spikes, to: it.spikes, delay: 20ms}
  upkeep: {from: v4.disposals, to: it.disposals, delay: 20ms}
  recognised: {from: it.posterior, to: memory.posterior, delay: 20ms}
  feedback: {from: it.hypothesis, to: v4.modulation, delay: 10ms}
  priors: {from: memory.expected, to: it.expected, delay: 20ms}
  gain-v1: {from: attention.gain, to: v1.gain, delay: 10ms}
  gain-v4: {from: attention.gain, to: v4.gain, delay: 10ms}

answer: it

protocol:
  - {name: study, show: study, learn: true}
  - {name: test, show: probe, recur: 0.8}

conditions:
  feedforward: {links.feedback.enabled: false, links.priors.enabled: false, links.gain-v1.enabled: false, links.gain-v4.enabled: false}
  whole: {}
  no-feedback: {links.feedback.enabled: false}
  no-priors: {links.priors.enabled: false}
  no-v1-gain: {links.gain-v1.enabled: false}
  no-v4-gain: {links.gain-v4.enabled: false}
