version: 1
name: short-term-plasticity
description: One regular train of spikes gives shrinking responses through a depressing synapse, and growing ones through a facilitating one (Tsodyks, Pawelzik and Markram 1998).

areas:
  train:
    kind: population.equations
    size: 1
    constants: {frequency: 20Hz}
    threshold: t > 50*ms and t < 460*ms
    refractory: 1 / frequency
  depressed: &cell
    kind: population.equations
    size: 1
    equations: |
      dv/dt = (drive - v) / (20*ms) : mV
      ddrive/dt = -drive / (3*ms) : mV
  facilitated: *cell

links:
  depressing:
    from: train.spikes
    to: depressed.input
    delay: 1ms
    synapses: &synapse
      connect: one-to-one
      constants: {U: 0.5, tau_recovery: 800ms, tau_facilitation: 1ms}
      equations: |
        dx/dt = (1 - x) / tau_recovery : 1 (event-driven)   # the share of transmitter that is ready
        du/dt = -u / tau_facilitation : 1 (event-driven)    # the share of that which a spike uses
      start: {x: 1}
      on_pre: |
        u += U * (1 - u)
        drive += 25*mV * u * x
        x -= u * x
  facilitating:
    from: train.spikes
    to: facilitated.input
    delay: 1ms
    synapses:
      <<: *synapse
      constants: {U: 0.03, tau_recovery: 130ms, tau_facilitation: 530ms}

protocol:
  - {name: run, duration: 600ms}

record: [train.spikes, depressed.v, facilitated.v]
