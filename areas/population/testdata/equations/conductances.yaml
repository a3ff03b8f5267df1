version: 1
areas:
  cells:
    kind: population.equations
    size: 40
    method: euler
    equations: |
      dv/dt = (10*nS*(-60*mV - v) - ge*v + gi*(-80*mV - v) + I) / (200*pF) : volt (unless refractory)
      dge/dt = -ge / (5*ms) : siemens
      dgi/dt = -gi / (10*ms) : siemens
      I : amp (constant)
    threshold: v > -50*mV
    reset: v = -60*mV
    refractory: (2 + i % 3) * ms
    start: {v: (-60 + 0.23*i) * mV, I: (150 + 3*i) * pA}
links:
  excite:
    from: cells.spikes
    to: cells.input
    delay: 0.1ms
    synapses: {condition: i < 32 and (7*i + 3*j) % 5 == 0, weight: (1 + 0.5*sin(i*j)) * nS, delay: (i + j) % 7 * 0.3*ms, on_pre: ge += w}
  inhibit: {from: cells.spikes, to: cells.input, delay: 0.5ms, synapses: {condition: i >= 32 and (i + j) % 3 == 0, on_pre: gi += 7*nS}}
protocol: [{name: run, duration: 300ms}]
record: [cells.spikes]
