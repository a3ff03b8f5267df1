version: 1
name: wang-decision
description: Two pools of spiking cells compete over the direction of moving dots (Wang 2002). Weaker motion gives slower and less accurate choices.

params:
  coherence: 0.512
  strong: 1.7     # w+, within a selective pool
  weak: 0.876471  # w−, which is 1 − 0.15 (w+ − 1) / 0.85

stimuli:
  directions: {bits: ["10", "01"]}   # each bit says whether the motion is in one pool's direction

areas:
  # The motion drives each pool at 40 Hz × (1 ± coherence).
  mt:
    kind: population.equations
    size: 2
    grid: 1ms
    constants: {coherence: $coherence}
    equations: |
      shown : 1
      any : 1
      drive = 40*Hz * (any + coherence * (2*shown - any)) : Hz
  left: &pyramidal
    kind: population.equations
    size: 240
    method: euler
    constants: {C: 0.5nF, gL: 25nS, g_ext: 2.1nS, g_ampa: 0.05nS, g_nmda: 0.165nS, g_gaba: 1.3nS, tau_fast: 2ms}
    # A cell keeps the gates of its own synapses, fast and slow, and each receiver sums them.
    equations: |
      dv/dt = (gL*(-70*mV - v) - g_ext*ext*v - g_ampa*ampa*v + g_gaba*gaba*(-70*mV - v)
               - g_nmda*nmda*v / (1 + exp(-0.062*v/mV) / 3.57)) / C : mV (unless refractory)
      dext/dt = -ext / (2*ms) : 1
      dfast/dt = -fast / tau_fast : 1
      dslow/dt = -slow / (100*ms) + 0.5/ms * fast * (1 - slow) : 1
      ampa : 1
      nmda : 1
      gaba : 1
      drive : Hz
    threshold: v > -50*mV
    reset: v = -55*mV; fast += 1
    refractory: 2ms
    start: {v: -70*mV + rand() * 18*mV}
    background: {rate: 2400*Hz + drive, on_pre: ext += 1}
  right: *pyramidal
  others: &unselective
    <<: *pyramidal
    size: 1120
    background: {rate: 2400Hz, on_pre: ext += 1}
  inh:
    <<: *unselective
    size: 400
    constants: {C: 0.2nF, gL: 20nS, g_ext: 1.62nS, g_ampa: 0.04nS, g_nmda: 0.13nS, g_gaba: 1nS, tau_fast: 5ms}
    refractory: 1ms
  # Each pool's rate over the last 50 ms. The first to reach 15 Hz is the choice.
  readout:
    kind: population.equations
    size: 2
    grid: 0.5ms
    equations: "dr/dt = -r / (50*ms) : Hz"
    choice: {labels: ["10", "01"], evidence: r, bound: 15Hz}

links:
  shown: {from: stimulus, to: mt.shown}
  any: {from: stimulus, to: mt.any, synapses: {connect: all-to-all, weight: 1}}
  drive-left: {from: mt.drive, to: left.drive, synapses: {condition: i == 0, weight: 1}}
  drive-right: {from: mt.drive, to: right.drive, synapses: {condition: i == 1, weight: 1}}

  left-own-ampa: {from: left.fast, to: left.ampa, delay: 0.5ms, synapses: &strong {connect: all-to-all, weight: $strong}}
  left-own-nmda: {from: left.slow, to: left.nmda, delay: 0.5ms, synapses: *strong}
  left-rival-ampa: {from: left.fast, to: right.ampa, delay: 0.5ms, synapses: &weak {connect: all-to-all, weight: $weak}}
  left-rival-nmda: {from: left.slow, to: right.nmda, delay: 0.5ms, synapses: *weak}
  left-ampa: {from: left.fast, to: [others.ampa, inh.ampa], delay: 0.5ms, synapses: &plain {connect: all-to-all, weight: 1}}
  left-nmda: {from: left.slow, to: [others.nmda, inh.nmda], delay: 0.5ms, synapses: *plain}

  right-own-ampa: {from: right.fast, to: right.ampa, delay: 0.5ms, synapses: *strong}
  right-own-nmda: {from: right.slow, to: right.nmda, delay: 0.5ms, synapses: *strong}
  right-rival-ampa: {from: right.fast, to: left.ampa, delay: 0.5ms, synapses: *weak}
  right-rival-nmda: {from: right.slow, to: left.nmda, delay: 0.5ms, synapses: *weak}
  right-ampa: {from: right.fast, to: [others.ampa, inh.ampa], delay: 0.5ms, synapses: *plain}
  right-nmda: {from: right.slow, to: [others.nmda, inh.nmda], delay: 0.5ms, synapses: *plain}

  others-selective-ampa: {from: others.fast, to: [left.ampa, right.ampa], delay: 0.5ms, synapses: *weak}
  others-selective-nmda: {from: others.slow, to: [left.nmda, right.nmda], delay: 0.5ms, synapses: *weak}
  others-ampa: {from: others.fast, to: [others.ampa, inh.ampa], delay: 0.5ms, synapses: *plain}
  others-nmda: {from: others.slow, to: [others.nmda, inh.nmda], delay: 0.5ms, synapses: *plain}
  gaba: {from: inh.fast, to: [left.gaba, right.gaba, others.gaba, inh.gaba], delay: 0.5ms, synapses: *plain}

  read-left: {from: left.spikes, to: readout.input, synapses: {condition: j == 0, on_pre: r += 1 / (N_pre * 50*ms)}}
  read-right: {from: right.spikes, to: readout.input, synapses: {condition: j == 1, on_pre: r += 1 / (N_pre * 50*ms)}}

answer: readout

protocol:
  - {name: test, show: directions, onset: 500ms, duration: 2s, repeats: 2}

record:
  - {signal: readout.r, every: 10ms}
