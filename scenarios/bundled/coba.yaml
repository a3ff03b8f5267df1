version: 1
name: coba
description: The conductance-based benchmark of Brette et al. (2007), with a steady 200 pA in place of a first kick. It fires at 21 to 24 Hz.

areas:
  exc: &cells
    kind: population.equations
    size: 3200
    method: euler
    constants: {C: 200pF, gL: 10nS, EL: -60mV, Ei: -80mV, I: 200pA}
    equations: |
      dv/dt = (gL*(EL - v) - ge*v + gi*(Ei - v) + I) / C : mV (unless refractory)
      dge/dt = -ge / (5*ms) : nS
      dgi/dt = -gi / (10*ms) : nS
    threshold: v > -50*mV
    reset: v = EL
    refractory: 5ms
    start: {v: EL + rand() * 10*mV}
  inh: {<<: *cells, size: 800}

links:
  excite: {from: exc.spikes, to: [exc.input, inh.input], delay: 0.1ms, synapses: {probability: 0.02, on_pre: ge += 6*nS}}
  inhibit: {from: inh.spikes, to: [exc.input, inh.input], delay: 0.1ms, synapses: {probability: 0.02, on_pre: gi += 67*nS}}

protocol:
  - {name: run, duration: 10s}
