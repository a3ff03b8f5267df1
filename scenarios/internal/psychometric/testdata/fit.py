"""Fits the cases on standard input with SciPy's global optimiser, and prints each one's parameters and likelihood."""
import json
import sys

import numpy as np
from scipy import optimize, special, stats


def fit(case):
    x, trials, right = (np.array([level[key] for level in case["Levels"]]) for key in ("X", "Trials", "Right"))
    guess, weibull = case["Guess"], case["Shape"] == "weibull"

    def cost(parameters):
        centre, slope, lapse = parameters
        if weibull:
            rise = stats.gumbel_l.cdf(slope * (np.log(x) - centre))
        else:
            rise = special.expit(slope * (x - centre))
        p = np.clip(guess + (1 - guess - lapse) * rise, 1e-10, 1 - 1e-10)
        return -(right * np.log(p) + (trials - right) * np.log1p(-p)).sum()

    u = np.log(x) if weibull else x
    steepest = 60 / np.ptp(u)
    lapses = (0, 0.3) if case["Lapse"] is None else (case["Lapse"],) * 2
    found = optimize.differential_evolution(cost, [(u.min(), u.max()), (-steepest, steepest), lapses], seed=1, tol=1e-11)
    return dict(zip(("Centre", "Slope", "Lapse", "LogLikelihood"), (*found.x, -found.fun)))


json.dump([fit(case) for case in json.load(sys.stdin)], sys.stdout)
