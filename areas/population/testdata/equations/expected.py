"""Writes what Brian2 2.5.1 and SciPy make of the scenarios beside it. Run it in this folder.

A row is a spike or a value. Brian2 labels a spike with the start of its step, so one step is added.
"""
import numpy as np
from brian2 import *
from scipy.integrate import solve_ivp
from scipy.special import exprel as relative

prefs.codegen.target = "numpy"


def write(name, rows):
    with open(name + ".csv", "w") as file:
        file.write("signal,index,time_ms,value\n")
        file.writelines(f"{signal},{index},{time:.9g},{value:.12g}\n" for signal, index, time, value in rows)


def fired(area, monitor):
    return [(area + ".spikes", i, t / ms + 0.1, 1) for i, t in zip(monitor.i, monitor.t)]


def traced(signal, monitor, unit=1):
    values = getattr(monitor, signal.split(".")[1]) / unit
    return [(signal, i, t / ms, x) for k, t in enumerate(monitor.t) for i, x in enumerate(values[:, k])]


def conductances():
    equations = """dv/dt = (10*nS*(-60*mV - v) - ge*v + gi*(-80*mV - v) + I) / (200*pF) : volt (unless refractory)
                   dge/dt = -ge / (5*ms) : siemens
                   dgi/dt = -gi / (10*ms) : siemens
                   I : amp"""
    cells = NeuronGroup(40, equations, threshold="v > -50*mV", reset="v = -60*mV", refractory="(2 + i % 3) * ms", method="euler")
    cells.v, cells.I = "(-60 + 0.23*i) * mV", "(150 + 3*i) * pA"
    excite = Synapses(cells, cells, "w : siemens", on_pre="ge += w")
    excite.connect("i < 32 and (7*i + 3*j) % 5 == 0")
    excite.w, excite.delay = "(1 + 0.5*sin(i*j)) * nS", "0.1*ms + (i + j) % 7 * 0.3*ms"
    inhibit = Synapses(cells, cells, on_pre="gi += 7*nS", delay=0.5 * ms)
    inhibit.connect("i >= 32 and (i + j) % 3 == 0")
    spikes = SpikeMonitor(cells)
    run(299.9 * ms)
    return fired("cells", spikes)


def hodgkin_huxley():
    equations = """
        dv/dt = (10*nS*(-60*mV - v) - ge*v + gi*(-80*mV - v) + 20*uS*m**3*h*(50*mV - v) + 6*uS*n**4*(-90*mV - v)) / (200*pF) : volt
        dm/dt = (1.28 / exprel((13 - u) / 4) * (1 - m) - 1.4 / exprel((u - 40) / 5) * m) / ms : 1
        dn/dt = (0.16 / exprel((15 - u) / 5) * (1 - n) - 0.5 * exp((10 - u) / 40) * n) / ms : 1
        dh/dt = (0.128 * exp((17 - u) / 18) * (1 - h) - 4 / (1 + exp((40 - u) / 5)) * h) / ms : 1
        dge/dt = -ge / (5*ms) : siemens
        dgi/dt = -gi / (10*ms) : siemens
        u = v/mV + 63 : 1"""
    exc, inh = (NeuronGroup(n, equations, threshold="v > -20*mV", refractory=pause, method="exponential_euler") for n, pause in ((16, "v > -40*mV"), (4, 3 * ms)))
    exc.v, exc.ge, inh.v, inh.ge = "(-65 + i) * mV", "(10 + 3*i) * nS", -70 * mV, "5*i*nS"
    parts = [exc, inh, SpikeMonitor(exc), SpikeMonitor(inh)]
    for source, on_pre, condition in ((exc, "ge += 6*nS", "(i + j) % 2 == 0"), (inh, "gi += 67*nS", "(i + j) % 4 == 1")):
        for target in (exc, inh):
            parts.append(Synapses(source, target, on_pre=on_pre, delay=0.1 * ms))
            parts[-1].connect(condition)
    Network(parts).run(99.9 * ms)
    return fired("exc", parts[2]) + fired("inh", parts[3])


