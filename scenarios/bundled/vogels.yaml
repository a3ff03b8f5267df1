version: 1
name: vogels
description: Inhibition learns to balance excitation (Vogels et al. 2011). The rate falls from about 160 Hz to 11 in 5 s.
extends: coba

areas:
  exc: {size: 8000, bin: 200ms}
  inh: {size: 2000}

links:
  excite: {synapses: {on_pre: ge += 0.3*nS}}
  inhibit: {to: inh.input, synapses: {on_pre: gi += 3*nS}}
  balance:
    from: inh.spikes
    to: exc.input
    delay: 0.1ms
    synapses:
      probability: 0.02
      constants: {eta: 0.01, alpha: 0.12}   # alpha is 2 × 20 ms × the target rate of 3 Hz
      equations: |
        w : 1 (learned)
        dbefore/dt = -before / (20*ms) : 1 (event-driven)
        dafter/dt = -after / (20*ms) : 1 (event-driven)
      on_pre: |
        before += 1
        w = clip(w + eta*(after - alpha), 0, 100)
        gi += w*nS
      on_post: |
        after += 1
        w = clip(w + eta*before, 0, 100)

protocol:
  - {name: run, duration: 5s, learn: true}

record: [exc.rate]
