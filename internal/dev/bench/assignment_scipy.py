#!/usr/bin/env python3
"""The peer for `assignment`: Kubiak and Sethi's problem, solved by SciPy.

    assignment_scipy.py 6 6 1

Prints the least variance, then the seconds taken to build and solve the matrix.
"""
import sys
import time

import numpy as np
from scipy.optimize import linear_sum_assignment


def least_variance(demand: list[int]) -> tuple[float, float]:
    start = time.perf_counter()
    total = sum(demand)
    stage = np.arange(1, total + 1)
    cost = np.empty((total, total))
    row = 0
    for quantity in demand:
        for unit in range(1, quantity + 1):
            # A unit built at position p adds this much at every stage from p on.
            added = 2 * unit - 1 - 2 * stage * quantity / total
            cost[row] = np.cumsum(added[::-1])[::-1]
            cost[row] -= cost[row].min()
            row += 1
    _, position = linear_sum_assignment(cost)
    seconds = time.perf_counter() - start

    product = np.empty(total, dtype=int)
    product[position] = np.repeat(np.arange(len(demand)), demand)
    variance = 0.0
    for index, quantity in enumerate(demand):
        deviation = np.cumsum(product == index) - stage * quantity / total
        variance += float((deviation ** 2).sum())
    return variance, seconds


if __name__ == "__main__":
    print("%.6f %.3f" % least_variance([int(units) for units in sys.argv[1:]]))