def plasticity():
    senders = NeuronGroup(20, "dx/dt = (30 + 4*i) * Hz : 1", threshold="x > 1.0000001", reset="x = 0", method="euler")
    senders.x = "0.0417*i"
    parts, monitors = [senders], []
    for cell in range(5):  # Runge and Kutta's method checks Ventral's exact one by other means.
        equations = f"""dv/dt = (g - v - a) / ({5 + 3 * cell}*ms) : volt (unless refractory)
                        dg/dt = -g / (5*ms) : volt
                        da/dt = (0.1*v - a) / (100*ms) : volt"""
        group = NeuronGroup(1, equations, threshold="v > 10*mV", reset="v = 0*mV; a += 1*mV", refractory=3 * ms, method="rk4")
        kick = Synapses(senders, group, on_pre="v += 1.5*mV")
        kick.connect("i % 4 == 0")
        plastic = Synapses(
            senders,
            group,
            "w : volt\ndbefore/dt = -before / (20*ms) : volt (event-driven)\ndafter/dt = -after / (20*ms) : volt (event-driven)",
            on_pre="g += w; before += 0.1*mV; w = clip(w + after, 0*mV, 4*mV)",
            on_post="after -= 0.105*mV; w = clip(w + before, 0*mV, 4*mV)",
        )
        plastic.connect()
        plastic.w = 2 * mV
        monitors.append((SpikeMonitor(group), plastic))
        parts += [group, kick, *monitors[-1]]
    Network(parts).run(399.9 * ms)
    rows = [(signal, cell, time, 1) for cell, (spikes, _) in enumerate(monitors) for signal, _, time, _ in fired("cells", spikes)]
    return rows + [("cells.weights", 5 * i + cell, 400, w / mV) for cell, (_, plastic) in enumerate(monitors) for i, w in enumerate(plastic.w[:])]


def sums():
    equations = """dv/dt = (0.04*v**2 + 5*v + 140 - u + drive + gap - nmda*v / (1 + exp(-0.062*v) / 3.57)) / ms : 1
                   du/dt = 0.02 * (0.2*v - u) / ms : 1
                   drive = 4 + i + 3*sin(2*pi * 8*Hz * t) : 1
                   gap : 1
                   nmda : 1"""
    cells = NeuronGroup(8, equations, threshold="v > 0", reset="v = -65; u += 8", method="rk4")
    cells.v, cells.u = -65, -13
    gap = Synapses(cells, cells, "gap_post = 0.05 * (v_pre - v_post) : 1 (summed)")
    gap.connect("abs(i - j) == 1 or abs(i - j) == 7")
    gates = """ds/dt = -s / (100*ms) + 0.5/ms * x * (1 - s) : 1 (clock-driven)
               dx/dt = -x / (2*ms) : 1 (clock-driven)
               nmda_post = 0.1 * s : 1 (summed)"""
    slow = Synapses(cells, cells, gates, on_pre="x += 1", delay=1 * ms, method="euler")
    slow.connect("i != j")
    spikes, state = SpikeMonitor(cells), StateMonitor(cells, "u", True, dt=20 * ms)
    Network(cells, gap, slow, spikes, state).run(199.9 * ms, namespace={})
    return fired("cells", spikes) + traced("cells.u", state)


def short_term_plasticity():
    train = NeuronGroup(1, "", threshold="t > 50.01*ms and t < 460*ms", refractory=50 * ms)
    parts, states = [train, SpikeMonitor(train)], {}
    for area, used, recovery, facilitation in (("depressed", 0.5, 800, 1), ("facilitated", 0.03, 130, 530)):
        cell = NeuronGroup(1, "dv/dt = (drive - v) / (20*ms) : volt\nddrive/dt = -drive / (3*ms) : volt", method="exact")
        resources = f"dx/dt = (1 - x) / ({recovery}*ms) : 1 (event-driven)\ndu/dt = -u / ({facilitation}*ms) : 1 (event-driven)"
        synapse = Synapses(train, cell, resources, on_pre=f"u += {used} * (1 - u); drive += 25*mV * u * x; x -= u * x", delay=1 * ms)
        synapse.connect()
        synapse.x = 1
        states[area] = StateMonitor(cell, "v", True, dt=10 * ms)
        parts += [cell, synapse, states[area]]
    Network(parts).run(599.9 * ms, namespace={})
    return fired("train", parts[1]) + [row for area, state in states.items() for row in traced(area + ".v", state, mV)]


