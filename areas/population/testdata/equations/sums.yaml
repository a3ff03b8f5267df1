version: 1
areas:
  cells:
    kind: population.equations
    size: 8
    method: rk4
    equations: |
      dv/dt = (0.04*v**2 + 5*v + 140 - u + drive + gap - nmda*v / (1 + exp(-0.062*v) / 3.57)) / ms : 1
      du/dt = 0.02 * (0.2*v - u) / ms : 1
      drive = 4 + i + 3*sin(2*pi * 8*Hz * t) : 1
      gap : 1
      nmda : 1
    threshold: v > 0
    reset: v = -65; u += 8
    start: {v: -65, u: 0.2*v}
links:
  gap:
    from: cells.v
    to: cells.gap
    synapses: {condition: abs(dx) == 1, wrap: true, equations: "gap_post = 0.05 * (v_pre - v_post) : 1 (summed)"}
  nmda:
    from: cells.spikes
    to: cells.input
    delay: 1ms
    synapses:
      connect: all-to-all
      self: false
      method: euler
      equations: |
        ds/dt = -s / (100*ms) + 0.5/ms * x * (1 - s) : 1 (clock-driven)
        dx/dt = -x / (2*ms) : 1 (clock-driven)
        nmda_post = 0.1 * s : 1 (summed)
      on_pre: x += 1
protocol: [{name: run, duration: 200ms}]
record: [cells.spikes, {signal: cells.u, every: 20ms}]
