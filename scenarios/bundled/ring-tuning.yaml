version: 1
name: ring-tuning
description: Recurrent links on a ring turn a weakly tuned input into sharp tuning, whose width does not depend on contrast (Ben-Yishai, Bar-Or and Sompolinsky 1995).

params: {contrast: 1}

areas:
  ring:
    kind: population.equations
    size: 180   # one cell for each degree
    grid: 0.5ms
    method: euler
    constants: {contrast: $contrast, shown: 90*deg, tuning: 0.1}
    equations: |
      dr/dt = (max(thalamic + lateral, 0*Hz) - r) / (10*ms) : Hz
      thalamic = 40*Hz * contrast * (1 - tuning + tuning * cos(2 * (i*deg - shown))) : Hz
      lateral : Hz

links:
  lateral:
    from: ring.r
    to: ring.lateral
    synapses:
      connect: all-to-all
      wrap: true
      weight: (-7.3 + 11 * cos(2 * dx*deg)) / N_pre

protocol:
  - {name: run, duration: 300ms}

conditions:
  feedforward: {links.lateral.enabled: false}
  recurrent: {}

sweep:
  params.contrast: [0.2, 0.5, 1]

record:
  - {signal: ring.r, every: 50ms}
