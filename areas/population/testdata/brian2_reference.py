#!/usr/bin/python3
"""Prints brian2.json. Needs Debian's python3-brian."""
import json

import brian2 as b
import numpy as np
from brian2 import ms

b.prefs.codegen.target = "numpy"
# Potentials are plain numbers in mV. vc is v up to the peak.
IZHIKEVICH = """dv/dt = (0.04*vc**2 + 5*vc + 140 - w + I) / ms : 1
                dw/dt = 0.02 * (0.2*vc - w) / ms : 1
                vc = clip(v, -inf, 30) : 1
                I : 1"""
ADEX = """dv/dt = (30*(-70.6 - vc) + 30*2*exp((vc + 50.4)/2) - w + I) / 281 / ms : 1
          dw/dt = (4*(vc + 70.6) - w) / (144*ms) : 1
          vc = clip(v, -inf, 0) : 1
          I : 1"""


def stepped(equations, method, peak, reset, v, w, current):
    cell = b.NeuronGroup(1, equations, threshold=f"v >= {peak}", reset=reset, method=method)
    cell.v, cell.w = v, w
    spikes = b.SpikeMonitor(cell)
    network = b.Network(cell, spikes)
    for cell.I, span in (0, 20), (current, 400), (0, 80):
        network.run(span * ms)
    return [round(t, 6) for t in spikes.t / ms]


def stdp(up, down):
    """Four senders and a strong teacher, on one cell without leak or memory, which fires when the teacher does."""
    random = np.random.default_rng(1)
    trains = [sorted(int(t) for t in random.choice(np.arange(1, 480), 25, replace=False)) for _ in range(5)]
    senders = b.SpikeGeneratorGroup(4, np.repeat(range(4), 25), np.concatenate(trains[:4]) * ms)
    cell = b.SpikeGeneratorGroup(1, [0] * 25, trains[4] * ms)
    synapses = b.Synapses(senders, cell, """x : 1
            dbefore/dt = -before / (15*ms) : 1 (event-driven)
            dafter/dt = -after / (25*ms) : 1 (event-driven)""",
        on_pre=f"before += 1; x = clip(x - 0.06*after*{down}, 0, 1)",
        on_post=f"after += 1; x = clip(x + 0.1*before*{up}, 0, 1)", delay=3 * ms)
    synapses.connect()
    synapses.x = 0.5
    b.Network(senders, cell, synapses).run(500 * ms)
    return {"trains": trains, "strengths": list(synapses.x[:])}


print(json.dumps({
    "spikes": {f"{kind} {method}": stepped(equations, method, *rest) for method in ("rk4", "euler") for kind, equations, rest in (
        ("izhikevich", IZHIKEVICH, (30, "v = -65; w += 8", -65, -13, 10)),
        ("adex", ADEX, (0, "v = -70.6; w += 80.5", -70.6, 0, 1000)))},
    "stdp": {"additive": stdp("1", "1"), "multiplicative": stdp("(1 - x)", "x")},
}))
