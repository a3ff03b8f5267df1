version: 1
name: cobahh
description: The Hodgkin–Huxley benchmark of Brette et al. (2007). It fires at 35 to 41 Hz.

areas:
  exc: &cells
    kind: population.equations
    size: 3200
    method: exponential_euler
    constants: {C: 200pF, gL: 10nS, gNa: 20uS, gK: 6uS, EL: -60mV, ENa: 50mV, EK: -90mV, Ei: -80mV}
    equations: |
      dv/dt = (gL*(EL - v) - ge*v + gi*(Ei - v) + gNa*m**3*h*(ENa - v) + gK*n**4*(EK - v)) / C : mV
      dm/dt = (1.28 / exprel((13 - u) / 4) * (1 - m) - 1.4 / exprel((u - 40) / 5) * m) / ms : 1
      dn/dt = (0.16 / exprel((15 - u) / 5) * (1 - n) - 0.5 * exp((10 - u) / 40) * n) / ms : 1
      dh/dt = (0.128 * exp((17 - u) / 18) * (1 - h) - 4 / (1 + exp((40 - u) / 5)) * h) / ms : 1
      dge/dt = -ge / (5*ms) : nS
      dgi/dt = -gi / (10*ms) : nS
      u = v/mV + 63 : 1
    threshold: v > -20*mV
    refractory: 3ms
    start:
      v: (-65 + 5*randn()) * mV
      ge: (40 + 15*randn()) * nS
      gi: (200 + 120*randn()) * nS
  inh: {<<: *cells, size: 800}

links:
  excite: {from: exc.spikes, to: [exc.input, inh.input], delay: 0.1ms, synapses: {probability: 0.02, on_pre: ge += 6*nS}}
  inhibit: {from: inh.spikes, to: [exc.input, inh.input], delay: 0.1ms, synapses: {probability: 0.02, on_pre: gi += 67*nS}}

protocol:
  - {name: run, duration: 1s}

record:
  - {signal: exc.v, at: 0, every: 1ms}
