"""The 300 ms response of a 16x16 domain to its own bar, by solve_ivp. Prints JSON: a tight solution every 2 ms, and
the time of the fastest method and tolerance that stay within 1e-4 of it."""
import json
import time

import numpy as np
from scipy import sparse
from scipy.integrate import solve_ivp

N = 16
TIMES = np.arange(0, 301, 2.0)


def connections(rows):
    reach = len(rows) // 2
    return sum(sparse.kron(sparse.eye(N, k=y - reach), sparse.eye(N, k=x - reach))
               for y, row in enumerate(rows) for x, digit in enumerate(row) if digit == "1")


one = sparse.eye(N * N)
near, omega = connections(["111", "101", "111"]), connections(["10001", "01010", "10001", "01010", "10001"])
weights = sparse.bmat([[0.1 * near, -one], [1.5 * one + 5 * omega, None]]).tocsr()
drive, rate = np.zeros(2 * N * N), np.repeat([1 / 10, 1 / 40], N * N)
drive[np.arange(6, 11) * N + 8] = 1


def solve(method, tolerance):
    solution = solve_ivp(lambda t, u: (weights @ np.maximum(u, 0) + drive - u) * rate, (0, 300), np.zeros(2 * N * N),
                         method=method, t_eval=TIMES, rtol=tolerance, atol=tolerance / 100)
    return np.maximum(solution.y[8 * N + 8], 0)


def milliseconds(method, tolerance):
    start = time.process_time()
    for _ in range(10):
        solve(method, tolerance)
    return (time.process_time() - start) * 100


exact = solve("DOP853", 1e-10)
loosest = {method: next(t for t in 10 ** -np.arange(2, 9, 0.5) if abs(solve(method, t) - exact).max() < 1e-4)
           for method in ("RK23", "RK45", "DOP853")}
ms, method = min((milliseconds(method, tolerance), method) for method, tolerance in loosest.items())
print(json.dumps({"ms": ms, "method": method, "exact": exact.tolist()}))
