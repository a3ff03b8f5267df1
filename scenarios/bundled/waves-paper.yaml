version: 1
name: waves-paper
description: >-
  Tarasenko's model as printed (Figs. 7–12). Does a coherent hypothesis raise a tsunami of spikes, and an
  incoherent one none?
extends: feedback-timing

stimuli:
  ten: {of: objects, labels: {first: 10}}
  study: {of: ten, views: null, first: 1}
  occluded: {of: study, occlusion: 0.1}
  turned: {of: ten, first: 2, except: study}
  novel: {of: objects, first: 1, except: study}
  probe: null

areas:
  v1: {wavelength: 3.5, phase: 0deg, blank: 0.1, polarity: false, stride: 1, pad: 0}
  v4: {metric: numeric, relative: true, limit: 0.1, beta: 5, keep: 0}
  it: {match: distance, threshold: 0.67}

protocol:
  - {name: study, show: study, learn: true}
  - {name: same, show: study}
  - {name: occluded, show: occluded, repeats: 4}
  - {name: turned, show: turned}
  - {name: novel, show: novel}

conditions:
  blind: null
  early-stop: {areas.v4.stop_at: 0.3}

record:
  - {signal: v4.responses, first: 1}
  - {signal: v4.spikes, first: 1}
  - {signal: it.grids, first: 1}
  - it.hypothesis
