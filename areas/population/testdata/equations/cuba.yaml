version: 1
description: The bundled cuba, written as equations.
areas:
  exc: &cells
    kind: population.equations
    size: 3200
    equations: |
      dv/dt = (ge + gi - (v + 49*mV)) / (20*ms) : mV (unless refractory)
      dge/dt = -ge / (5*ms) : mV
      dgi/dt = -gi / (10*ms) : mV
    threshold: v > -50*mV
    reset: v = -60*mV
    refractory: 5ms
    start: {v: -60*mV + rand() * 10*mV}
  inh: {<<: *cells, size: 800}
links:
  excite: {from: exc.spikes, to: [exc.input, inh.input], delay: 0.1ms, synapses: {probability: 0.02, on_pre: ge += 1.62*mV}}
  inhibit: {from: inh.spikes, to: [exc.input, inh.input], delay: 0.1ms, synapses: {probability: 0.02, on_pre: gi -= 9*mV}}
protocol:
  - {name: run, duration: 10s}
