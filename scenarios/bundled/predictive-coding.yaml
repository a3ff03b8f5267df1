version: 1
name: predictive-coding
description: Cells predict their input and pass on only the error (Rao and Ballard 1999). Does recognition from their rates gain by that feedback?

stimuli:
  objects: {draw: {what: objects, count: 12}}   # your own pictures: --stimuli FOLDER
  study: {of: objects, views: 4}
  probe: {of: objects, except: study, noise: 0.1}

areas:
  eye: {kind: retina, size: 24, levels: 0}
  error:
    kind: population.equations
    shape: {rows: 24, columns: 24}
    grid: 1ms
    equations: |
      seen : 1
      predicted : 1
      e = seen - predicted : 1
  # Equation 7 of the paper, with a linear model and a Gaussian prior: τ dr/dt = Uᵀ(I − U r) − α r.
  causes:
    kind: population.equations
    shape: {rows: 8, columns: 8, maps: 3}
    grid: 1ms
    method: euler
    equations: |
      dr/dt = (drive - 0.1*r) / (40*ms) : 1
      drive : 1
  it: {kind: it.classifier}
  decision: {kind: decision, wait: 10ms, deadline: 150ms, motor: 0ms}

links:
  light: {from: stimulus, to: eye.light}
  optic: {from: eye.picture, to: error.seen}
  # A column of U is a blob, or its slope across or down. The basis is fixed here; the paper learns it.
  forward:
    from: error.e
    to: causes.drive
    synapses:
      condition: distance < 5.9
      weight: exp(-distance**2 / 8) / 3.5 * ((map_post == 0) + (map_post == 1) * dx/1.4 + (map_post == 2) * dy/1.4)
  feedback:
    from: causes.r
    to: error.predicted
    synapses:   # the same weights, seen from the other end, where a step is three pixels
      condition: 3*distance < 5.9
      weight: exp(-(3*distance)**2 / 8) / 3.5 * ((map_pre == 0) - (map_pre == 1) * 3*dx/1.4 - (map_pre == 2) * 3*dy/1.4)
  causes-it: {from: causes.r, to: it.values, delay: 5ms}
  it-decision: {from: it.support, to: decision.support, delay: 5ms}

answer: decision

protocol:
  - {name: study, show: study, learn: true, duration: 160ms}
  - {name: test, show: probe, duration: 160ms}

conditions:
  feedforward: {links.feedback.enabled: false}
  feedback: {}

record:
  - {signal: error.e, every: 40ms, phase: test, first: 1}