def ring_tuning():
    equations = """dr/dt = (clip(40*Hz * (0.9 + 0.1*cos(2*(i - 90)*pi/180)) + lateral, 0*Hz, inf*Hz) - r) / (10*ms) : Hz
                   lateral : Hz"""
    ring = NeuronGroup(180, equations, method="euler", dt=0.5 * ms)
    lateral = Synapses(ring, ring, "lateral_post = (-7.3 + 11*cos(2*(i - j)*pi/180)) / 180 * r_pre : Hz (summed)", dt=0.5 * ms)
    lateral.connect()
    state = StateMonitor(ring, "r", True, dt=250 * ms)
    Network(ring, lateral, state).run(300 * ms, namespace={})
    return traced("ring.r", state, Hz)


def predictive_coding():
    row, column = np.divmod(np.arange(576), 24)
    feature, y, x = np.unravel_index(np.arange(192), (3, 8, 8))
    dx, dy = column[:, None] - (3 * x + 1), row[:, None] - (3 * y + 1)
    basis = np.exp(-(dx**2 + dy**2) / 8) / 3.5 * np.choose(feature, [np.ones_like(dx), dx / 1.4, dy / 1.4]) * (dx**2 + dy**2 < 5.9**2)
    pixel, cause = np.nonzero(basis)
    error = NeuronGroup(576, "seen : 1\npredicted : 1", dt=1 * ms)
    error.seen = 0.5 + 0.5 * np.sin(0.4 * column + 0.02 * row**2)
    causes = NeuronGroup(192, "dr/dt = (drive - 0.1*r) / (40*ms) : 1\ndrive : 1", method="euler", dt=1 * ms)
    forward = Synapses(error, causes, "w : 1\ndrive_post = w * (seen_pre - predicted_pre) : 1 (summed)", dt=1 * ms)
    forward.connect(i=pixel, j=cause)
    feedback = Synapses(causes, error, "w : 1\npredicted_post = w * r_pre : 1 (summed)", dt=1 * ms)
    feedback.connect(i=cause, j=pixel)
    forward.w = feedback.w = basis[pixel, cause]
    forward.summed_updaters["drive_post"].order = -2  # In Ventral each area takes a step to pass its input on.
    state = StateMonitor(causes, "r", True, dt=100 * ms)
    Network(error, causes, forward, feedback, state).run(101 * ms, namespace={})
    return traced("causes.r", state)


def smooth():
    def squid(_, state):
        v, m, h, n = state
        return [
            10 + 120 * m**3 * h * (50 - v) + 36 * n**4 * (-77 - v) + 0.3 * (-54.4 - v),
            (1 - m) / relative(-(v + 40) / 10) - 4 * np.exp(-(v + 65) / 18) * m,
            0.07 * np.exp(-(v + 65) / 20) * (1 - h) - h / (1 + np.exp(-(v + 35) / 10)),
            0.1 * (1 - n) / relative(-(v + 55) / 10) - 0.125 * np.exp(-(v + 65) / 80) * n,
        ]

    def forced(t, state):
        x, y = state
        return [(np.tanh(2 * y) - x + np.cos(t / 3)) / 2, (np.log(2 + x**2) * np.arctan(x) - y / np.sqrt(1 + abs(y) ** 2.2) + np.sinh(x) / np.cosh(y)) / 5]

    times, rows = np.arange(60) / 2, []
    for slopes, start, signals in ((squid, [-65, 0.05, 0.6, 0.32], ["squid.v"]), (forced, [1, 0], ["forced.x", "forced.y"])):
        solved = solve_ivp(slopes, (0, 30), start, "DOP853", times, rtol=1e-12, atol=1e-13)
        rows += [(signal, 0, t, x) for signal, values in zip(signals, solved.y) for t, x in zip(times, values)]
    return rows


for case in (conductances, hodgkin_huxley, plasticity, sums, short_term_plasticity, ring_tuning, predictive_coding, smooth):
    start_scope()
    write(case.__name__.replace("_", "-"), case())
