version: 1
areas:
  squid: &fine
    kind: population.equations
    size: 1
    method: rk4
    grid: 2us
    sample: 0.5ms
    constants: {gNa: 120*mS/cm**2, gK: 36*mS/cm**2, gL: 0.3*mS/cm**2, C: 1*uF/cm**2, I: 10*uA/cm**2}
    equations: |
      dv/dt = (I + gNa*m**3*h*(50*mV - v) + gK*n**4*(-77*mV - v) + gL*(-54.4*mV - v)) / C : mV
      dm/dt = (1 / exprel(-(v + 40*mV) / (10*mV)) * (1 - m) - 4*exp(-(v + 65*mV) / (18*mV)) * m) / ms : 1
      dh/dt = (0.07*exp(-(v + 65*mV) / (20*mV)) * (1 - h) - h / (1 + exp(-(v + 35*mV) / (10*mV)))) / ms : 1
      dn/dt = (0.1 / exprel(-(v + 55*mV) / (10*mV)) * (1 - n) - 0.125*exp(-(v + 65*mV) / (80*mV)) * n) / ms : 1
    start: {v: -65mV, m: 0.05, h: 0.6, n: 0.32}
  forced:
    <<: *fine
    constants: {}
    equations: |
      dx/dt = (tanh(2*y) - x + cos(t / (3*ms))) / (2*ms) : 1
      dy/dt = (log(2 + x**2) * arctan(x) - y / sqrt(1 + abs(y)**2.2) + sinh(x) / cosh(y)) / (5*ms) : 1
    start: {x: 1}
protocol: [{name: run, duration: 30ms}]
record: [squid.v, forced.x, forced.y]
