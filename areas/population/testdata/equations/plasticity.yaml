version: 1
areas:
  senders:
    kind: population.equations
    size: 20
    equations: "dx/dt = (30 + 4*i) * Hz : 1"
    threshold: x > 1.0000001
    reset: x = 0
    start: {x: 0.0417*i}
  cells:
    kind: population.equations
    size: 5
    method: exact
    equations: |
      dv/dt = (g - v - a) / tau : mV (unless refractory)
      dg/dt = -g / (5*ms) : mV
      da/dt = (0.1*v - a) / (100*ms) : mV
      tau : ms (constant)
    threshold: v > 10*mV
    reset: v = 0*mV; a += 1*mV
    refractory: 3ms
    start: {tau: (5 + 3*i) * ms}
links:
  kick: {from: senders.spikes, to: cells.input, synapses: {condition: i % 4 == 0, on_pre: v += 1.5*mV}}
  plastic:
    from: senders.spikes
    to: cells.input
    synapses:
      connect: all-to-all
      equations: |
        w : mV (learned)
        dbefore/dt = -before / (20*ms) : mV (event-driven)
        dafter/dt = -after / (20*ms) : mV (event-driven)
      weight: 2mV
      on_pre: |
        g += w
        before += 0.1*mV
        w = clip(w + after, 0, 4*mV)
      on_post: |
        after -= 0.105*mV
        w = clip(w + before, 0, 4*mV)
protocol: [{name: run, duration: 400ms, learn: true}]
record: [cells.spikes, cells.weights]
